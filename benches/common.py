"""What the benchmarks of the learners share: the binary, and their tables."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import binaries


@cache
def binary() -> str:
    """The program named by $STARLING, else a fresh release build."""
    return os.environ.get("STARLING") or binaries.build(["--bin", "starling"])["starling"]


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="the folder of corpora")
    return parser


def starling(*arguments: object, lines: Iterable[str] = ()) -> str:
    """Runs a command with `lines` as its input, and returns its output. A failure ends the benchmark."""
    text = "".join(f"{line}\n" for line in lines)
    command = [binary(), *map(str, arguments)]
    result = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{result.stderr}")
    return result.stdout


def seconds(*arguments: object, lines: Iterable[str] = ()) -> float:
    """The wall-clock time of a command."""
    binary()
    start = time.perf_counter()
    starling(*arguments, lines=lines)
    return time.perf_counter() - start


def evaluate(*arguments: object) -> Any:
    """The JSON report of `starling eval`."""
    return json.loads(starling("eval", *arguments, "--format", "json"))


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown table, a row as soon as it is ready. Fractional numbers get one decimal place."""
    print(f"| {' | '.join(heading)} |\n|---|{'--:|' * (len(heading) - 1)}", flush=True)
    for row in rows:
        cells = [f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)


def run_learner(
    description: str | None,
    heading: Sequence[str],
    rows: Callable[[Path, str, Sequence[str]], Iterable[Sequence[object]]],
    *,
    learner: str,
    example: str,
) -> None:
    """Prints the rows that `--only` picks. Unknown flags, such as `example`, are passed to `rows` for the learner."""
    parser = arguments(description)
    parser.add_argument("--only", default="", metavar="TEXT", help="run the rows whose name has this text")
    parser.epilog = f"Other flags, such as {example}, go to `starling learn {learner}`."
    known, flags = parser.parse_known_args()
    print_table(heading, rows(known.data, known.only, flags))
