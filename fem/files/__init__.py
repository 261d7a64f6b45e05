"""Mesh files: read, checked, and reduced to one plate of triangles with named groups."""

from fem.files.formats import read_listing
from fem.files.plate_mesh import Group, PlateMesh, plate_mesh


def read_mesh(data: bytes, most_elements: int) -> PlateMesh:
    """`data` is a file's contents: binary, or UTF-8 with plain line ends. No other file is read."""
    return plate_mesh(read_listing(data, most_elements), most_elements)


__all__ = ["Group", "PlateMesh", "read_mesh"]
