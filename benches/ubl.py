"""Trains UBL on Geo880 and on the ten folds of Geo250, and prints exact-match scores beside the paper's."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import common

# F1 without word skipping, from tables 1 to 3 of Kwiatkowski et al. 2010.
PAPER = {
    ("geo880", "lambda", "en"): 89.3,
    ("geo880", "funql", "en"): 85.2,
    ("geo250", "lambda", "en"): 84.7,
    ("geo250", "lambda", "es"): 83.6,
    ("geo250", "lambda", "ja"): 84.4,
    ("geo250", "lambda", "tr"): 78.1,
    ("geo250", "funql", "en"): 82.7,
    ("geo250", "funql", "es"): 81.4,
    ("geo250", "funql", "ja"): 81.8,
    ("geo250", "funql", "tr"): 78.6,
}
HEADING = ["Corpus", "Precision", "Recall", "F1", "F1, no skipping", "The paper", "Right first", "Seconds to train"]
# The ways of parsing: as by default, without the second pass, and with an answer however unlikely.
MODES = [[], ["--no-skipping"], ["--min-probability", "0"]]


def measure(splits: Sequence[Path], flags: Sequence[str]) -> tuple[list[tuple[float, float, float]], float]:
    """Precision, recall and F1 in each mode over all the splits' test sentences, and the mean time to train."""
    reports, elapsed = [], 0.0
    for split in splits:
        with tempfile.TemporaryDirectory() as model:
            elapsed += common.seconds("learn", "ubl", split / "train", "--output", model, "--quiet", *flags)
            reports.append([common.evaluate(split / "test", "--model", model, *mode) for mode in MODES])
    scores = []
    for mode in zip(*reports, strict=True):
        correct, parsed, total = (sum(report[key] for report in mode) for key in ("correct", "parsed", "sentences"))
        scores.append((100 * correct / max(parsed, 1), 100 * correct / total, 200 * correct / (parsed + total)))
    return scores, elapsed / len(splits)


def rows(data: Path, only: str, flags: Sequence[str]) -> Iterator[list[object]]:
    for (corpus, notation, language), paper in PAPER.items():
        name = f"{corpus}-{notation}-{language}"
        if only in name:
            folder = data / "geoquery" / f"{corpus}-{notation}"
            splits = [folder] if corpus == "geo880" else [folder / language / f"fold-{fold}" for fold in range(10)]
            (default, strict, eager), elapsed = measure(splits, flags)
            yield [name, *default, strict[2], paper, eager[1], elapsed]


if __name__ == "__main__":
    common.run_learner(__doc__, HEADING, rows, learner="ubl", example="--lexicon whole")
