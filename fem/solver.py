"""Factorises a symmetric positive definite matrix once, for any number of loads."""

import os
import threading
import weakref
from collections.abc import Callable
from functools import cached_property
from importlib.util import find_spec

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse import csc_array, triu
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from fem.arrays import Floats, Ints
from fem.blocks import Blocks
from fem.errors import MechanismError
from fem.frontal import Cholesky
from fem.fronts import Front, block_places, plan_fronts
from fem.ordering import Dissection, graph_of, nested_dissection
from fem.sparse import Matrix
from fem.threads import one_blas_thread

Solve = Callable[[Floats], Floats]

BAND_ENTRIES = 900_000  # beyond this a dissection is quicker
PARDISO_FROM = 100_000  # unknowns; below this loading MKL costs more than it saves
SOLVER_VARIABLE = "SLABCHECK_SOLVER"  # "scipy" turns PARDISO off
_LOWER = np.tri(3)


def uses_pardiso(unknowns: int) -> bool:
    wanted = unknowns >= PARDISO_FROM and os.environ.get(SOLVER_VARIABLE) != "scipy"
    return wanted and find_spec("pypardiso") is not None


class Elimination:
    """The order for matrices of blocks on the given pairs of nodes, whatever their values.

    Solutions number the nodes by `rank`, and `factorise` takes the blocks in `sequence`.
    """

    def __init__(self, points: Floats, pairs: Ints) -> None:
        self._nodes = count = len(points)
        self._dissection: Dissection | None = None
        graph, self.rank = graph_of(pairs, count), np.arange(count)
        small = 9 * count**1.5 < 2 * BAND_ENTRIES
        if small and count:
            self.rank[reverse_cuthill_mckee(graph, symmetric_mode=True)] = np.arange(count)
        self._band = 3 * int(np.abs(np.subtract(*self.rank[pairs])).max(initial=0)) + 2
        if not small or 3 * count * self._band > BAND_ENTRIES:
            self._dissection = nested_dissection(points, graph)
            self.rank[self._dissection.order] = np.arange(count)
        ranks = self.rank[pairs]
        earlier = np.minimum(*ranks).astype(np.min_scalar_type(count))  # short keys sort quickest
        self.sequence = np.argsort(earlier, kind="stable")
        self._pairs = ranks.take(self.sequence, axis=1)
        self._own = np.flatnonzero(self._pairs[0] == self._pairs[1])

    def matrix(self, values: Floats) -> Matrix:
        return Blocks(self._pairs, values).whole(self._nodes)

    def factorise(self, values: Floats) -> Solve:
        """For values (k, 3, 3) as in `Blocks`."""
        if not self._nodes:
            return np.copy
        if uses_pardiso(3 * self._nodes):
            try:
                return _pardiso(self.matrix(values))
            except (ImportError, OSError):
                pass  # installed, but MKL does not load on this machine
        lower, own = values.copy(), values.take(self._own, axis=0)
        lower[self._own] = (own + own.swapaxes(1, 2)) * _LOWER
        try:
            if self._dissection is None:
                return self._banded(lower.ravel())
            return Cholesky(*self._fronts, lower.ravel()).solve
        except np.linalg.LinAlgError:
            # A pivot was lost to rounding; SuperLU decides whether it is a mechanism.
            return superlu(self.matrix(values), ordered=True)

    @cached_property
    def _fronts(self) -> tuple[list[Front], Ints]:
        assert self._dissection
        return plan_fronts(self._pairs, self._dissection)

    @cached_property
    def _in_band(self) -> Ints:
        """LAPACK's band is a matrix whose columns are one entry closer than their length."""
        first, second = self._pairs
        corner = 3 * (self._band * np.minimum(first, second) + np.maximum(first, second))
        return block_places(corner, np.array([self._band]), 0 * first, first < second)

    @one_blas_thread()
    def _banded(self, values: Floats) -> Solve:
        band = np.bincount(self._in_band, values, 3 * self._nodes * (self._band + 1))
        factor = cholesky_banded(
            band.reshape(-1, self._band + 1).T, overwrite_ab=True, lower=True, check_finite=False
        )
        return lambda loads: cho_solve_banded((factor, True), loads, check_finite=False)


def superlu(matrix: Matrix, ordered: bool) -> Solve:
    by_columns = csc_array((matrix.data, matrix.indices, matrix.indptr), shape=matrix.shape)
    try:
        factors = splu(
            by_columns,
            permc_spec="NATURAL" if ordered else "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise MechanismError("A part of the plate has no stiffness or no support.") from error
    return factors.solve


def _pardiso(matrix: Matrix) -> Solve:
    from pypardiso import PyPardisoSolver

    upper = triu(matrix, format="csr")
    solver = PyPardisoSolver(mtype=2, size_limit_storage=np.inf)
    # The unknowns are already dissected, and finding METIS's order costs more than it saves.
    solver.set_iparm(1, 1)
    solver.set_iparm(5, 1)
    solver.perm = np.arange(1, upper.shape[0] + 1, dtype=np.int32)
    solver.factorize(upper)
    lock = threading.Lock()

    def solve(loads: Floats) -> Floats:
        with lock:
            return np.asarray(solver.solve(upper, np.asfortranarray(loads))).reshape(loads.shape)

    weakref.finalize(solve, solver.free_memory, everything=True)
    return solve
