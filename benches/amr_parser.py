"""Trains the AMR parser on each corpus, whole and without some parts, and scores it on the development set.

The `penman` package must read every output, and the `smatch` package scores it again. Both come from PyPI.
This file cannot be called amr.py, since `smatch` imports a module of that name.
"""

import importlib
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import common

CORPORA = ["little-prince", "bio"]
VARIANTS = {"full": [], "no-factor-graph": ["--no-factor-graph"], "no-early-updates": ["--no-early-updates"]}
HEADING = [
    "Corpus and variant",
    "Precision",
    "Recall",
    "Smatch",
    "By the package",
    "Re-entrancies",
    "Seconds to train",
    "Sentences a second",
]
TOLERANCE = 0.5
MARK = "# ::snt "


def package_score(parsed: Path, gold: Path) -> float:
    smatch = importlib.import_module("smatch")
    with parsed.open(encoding="utf-8") as ours, gold.open(encoding="utf-8") as theirs:
        return 100 * float(next(smatch.score_amr_pairs(ours, theirs))[2])


def check_readable(parsed: Path, sentences: int) -> None:
    penman = importlib.import_module("penman")
    graphs = penman.load(parsed, encoding="utf-8")
    for graph in graphs:
        penman.encode(graph)  # It refuses a graph that is not connected.
    if len(graphs) != sentences:
        sys.exit(f"penman read {len(graphs)} graphs for {sentences} sentences")


def measure(train: Path, gold: Path, flags: Sequence[str], with_package: bool) -> list[object]:
    lines = gold.read_text(encoding="utf-8").split("\n")
    sentences = [line.removeprefix(MARK) for line in lines if line.startswith(MARK)]
    with tempfile.TemporaryDirectory() as temporary:
        model, parsed = Path(temporary, "model"), Path(temporary, "parsed.txt")
        training = common.seconds("learn", "amr", train, "--output", model, "--quiet", *flags)
        parsing = common.seconds("interpret", "--model", model, "--output", parsed, lines=sentences)
        check_readable(parsed, len(sentences))
        report = common.evaluate(gold, "--parsed", parsed)
        theirs = package_score(parsed, gold) if with_package else None
    ours = report["smatch"]
    if theirs is not None and abs(theirs - ours["f1"]) > TOLERANCE:
        sys.exit(f"the smatch package gives {theirs:.2f}, and Starling {ours['f1']:.2f}")
    scores = [ours["precision"], ours["recall"], ours["f1"], theirs or "", report["reentrancies"]["f1"]]
    return [*scores, round(training), round(len(sentences) / parsing)]


def rows(data: Path, only: str, flags: Sequence[str]) -> Iterator[list[object]]:
    for corpus in CORPORA:
        train, gold = (data / "amr" / f"{corpus}-{part}.txt" for part in ("train", "dev"))
        for variant, switches in VARIANTS.items():
            if only in (name := f"{corpus} {variant}"):
                yield [name, *measure(train, gold, [*switches, *flags], with_package=not switches)]


if __name__ == "__main__":
    common.run_learner(__doc__, HEADING, rows, learner="amr", example="--networks 2")
