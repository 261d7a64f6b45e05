"""Abaqus input decks.

meshio's reader opens the files that a deck names, keeps only its last block of nodes and misplaces
sets, so it is not used.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from fem.errors import MeshError
from fem.files.listing import (
    CellKind,
    Listing,
    OpenEnd,
    from_deck,
    includes_another,
    last_line_notes,
    refuse_above,
    solid,
    unknown_element,
)

_FACE = re.compile(r"(?:STRI|S|DS|CPS|CPEG?|CAX|M3D|SFM3D|R3D|DC2D)([34689])")
_LINE = re.compile(r"(?:T[23]D|R2D|RB[23]D)([23])|B[23]([123])")
_SOLID = re.compile(r"D?C3D|SC\d|CSS\d")
_NO_GEOMETRY = ("MASS", "SPRING", "DASHPOT", "CONN", "ROTARYI", "DCOUP")
_GENERATORS = ("ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system")
_LISTS = ("node", "element", "nset", "elset")


@dataclass
class _Keyword:
    name: str
    options: dict[str, str]
    body: str

    @cached_property
    def rows(self) -> list[list[str]]:
        return [
            [word.strip(' \t"') for word in line.rstrip(", \t").split(",")]
            for line in self.body.split("\n")
            if line.strip()
        ]


def _keywords(text: str) -> Iterator[_Keyword]:
    for part in re.split(r"(?m)^[ \t]*\*", re.sub(r"(?m)^[ \t]*\*\*.*\n?", "", text))[1:]:
        head, _, body = re.sub(r"\A(.*,)[ \t]*\n(?=[^\n]*=)", r"\1", part).partition("\n")
        name, *options = head.split(",")
        pairs = (option.partition("=") for option in options)
        yield _Keyword(
            " ".join(name.lower().split()),
            {key.strip().lower(): value.strip(' \t"') for key, _, value in pairs},
            body,
        )


def _point(words: list[str]) -> list[float]:
    return [float(word.lower().replace("d", "e") or 0) for word in [*words, "", "", ""][:3]]


class _Sets(dict[str, list[int]]):
    """Names are the same whatever their case, and a set that is named again grows."""

    def __init__(self) -> None:
        self._spelling: dict[str, str] = {}

    def named(self, name: str) -> list[int]:
        return self.setdefault(self._spelling.setdefault(name.lower(), name), [])

    def listed(self, keyword: _Keyword, numbers: set[int]) -> list[int]:
        members: list[int] = []
        for row in keyword.rows:
            if "generate" in keyword.options:
                first, last, step = map(int, [*row, "1"][:3])
                span = range(first, last + 1, step)  # it may be far longer than the mesh
                members += (
                    span if len(span) < len(numbers) else sorted(n for n in numbers if n in span)
                )
                continue
            for word in filter(None, row):
                own = word.rpartition(".")[2]  # after the instance's name
                members += [int(own)] if own.isdecimal() else self.named(own)
        return list(dict.fromkeys(members))


def read_abaqus(data: bytes, most_elements: int) -> Listing:
    keywords = list(_keywords(data.decode(errors="replace")))
    _refuse_indirect(keywords)
    refuse_above(most_elements, sum(map(_fewest_triangles, keywords)))
    rows = (
        row for keyword in keywords if keyword.name in ("node", "element") for row in keyword.rows
    )
    numbers = {int(row[0]) for row in rows if row[0].isdecimal()}
    nodes: dict[int, list[float]] = {}
    cells: dict[int, tuple[CellKind, list[int]]] = {}
    node_sets, cell_sets = _Sets(), _Sets()
    shift = [0.0, 0.0, 0.0]
    in_assembly = False  # where nodes are reference points, with numbers of their own
    for keyword in keywords:
        name, options = keyword.name, keyword.options
        if name in ("end instance", "end assembly"):
            in_assembly = name == "end instance"
        elif name == "instance" and keyword.rows:
            shift = _point(keyword.rows[0])
        elif in_assembly and "instance" not in options:
            continue
        elif name == "node":
            new = {int(row[0]): _point(row[1:]) for row in keyword.rows}
            nodes |= new
            node_sets.named(options.get("nset", "")).extend(new)
        elif name == "element":
            elements = _elements(keyword)
            cells |= elements
            cell_sets.named(options.get("elset", "")).extend(elements)
        elif name == "elset":
            cell_sets.named(options["elset"]).extend(cell_sets.listed(keyword, numbers))
        elif name == "nset":
            of_cells = cell_sets.named(options["elset"]) if "elset" in options else []
            node_sets.named(options["nset"]).extend(
                node_sets.listed(keyword, numbers)
                + [node for n in of_cells for node in cells[n][1]]
            )
    listing = from_deck(nodes, cells, cell_sets, node_sets)
    listing.points += shift
    listing.open_end = _open_end(keywords, data)
    listing.notes += last_line_notes(data) if listing.open_end else []
    return listing


def _fewest_triangles(keyword: _Keyword) -> int:
    """From the text alone, as parsing millions of rows takes gigabytes."""
    face = keyword.name == "element" and _FACE.match(keyword.options.get("type", "").upper())
    if not face:
        return 0
    rows = len(re.findall(r"\d\n", keyword.body))
    if face[1] == "3":
        return rows
    return 2 * rows - len(re.findall(r", *(\d+)\b.*, *\1\b", keyword.body))  # the collapsed


def _open_end(keywords: list[_Keyword], data: bytes) -> OpenEnd | None:
    counts = Counter(keyword.name for keyword in keywords)
    unclosed = [
        own for own in ("part", "instance", "assembly") if counts[own] > counts[f"end {own}"]
    ]
    in_a_list = any(own.startswith(keywords[-1].name) for own in _LISTS)
    if not unclosed and (not in_a_list or re.search(rb"(?i)\*\* *end\s*\Z", data[-200:])):
        return None

    def rows(name: str) -> Iterator[list[str]]:
        listed = (k for k in keywords if k.name == name and "generate" not in k.options)
        return (row for keyword in listed for row in keyword.rows)

    named = {int(word) for row in rows("elset") for word in row if word.isdecimal()}
    missing = named - {int(row[0]) for row in rows("element") if row[0].isdecimal()}
    return OpenEnd(
        "the comment ** End", f"*{unclosed[0].upper()}" if unclosed else "", len(missing)
    )


def _refuse_indirect(keywords: list[_Keyword]) -> None:
    """Anything that would put nodes elsewhere than where they are listed."""
    for keyword in keywords:
        name = keyword.name
        if name == "include" or (name in ("node", "element") and "input" in keyword.options):
            raise includes_another(f"*{name.upper()}")
        turned = name == "instance" and len(keyword.rows) > 1
        polar = name == "node" and keyword.options.get("system", "R").upper() != "R"
        if turned or polar or (name in _GENERATORS and keyword.rows):
            raise MeshError(
                f"*{name.upper()} generates or moves part of it; export a flat input file, "
                "with every node at its x, y and z"
            )
    for name in ("part", "instance"):
        if (count := sum(keyword.name == name for keyword in keywords)) > 1:
            raise MeshError(f"it has {count} {name}s; export the slab alone, as one {name}")


def _elements(keyword: _Keyword) -> dict[int, tuple[CellKind, list[int]]]:
    name = keyword.options["type"].upper()
    kind: CellKind
    if _SOLID.match(name):
        raise solid(name)
    if name.startswith(_NO_GEOMETRY):
        return {}
    if face := _FACE.match(name):
        count = int(face[1])
        kind = "triangle" if count in (3, 6) else "quad"
    elif line := _LINE.match(name):
        kind, count = "line", int(line[1] or (3 if line[2] == "2" else 2))
    else:
        raise unknown_element(name)
    rows = keyword.rows
    if kind == "line":
        rows = [row[: count + 1] for row in rows]  # a beam may add a node for its orientation
    numbers = [int(word) for row in rows for word in row]
    if len(numbers) % (count + 1):
        raise ValueError(f"a {name} element lacks its {count} nodes")
    starts = range(0, len(numbers), count + 1)
    return {numbers[at]: (kind, numbers[at + 1 : at + 1 + count]) for at in starts}
