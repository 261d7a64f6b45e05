"""Array and point types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
XY = tuple[float, float]


def ranges(counts: Ints) -> tuple[Ints, Ints]:
    """The pairs (i, j) for j in range(counts[i])."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def distinct(keys: Ints) -> Ints:
    """As `np.unique`, whose hash table is several times slower than sorting."""
    keys = np.sort(keys, axis=None)
    return keys[np.append(True, keys[1:] != keys[:-1])] if len(keys) else keys


def cross(a: Floats, b: Floats) -> Floats:
    """The cross product of plane vectors, along the last axis."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def dot(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 0] + a[..., 1] * b[..., 1]


def norm(a: Floats) -> Floats:
    return np.sqrt(dot(a, a))


def as_xy(point: Floats) -> XY:
    return float(point[0]), float(point[1])
