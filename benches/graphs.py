"""Trains and scores the parser of DRS graphs on GMB, PMB and Geoquery. Geoquery needs SWI-Prolog."""

import tempfile
import time
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from common import arguments, evaluate, print_table, seconds, starling

FOLDS = 10
# The flags of `starling learn graphs`. The paper aligns by search alone, with no help from the corpus.
SETTINGS = {
    "default": [],
    "no-anchors": ["--no-anchors"],
    "paper": ["--scoring", "paper", "--no-anchors"],
    "paper-anchors": ["--scoring", "paper"],
    "random": ["--scoring", "random", "--no-anchors"],
}

# Precision, recall, F1 and a remark.
Result = tuple[float, float, float, str]


def learn(train: Path, model: Path, flags: Sequence[object]) -> float:
    """Trains a model, and returns the seconds that it took."""
    return seconds("learn", "graphs", train, "--output", model, "--quiet", *flags)


def figures(measure: dict[str, float], remark: str) -> Result:
    return measure["precision"], measure["recall"], measure["f1"], remark


def gmb(data: Path, work: Path, flags: Sequence[str]) -> Result:
    """The paper's measure on parts 80-99, after training on parts 0-79."""
    archive, model = data / "ccg" / "gmb-1.0.0.tar.xz", work / "gmb"
    training = learn(archive, model, ["--parts", "0-79", *flags])
    report = evaluate(archive, "--parts", "80-99", "--model", model)
    strict = report["omega_nested_only"]["f1"]
    return figures(report["omega"], f"{strict:.1f} with no count for the main box; {training:.0f} s to train")


def pmb(data: Path, work: Path, flags: Sequence[str]) -> Result:
    """Clause F1 on the dev set. The speed includes starting the program."""
    folder, model, parsed = data / "drs" / "pmb-2.2.0", work / "pmb", work / "dev.clf"
    training = learn(folder / "train.txt", model, flags)
    start = time.perf_counter()
    starling("interpret", "--model", model, folder / "dev.txt.raw", "--output", parsed)
    parsing = time.perf_counter() - start
    report = evaluate(folder / "dev.txt", "--parsed", parsed)
    speed = report["sentences"] / parsing
    remark = f"{report['malformed']} malformed; {training:.0f} s to train; {speed:.0f} sentences a second"
    return figures(report["clauses"], remark)


def pmb5(data: Path, work: Path, flags: Sequence[str]) -> Result:
    """Smatch on the dev set of release 5."""
    folder, model = data / "drs" / "pmb-5.0.0", work / "pmb5"
    training = learn(folder / "train.sbn", model, flags)
    report = evaluate(folder / "dev.sbn", "--model", model)
    return figures(report["smatch"], f"{means(report)}; {training:.0f} s to train")


def pmb5_by_lexicon(data: Path) -> Result:
    """The same for `parse --format sbn`, which learns nothing from the PMB's meanings."""
    dev = data / "drs" / "pmb-5.0.0" / "dev.sbn"
    sentences = [entry.splitlines()[1] for entry in dev.read_text(encoding="utf-8").strip().split("\n\n")]
    with tempfile.TemporaryDirectory() as work:
        parsed = Path(work) / "dev.sbn"
        starling("parse", "--input", "lines", "--format", "sbn", "--output", parsed, lines=sentences)
        report = evaluate(dev, "--parsed", parsed)
    return figures(report["smatch"], means(report))


def means(report: dict[str, Any]) -> str:
    mean, as_attributes = report["mean_smatch"]["f1"], report["mean_as_attributes"]["f1"]
    return f"mean {mean:.1f}, or {as_attributes:.1f} with constants as attributes; {report['malformed']} malformed"


def answers(data: Path, work: Path, flags: Sequence[str], tests: Iterable[Container[int]]) -> Result:
    """Geoquery by answer, with the counts added up. Each test gives line numbers, and is trained on all the others."""
    database, train, test, model = data / "geoquery" / "geobase.pl", work / "train.tsv", work / "test.tsv", work / "geo"
    lines = list(enumerate(questions(data)))
    counts: Counter[str] = Counter()
    for held_out in tests:
        train.write_text("\n".join(line for number, line in lines if number not in held_out), encoding="utf-8")
        test.write_text("\n".join(line for number, line in lines if number in held_out), encoding="utf-8")
        learn(train, model, ["--names", database, *flags])
        report = evaluate(test, "--model", model, "--database", database)
        counts.update({name: count for name, count in report.items() if isinstance(count, int)})
    right, parsed, total = counts["right_answers"], counts["parsed"], counts["sentences"]
    remark = f"{right} of {total} right; {counts['empty_gold_answers']} gold answers are empty"
    return 100 * right / max(parsed, 1), 100 * right / total, 200 * right / (parsed + total), remark


def questions(data: Path) -> list[str]:
    return (data / "geoquery" / "geo880-prolog.tsv").read_text(encoding="utf-8").splitlines()


def geoquery(data: Path, work: Path, flags: Sequence[str]) -> Result:
    """Ten folds. Fold k tests on every tenth question from the k-th."""
    return answers(data, work, flags, [range(fold, len(questions(data)), FOLDS) for fold in range(FOLDS)])


def geoquery_test(data: Path, work: Path, flags: Sequence[str]) -> Result:
    """The usual single split: the test is every question that UBL's training file lacks."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.lower()))

    seen = set(map(letters, (data / "geoquery" / "geo880-funql" / "train").read_text(encoding="utf-8").splitlines()))
    unseen = {number for number, line in enumerate(questions(data)) if letters(line.split("\t")[1]) not in seen}
    return answers(data, work, flags, [unseen])


CORPORA: dict[str, tuple[str, Callable[[Path, Path, Sequence[str]], Result]]] = {
    "gmb": ("GMB 80-99, Ω", gmb),
    "pmb": ("PMB 2.2 dev, clauses", pmb),
    "pmb5": ("PMB 5 dev, Smatch", pmb5),
    "geoquery": ("Geoquery, 10 folds, answers", geoquery),
    "geoquery-test": ("Geoquery, the usual test split, answers", geoquery_test),
}


def rows(data: Path, corpora: Sequence[str], settings: Sequence[str]) -> Iterator[Sequence[object]]:
    for corpus in corpora:
        title, measure = CORPORA[corpus]
        for setting in settings:
            with tempfile.TemporaryDirectory() as work:
                yield title, setting, *measure(data, Path(work), SETTINGS[setting])
        if corpus == "pmb":
            folder = data / "drs" / "pmb-2.2.0"
            report = evaluate(folder / "dev.txt", "--parsed", folder / "boxer_parse_dev.txt")
            yield title, "Boxer's output", *figures(report["clauses"], f"{report['malformed']} malformed")
        if corpus == "pmb5":
            yield title, "parse --format sbn", *pmb5_by_lexicon(data)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--corpora", nargs="+", choices=CORPORA, default=list(CORPORA), help="default: all")
    parser.add_argument("--settings", nargs="+", choices=SETTINGS, default=["default"], help="default: %(default)s")
    args = parser.parse_args()
    print_table(["Test", "Parser", "Precision", "Recall", "F1", "Notes"], rows(args.data, args.corpora, args.settings))


if __name__ == "__main__":
    main()
