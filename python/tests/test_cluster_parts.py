"""The parts of a cluster run that need no cluster: reading, sizing the pool, choosing a GPU and finishing."""

import gzip
import lzma
import random
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any
from unittest import mock

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from starling_ccg import Error
from starling_ccg._settings import Settings
from starling_ccg.cluster import _pool
from starling_ccg.cluster._files import Place, list_files
from starling_ccg.cluster._input import Chunk, Kind, Reader
from starling_ccg.cluster._output import Output
from starling_ccg.cluster._pool import Pool, Worker, size_pool

READER = Reader(kind=None, encoding=None, text_field="text", id_field=None, chunk_size=1000)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


def read(name: str, data: bytes, **options: Any) -> tuple[list[tuple[str, str]], list[str]]:
    Path(name).write_bytes(data)
    chunks = list(replace(READER, **options).chunks(0, [Place.of(name)]))
    return [one for chunk in chunks for one in chunk.documents], [one for chunk in chunks for one in chunk.problems]


def parquet(rows: list[dict[str, Any]]) -> bytes:
    sink = pa.BufferOutputStream()
    pq.write_table(pa.Table.from_pylist(rows), sink)
    return bytes(sink.getvalue())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress, lambda data: pa.compress(data, "zstd", True)])
def test_paragraphs_are_the_same_however_saved(encoding: str, pack: Callable[[bytes], bytes]) -> None:
    data = pack("The café is\r\nopen.\r\n \r\n\r\nIt rained.".encode(encoding))
    assert read("a", data) == ([("a:1", "The café is\nopen.\n"), ("a:5", "It rained.\n")], [])


def test_a_text_without_blank_lines_is_divided_between_sentences() -> None:
    text = "The dog barked at\nthe moon.\n" * 10_000
    documents, _ = read("a.txt", text.encode())
    assert len(documents) == 3
    assert all(part.endswith("moon.\n") for _, part in documents)
    assert "".join(part for _, part in documents) == text


def test_each_bad_record_is_reported_and_the_rest_are_read() -> None:
    lines = [
        '{"id": 7, "text": "One."}',
        "{",
        "[]",
        '{"body": "x"}',
        '{"text": null}',
        "",
        "[" * 10**5,
        '{"text": "2"}',
    ]
    documents, problems = read("a.jsonl.gz", gzip.compress("\n".join(lines).encode()))
    assert documents == [("7", "One."), ("a.jsonl.gz:8", "2")]
    causes = ["2: not valid JSON", "3: expected a JSON object", '4: no field "text"', "5: the field", "7: "]
    for problem, cause in zip(problems, causes, strict=True):
        assert problem.startswith(f"a.jsonl.gz: line {cause}")


def test_documents_are_read_as_the_command_reads_them() -> None:
    record = b'{"id": 36893488147419103232, "text": "Half \\ud83d.", "score": NaN}'
    for name, data in (("a.txt", record), ("a.json", b"[" + record + b"]")):
        assert read(name, data) == ([(str(2**65), "Half \ufffd.")], [])
    assert read("a.csv", b"Body;n\nHi, Ann.;1\n") == ([("a.csv:2", "Hi, Ann.")], [])


def test_fields_are_found_inside_records_and_columns() -> None:
    options = {"text_field": "page.body", "id_field": "url"}
    expected: tuple[list[tuple[str, str]], list[str]] = ([("u", "Hi.")], [])
    assert read("a.jsonl", b'{"url": "u", "page": {"body": "Hi."}}', **options) == expected
    assert read("a.parquet", parquet([{"url": "u", "page": {"body": "Hi."}}]), **options) == expected
    assert read("a.parquet", parquet([{"url": "u"}] * 9)) == ([], ['a.parquet: no field "text" among ["url"]'])
    assert read("a.parquet", parquet([{"text": None}, {"text": "Hi."}])) == (
        [("a.parquet:2", "Hi.")],
        ['a.parquet: row 1: the field "text" is not a string'],
    )


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.pdf", b"%PDF-1.7\n", "PDF"),
        ("a.parquet", b"not Parquet at all", "Parquet"),
        ("a.gz", gzip.compress(b"Dogs bark.")[:-6], "unexpected end"),
        ("a.xz", lzma.compress(b"Dogs bark.")[:-20], "premature eof"),
    ],
    ids=["pdf", "parquet", "gzip", "xz"],
)
def test_an_unreadable_file_is_one_problem(name: str, data: bytes, cause: str) -> None:
    _, (problem,) = read(name, data)
    assert problem.startswith(f"{name}: ")
    assert re.search(cause, problem)


@pytest.mark.parametrize("kind", ["text", "lines", "jsonl", "parquet"])
def test_damaged_files_never_stop_a_run(kind: Kind) -> None:
    chance = random.Random(3)
    whole = parquet([{"text": "Dogs bark."}] * 5) if kind == "parquet" else b'{"text": "Dogs bark."}\n' * 5
    for _ in range(150):
        data = bytearray(chance.choice([whole, whole, gzip.compress(whole)]))
        for _ in range(chance.randrange(1, 6)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        documents, problems = read("a", bytes(data), kind=kind)
        assert documents or problems or kind == "parquet"
        assert all(problem.startswith("a: ") for problem in problems)


def test_folders_are_listed_in_order_without_hidden_or_repeated_files() -> None:
    for name in ("in/b/c.txt", "in/a.txt", "in/.hidden/d.txt", "in/_SUCCESS"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("Hi.")
    assert [file.name for file, _ in list_files(["in", "in/a.txt"])] == ["in/a.txt", "in/b/c.txt"]


@pytest.mark.parametrize(
    ("nodes", "device", "expected"),
    [
        ([{"CPU": 1}, {"CPU": 1}], "auto", Pool(actors=2, threads=1, gpus=0)),
        ([{}, {"CPU": 16}, {"CPU": 32}], "auto", Pool(actors=12, threads=4, gpus=0)),
        ([{"CPU": 6}], "auto", Pool(actors=2, threads=3, gpus=0)),
        ([{"CPU": 16, "GPU": 2}], "auto", Pool(actors=4, threads=4, gpus=0.5)),
        ([{"CPU": 16, "GPU": 2}], "cpu", Pool(actors=4, threads=4, gpus=0)),
        ([{"CPU": 12, "GPU": 1}, {"CPU": 8}], "auto", Pool(actors=5, threads=4, gpus=0)),
        ([{"CPU": 12, "GPU": 1}, {"CPU": 8}], "gpu", Pool(actors=3, threads=4, gpus=0.3333)),
    ],
)
def test_the_pool_fills_the_cluster(nodes: list[dict[str, float]], device: str, expected: Pool) -> None:
    assert size_pool(nodes, device, None, None) == expected


@pytest.mark.parametrize(
    ("node_has_gpu", "adapters", "reserved", "expected"),
    [(False, [0], [], "cpu"), (True, [0], [], "gpu:0"), (True, [0, 1], ["1"], "gpu:1"), (True, [], [], "cpu")],
)
def test_an_actor_takes_its_node_s_gpu(
    node_has_gpu: bool, adapters: list[int], reserved: list[str], expected: str
) -> None:
    with (
        mock.patch.object(_pool, "Parser") as parser,
        mock.patch.object(_pool, "_node_has_gpu", return_value=node_has_gpu),
        mock.patch("starling_ccg._native.hardware_gpus", return_value=adapters),
        mock.patch("ray.get_gpu_ids", return_value=reserved),
    ):
        _pool._load(Settings(device="auto"))
        assert parser.call_args.kwargs["device"] == expected
        if not adapters:
            with pytest.raises(Error, match="no hardware adapter"):
                _pool._load(Settings(device="gpu"))


def test_a_chunk_done_twice_leaves_its_rows_once() -> None:
    output = Output(Place.of("out"), "parquet")
    output.create()
    worker = Worker(Settings("fast", "cpu", nbest=2), "text", output)
    chunk = Chunk("0", [("a", 'She typed ,"tree": and ,"dependencies": twice.')])
    report = worker.parse(chunk)
    rows = pq.read_table("out").to_pylist()
    assert worker.parse(chunk) == report
    assert pq.read_table("out").to_pylist() == rows
    assert [(row["rank"], row["text"]) for row in rows[:1]] == [(1, chunk.documents[0][1])]

    Path("out/.unfinished-by-a-killed-worker").touch()
    with pytest.raises(OSError, match="all the nodes share"):
        output.finish({"part-0.parquet", "part-on-another-disk.parquet"}, {})
    output.finish({"part-0.parquet"}, {})
    assert sorted(path.name for path in Path("out").iterdir()) == ["_SUCCESS", "part-0.parquet"]
