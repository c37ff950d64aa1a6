"""Reads documents, and packs them into chunks of about equal work.

Ray's own readers stop at the first bad record and cannot say on which line it is, so the library's stand in for
them. Parquet, which the library does not read, is left to pyarrow.
"""

from __future__ import annotations

import json
import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import pyarrow as pa
import pyarrow.parquet as pq

from .. import _native
from .._stream import mend
from ._files import Place

Kind = Literal[
    "text", "lines", "tokens", "jsonl", "json", "parquet", "csv", "tsv", "html", "wet", "subtitles", "conllu", "conll"
]

_log = logging.getLogger("starling_ccg.cluster")
_PARQUET_EXTENSIONS = (".parquet", ".pq")
_PARQUET_ROWS = 256
# What a document counts for beyond its characters, so that empty ones cannot pile up.
_DOCUMENT_COST = 16


@dataclass(frozen=True)
class Problem:
    """A record or file that could not be read."""

    message: str


Entry = tuple[str, str] | Problem
"""A document's name and text, or what was wrong with it."""


@dataclass
class Chunk:
    """The work of one task. Its name and content depend on the input alone, so a retry makes it again exactly."""

    name: str
    documents: list[tuple[str, str]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Reader:
    """How files are read."""

    kind: Kind | None
    encoding: str | None
    text_field: str
    id_field: str | None
    chunk_size: int

    def chunks(self, group: int, files: Iterable[Place]) -> Iterator[Chunk]:
        """The documents of these files, about `chunk_size` characters at a time."""
        number, size = 0, 0
        chunk = Chunk(f"{group:06}-{number:06}")
        for entry in (entry for file in files for entry in self._entries(file)):
            if isinstance(entry, Problem):
                chunk.problems.append(entry.message)
                size += len(entry.message)
            else:
                chunk.documents.append(entry)
                size += len(entry[1]) + _DOCUMENT_COST
            if size >= self.chunk_size:
                yield chunk
                number, size = number + 1, 0
                chunk = Chunk(f"{group:06}-{number:06}")
        if size:
            yield chunk

    def _entries(self, file: Place) -> Iterator[Entry]:
        is_parquet = self.kind == "parquet" if self.kind else file.extension() in _PARQUET_EXTENSIONS
        try:
            yield from self._rows(file) if is_parquet else self._documents(file)
        except (OSError, pa.ArrowException) as error:
            yield Problem(f"{file.name}: {error}")

    def _documents(self, file: Place) -> Iterator[Entry]:
        with file.system.open_input_stream(file.path, compression=None) as data:
            entries = _native.Documents(data, file.name, self.kind, self.encoding, self.text_field, self.id_field)
            for what, name, text in entries:
                if what == "note":
                    _log.warning("%s", text)
                else:
                    yield Problem(text) if what == "problem" else (name, text)

    def _rows(self, file: Place) -> Iterator[Entry]:
        with file.system.open_input_file(file.path) as data:
            table = pq.ParquetFile(data)
            names = table.schema_arrow.names
            fields = [self.text_field, self.id_field or "id"]
            wanted = [name for name in names if any(name in (one, one.split(".")[0]) for one in fields)]
            for required in filter(None, (self.text_field, self.id_field)):
                if required not in wanted and required.split(".")[0] not in wanted:
                    yield Problem(f"{file.name}: {_missing(required, names)}")
                    return
            batches = table.iter_batches(_PARQUET_ROWS, columns=wanted, use_threads=False)
            for number, row in enumerate((row for batch in batches for row in batch.to_pylist()), 1):
                try:
                    yield self._document(row, f"{file.name}:{number}")
                except ValueError as error:
                    yield Problem(f"{file.name}: row {number}: {error}")

    def _document(self, record: dict[str, object], position: str) -> tuple[str, str]:
        text = _field(record, self.text_field)
        if not isinstance(text, str):
            raise ValueError(f'the field "{self.text_field}" is not a string')
        name = _field(record, self.id_field) if self.id_field else record.get("id")
        return position if name is None else mend(str(name)), text


def _field(record: dict[str, object], name: str) -> object:
    """The field of this name, or else the one that the name's dots lead to."""
    if name in record:
        return record[name]
    value: object = record
    for part in name.split("."):
        if not isinstance(value, dict) or part not in value:
            raise ValueError(_missing(name, list(record)))
        value = value[part]
    return value


def _missing(name: str, present: list[str]) -> str:
    return f"no field {json.dumps(name)} among {json.dumps(present[:12])}"
