"""One run: Ray Data reads chunks in tasks, and parses and writes them in a pool of actors."""

from __future__ import annotations

import io
import logging
import os
import pickle
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Literal, get_args

import pyarrow as pa
import ray
import ray.data

from .. import Error, Parser, _native
from .._parser import Input
from .._settings import Settings, StrPath, check_count, locate_lexicon, locate_model
from ._files import Place, list_files
from ._input import Kind, Reader
from ._output import Format, Output
from ._pool import Pool, Report, Worker, pack, size_pool

Device = Literal["auto", "cpu", "gpu"]

CHUNK_SIZE = 1_000_000
# A reader is many times faster than a parser's core, and reserves none.
_CORES_PER_READER = 8

_log = logging.getLogger("starling_ccg.cluster")


@dataclass(frozen=True)
class Summary:
    """The counts of a finished run. A sentence is counted once, by the status of its best reading."""

    documents: int = 0
    complete: int = 0
    fragments: int = 0
    skipped: int = 0
    tokens: int = 0
    problems: int = 0
    """Records and files that could not be read. Each was logged."""
    files: int = 0
    """Part files written."""
    left_out: int = 0
    """Sentences below `min_confidence`, which have no row and no status."""

    @property
    def sentences(self) -> int:
        """All the sentences, whatever became of them."""
        return self.complete + self.fragments + self.skipped + self.left_out


def parse_files(
    sources: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    format: Format = "parquet",
    input: Kind | None = None,
    encoding: str | None = None,
    text_field: str = "text",
    id_field: str | None = None,
    model: StrPath = "accurate",
    device: Device = "auto",
    nbest: int | None = None,
    max_length: int | None = None,
    lexicon: StrPath | None = None,
    tense: bool = False,
    min_confidence: float = 0.0,
    actors: int | None = None,
    threads: int | None = None,
    chunk_size: int = CHUNK_SIZE,
    address: str = "auto",
) -> Summary:
    """Parse files on a Ray cluster, and write a row for each sentence.

    A record that cannot be read is logged with its file and line, and counted, and the run goes on. The arguments
    from `model` to `min_confidence` are those of `Parser`.

    Args:
        sources: Files and folders, as paths or URIs that every node can read.
        output: A new or empty folder that every node can write.
        format: What to write.
        input: What the files hold; by default, judged by each one's extension or content.
        encoding: The encoding of text files; by default, detected.
        text_field: The field or column with a document's text. `a.b` looks inside `a`.
        id_field: The field or column that names a document; by default `id`, or else its file and line.
        device: `"auto"` uses a GPU on the nodes that have one, and `"gpu"` uses only those nodes.
        actors: The size of the pool; by default, as many as the cluster has cores for.
        threads: The cores of each actor; by default, up to four.
        chunk_size: The characters in one task, and so in one output file.
        address: The cluster, as for `ray.init`. Ignored if Ray is connected already.

    Raises:
        Error: If there is no cluster, the pool does not fit it, or the model or lexicon cannot be used.
        OSError: If a source is missing, or the output is in the way.
    """
    for name, value, choices in (
        ("format", format, Format),
        ("input", input or "text", Kind),
        ("device", device, Device),
    ):
        if value not in get_args(choices):
            raise ValueError(f"invalid {name} {value!r}: expected one of {', '.join(get_args(choices))}")
    for name, count in (("actors", actors), ("threads", threads), ("chunk_size", chunk_size)):
        check_count(name, count)
    model, lexicon = locate_model(model), locate_lexicon(lexicon)
    # A wrong name should fail here, once and clearly, and not in every actor.
    _native.Documents(io.BytesIO(), "", "text", encoding, text_field, id_field)
    Parser(model, device="cpu", nbest=nbest, max_length=max_length, lexicon=lexicon, min_confidence=min_confidence)
    groups = _group(list_files([sources] if isinstance(sources, str | os.PathLike) else sources), chunk_size)

    _connect(address)
    pool = size_pool([node["Resources"] for node in ray.nodes() if node["Alive"]], device, actors, threads)
    settings = Settings(
        model,
        device,
        pool.threads,
        nbest=nbest,
        max_length=max_length,
        lexicon=lexicon,
        tense=tense,
        min_confidence=min_confidence,
    )
    folder = Output(Place.of(output), format)
    folder.create()

    counts: Counter[str] = Counter()
    parts: set[str] = set()
    for report in _execute(groups, Reader(input, encoding, text_field, id_field, chunk_size), pool, settings, folder):
        for problem in report.problems:
            _log.warning("%s", problem)
        counts.update(report.counts, problems=len(report.problems))
        parts.update([report.part] if report.part else [])
    summary = Summary(**counts, files=len(parts))
    folder.finish(parts, asdict(summary))
    return summary


def _connect(address: str) -> None:
    if ray.is_initialized():
        return
    try:
        ray.init(address)
    except ConnectionError as error:
        raise Error(
            f"found no Ray cluster at the address {address!r}; give its address, or 'local' to start one here"
        ) from error


def _group(files: Sequence[tuple[Place, int]], least_bytes: int) -> list[list[Place]]:
    """The files of each read task. Small ones go together, so that they fill a chunk."""
    groups: list[list[Place]] = []
    size = least_bytes
    for file, file_size in files:
        if size >= least_bytes:
            groups.append([])
            size = 0
        groups[-1].append(file)
        size += file_size
    if not groups:
        raise ValueError("no input was given")
    return groups


def _execute(
    groups: Sequence[Sequence[Place]], reader: Reader, pool: Pool, settings: Settings, output: Output
) -> Iterator[Report]:
    def read(batch: pa.Table) -> Iterator[pa.Table]:
        for row in batch["pickle"].to_pylist():
            yield from map(pack, reader.chunks(*pickle.loads(row)))

    input: Input = reader.kind if reader.kind in ("lines", "tokens") else "text"
    dataset = ray.data.from_arrow([pack(group) for group in enumerate(groups)])
    # Ray would gather 128 MB into a block: hours of work for one actor. This makes each row a block.
    dataset.context.target_max_block_size = 1
    readers = ray.data.TaskPoolStrategy(size=1 + pool.actors * pool.threads // _CORES_PER_READER)
    dataset = dataset.map_batches(read, batch_size=None, batch_format="pyarrow", compute=readers, num_cpus=0)
    dataset = dataset.map_batches(
        Worker,
        batch_size=None,
        batch_format="pyarrow",
        compute=ray.data.ActorPoolStrategy(size=pool.actors),
        fn_constructor_args=(settings, input, output),
        num_cpus=pool.threads,
        num_gpus=pool.gpus,
    )
    for batch in dataset.iter_batches(batch_size=None, batch_format="pyarrow"):
        yield from map(pickle.loads, batch["pickle"].to_pylist())
