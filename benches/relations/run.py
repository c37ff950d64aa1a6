"""Every figure of `starling relations`: python benches/relations/run.py --data DIR

Learning sees only the texts. docs/relations.md defines the measures.
"""

import json
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import answering
import bcubed
import common
import corpora
import crosslingual
import levy_holt

DOCUMENT = re.compile(r'"document":(\d+)')
# The shares of WebNLG that show how much text clusters need, as one text in so many.
FRACTIONS = (100, 30, 10, 3)


class Corpus:
    """A corpus, parsed once. The parses are kept in `work`, and used again if they are there."""

    def __init__(self, data: Path, work: Path, name: str, title: str) -> None:
        self.title, self.work, self.name = title, work, name
        self.texts = corpora.read(data, name)
        self.parsed = work / f"{name}.parsed.jsonl"
        self.parse_seconds = None
        if not self.parsed.exists():
            lines = (json.dumps({"text": text.text}) for text in self.texts)
            partial = self.parsed.with_suffix(".partial")
            self.parse_seconds = common.seconds("parse", "-i", "jsonl", "-f", "json", "-o", partial, lines=lines)
            partial.rename(self.parsed)

    def sentences(self, wanted: Callable[[int], bool]) -> Iterator[str]:
        """The parse records of the texts with these numbers."""
        with self.parsed.open(encoding="utf-8") as file:
            yield from (line for line in file if (found := DOCUMENT.search(line)) and wanted(int(found[1])))

    def learn(self, part: str, wanted: Callable[[int], bool] | None = None) -> tuple[Path, float]:
        """The model of some of the texts, or of all, and the seconds that it took to learn."""
        model, source = self.work / f"{self.name}-{part}", self.parsed
        if wanted:
            source = self.work / "part.jsonl"
            with source.open("w", encoding="utf-8") as file:
                file.writelines(self.sentences(wanted))
        return model, common.seconds("relations", "learn", source, "--output", model)


def is_question(number: int) -> bool:
    return corpora.in_fifth("questions", number)


def is_searched(number: int) -> bool:
    return not is_question(number) and corpora.in_fifth("answers", number)


def answer_rows(corpus: Corpus, tuning: bool) -> Iterator[list[object]]:
    model, _ = corpus.learn("unasked", lambda number: not is_question(number))
    fifth, _ = corpus.learn("searched", is_searched)
    asked = answering.questions(corpus.sentences(is_question), corpus.texts, tuning)
    gold = answering.gold_answers(corpus.texts)
    for searched, folder in [("a fifth", fifth), ("all", model)]:
        bare = answering.score(model, asked, gold, "--corpus", folder, "--no-clusters")
        ours = answering.score(model, asked, gold, "--corpus", folder)
        gain = f"{100 * ours.right / max(bare.right, 1) - 100:+.1f}%"
        yield [corpus.title, searched, len(asked), bare.right, bare.precision, ours.right, ours.precision, gain]


def cluster_row(corpus: Corpus, model: Path, learned_from: int, tuning: bool) -> list[object]:
    texts = [text for text in corpus.texts if len(text.facts) == 1 and corpora.is_tuning(text.facts[0]) == tuning]
    items = [item for item in bcubed.items(model, texts) if item]
    gold = [item.relation for item in items]
    bare = bcubed.bcubed(gold, [item.predicate for item in items])
    ours = bcubed.bcubed(gold, [item.cluster for item in items])
    return [learned_from, f"{len(items)} of {len(texts)}", *bare, *ours, f"{ours[1] / bare[1]:.2f}×"]


def cluster_rows(corpus: Corpus, tuning: bool) -> Iterator[list[object]]:
    yield cluster_row(corpus, corpus.learn("all")[0], len(corpus.texts), tuning)
    for step in reversed(FRACTIONS):
        numbers = range(step, len(corpus.texts) + 1, step)
        yield cluster_row(corpus, corpus.learn("some", numbers.__contains__)[0], len(numbers), tuning)


def main() -> None:
    parser = common.arguments(__doc__)
    parser.add_argument("--work", type=Path, help="keep the parses and the models here [default: a temporary folder]")
    parser.add_argument("--tuning", action="store_true", help="measure on the facts that settings were chosen on")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        work = args.work or Path(temporary)
        work.mkdir(parents=True, exist_ok=True)
        webnlg, trex = Corpus(args.data, work, "webnlg", "WebNLG"), Corpus(args.data, work, "trex", "T-REx")

        heading = [
            "Corpus",
            "Searched",
            "Questions",
            "Right, bare",
            "Precision",
            "Right, clusters",
            "Precision",
            "Gain",
        ]
        common.print_table(heading, (row for corpus in (webnlg, trex) for row in answer_rows(corpus, args.tuning)))
        print()
        heading = ["Texts learned from", "Facts found", "P, bare", "R, bare", "P, clusters", "R, clusters", "Recall"]
        common.print_table(heading, cluster_rows(webnlg, args.tuning))
        print()
        _, tenth = trex.learn("tenth", lambda number: number % 10 == 0)
        model, whole = trex.learn("all")
        times = [trex.parse_seconds or "parsed earlier", whole, tenth, f"{whole / tenth:.1f}×"]
        common.print_table(["Seconds to parse T-REx", "To learn from it", "From a tenth", "Growth"], [times])

        crosslingual.report(args.data, work, args.tuning)
        print()
        levy_holt.report(args.data, model)


if __name__ == "__main__":
    main()
