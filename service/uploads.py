"""Uploaded meshes, kept in a private folder and known only by id."""

import secrets
import shutil
import threading
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import BinaryIO

from service.refusal import Refusal
from service.settings import Settings


@dataclass
class _Stored:
    path: Path
    size: int
    used: float


class Uploads:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self._settings, self._folder = settings, folder
        self._stored: dict[str, _Stored] = {}
        self._lock = threading.Lock()

    def add(self, file: BinaryIO, size: int) -> tuple[str, Path]:
        key = secrets.token_hex(12)
        path = self._folder / key
        settings = self._settings
        with self._lock:
            for old, stored in list(self._stored.items()):
                if monotonic() - stored.used > settings.mesh_idle_seconds:
                    self._stored.pop(old).path.unlink(missing_ok=True)
            held = sum(stored.size for stored in self._stored.values())
            if len(self._stored) >= settings.meshes or held + size > settings.mesh_bytes:
                mend = "delete one with DELETE /v1/meshes/ID, or wait for one to expire"
                most = f"{settings.meshes} meshes or {settings.mesh_bytes / 1e6:g} MB"
                raise Refusal(429, "file", f"the store is full, at {most}; {mend}")
            self._stored[key] = _Stored(path, size, monotonic())
        with path.open("wb") as out:
            shutil.copyfileobj(file, out)
        return key, path

    def path(self, key: str) -> Path | None:
        with self._lock:
            if stored := self._stored.get(key):
                stored.used = monotonic()
            return stored.path if stored else None

    def remove(self, key: str) -> bool:
        with self._lock:
            if stored := self._stored.pop(key, None):
                stored.path.unlink(missing_ok=True)
            return stored is not None
