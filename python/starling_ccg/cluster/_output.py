"""The output folder: a file for each chunk, and at the end a summary."""

from __future__ import annotations

import json
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import pyarrow as pa
import pyarrow.json
import pyarrow.parquet as pq
from pyarrow import fs

from ._files import Place

Format = Literal["parquet", "jsonl"]

FORMAT_VERSION = 1

_TOKEN = pa.struct(
    [
        ("word", pa.string()),
        ("start", pa.int32()),
        ("end", pa.int32()),
        ("lemma", pa.string()),
        ("pos", pa.string()),
        ("entity", pa.string()),
        ("category", pa.string()),
    ]
)
_DEPENDENCY = pa.struct(
    [("head", pa.int32()), ("category", pa.string()), ("slot", pa.int32()), ("argument", pa.int32())]
)
_CAVEAT = pa.struct([("kind", pa.string()), ("tokens", pa.list_(pa.int32()))])
SCHEMA = pa.schema(
    [
        ("document", pa.string()),
        ("id", pa.int64()),
        ("offset", pa.int64()),
        ("rank", pa.int32()),
        ("text", pa.string()),
        ("status", pa.string()),
        ("reason", pa.string()),
        ("score", pa.float32()),
        ("confidence", pa.float32()),
        ("tokens", pa.list_(_TOKEN)),
        ("tree", pa.string()),
        ("dependencies", pa.list_(_DEPENDENCY)),
        ("fol", pa.string()),
        ("caveats", pa.list_(_CAVEAT)),
    ],
    metadata={"starling_format_version": str(FORMAT_VERSION)},
)
"""The columns of the Parquet files. They are the fields of the JSON record, with the tree kept as JSON text."""

_TREE = SCHEMA.get_field_index("tree")
_UNFINISHED = ".unfinished-"


@dataclass(frozen=True)
class Output:
    """Where and how a run writes."""

    folder: Place
    format: Format

    def create(self) -> None:
        """Make the folder. One that holds anything is refused: its rows would mix with ours, or it is an input."""
        if self.folder.info().is_file or self.folder.contents():
            raise FileExistsError(f"the output {self.folder.name} exists and is not an empty folder")
        self.folder.system.create_dir(self.folder.path)

    def write_part(self, chunk: str, records: Sequence[bytes]) -> str:
        """Write JSON records as the file of `chunk`, and return its name. A retry replaces it, so no row is doubled."""
        name = f"part-{chunk}.{self.format}"
        self._put(name, _parquet(records) if self.format == "parquet" else b"\n".join([*records, b""]))
        return name

    def finish(self, parts: set[str], summary: Mapping[str, int]) -> None:
        """Check that every part is there, clear what killed workers left, and mark the run as whole."""
        present = self.folder.contents()
        if missing := parts - {info.base_name for info in present}:
            raise OSError(
                f"{len(missing)} of {len(parts)} files are missing from {self.folder.name}; "
                "the output must be on storage that all the nodes share"
            )
        for info in present:
            if info.base_name.startswith(_UNFINISHED):
                self.folder.system.delete_file(info.path)
        self._put("_SUCCESS", json.dumps({"format_version": FORMAT_VERSION, **summary}).encode() + b"\n")

    def _put(self, name: str, data: bytes | pa.Buffer) -> None:
        system, final = self.folder.system, self.folder.child(name).path
        # An object store shows a file only once it is whole. On a disk that takes a rename.
        on_disk = isinstance(system, fs.LocalFileSystem)
        first = self.folder.child(_UNFINISHED + uuid.uuid4().hex).path if on_disk else final
        with system.open_output_stream(first, compression=None) as file:
            file.write(data)
        if on_disk:
            system.move(first, final)


def _parquet(records: Sequence[bytes]) -> pa.Buffer:
    # Arrow has no recursive types, so the tree is cut out as text. A quote inside a string is always escaped, which
    # means that these two keys can match nowhere else.
    trees: list[bytes | None] = []
    rest = bytearray()
    for record in records:
        start, end = record.index(b',"tree":'), record.rindex(b',"dependencies":')
        tree = record[start + len(b',"tree":') : end]
        trees.append(None if tree == b"null" else tree)
        rest += record[:start] + record[end:] + b"\n"
    # A record must not straddle more than two blocks.
    block_size = max(16 << 20, *map(len, records))
    table = pyarrow.json.read_json(
        pa.BufferReader(pa.py_buffer(rest)),
        read_options=pyarrow.json.ReadOptions(use_threads=False, block_size=block_size),
        parse_options=pyarrow.json.ParseOptions(SCHEMA.remove(_TREE), unexpected_field_behavior="ignore"),
    )
    table = table.add_column(_TREE, "tree", pa.array(trees, pa.string()))
    sink = pa.BufferOutputStream()
    pq.write_table(table.replace_schema_metadata(SCHEMA.metadata), sink, compression="zstd")
    return sink.getvalue()
