"""Runs on a Ray cluster of two nodes, checked against the command line on this machine."""

import json
import os
import signal
import subprocess
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import ray

from starling_ccg.cluster import SCHEMA, parse_files

Row = dict[str, Any]
Command = Callable[..., str]


def documents(count: int) -> list[Row]:
    text = 'Farmer {0} sold the cows that she had raised. "They were naïve," the buyer said on day {0}.'
    return [{"id": f"doc-{number}", "text": text.format(number)} for number in range(count)]


def write_jsonl(path: Path, records: list[Row]) -> Path:
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    return path


def comparable(rows: list[Row]) -> list[Row]:
    """In order of place, without `id`: the command counts sentences across documents, and a cluster within each."""
    rows = [{name: value for name, value in row.items() if name != "id"} for row in rows]
    return sorted(rows, key=lambda row: (row["document"], row["offset"]))


def local_rows(starling: Command, source: Path) -> list[Row]:
    return comparable([json.loads(line) for line in starling("parse", "-m", "fast", "-f", "json", source).splitlines()])


def jsonl_rows(folder: Path) -> list[Row]:
    return [json.loads(line) for part in sorted(folder.glob("*.jsonl")) for line in part.read_bytes().splitlines()]


def workers() -> list[Row]:
    """The pool's live actors, as this cluster lists them."""
    actors = ray._private.state.actors().values()
    return [actor for actor in actors if "Worker" in actor["ActorClassName"] and actor["State"] == "ALIVE"]


@pytest.mark.usefixtures("cluster")
def test_a_worker_killed_midway_loses_and_doubles_no_row(starling: Command, tmp_path: Path) -> None:
    source, output = write_jsonl(tmp_path / "crawl.jsonl", documents(1500)), tmp_path / "parsed"
    with ThreadPoolExecutor(1) as background:
        run = background.submit(parse_files, source, output, format="jsonl", model="fast", chunk_size=1000)
        while len(pool := workers()) < 2 or not any(output.glob("part-*")):
            assert not run.done(), run.result()
            time.sleep(0.02)
        os.kill(pool[0]["Pid"], signal.SIGKILL)
        written_at_the_kill = len(list(output.glob("part-*")))
        summary = run.result()

    assert len({actor["Address"]["NodeID"] for actor in pool}) == 2
    assert written_at_the_kill < summary.files
    assert ray._private.state.actors(pool[0]["ActorID"])["NumRestarts"] == 1
    assert comparable(jsonl_rows(output)) == local_rows(starling, source)
    assert (summary.documents, summary.sentences, summary.problems) == (1500, 3000, 0)
    assert Counter(path.suffix for path in output.iterdir()) == {".jsonl": summary.files, "": 1}


def test_the_command_turns_every_input_into_parquet_and_reports_bad_records(
    cluster: str, starling: Command, scripts: Path, tmp_path: Path
) -> None:
    inputs, output = tmp_path / "in", tmp_path / "parsed"
    inputs.mkdir()
    records = [*documents(20), {"id": "huge", "text": "x" * 10_000}]
    pq.write_table(pa.Table.from_pylist(records[:10]), inputs / "a.parquet")
    with write_jsonl(inputs / "b.jsonl", records[10:]).open("a") as file:
        file.write("{broken\n")
    (inputs / "c.txt").write_text("\nIt rained. Dogs\nbark.\n", encoding="utf-16")
    records.append({"id": f"{inputs}/c.txt:2", "text": "It rained. Dogs\nbark."})

    command = [str(scripts / "starling-cluster"), str(inputs), "-o", str(output), "-m", "fast", "--address", cluster]
    result = subprocess.run([*command, "--actors", "1", "--chunk-size", "500"], capture_output=True, text=True)
    assert result.returncode == 1, result.stderr
    assert "b.jsonl: line 12: not valid JSON" in result.stderr
    assert "43 sentences" in result.stderr

    table = pq.read_table(output)
    assert table.schema == SCHEMA
    expected = local_rows(starling, write_jsonl(tmp_path / "all.jsonl", records))
    for row, record in zip(comparable(table.to_pylist()), expected, strict=True):
        row["tree"] = row["tree"] and json.loads(row["tree"])
        numbers = {name: pytest.approx(record[name]) for name in ("score", "confidence")}
        assert row == {"rank": None, "reason": None, "fol": None, "caveats": None, **record, **numbers}
    assert json.loads((output / "_SUCCESS").read_text())["problems"] == 1


@pytest.mark.usefixtures("cluster")
def test_a_run_that_cannot_succeed_is_refused_before_it_starts(tmp_path: Path) -> None:
    source, output = write_jsonl(tmp_path / "crawl.jsonl", documents(1)), tmp_path / "parsed"
    refusals: list[tuple[Row, str]] = [
        ({"output": tmp_path}, "not an empty folder"),
        ({"output": source}, "not an empty folder"),
        ({"sources": tmp_path / "missing"}, "no such file"),
        ({"sources": []}, "no input"),
        ({"format": "csv"}, "expected one of parquet, jsonl"),
        ({"encoding": "runes"}, "invalid encoding"),
        ({"model": "no-such-model"}, "no-such-model"),
        ({"actors": 3}, "room for 2 actors"),
        ({"device": "gpu"}, "no node"),
    ]
    for change, message in refusals:
        arguments: Row = {"sources": source, "output": output, "model": "fast", **change}
        with pytest.raises((OSError, ValueError, RuntimeError), match=message):
            parse_files(**arguments)
    assert list(tmp_path.iterdir()) == [source]
