"""`Parser.entail`, with the real prover."""

import json
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

from starling_ccg import Error, Parser

pytestmark = pytest.mark.usefixtures("prover")


@pytest.fixture(scope="module")
def accurate() -> Parser:
    return Parser()


@pytest.mark.parametrize(
    ("premises", "hypothesis", "answer"),
    [
        (["Every dog chased a cat.", "John is a dog."], "John chased a cat.", "yes"),
        ("Every dog chased a cat. John is a dog.", "John chased a cat.", "yes"),
        ("No dog chased a cat.", "A dog chased a cat.", "no"),
        ("A dog chased a cat.", "A cat chased a dog.", "unknown"),
    ],
)
def test_the_three_answers(accurate: Parser, premises: str | list[str], hypothesis: str, answer: str) -> None:
    result = accurate.entail(premises, hypothesis, timeout=60)
    assert (result.answer, bool(result), result.contradictory) == (answer, answer == "yes", False)
    assert pickle.loads(pickle.dumps(result)) == result
    assert {answer, *result.premises} <= set(ElementTree.fromstring(result._repr_html_()).itertext())


def test_an_answer_accounts_for_itself(accurate: Parser) -> None:
    premises = ["Dogs bark.", "Ann left.", "Rex is a dog."]
    result = accurate.entail(premises, "Rex barks.", timeout=60)
    assert (result.answer, result.assumptions, result.used, result.reason) == ("yes", ("generic",), (0, 2), None)
    bare = accurate.entail(premises, "Rex barks.", timeout=60, assumptions=False)
    assert (bare.answer, bare.reason) == ("unknown", "the premises leave it open")
    assert bare.countermodel


def test_contradictory_premises_prove_nothing(accurate: Parser) -> None:
    result = accurate.entail(["A dog chased a cat.", "No dog chased a cat."], "A man slept.", timeout=60)
    assert (result.answer, result.contradictory) == ("unknown", True)


def test_events_reach_the_prover_as_on_the_command_line(
    accurate: Parser, starling: Callable[..., str], tmp_path: Path
) -> None:
    events, problems = tmp_path / "events.txt", tmp_path / "problems.jsonl"
    premise, hypothesis = "A dog chased a cat.", "A dog followed a cat."
    verbs = [accurate.tag(text)[0].tokens[2].lemma for text in (premise, hypothesis)]
    events.write_text(" entails ".join(verbs))
    assert not accurate.entail(premise, hypothesis, wordnet=False, timeout=60)
    result = accurate.entail(premise, hypothesis, wordnet=False, timeout=60, events=events)
    assert result

    problems.write_text(json.dumps({"premises": [premise], "hypothesis": hypothesis}))
    reply = json.loads(starling("entail", problems, "--explain", "--no-wordnet", "--events", events, "--timeout", "60"))
    for name in ("premises", "hypothesis", "axioms"):
        assert list(getattr(result, name)) == reply[name]


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"prover": "no-such-prover"}, Error, "no-such-prover"),
        ({"wordnet": "no-such-folder"}, Error, "no-such-folder"),
        ({"events": "no-such-file"}, Error, "no-such-file"),
        ({"timeout": float("nan")}, ValueError, "timeout must be above 0"),
        ({"hypothesis": ["Dogs bark."]}, TypeError, "must be strings"),
    ],
)
def test_bad_options_are_named(parser: Parser, options: dict[str, Any], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message):
        parser.entail(**{"premises": "Dogs bark.", "hypothesis": "Dogs bark.", **options})
