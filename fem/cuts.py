"""Total moment and shear across straight sections, from the elements' nodal forces.

Nodal forces balance exactly, so they give the total across a section that runs from one free edge
to another. Where a section stops inside the plate or at a support, a nodal force belongs only
partly to it. There the nodal forces fade out over a few elements (see `fem.fading`), and the
recovered fields supply the rest.
"""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats, Ints, norm
from fem.dkt import node_dofs
from fem.fading import Fading
from fem.layout import Layout
from fem.loading import coverage, patches_in
from fem.sparse import from_entries, from_rows, times
from fem.state import State
from fem.tracing import Crossings, corner_cut, trace

_BATCH = 2000  # sections at a time


@dataclass(frozen=True)
class CutForces:
    """Totals (cases, sections), on the normal that points to the right of each section."""

    moment: Floats
    shear: Floats


def cut_forces(state: State, segments: Floats) -> CutForces:
    totals = np.zeros((len(segments), 2, state.held.shape[1]))
    for start in range(0, len(segments), _BATCH):
        owner, pieces, reversed_ = _pieces(state.structure.layout, segments[start : start + _BATCH])
        if len(pieces):
            forces = _piece_forces(state, pieces)
            forces[reversed_, 1] *= -1
            np.add.at(totals, start + owner, forces)
    return CutForces(totals[:, 0].T, totals[:, 1].T)


def _pieces(layout: Layout, segments: Floats) -> tuple[Ints, Floats, np.ndarray]:
    """Sections split where they cross line supports, and turned if no plate lies to their right."""
    mesh = layout.mesh
    length = norm(segments[:, 1] - segments[:, 0])
    found = trace(mesh, segments)
    enters, leaves = found.chord
    runs = np.minimum(leaves, length[found.segment]) - np.maximum(enters, 0) > mesh.tolerance
    reversed_ = np.bincount(found.segment[runs], minlength=len(segments)) == 0
    if reversed_.any():
        segments = np.where(reversed_[:, None, None], segments[:, ::-1], segments)
        found = trace(mesh, segments)
    at_support = found.crossed & layout.supports.sides[mesh.triangle_sides[found.triangle]]
    every = np.arange(len(segments))
    owner = np.concatenate([found.segment[np.nonzero(at_support)[0]], every, every])
    station = np.concatenate([found.meets[at_support], 0 * length, length]).clip(0, length[owner])
    order = np.lexsort((station, owner))
    owner, station = owner[order], station[order]
    first = np.flatnonzero((owner[1:] == owner[:-1]) & (np.diff(station) > 4 * mesh.tolerance))
    owner = owner[first]
    t = np.column_stack([station[first], station[first + 1]]) / length[owner, None]
    start, vector = segments[owner, :1], segments[owner, 1:] - segments[owner, :1]
    return owner, start + t[..., None] * vector, reversed_[owner]


def _piece_forces(state: State, pieces: Floats) -> Floats:
    """(pieces, 2, cases): the work of the forces on and left of each piece, in a rigid motion."""
    layout = state.structure.layout
    fading = Fading(layout, pieces)
    found = fading.crossings
    normal = fading.axes[found.segment, 0]
    weight = fading.weight * (found.offset <= 0)
    virtual = np.zeros((len(weight), 2, 3, 3))
    virtual[:, 0, :, 0] = weight * found.offset
    virtual[:, 0, :, 1:] = weight[..., None] * normal[:, None]
    virtual[:, 1, :, 0] = -weight
    rows = 2 * found.segment[:, None] + np.arange(2)
    totals = _elastic_work(state, found.triangle, virtual.reshape(-1, 2, 9), rows, 2 * len(pieces))
    totals += _load_work(state, found, virtual[..., 0], fading.mean_weight, rows, len(totals))
    return totals.reshape(len(pieces), 2, -1) + fading.remainder(state)


def _elastic_work(state: State, elements: Ints, virtual: Floats, rows: Ints, count: int) -> Floats:
    layout, displacement = state.structure.layout, state.bending_displacement
    distinct, index = np.unique(elements, return_inverse=True)
    work = virtual @ layout.element_stiffness(distinct, state.structure.bending)[index]
    dofs = node_dofs(layout.footprints.element_nodes[elements])[:, None]
    totals = _summed(times(from_rows(work, dofs, len(displacement)), displacement), rows, count)
    if state.imposed is not None:
        bent = virtual @ layout.elements(elements).curvatures.transpose(0, 2, 1)
        imposed = state.imposed.reshape(-1, totals.shape[1])
        bent *= layout.mesh.areas[elements, None, None]
        columns = 3 * elements[:, None, None] + np.arange(3)
        totals -= _summed(times(from_rows(bent, columns, len(imposed)), imposed), rows, count)
    return totals


def _summed(values: Floats, rows: Ints, count: int) -> Floats:
    """Adds each row of values to the one of `count` totals that `rows` names."""
    return times(from_rows(np.ones((rows.size, 1)), rows.reshape(-1, 1), count).T, values)


def _load_work(
    state: State, found: Crossings, virtual: Floats, weight: Floats, rows: Ints, count: int
) -> Floats:
    """The loads in crossed elements, where they really act, less their nodal equivalents."""
    layout = state.structure.layout
    mesh = layout.mesh
    spreads = [unit.spread for unit in state.loading.units] + layout.footprints.bearings
    bearing = state.column_forces.reshape(-1, state.held.shape[1])
    amounts = np.concatenate([state.loading.weights.T, -bearing])

    def work(pair: Ints, vertices: Floats) -> Floats:
        offset = np.einsum("pvi,pi->pv", vertices, found.offset[pair])
        offset[np.abs(offset) <= mesh.tolerance] = 0
        right, share, corner = corner_cut(offset)
        cut_off = np.column_stack([(corner.mean(axis=1) * offset).sum(axis=1), -np.ones(len(pair))])
        cut_off *= share[:, None]
        whole = np.column_stack([offset.mean(axis=1), -np.ones(len(pair))])
        left: Floats = np.where(right[:, None], whole - cut_off, cut_off) * weight[pair, None]
        left -= np.einsum("pki,pi->pk", virtual[pair], vertices.mean(axis=1))
        return left

    every = np.arange(len(rows))
    per_force = work(every, np.broadcast_to(np.eye(3), (len(every), 3, 3)))
    shape = (count, len(mesh.triangles))
    uniform = from_entries(per_force, rows, found.triangle[:, None], shape) @ coverage(
        mesh, spreads
    )
    pair, owner, patches = patches_in(mesh, spreads, found.triangle)
    values = work(pair, patches.vertices) * patches.force[:, None]
    partial = from_entries(values, rows[pair], owner[:, None], (count, len(spreads)))
    return np.asarray((uniform + partial) @ amounts)
