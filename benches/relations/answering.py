"""Question answering as in section 8.1 of Lewis and Steedman (2013), with a corpus's facts as the judges.

Questions are made from the words and tags of held-out texts, and owe nothing to the extractor under test.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import common
from corpora import Fact, Text, is_tuning, names

Token = dict[str, Any]
# The tags between X and Y in the paper's patterns: a verb, a verb with a preposition, or "be" with a relational noun.
VERB = re.compile(r"VB[DZP] (RP )?((IN|TO) )?")
COPULA = re.compile(r"be (VBN (RP )?|(DT )?(JJS? )*(NNS? )+)(IN|TO) ")
DO = {"VBD": "did", "VBZ": "does", "VBP": "do"}
STOP_VERBS = {"be", "have", "do", "say"}


@dataclass(frozen=True)
class Asked:
    """The gold fact behind a question: the entity that it names, and whether that is the subject."""

    entity: str
    relation: str
    is_subject: bool


@dataclass(frozen=True)
class Score:
    right: int
    wrong: int

    @property
    def precision(self) -> float:
        return 100 * self.right / max(self.right + self.wrong, 1)


def span(sentence: dict[str, Any], entity: str) -> tuple[int, int] | None:
    """The tokens of an entity's first mention, with the rest of any name that it is part of."""
    tokens, at = sentence["tokens"], sentence["text"].lower().find(entity.lower())
    starts = [index for index, token in enumerate(tokens) if token["start"] == at]
    ends = [index + 1 for index, token in enumerate(tokens) if token["end"] == at + len(entity)]
    if not starts or not ends:
        return None
    start, end = starts[0], ends[0]
    while start > 0 and tokens[start - 1]["pos"].startswith("NNP") and tokens[start]["pos"].startswith("NNP"):
        start -= 1
    while end < len(tokens) and tokens[end]["pos"].startswith("NNP") and tokens[end - 1]["pos"].startswith("NNP"):
        end += 1
    return start, end


def wordings(first: str, between: list[Token], second: str) -> tuple[str, str] | None:
    """The questions that ask for the second entity and for the first, if the words between them fit a pattern."""
    if between and between[-1]["word"] == "the":
        between, second = between[:-1], f"the {second}"
    if not between:
        return None
    verb, rest = between[0], "".join(f" {token['word']}" for token in between[1:])
    tags = "".join("be " if token["lemma"] == "be" else f"{token['pos']} " for token in between)
    if COPULA.fullmatch(tags) and verb["pos"] in DO:
        return f"What {verb['word']} {first}{rest}?", f"What {verb['word']}{rest} {second}?"
    if VERB.fullmatch(tags) and verb["lemma"] not in STOP_VERBS:
        return f"What {DO[verb['pos']]} {first} {verb['lemma']}{rest}?", f"What {verb['word']}{rest} {second}?"
    return None


def questions_of(sentence: dict[str, Any], fact: Fact) -> Iterator[tuple[str, Asked]]:
    subject, object_, tokens = span(sentence, fact.subject), span(sentence, fact.object), sentence["tokens"]
    if subject is None or object_ is None:
        return
    mentions = [
        (subject, Asked(fact.subject, fact.relation, True)),
        (object_, Asked(fact.object, fact.relation, False)),
    ]
    mentions.sort(key=lambda mention: mention[0])
    first, second = (sentence["text"][tokens[start]["start"] : tokens[end - 1]["end"]] for (start, end), _ in mentions)
    if pair := wordings(first, tokens[mentions[0][0][1] : mentions[1][0][0]], second):
        yield from zip(pair, (asked for _, asked in mentions), strict=True)


def questions(sentences: Iterable[str], texts: list[Text], tuning: bool) -> dict[str, set[Asked]]:
    """Each different question that the parsed `sentences` give, with what it asks."""
    found = defaultdict(set)
    for sentence in map(json.loads, sentences):
        for fact in texts[sentence["document"] - 1].facts:
            if is_tuning(fact) == tuning:
                for question, asked in questions_of(sentence, fact):
                    found[question].add(asked)
    return found


def gold_answers(texts: list[Text]) -> dict[Asked, set[str]]:
    gold = defaultdict(set)
    for fact in (fact for text in texts for fact in text.facts):
        gold[Asked(fact.subject, fact.relation, True)].add(fact.object)
        gold[Asked(fact.object, fact.relation, False)].add(fact.subject)
    return gold


def ask(model: Path, asked: Iterable[str], *flags: object) -> list[Any]:
    output = common.starling("relations", "ask", "-m", model, "--format", "json", "--nbest", 10**6, *flags, lines=asked)
    return [json.loads(line) for line in output.split("\n") if line]


def judge(reply: Any, entities: set[str]) -> Iterator[tuple[Any, bool]]:
    """Whether each answer is right. Another spelling of a right answer is neither right nor wrong."""
    found: set[str] = set()
    for answer in reply["answers"]:
        named = {entity for entity in entities if names(answer["answer"], entity)}
        if not named or named - found:
            yield answer, bool(named)
            found |= named


def score(model: Path, asked: dict[str, set[Asked]], gold: dict[Asked, set[str]], *flags: object) -> Score:
    verdicts = [
        is_right
        for reply in ask(model, asked, *flags)
        for _, is_right in judge(reply, {entity for fact in asked[reply["question"]] for entity in gold[fact]})
    ]
    return Score(sum(verdicts), len(verdicts) - sum(verdicts))
