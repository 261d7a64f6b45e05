"""The formats that meshio parses. Its general `read` prints and exits, so each has its own."""

import io
import re
import threading
from contextlib import redirect_stderr
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fem.arrays import Ints
from fem.errors import MeshError
from fem.files.listing import (
    Block,
    Listing,
    OpenEnd,
    by_number,
    kind_named,
    numbered,
    unknown_element,
)
from fem.files.meshio_bounds import bounded

_MOST_LABELS = 200  # an array with more values than this numbers its cells, and groups nothing
# Sections that guide a remesher. meshio fails on some, and skips others by counting lines.
_MEDIT_HINTS = rb"\b(?:Required|Ridges|Corners|Normal|Tangent)[A-Za-z]*\s[-+.\deE\s]*(?<=\s)"
_MESHIO = threading.Lock()


def _parse(data: bytes, module: str, ending: str, most_elements: int) -> Any:
    from meshio._exceptions import CorruptionError, ReadError

    said = io.StringIO()
    with TemporaryDirectory() as folder, _MESHIO, redirect_stderr(said), bounded(most_elements):
        path = Path(folder, f"mesh.{ending}")
        path.write_bytes(data)
        try:
            mesh = import_module(f"meshio.{module}").read(str(path))
        except (CorruptionError, ReadError, OSError) as error:
            raise ValueError(str(error).replace(folder, "")) from None
    # meshio warns of cells that it does not know and goes on, which would leave holes.
    words = " ".join(re.sub(r"\x1b\[[\d;]*m", "", said.getvalue()).split())  # it may be coloured
    if skipped := re.search(r"cannot handle \((type \d+)|know Gmf(\w+[PQ]\d)", words):
        raise unknown_element(skipped[1] or skipped[2])
    mesh.info = words
    return mesh


def _blocks(mesh: Any) -> list[Block]:
    blocks = []
    for cells in mesh.cells:
        name, nodes = cells.type, np.asarray(cells.data, dtype=np.intp)
        if name == "pixel":
            name, nodes = "quad", nodes[:, [0, 1, 3, 2]]
        if name == "polygon":
            name = {3: "triangle", 4: "quad"}.get(nodes.shape[1], name)
        blocks.append(Block(kind_named(name), nodes))
    return blocks


def read_medit(data: bytes, most_elements: int) -> Listing:
    # The format is free in its line breaks and meshio is not. Version 2 is read in full precision.
    data = re.sub(rb"MeshVersionFormatted\s+\d", b"MeshVersionFormatted 2", data)
    data = re.sub(rb"#.*", b"", data)
    data = re.sub(_MEDIT_HINTS, b"\n", data)
    data = re.sub(rb"\b(?!MeshVersion)([A-Z][A-Za-z]{3,})\s+(\d+)\s", rb"\n\1\n\2\n", data)
    return _medit(_parse(data, "medit", "mesh", most_elements), bool(re.search(rb"\bEnd\b", data)))


def read_binary_medit(data: bytes, most_elements: int) -> Listing:
    mesh = _parse(data, "medit", "meshb", most_elements)
    return _medit(mesh, "before GmfEnd" not in mesh.info)


def _medit(mesh: Any, ended: bool) -> Listing:
    blocks = _blocks(mesh)
    cells = by_number(blocks, mesh.cell_data["medit:ref"])
    return Listing(
        mesh.points,
        blocks,
        {numbered(*key): members for key, members in cells.items() if key[1]},
        _labelled("nodes", mesh.point_data["medit:ref"], skip_zero=True),
        open_end=None if ended else OpenEnd("End"),
    )


def read_vtu(data: bytes, most_elements: int) -> Listing:
    counts = re.findall(rb"<Piece\s[^>]*NumberOfCells\s*=\s*.\s*(\d+)", data)
    if len(counts) > 1:  # meshio keeps the cells of the last alone, and says nothing
        raise MeshError(f"it is saved as {len(counts)} pieces; merge them and save it as one")
    # Text has been decoded already, whatever its declaration says.
    data = re.sub(rb"\A\s*(<\?xml[^>]*>)?", b"", data)
    return _vtk(_parse(data, "vtu", "vtu", most_elements), counts)


def read_vtk(data: bytes, most_elements: int) -> Listing:
    if re.search(rb"^DATASET +POLYDATA", data[:1000], re.MULTILINE):
        raise MeshError("it holds VTK polygon data; save it as an unstructured grid")
    # gmsh's binary files lack the last line end, on which meshio insists.
    mesh = _parse(data.lstrip() + b"\n", "vtk", "vtk", most_elements)
    return _vtk(mesh, re.findall(rb"(?m)^CELL_TYPES +(\d+)", data))


def _vtk(mesh: Any, counts: list[bytes]) -> Listing:
    listing = Listing(mesh.points, _blocks(mesh))
    # In a notebook meshio's warning is displayed, and never reaches `_parse`.
    if (lost := sum(map(int, counts)) - sum(len(block.nodes) for block in listing.blocks)) > 0:
        raise unknown_element(f"{lost} other")
    for name, parts in mesh.cell_data.items():
        listing.cell_sets |= _labelled(name, np.concatenate(parts), skip_zero=False)
    for name, values in mesh.point_data.items():
        listing.node_sets |= _labelled(name, values, skip_zero=False)
    return listing


def _labelled(name: str, values: Any, skip_zero: bool) -> dict[str, Ints]:
    """One group for each value of an array of whole numbers."""
    labels = np.unique(values)
    if values.dtype.kind not in "iu" or values.size != len(values) or len(labels) > _MOST_LABELS:
        return {}
    return {f"{name} {n}": np.flatnonzero(values == n) for n in labels if n or not skip_zero}
