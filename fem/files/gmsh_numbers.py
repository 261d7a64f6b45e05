"""The numbers in a section of a gmsh file. No count is believed beyond what the section holds."""

import numpy as np

from fem.arrays import Floats, Ints


def whole(values: Floats) -> Ints:
    if not (np.abs(values) < 2**53).all() or (values != np.floor(values)).any():
        raise ValueError("a tag or a count is not a whole number of up to 15 figures")
    return values.astype(np.int64)


class Numbers:
    def __init__(self, section: bytes, binary: bool, size: int) -> None:
        """`size` is that of a count or a tag in a binary file."""
        self._section, self._size, self._at = section, size, 0
        self._text = None if binary else np.fromstring(section.strip(), sep=" ")

    def _take(self, kind: str, count: int) -> Floats:
        step = np.dtype(kind).itemsize if self._text is None else 1
        start, self._at = self._at, self._at + count * step
        if not start <= self._at <= len(self._section if self._text is None else self._text):
            raise ValueError(f"it counts {count:,} numbers where fewer are listed")
        if self._text is None:
            return np.frombuffer(self._section, kind, count, start).astype(float)
        return self._text[start : self._at]

    def reals(self, count: int) -> Floats:
        return self._take("<f8", count)

    def ints(self, count: int) -> list[int]:
        return list(whole(self._take("<i4", count)).tolist())

    def tags(self, count: int) -> Ints:
        return whole(self._take(f"<u{self._size}", count))

    def count(self) -> int:
        return int(self.tags(1)[0])

    def finish(self) -> None:
        if self._section[self._at :].strip() if self._text is None else len(self._text) > self._at:
            raise ValueError("it lists more than it counts")
