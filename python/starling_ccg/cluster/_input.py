"""Reads documents, and packs them into chunks of about equal work.

Ray's own readers stop at the first bad record and cannot say on which line it is, so these stand in for them.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

import pyarrow as pa
import pyarrow.parquet as pq

from .. import _native
from .._stream import mend
from ._files import Place

Kind = Literal["text", "lines", "tokens", "jsonl", "parquet"]

_KINDS: dict[str, Kind] = {
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
    ".parquet": "parquet",
    ".pq": "parquet",
}
_MAX_RECORD_BYTES = 64 << 20
_MAX_LINE_BYTES = 1 << 20
# A paragraph ends at the next line that ends a sentence once it is long, and at any line once it is too long.
_LONG_PARAGRAPH = 100_000
_MAX_PARAGRAPH = 1_000_000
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
        kind = self.kind or _KINDS.get(file.extension(), "text")
        try:
            if kind == "parquet":
                yield from self._rows(file)
            elif kind == "text":
                yield from self._paragraphs(file)
            else:
                yield from self._records(file, kind)
        except (OSError, pa.ArrowException) as error:
            yield Problem(f"{file.name}: {error}")

    def _lines(self, file: Place, limit: int) -> Iterator[tuple[int, bool, str] | Problem]:
        """Each line's number, whether it is cut short at the limit, and its text."""
        with file.system.open_input_stream(file.path, compression=None) as data:
            for number, what, text in _native.Lines(data, self.encoding, limit):
                yield _problem(file, number, text) if what == "error" else (number, what == "cut", text)

    def _paragraphs(self, file: Place) -> Iterator[Entry]:
        pieces: list[str] = []
        start, size = 0, 0
        for line in self._lines(file, _MAX_LINE_BYTES):
            if isinstance(line, Problem):
                yield line
                continue
            number, is_cut, text = line
            if content := text.strip():
                start = start if pieces else number
                pieces.append(text if is_cut else text + "\n")
                size += len(text)
            is_full = size > _MAX_PARAGRAPH or (size > _LONG_PARAGRAPH and content.endswith((".", "?", "!")))
            if pieces and (is_full or not content):
                yield f"{file.name}:{start}", "".join(pieces)
                pieces, size = [], 0
        if pieces:
            yield f"{file.name}:{start}", "".join(pieces)

    def _records(self, file: Place, kind: Kind) -> Iterator[Entry]:
        too_long = None
        for line in self._lines(file, _MAX_RECORD_BYTES):
            if isinstance(line, Problem):
                yield line
                continue
            number, is_cut, text = line
            if number == too_long or not text.strip():
                continue
            if is_cut:
                too_long = number
                yield _problem(file, number, f"the record is over the limit of {_MAX_RECORD_BYTES >> 20} MiB")
            elif kind != "jsonl":
                yield f"{file.name}:{number}", text
            else:
                try:
                    yield self._document(_decode(text), f"{file.name}:{number}")
                except ValueError as error:
                    yield _problem(file, number, str(error))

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

    def _document(self, record: object, position: str) -> tuple[str, str]:
        if not isinstance(record, dict):
            raise ValueError("expected a JSON object")
        text = _field(record, self.text_field)
        if not isinstance(text, str):
            raise ValueError(f'the field "{self.text_field}" is not a string')
        name = _field(record, self.id_field) if self.id_field else record.get("id")
        return position if name is None else mend(str(name)), text


def _problem(file: Place, line: int, cause: str) -> Problem:
    return Problem(f"{file.name}: line {line}: {cause}")


def _decode(line: str) -> object:
    try:
        return json.loads(line)
    except json.JSONDecodeError as error:
        raise ValueError(f"not valid JSON: {error.msg} at column {error.colno}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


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
