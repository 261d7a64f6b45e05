"""The stiffness of a plate on its supports, factorised."""

from functools import cached_property

import numpy as np

from fem.arrays import Floats, Ints
from fem.blocks import Blocks
from fem.columns import Seat
from fem.contact import Contact
from fem.dkt import isotropic
from fem.errors import PlateError
from fem.freedom import Freedom
from fem.layout import Layout, batches
from fem.loading import Loading, UnitLoad
from fem.solver import Solve
from fem.sparse import Matrix, times


class Structure:
    """Displacements and forces are (3·n, cases).

    `assembled` is that of another structure with the same mesh, bending, beams and columns.
    """

    def __init__(
        self, layout: Layout, bending: Floats | None, assembled: tuple[Blocks, Floats] | None = None
    ) -> None:
        self.layout = layout
        if bending is None:
            bending = layout.rigidity[:, None, None] * isotropic(layout.plate.poisson)
        else:
            bending = _checked(bending, len(layout.mesh.triangles))
        self.bending = bending
        self.stiffness, self.moments = assembled or layout.assemble(bending)
        supports = layout.supports
        self.springs = supports.springs(self.stiffness)
        self._sprung = self.stiffness.plus(list(map(Seat.stiffness, supports.seats, self.springs)))
        self.freedom = layout.freedom(self._sprung.pairs)
        self.displace = _solver(self.freedom, self.reduced())  # with every support holding
        self._under_unit: dict[UnitLoad, Floats] = {}

    def reduced(self) -> Floats:
        """The blocks of the free unknowns."""
        return self.freedom.reduced(self._sprung.values)

    @cached_property
    def held_rows(self) -> Matrix:
        """The stiffness, in the rows of the nodes that supports hold."""
        return self.stiffness.rows(self.layout.supports.held)

    def element_moments(self, displacement: Floats) -> Floats:
        """(m, 3, cases), from the unknowns followed by those of the footprints' interiors."""
        cases, nodes = displacement.shape[1], self.layout.footprints.element_nodes
        by_node = np.ascontiguousarray(displacement).reshape(len(displacement) // 3, 3, cases)
        moments = np.empty((len(nodes), 3, cases))
        for batch in batches(len(nodes)):
            own = by_node.take(nodes[batch], axis=0)
            np.matmul(self.moments[batch], own.reshape(len(own), 9, cases), out=moments[batch])
        return moments

    def displace_under(self, loading: Loading) -> Floats:
        """As `displace`. Unit loads are solved and kept wherever that takes no more solutions."""
        known = self._under_unit
        new = tuple(unit for unit in loading.units if unit not in known)
        if not loading.units or len(new) > len(loading.weights):
            return self.displace(loading.forces())
        if new:
            found = self.displace(Loading(loading.mesh, new, np.eye(len(new))).forces())
            known.update(zip(new, found.T, strict=True))
        return np.array([known[unit] for unit in loading.units]).T @ loading.weights.T

    def lift(self, forces: Floats, held: Floats) -> Floats:
        """The displacement once supports that cannot pull have let go."""
        dofs = 3 * self.layout.supports.lifting
        if not len(dofs) or not held.size:
            return held
        gaps = self._contact.gaps(forces[dofs] - times(self._lifting_rows, held))
        raised = self.displace(times(self._lifting_rows.T, gaps))
        raised[dofs] -= gaps
        return held + raised

    def imposed_forces(self, moments: Floats) -> Floats:
        """Nodal forces from the moments (m, 3, cases) that would bend each element as imposed."""
        operator = self.layout.forces_per_moment
        return times(operator.T, moments.reshape(operator.shape[0], -1))

    @cached_property
    def solve_footprints(self) -> Solve:
        footprints = self.layout.footprints
        return footprints.factorise(
            self.layout.element_stiffness(footprints.elements, self.bending)
        )

    @cached_property
    def _lifting_rows(self) -> Matrix:
        supports = self.layout.supports
        return self._sprung.rows(supports.lines_at > 0)[3 * supports.lifting]

    @cached_property
    def _contact(self) -> Contact:
        dofs, rows, displace = 3 * self.layout.supports.lifting, self._lifting_rows, self.displace

        def respond(nodes: Ints) -> Floats:
            pushes = rows[nodes].T.toarray()
            return np.asarray(pushes[dofs] - times(rows, displace(pushes)))

        return Contact(len(dofs), respond)


def _solver(freedom: Freedom, reduced: Floats) -> Solve:
    solve, expansion = freedom.elimination.factorise(reduced), freedom.expansion
    gather = expansion.T
    return lambda forces: times(expansion, solve(times(gather, forces)))


def _checked(bending: Floats, count: int) -> Floats:
    bending = np.array(bending, dtype=float)
    if bending.shape != (count, 3, 3):
        raise ValueError(f"bending must have shape {(count, 3, 3)}, not {bending.shape}")
    bending = (bending + bending.transpose(0, 2, 1)) / 2
    (a, b, c), (_, d, e), (_, _, f) = bending.transpose(1, 2, 0)
    minor = a * d - b * b
    determinant = f * minor - a * e * e + 2 * b * c * e - d * c * c
    if not (np.isfinite(determinant) & (a > 0) & (minor > 0) & (determinant > 0)).all():
        raise PlateError("An element's bending stiffness is not positive definite.")
    return bending
