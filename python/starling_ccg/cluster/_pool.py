"""The actors: how many there are, what each reserves, and what each does."""

from __future__ import annotations

import logging
import math
import os
import pickle
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace

import pyarrow as pa
import ray

from .. import Error, Parser, _native
from .._parser import Input
from .._settings import Settings
from ._input import Chunk
from ._output import Output

# Enough to share a model and a Python process between several cores, and few enough to fit nodes of any size.
_THREADS = 4
# Ray counts resources in ten-thousandths.
_PRECISION = 10_000

_log = logging.getLogger("starling_ccg.cluster")


@dataclass(frozen=True)
class Pool:
    """The size of the pool, and what Ray reserves for each actor."""

    actors: int
    threads: int
    gpus: float


def size_pool(nodes: Sequence[Mapping[str, float]], device: str, actors: int | None, threads: int | None) -> Pool:
    """A pool that fills nodes with these resources, or has the size given if that fits."""
    workers = [(int(node.get("CPU", 0)), int(node.get("GPU", 0))) for node in nodes if node.get("CPU", 0) >= 1]
    if device == "gpu":
        workers = [(cpus, gpus) for cpus, gpus in workers if gpus]
    if not workers:
        raise Error(f"no node of the cluster has {'both a GPU and ' if device == 'gpu' else ''}a CPU")
    if threads is None:
        smallest = min(cpus for cpus, _ in workers)
        # The size that leaves the fewest cores idle, and of those the largest.
        sizes = range(min(_THREADS, smallest), min(2, smallest) - 1, -1)
        threads = min(sizes, key=lambda size: sum(cpus % size for cpus, _ in workers))
    room = [(cpus // threads, gpus) for cpus, gpus in workers if cpus >= threads]
    most = sum(fits for fits, _ in room)
    if (actors or 1) > most:
        raise Error(f"the cluster has room for {most} actors of {threads} threads, not for {actors or 1}")
    # All of a pool's actors reserve the same, so a share of a GPU would keep them off the nodes that have none.
    share = 0.0
    if device != "cpu" and all(gpus for _, gpus in room):
        share = _PRECISION // max(math.ceil(fits / gpus) for fits, gpus in room) / _PRECISION
    return Pool(actors or most, threads, share)


@dataclass
class Report:
    """What became of one chunk."""

    problems: list[str]
    part: str | None = None
    counts: Counter[str] = field(default_factory=Counter)


def pack(value: object) -> pa.Table:
    """One row that holds `value`. Ray never divides a row, so a chunk stays the unit of work and of retry."""
    return pa.table({"pickle": pa.array([pickle.dumps(value)], pa.large_binary())})


class Worker:
    """An actor. It loads the model once, and turns each chunk into one file."""

    def __init__(self, settings: Settings, input: Input, output: Output) -> None:
        self._input, self._output = input, output
        self._parser = _load(settings)

    def __call__(self, batch: pa.Table) -> pa.Table:
        return pa.concat_tables(pack(self.parse(pickle.loads(row))) for row in batch["pickle"].to_pylist())

    def parse(self, chunk: Chunk) -> Report:
        """The rows are far larger than the text, so they are written here and stay out of the object store."""
        report = Report(chunk.problems)
        records: list[bytes] = []
        for document in self._parser.pipe(chunk.documents, input=self._input):
            records += document.format("json").encode().splitlines()
            report.counts["documents"] += 1
            report.counts.update({"left_out": document.left_out} if document.left_out else {})
            for sentence in document:
                report.counts[sentence.status] += 1
                report.counts["tokens"] += len(sentence._records[0])
        if records:
            report.part = self._output.write_part(chunk.name, records)
        return report


def _load(settings: Settings) -> Parser:
    """A parser on one of this node's GPUs, if Ray knows of any and the settings allow it."""
    if settings.device != "cpu" and _node_has_gpu():
        try:
            return Parser(**asdict(replace(settings, device=_choose_gpu())))
        except Error as error:
            if settings.device == "gpu":
                raise
            _log.warning("this node's GPU cannot be used, so the actor runs on the CPU: %s", error)
    return Parser(**asdict(replace(settings, device="cpu")))


def _node_has_gpu() -> bool:
    here = ray.get_runtime_context().get_node_id()
    return any(node["NodeID"] == here and node["Resources"].get("GPU", 0) > 0 for node in ray.nodes())


def _choose_gpu() -> str:
    adapters = _native.hardware_gpus()
    if not adapters:
        raise Error("there is no hardware adapter, or this build has no GPU support")
    reserved = [int(index) for index in ray.get_gpu_ids() if str(index).isdigit()]
    return f"gpu:{adapters[(reserved[0] if reserved else os.getpid()) % len(adapters)]}"
