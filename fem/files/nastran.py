"""Nastran bulk data, in small, large or free fields.

meshio's reader takes every node's coordinates as x, y and z whatever its coordinate system, and
fails on the optional fields of shell elements, so it is not used.
"""

import re

import numpy as np

from fem.arrays import Floats
from fem.errors import MeshError
from fem.files.listing import (
    DIMENSIONS,
    CellKind,
    Listing,
    OpenEnd,
    from_deck,
    includes_another,
    last_line_notes,
    numbered,
    refuse_above,
    solid,
    unknown_element,
)

# The kind, its corners, and all its nodes.
_ELEMENTS: dict[str, tuple[CellKind, int, int]] = {
    "CTRIA3": ("triangle", 3, 3), "CTRIAR": ("triangle", 3, 3), "CTRIA6": ("triangle", 3, 6),
    "CQUAD4": ("quad", 4, 4), "CQUADR": ("quad", 4, 4), "CQUAD8": ("quad", 4, 8),
    "CQUAD9": ("quad", 4, 9), "CQUAD": ("quad", 4, 9), "CSHEAR": ("quad", 4, 4),
    "CBAR": ("line", 2, 2), "CBEAM": ("line", 2, 2), "CROD": ("line", 2, 2),
}  # fmt: skip
_SOLIDS = ("CTETRA", "CHEXA", "CPENTA", "CPYRA")
_OTHER_FACES = ("CTR", "CQ", "CPLST")
_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-])")  # 7.+7


def _cards(text: str) -> list[list[str]]:
    """Each entry's name and fields, with its continuation lines joined."""
    begin = re.search(r"(?m)^[ \t]*BEGIN +BULK.*", text)
    bulk, ended, _ = text[begin.end() if begin else 0 :].partition("ENDDATA")
    if re.search(r"(?m)^[ \t]*INCLUDE\b", bulk):
        raise includes_another("INCLUDE")
    if begin and not ended:
        raise ValueError("ENDDATA is missing")
    cards: list[list[str]] = []
    for whole in bulk.split("\n"):
        line = whole.partition("$")[0].expandtabs(8).rstrip()
        if not line:
            continue
        free = "," in line
        head, *fields = line.split(",") if free else [line[:8]]
        width = 16 if "*" in head else 8
        fields = fields if free else [line[at : at + width] for at in range(8, 72, width)]
        count = 64 // width
        if not (free and len(fields) > count + 1):  # a long free line needs no continuation
            fields = (fields + [""] * count)[:count]
        head, fields = head.strip(), [own.strip() for own in fields]
        if head[:1] in ("=", "(") or any(own[:1] == "=" for own in fields):
            raise MeshError("it replicates entries with '='; export it with every entry in full")
        if head[:1] not in ("", "+", "*"):
            cards.append([head.rstrip("* "), *fields])
        elif cards:
            cards[-1] += fields
    return cards


def _reals(fields: list[str]) -> list[float]:
    return [float(_BARE_EXPONENT.sub("E", own.replace("D", "E")) or 0) for own in fields]


def read_nastran(data: bytes, most_elements: int) -> Listing:
    bulk = data.partition(b"ENDDATA")[0]  # counted first, as parsing millions takes gigabytes
    refuse_above(most_elements, bulk.count(b"\nCTRIA") + 2 * bulk.count(b"\nCQUAD"))
    cards = _cards(text := data.decode(errors="replace").upper())
    cells: dict[int, tuple[CellKind, list[int]]] = {}
    cell_sets: dict[str, list[int]] = {}
    node_sets: dict[str, list[int]] = {}
    nodes = _nodes(cards)
    for name, *fields in cards:
        if name in _ELEMENTS:
            kind, corners, most = _ELEMENTS[name]
            own = [int(word or 0) for word in fields[2 : 2 + most]]
            count = next((n for n in (9, 8, 6) if n <= most and all(own[:n])), corners)
            cells[int(fields[0])] = kind, own[: count if count != 6 or corners == 3 else corners]
            group = numbered(DIMENSIONS[kind], int(fields[1] or fields[0]))
            cell_sets.setdefault(group, []).append(int(fields[0]))
        elif name.startswith(_SOLIDS):
            raise solid(name)
        elif name.startswith(_OTHER_FACES):
            raise unknown_element(name)
        elif name in ("SPC", "SPC1"):
            node_sets.setdefault(f"spc {int(fields[0])}", []).extend(_held(name, fields, nodes))
    listing = from_deck(nodes, cells, cell_sets, node_sets)
    if "ENDDATA" not in text:  # bulk data that is meant to be included has none
        listing.open_end = OpenEnd("ENDDATA")
        listing.notes += last_line_notes(data)
    return listing


def _held(name: str, fields: list[str], nodes: dict[int, list[float]]) -> list[int]:
    """The nodes that a constraint holds in z. A plane of symmetry holds none."""
    if name == "SPC":
        return [int(fields[at]) for at in (1, 4) if "3" in fields[at + 1]]
    if "3" not in fields[1]:
        return []
    if fields[3] == "THRU":
        return [node for node in nodes if int(fields[2]) <= node <= int(fields[4])]
    return [int(word) for word in fields[2:] if word]


def _nodes(cards: list[list[str]]) -> dict[int, list[float]]:
    default = next((card[2] for card in cards if card[0] == "GRDSET"), "")
    systems = {int(card[1]): card for card in cards if card[0] in ("CORD2R", "CORD2C", "CORD2S")}
    by_system: dict[int, dict[int, list[float]]] = {}
    for card in cards:
        if card[0] == "GRID":
            own = by_system.setdefault(int(card[2] or default or 0), {})
            own[int(card[1])] = _reals([*card[3:6], ""][:3])
    nodes: dict[int, list[float]] = {}
    for system, own in by_system.items():
        points = _in_basic(np.array(list(own.values())), system, systems)
        nodes.update(zip(own, points.tolist(), strict=True))
    return nodes


def _in_basic(points: Floats, system: int, systems: dict[int, list[str]]) -> Floats:
    if system == 0:
        return points
    if system not in systems:
        raise MeshError(
            f"its nodes use coordinate system {system}, which no CORD2R, CORD2C or CORD2S "
            "defines; export them in the basic system"
        )
    name, _, parent, *fields = systems[system]
    others = {number: card for number, card in systems.items() if number != system}
    given = np.reshape(_reals([*fields, *[""] * 9][:9]), (3, 3))
    origin, on_z, in_xz = _in_basic(given, int(parent or 0), others)
    z = on_z - origin
    y = np.cross(z, in_xz - origin)
    axes = np.array([np.cross(y, z), y, z])
    if not y.any():
        raise ValueError(f"the points of coordinate system {system} lie in one line")
    r, theta, phi = points[:, 0], np.radians(points[:, 1]), np.radians(points[:, 2])
    if name == "CORD2C":
        points = np.column_stack([r * np.cos(theta), r * np.sin(theta), points[:, 2]])
    elif name == "CORD2S":
        across = r * np.sin(theta)
        points = np.column_stack([across * np.cos(phi), across * np.sin(phi), r * np.cos(theta)])
    return np.asarray(origin + points @ (axes / np.linalg.norm(axes, axis=1, keepdims=True)))
