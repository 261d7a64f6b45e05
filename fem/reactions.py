"""Sums of the nodal reactions: along a support, inside a polygon, at corners and in all."""

from dataclasses import dataclass

import numpy as np
import shapely

from fem.arrays import Floats, cross, dot, norm
from fem.curves import FACET_TURN
from fem.linework import as_lines
from fem.state import State, resultant

_TRIANGULAR_SHARE = 1 / 6
_ROUNDING = 1e-7
_POOLED = 1 / 12  # of the span


@dataclass(frozen=True)
class LineReactions:
    """Upward nodal forces. Lines share a common node equally; a column takes all of its own."""

    distance: Floats  # (k,) along the line
    forces: Floats  # (cases, k)

    @property
    def total(self) -> Floats:
        total: Floats = self.forces.sum(axis=1)
        return total


def along_line(state: State, name: str) -> LineReactions:
    layout = state.structure.layout
    lines = zip(layout.plate.lines, layout.supports.chains, strict=True)
    named = [chain.nodes() for support, chain in lines if support.name == name]
    if not named:
        raise KeyError(name)
    nodes, distance = map(np.concatenate, zip(*named, strict=True))
    sharing = layout.supports.lines_at[nodes]
    return LineReactions(distance, _pooled(state)[nodes].T * (sharing > 0) / sharing.clip(1))


def _pooled(state: State) -> Floats:
    """Nodal forces, with those round each singular junction of lines gathered on its own node.

    They form a couple whose two halves grow without limit, and lie on different lines.
    """
    layout, forces = state.structure.layout, state.reactions[:, 0].copy()
    sharing, points = layout.supports.lines_at, layout.mesh.nodes
    junctions = np.flatnonzero(sharing > 1)
    for corner in layout.singular_corners:
        for at in junctions[norm(points[junctions] - corner) <= layout.reach][:1]:
            meeting = [chain.ends for chain in layout.supports.chains if (chain.ends == at).any()]
            near = np.unique(np.concatenate(meeting))
            near = near[norm(points[near] - corner) < _POOLED * layout.span]
            near = near[sharing[near] == 1]
            forces[at] += forces[near].sum(axis=0)
            forces[near] = 0
    return forces


def total(state: State, about: Floats) -> Floats:
    """The force and first moments of all reactions, (3, cases)."""
    layout = state.structure.layout
    nodes = np.flatnonzero(layout.supports.lines_at)
    on_lines = resultant(state.reactions[nodes], layout.mesh.nodes[nodes] - about)
    return on_lines + resultant(state.column_forces, _column_centres(state) - about)


def within(state: State, polygon: shapely.Polygon, about: Floats) -> Floats:
    """As `total`, for the columns centred in the polygon and the stretches of line inside it.

    A node's force is taken as spread over half of each supported side that meets there.
    """
    layout = state.structure.layout
    mesh, supports = layout.mesh, layout.supports
    sides = mesh.sides[supports.sides]
    ends = np.concatenate([sides, sides[:, ::-1]])
    halves = np.stack([mesh.nodes[ends[:, 0]], mesh.nodes[ends].mean(axis=1)], axis=1)
    tributary = np.bincount(ends[:, 0], norm(halves[:, 1] - halves[:, 0]))
    low, high = np.reshape(polygon.bounds, (2, 2)) + mesh.tolerance * np.array([[-1], [1]])
    near = ((halves.max(axis=1) >= low) & (halves.min(axis=1) <= high)).all(axis=1)
    near &= supports.lines_at[ends[:, 0]] > 0
    nodes, closed = ends[near, 0], polygon.buffer(mesh.tolerance, join_style="mitre")
    share = shapely.length(shapely.intersection(as_lines(halves[near]), closed)) / tributary[nodes]
    on_lines = resultant(state.reactions[nodes] * share[:, None, None], mesh.nodes[nodes] - about)
    centres = _column_centres(state)
    inside = shapely.intersects_xy(closed, *centres.T)
    return on_lines + resultant(state.column_forces[inside], centres[inside] - about)


def hold_down(state: State) -> Floats:
    """The downward reactions of line supports at the plate's convex corners."""
    layout = state.structure.layout
    nodes = np.flatnonzero(layout.supports.lines_at)
    outline = shapely.orient_polygons(shapely.remove_repeated_points(layout.plate.region)).exterior
    vertices = shapely.get_coordinates(outline)
    out = np.diff(vertices, axis=0)
    into = np.roll(out, 1, axis=0)
    corners = vertices[:-1][np.arctan2(cross(into, out), dot(into, out)) > FACET_TURN]
    distance = norm(layout.mesh.nodes[nodes, None] - corners).min(axis=1, initial=np.inf)
    forces, sides = state.reactions[:, 0], layout.mesh.sides[layout.supports.sides]
    pulls = np.zeros(forces.shape[1])
    for corner in nodes[distance <= layout.reach]:
        # The node also takes its share of the edges' reactions, which rise from nothing there.
        beside = sides[:, ::-1][sides == corner]
        pull = -forces[corner] + _TRIANGULAR_SHARE * forces[beside].clip(0).sum(axis=0)
        pulls += pull * (forces[corner] < -_ROUNDING * np.abs(state.loading.nodal).sum(axis=0))
    return pulls


def _column_centres(state: State) -> Floats:
    return np.array([column.at for column in state.structure.layout.plate.columns]).reshape(-1, 2)
