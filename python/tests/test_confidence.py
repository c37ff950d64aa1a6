"""Confidence, and what is built on it."""

import pickle

import pytest

from starling_ccg import Parser

EASY = "She opened the door."
HARD = "Buffalo buffalo saw men with telescopes on hills of time flies like in fruit by that had had."


def test_doubted_sentences_are_left_out_and_counted() -> None:
    parser = Parser("fast")
    hard, easy = parser.parse(f"{HARD} {EASY}")
    assert hard.confidence is not None
    assert easy.confidence is not None
    assert hard.confidence < 0.8 < easy.confidence
    assert pickle.loads(pickle.dumps(easy)).confidence == easy.confidence

    document = parser.reconfigured(min_confidence=0.8).parse(f"{HARD} {EASY}")
    assert (list(document), document.left_out) == ([easy], 1)
    with pytest.raises(ValueError, match="min_confidence"):
        Parser("fast", min_confidence=80)


def test_balanced_gives_the_hard_sentence_to_accurate() -> None:
    fast, accurate, balanced = (Parser(model).parse(f"{HARD} {EASY}") for model in ("fast", "accurate", "balanced"))
    assert list(balanced) == [accurate[0], fast[1]]
