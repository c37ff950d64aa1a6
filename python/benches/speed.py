"""Times `Parser.pipe` beside `starling parse --format json`, on the same sentences, and prints the ratio.

    python python/benches/speed.py SENTENCES.txt [--model fast] [--starling PATH] [--rounds 5]

The file has a sentence on each line. The two sides take turns. Loading the model is left out of both: the command's
time on one sentence is taken off its time on all of them.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from starling_ccg import Parser, Sentence


def time_command(command: Sequence[str], file: Path) -> float:
    started = time.perf_counter()
    subprocess.run([*command, str(file)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - started


def time_pipe(model: str, threads: int | None, file: Path, read: Callable[[Sentence], object]) -> float:
    # A new parser each time, since the command too starts with cold caches.
    parser = Parser(model, device="cpu", threads=threads)
    parser.parse("Dogs bark.")
    started = time.perf_counter()
    with file.open(encoding="utf-8") as lines:
        for document in parser.pipe(lines, input="lines"):
            for sentence in document:
                read(sentence)
    return time.perf_counter() - started


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument("file", type=Path)
    arguments.add_argument("--model", default="fast")
    arguments.add_argument("--threads", type=int)
    arguments.add_argument("--rounds", type=int, default=5)
    arguments.add_argument("--starling", default=os.environ.get("STARLING"), help="default: the wheel's own command")
    args = arguments.parse_args()

    command = [args.starling] if args.starling else [sys.executable, "-m", "starling_ccg"]
    command += ["parse", "--input", "lines", "--format", "json", "--device", "cpu", "--model", args.model]
    command += ["--threads", str(args.threads)] if args.threads else []
    with tempfile.TemporaryDirectory() as folder:
        one = Path(folder, "one.txt")
        one.write_text("Dogs bark.\n")
        sides: dict[str, Callable[[], float]] = {
            "starling parse --format json": lambda: time_command(command, args.file) - time_command(command, one),
            "pipe(), reading fol": lambda: time_pipe(args.model, args.threads, args.file, lambda s: s.fol),
            "pipe(), reading tokens": lambda: time_pipe(args.model, args.threads, args.file, lambda s: s.tokens),
            "pipe(), reading every field": lambda: time_pipe(
                args.model, args.threads, args.file, lambda s: (s.fol, s.tree, s.dependencies)
            ),
        }
        rounds = [[side() for side in sides.values()] for _ in range(args.rounds)]

    with args.file.open(encoding="utf-8") as lines:
        sentences = sum(1 for line in lines if line.strip())
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print(f"{sentences} sentences, model {args.model}, median of {args.rounds} rounds")
    for name, seconds in zip(sides, medians, strict=True):
        print(f"{name:30} {sentences / seconds:8.0f} sentences/s {medians[0] / seconds:6.0%}")


if __name__ == "__main__":
    main()
