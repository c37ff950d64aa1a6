"""Finds and opens files, on a disk or in an object store."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from pyarrow import fs

from .._settings import StrPath

_COMPRESSION_SUFFIXES = (".gz", ".zst", ".zstd", ".xz")


@dataclass(frozen=True)
class Place:
    """A file or folder that every node can reach."""

    system: fs.FileSystem
    path: str
    name: str
    """What the user called it."""

    @classmethod
    def of(cls, source: StrPath) -> Place:
        """A local path, or a URI that Arrow knows."""
        name = os.fspath(source)
        if "://" in name:
            system, path = fs.FileSystem.from_uri(name)
            return cls(system, path.rstrip("/"), name)
        return cls(fs.LocalFileSystem(), os.path.abspath(name).replace(os.sep, "/"), name)

    def child(self, relative: str) -> Place:
        return Place(self.system, posixpath.join(self.path, relative), posixpath.join(self.name, relative))

    def info(self) -> fs.FileInfo:
        return self.system.get_file_info(self.path)

    def contents(self, recursive: bool = False) -> list[fs.FileInfo]:
        selector = fs.FileSelector(self.path, allow_not_found=True, recursive=recursive)
        return sorted(self.system.get_file_info(selector), key=lambda info: info.path)

    def extension(self) -> str:
        """In lower case, looking past that of a compression."""
        stem, extension = posixpath.splitext(self.path.lower())
        return posixpath.splitext(stem)[1] if extension in _COMPRESSION_SUFFIXES else extension


def list_files(sources: Iterable[StrPath]) -> list[tuple[Place, int]]:
    """The files given and those in the folders given, each once, with their sizes."""
    found: dict[tuple[str, str], tuple[Place, int]] = {}
    for place in map(Place.of, sources):
        info = place.info()
        if info.type == fs.FileType.NotFound:
            raise FileNotFoundError(f"cannot read {place.name}: there is no such file or folder")
        files = [(place, info.size)] if info.is_file else list(_files_in(place))
        if not files:
            raise FileNotFoundError(f"the folder {place.name} holds no files")
        for file, size in files:
            found.setdefault((file.system.type_name, file.path), (file, size))
    return list(found.values())


def _files_in(folder: Place) -> Iterator[tuple[Place, int]]:
    for info in folder.contents(recursive=True):
        relative = posixpath.relpath(info.path, folder.path)
        # Data tools keep their bookkeeping under names such as _SUCCESS.
        if info.is_file and not any(part.startswith((".", "_")) for part in relative.split("/")):
            yield folder.child(relative), info.size
