"""The singular moments at the end of a wall, in scikit-fem's Morley triangles."""

import numpy as np
from skfem import Basis, BilinearForm, ElementTriMorley, LinearForm, MeshTri, condense, solve
from skfem.helpers import dd, ddot, trace

from tests.helpers.morley import POISSON, PRESSURE


def _means(level, half_width):
    mesh = MeshTri.init_tensor(np.linspace(0, 6, 13), np.linspace(0, 3, 7))
    for radius in 1.5 * 0.5 ** np.arange(12):
        gaps = np.linalg.norm(mesh.p[:, mesh.t].mean(axis=1).T - (3, 0), axis=1)
        mesh = mesh.refined(np.flatnonzero(gaps < radius))
    mesh = mesh.refined(level)
    basis = Basis(mesh, ElementTriMorley(), intorder=2)

    @BilinearForm
    def bending(u, v, _):
        return (1 - POISSON) * ddot(dd(u), dd(v)) + POISSON * trace(dd(u)) * trace(dd(v))

    edges = basis.get_dofs(
        lambda p: (p[0] % 6 == 0) | (p[1] == 3) | ((p[1] == 0) & (p[0] < 3))
    ).all("u")
    mirror = basis.get_dofs(lambda p: p[1] == 0).all("u_n")
    load = LinearForm(lambda v, _: PRESSURE * v).assemble(basis)
    w = solve(*condense(bending.assemble(basis), load, D=np.union1d(edges, mirror)))
    (xx, xy), (_, yy) = basis.interpolate(w).hess[..., 0]
    sides = mesh.facets_satisfying(lambda p: p[0] == 3)
    ends = mesh.p[1, mesh.facets[:, sides]].clip(max=half_width)
    weights = np.abs(ends[1] - ends[0]) / half_width
    hogging, twist = (
        v[mesh.f2t[:, sides]].mean(axis=0) for v in (xx + POISSON * yy, (1 - POISSON) * xy)
    )
    return np.array([-hogging @ weights, (hogging + np.abs(twist)) @ weights])


def through_wall_end(half_width):
    """Slab B with a wall from the middle of its left edge to its centre: the means of mx and of
    mx − |mxy|, on x = 3 across the wall's end. Half is modelled; two meshes are extrapolated."""
    coarse, fine = _means(0, half_width), _means(1, half_width)
    return fine + (fine - coarse) / 3
