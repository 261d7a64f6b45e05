"""A plate on a mesh, factorised once and solved for any number of load cases."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from fem.arrays import Floats
from fem.fields import Fields
from fem.layout import Layout
from fem.mesh import Mesh
from fem.plate import Load, Plate
from fem.state import State, nodal_forces
from fem.structure import Structure


class System:
    """`bending` (m, 3, 3) gives (mx, my, mxy) per curvature −(w,xx, w,yy, 2·w,xy) in each element,
    in place of the plate's own rigidity.
    """

    def __init__(self, plate: Plate, mesh: Mesh, bending: Floats | None = None) -> None:
        self.plate, self.mesh = plate, mesh
        self.structure = Structure(Layout(plate, mesh), bending)

    @property
    def bending(self) -> Floats:
        return self.structure.bending

    def with_bending(self, bending: Floats | None) -> "System":
        """Another stiffness on the same mesh, reusing supports, order, loads and recovery."""
        other = copy(self)
        other.structure = Structure(self.structure.layout, bending)
        return other

    def with_supports(self, plate: Plate) -> "System":
        """For a plate that differs in its line supports alone, reusing stiffness and loads."""
        if replace(plate, lines=self.plate.lines) != self.plate:
            raise ValueError("the plates must differ in their line supports alone")
        other, own = copy(self), self.structure
        layout = Layout(plate, self.mesh, own.layout.loads)
        other.plate = plate
        other.structure = Structure(layout, own.bending, (own.stiffness, own.moments))
        return other

    def solve(self, cases: Sequence[Sequence[Load]], curvature: Floats | None = None) -> Fields:
        """`curvature` is a stress-free curvature, (m, 3) for every case or (cases, m, 3)."""
        structure = self.structure
        loading = structure.layout.loads.loading(cases)
        if curvature is None:
            return Fields(State(structure, loading, None, structure.displace_under(loading)))
        each = np.broadcast_to(curvature, (len(cases), len(self.mesh.triangles), 3))
        each = each.transpose(1, 2, 0).copy()
        held = structure.displace(nodal_forces(structure, loading, each))
        return Fields(State(structure, loading, each, held))
