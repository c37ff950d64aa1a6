"""Question answering and reranking between English and French, on sentences made from mParaRel's templates.

`align` sees two files of sentences and a table of names, and never a relation's label. docs/cross-lingual.md defines
the measures.
"""

import json
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import common

LANGUAGES = ("en", "fr")
# The relations on which settings were chosen are the first of a shuffle with this seed.
SPLIT_SEED, TUNING_RELATIONS = 0, 12
# Where an entity pair is stated, and how many pairs in a hundred are stated there.
PLACES = {("en", "fr"): 40, ("en",): 25, ("fr",): 25, (): 10}
MAX_PHRASINGS = 3
QUESTIONS = 1000
SOURCES, WRONG_TRANSLATIONS = 1000, 4

Pair = tuple[str, str]


@dataclass
class Fact:
    relation: str
    names: dict[str, Pair]
    stated_in: tuple[str, ...]


def records(path: Path) -> list[Any]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def relations(folder: Path, tuning: bool) -> list[str]:
    names = sorted(path.stem for path in (folder / "patterns" / "fr").glob("*.jsonl"))
    random.Random(SPLIT_SEED).shuffle(names)
    return names[:TUNING_RELATIONS] if tuning else names[TUNING_RELATIONS:]


def fill(template: str, names: Pair, end: str = ".") -> str:
    """A template as a sentence. A name keeps its own case, even at the start."""
    template = template.strip(" ,.")
    return (template[0].upper() + template[1:]).replace("[X]", names[0]).replace("[Y]", names[1]) + end


class World:
    """The facts of some relations, each given to the English corpus, the French one, both or neither."""

    def __init__(self, folder: Path, chosen: list[str], seed: int) -> None:
        self.random = random.Random(seed)
        self.templates: dict[tuple[str, str], list[str]] = {
            (relation, language): [
                row["pattern"] for row in records(folder / "patterns" / language / f"{relation}.jsonl")
            ]
            for relation in chosen
            for language in LANGUAGES
        }
        self.facts: list[Fact] = []
        # A pair has one place under all its relations and in both orders, so that no other fact gives it away.
        places: dict[frozenset[str], tuple[str, ...]] = {}
        for relation in chosen:
            english, french = (
                {
                    (row["sub_uri"], row["obj_uri"]): (row["sub_label"], row["obj_label"])
                    for row in records(folder / "tuples" / language / f"{relation}.jsonl")
                }
                for language in LANGUAGES
            )
            for key in sorted(english.keys() & french.keys()):
                [drawn] = self.random.choices(list(PLACES), list(PLACES.values()))
                place = places.setdefault(frozenset(english[key]), drawn)
                self.facts.append(Fact(relation, {"en": english[key], "fr": french[key]}, place))
        self.by_pair: dict[frozenset[str], list[Fact]] = defaultdict(list)
        for fact in self.facts:
            self.by_pair[frozenset(fact.names["en"])].append(fact)

    def phrase(self, fact: Fact, language: str) -> str:
        return self.random.choice(self.templates[fact.relation, language])

    def corpus(self, language: str) -> list[tuple[str, Fact]]:
        lines = []
        for fact in self.facts:
            if language in fact.stated_in:
                templates = self.templates[fact.relation, language]
                count = min(self.random.randint(1, MAX_PHRASINGS), len(templates))
                lines += [(fill(one, fact.names[language]), fact) for one in self.random.sample(templates, count)]
        self.random.shuffle(lines)
        return lines

    def true_sentences(self, pair: Pair, language: str) -> set[str]:
        """All that the templates can truly say of two entities, which are given by their English names."""
        return {
            fill(template, fact.names[language])
            for fact in self.by_pair[frozenset(pair)]
            for template in self.templates[fact.relation, language]
        }


def write(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


@dataclass
class Question:
    template: str
    fact: Fact
    asked: int
    language: str

    def text(self, answer: str = "X", end: str = "?") -> str:
        subject, object_ = self.fact.names[self.language]
        return fill(self.template, (subject, answer) if self.asked else (answer, object_), end)

    def known(self) -> str:
        return self.fact.names["en"][1 - self.asked]


def questions(world: World, language: str, other: str) -> list[Question]:
    """Distinct questions in `language`, about facts that only the other corpus states."""
    facts = [fact for fact in world.facts if fact.stated_in == (other,)]
    world.random.shuffle(facts)
    made = (Question(world.phrase(fact, language), fact, world.random.randrange(2), language) for fact in facts)
    return list({question.text(): question for question in made}.values())[:QUESTIONS]


def judge(world: World, question: Question, fact: Fact) -> bool | None:
    """Whether a sentence that states `fact` answers rightly; None if the question's own corpus has the pair too."""
    if question.language in fact.stated_in:
        return None
    answer = fact.names[question.language][fact.names["en"][0] == question.known()]
    return question.text(answer, ".") in world.true_sentences(fact.names["en"], question.language)


def answering_row(name: str, verdicts: list[list[bool]], possible: int) -> list[object]:
    right, answers = sum(map(sum, verdicts)), sum(map(len, verdicts))
    answered = f"{sum(map(bool, verdicts))} of {len(verdicts)}"
    return [name, answered, answers, 100 * right / max(answers, 1), 100 * right / max(possible, 1)]


def answering(
    world: World, model: Path, corpus: list[tuple[str, Fact]], language: str, other: str
) -> Iterator[list[object]]:
    """The rows for the clusters, and for a baseline that answers with every neighbour of the question's entity."""
    asked = questions(world, language, other)
    neighbours: dict[str, dict[frozenset[str], Fact]] = defaultdict(dict)
    for _, fact in corpus:
        for name in fact.names["en"]:
            neighbours[name][frozenset(fact.names["en"])] = fact
    judged = ([judge(world, question, fact) for fact in neighbours[question.known()].values()] for question in asked)
    baseline = [[verdict for verdict in verdicts if verdict is not None] for verdicts in judged]

    flags = ["--model", model, "--language", language, "--from", other, "--format", "json", "--nbest", len(corpus)]
    replies = common.starling("relations", "ask", *flags, lines=(question.text() for question in asked))
    stated = dict(corpus)
    verdicts: list[list[bool]] = []
    for question, reply in zip(asked, map(json.loads, replies.splitlines()), strict=True):
        verdicts.append([])
        for answer in reply["answers"]:
            fact = stated[answer["sentence"]]
            verdict = judge(world, question, fact)
            if verdict is not None:
                # The right sentence with a wrong word picked out of it is a wrong answer.
                expected = fact.names[other][fact.names["en"][0] == question.known()]
                is_about = question.known() in fact.names["en"] and answer["mention"].casefold() == expected.casefold()
                verdicts[-1].append(verdict and is_about)
    # Most entities have one relation, so that any sentence about them will do. The hard questions are the others.
    for kind, chosen in ("all", range(len(asked))), ("hard", [at for at, own in enumerate(baseline) if not all(own)]):
        possible = sum(sum(baseline[at]) for at in chosen)
        for system, results in ("clusters", verdicts), ("any sentence", baseline):
            yield answering_row(f"{language} from {other}, {kind}, {system}", [results[at] for at in chosen], possible)


def reranking(world: World, model: Path, work: Path) -> list[object]:
    """Each list has one right translation of a sentence that neither corpus has, among others with wrong relations."""
    taking: dict[str, set[str]] = defaultdict(set)
    for fact in world.facts:
        taking[fact.names["en"][1]].add(fact.relation)
    everything = sorted({fact.relation for fact in world.facts})
    unseen = [fact for fact in world.facts if not fact.stated_in]
    sources, lists, right = [], [], []
    for number, fact in enumerate(world.random.sample(unseen, min(SOURCES, len(unseen)))):
        names = fact.names["en"]
        true = world.true_sentences(names, "en")
        # Relations that take the same object come first: types alone cannot tell those from the right one.
        rivals = sorted(everything, key=lambda relation: (relation not in taking[names[1]], world.random.random()))
        wrong = (fill(world.random.choice(world.templates[relation, "en"]), names) for relation in rivals)
        candidates = [text for text in dict.fromkeys(wrong) if text not in true][:WRONG_TRANSLATIONS]
        right.append(fill(world.phrase(fact, "en"), names))
        candidates.insert(world.random.randint(0, len(candidates)), right[-1])
        sources.append(fill(world.phrase(fact, "fr"), fact.names["fr"]))
        lists += [f"{number} ||| {text} ||| LM0= {-rank} ||| {-rank}" for rank, text in enumerate(candidates)]
    source = write(work / "source.fr", sources)
    output = common.starling("relations", "rerank", "--model", model, "--source", source, "--best", lines=lists)
    wins = sum(best == expected for best, expected in zip(output.splitlines(), right, strict=True))
    return ["fr to en", len(sources), 100 * wins / len(sources), 100 * len(sources) / len(lists)]


def report(data: Path, work: Path, tuning: bool = False, seed: int = 1, flags: tuple[str, ...] = ()) -> None:
    """Prints both tables, for the tuning relations or for the rest. `flags` go to `align`."""
    folder = data / "relations" / "mpararel"
    world = World(folder, relations(folder, tuning), seed)
    corpora = {language: world.corpus(language) for language in LANGUAGES}
    files = [write(work / f"{language}.txt", [text for text, _ in corpora[language]]) for language in LANGUAGES]
    table = {f"{fact.names['en'][side]}\t{fact.names['fr'][side]}" for fact in world.facts for side in (0, 1)}
    names, model = write(work / "names.tsv", sorted(table)), work / "bilingual"
    inputs = [files[0], "--foreign", files[1], "--names", names, "--input", "lines"]
    common.starling("relations", "align", *inputs, "--output", model, *flags)

    print(f"\nmParaRel: {len(corpora['en'])} English and {len(corpora['fr'])} French sentences\n")
    directions = [("en", "fr"), ("fr", "en")]
    rows = (row for own, other in directions for row in answering(world, model, corpora[other], own, other))
    common.print_table(["Answering", "Questions answered", "Answers", "Precision", "Recall"], rows)
    print()
    common.print_table(["Reranking", "Lists", "Right one first", "Chance"], [reranking(world, model, work)])
