"""A clamped plate, from nodes to moments, beside other Python solvers on one thread.

Install the peers with the `bench` extra. Each returns w and mx at the centre.
The peers stop at the moments in each element; slabcheck is timed both so and with smoothing.
"""

import gc
from importlib import import_module
from statistics import median
from time import perf_counter

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import seconds
from benchmarks.plates import CENTRE_MOMENT, CENTRE_W, POISSON, grid, halved, solved, unsmoothed

THICKNESS = 1e-3  # thin, so that shear deformation adds nothing
MODULUS = 12 * (1 - POISSON**2) / THICKNESS**3
TARGET = 0.005
LADDER = (4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 72, 80, 100)


def on_edge(nodes):
    return ((nodes == 0) | (nodes == 1)).any(axis=1)


def opensees(nodes, quads):
    """ShellDKGT with the in-plane unknowns fixed, and the stiffness formed once."""
    import openseespy.opensees as ops

    triangles, centre = halved(quads), len(nodes) // 2
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("ElasticMembranePlateSection", 1, MODULUS, POISSON, THICKNESS, 0.0)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for tag, (x, y) in enumerate(nodes.tolist()):
        ops.node(tag, x, y, 0.0)
    for tag, held in enumerate(on_edge(nodes).tolist()):
        for dof in range(1, 7) if held else (1, 2, 6):
            ops.sp(tag, dof, 0.0)
        ops.load(tag, 0.0, 0.0, 1 / len(quads), 0.0, 0.0, 0.0)
    for tag, corners in enumerate(triangles.tolist()):
        ops.element("ShellDKGT", tag, *corners, 1)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("SparseSYM")  # quicker here than UmfPack or BandSPD
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()  # brings the elements' stresses up to date
    stresses = np.array([ops.eleResponse(tag, "stresses") for tag in range(len(triangles))])
    around = stresses.reshape(len(triangles), -1, 8)[(triangles == centre).any(axis=1)]
    return ops.nodeDisp(centre, 3), abs(around[..., 3:5].mean())


def scikit_fem(nodes, quads):
    """Morley triangles, with the least quadrature that is exact and SuperLU's symmetric mode."""
    import skfem
    from scipy.sparse.linalg import splu
    from skfem.helpers import dd, ddot, trace

    @skfem.BilinearForm
    def bending(u, v, _):
        return (1 - POISSON) * ddot(dd(u), dd(v)) + POISSON * trace(dd(u)) * trace(dd(v))

    mesh, centre = skfem.MeshTri(nodes.T.copy(), halved(quads).T.copy()), len(nodes) // 2
    basis = skfem.Basis(mesh, skfem.ElementTriMorley(), intorder=2)
    load = skfem.LinearForm(lambda v, _: v).assemble(basis)
    matrix, load, w, free = skfem.condense(bending.assemble(basis), load, D=basis.get_dofs())
    symmetric = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    w[free] = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", **symmetric).solve(load)
    (xx, _), (_, yy) = basis.interpolate(w).hess[..., 0]
    moments = -(xx + POISSON * yy)
    return w[basis.nodal_dofs[0, centre]], moments[(mesh.t == centre).any(axis=0)].mean()


def pynite(nodes, quads):
    """Quads, with the sparse solver and no stability check.

    The in-plane unknowns stay free, since each supported node costs a pass over every element.
    """
    from Pynite import FEModel3D

    model, centre = FEModel3D(), len(nodes) // 2
    model.add_material("plate", MODULUS, MODULUS / (2 + 2 * POISSON), POISSON, 0.0)
    for tag, ((x, y), held) in enumerate(zip(nodes.tolist(), on_edge(nodes).tolist(), strict=True)):
        model.add_node(str(tag), x, y, 0.0)
        if held:
            model.def_support(str(tag), *[True] * 6)
        model.add_node_load(str(tag), "FZ", 1 / len(quads))
    for tag, corners in enumerate(quads.tolist()):
        model.add_quad(str(tag), *map(str, corners), THICKNESS, "plate")
    model.analyze_linear(check_stability=False, sparse=True)
    moments = np.array([np.ravel(quad.moment(-1, -1)) for quad in model.quads.values()])
    return model.nodes[str(centre)].DZ["Combo 1"], abs(moments[quads[:, 0] == centre, 0][0])


# The module that each needs, and the cells along a side for the comparison at equal nodes.
PEERS = {
    "OpenSeesPy ShellDKGT": (opensees, "openseespy.opensees", 100),
    "scikit-fem Morley": (scikit_fem, "skfem", 100),
    "PyNiteFEA quads": (pynite, "Pynite", 50),
}


def errors(answer):
    return np.divide(answer, (CENTRE_W, CENTRE_MOMENT)) - 1


def timed(solver, cells, repeats):
    mesh, answers = grid(cells), []
    gc.collect()  # so that none pays for another's garbage
    return seconds(lambda: answers.append(solver(*mesh)), repeats), errors(answers[0])


def in_turn(solvers, cells):
    """Median times and errors. The solvers alternate, so that a busy spell slows them alike."""
    rounds, deadline = [], perf_counter() + 8
    while len(rounds) < 3 or perf_counter() < deadline:
        rounds.append([timed(solver, cells, 1) for solver in solvers])
    return [(median(t for t, _ in own), own[0][1]) for own in zip(*rounds, strict=True)]


def to_target(solver):
    """The coarsest mesh of the ladder with both errors within the target, and its time."""
    for cells in LADDER:
        time, error = timed(solver, cells, 1)
        if np.abs(error).max() <= TARGET:
            time = time if time > 2 else timed(solver, cells, 5)[0]
            return f"{(cells + 1) ** 2:7,} nodes {time:8.3f} s"
    return f"not by {(LADDER[-1] + 1) ** 2:,} nodes"


def main():
    solvers = {"slabcheck": solved}
    solved(*grid(4))
    print(f"{'':22}{'nodes':>7}{'time, s':>9}{'w error':>9}{'m error':>9}{'ratio':>7}")
    for name, (solver, module, cells) in PEERS.items():
        try:
            import_module(module)
        except (ImportError, RuntimeError) as error:
            print(f"{name:22}cannot be loaded: {error}")
            continue
        solvers[name] = solver
        solver(*grid(4))
        found = in_turn((solver, unsmoothed, solved), cells)
        for label, (time, (w, m)) in zip(
            (name, "  slabcheck", "  and smoothed"), found, strict=True
        ):
            nodes, ratio = (cells + 1) ** 2, found[0][0] / time
            print(f"{label:22}{nodes:7,}{time:9.3f}{w:9.2%}{m:9.2%}{ratio:7.1f}", flush=True)
    print(f"\nTo {TARGET:.1%} in both w and m")
    for name, solver in solvers.items():
        print(f"{name:22}{to_target(solver)}", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
