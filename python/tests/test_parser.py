"""`Parser.parse` and `Parser.tag`. The command line is the oracle, so no test depends on a model's finer choices."""

import json
import pickle
import random
import shutil
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

from starling_ccg import Error, Parser, Sentence, Tree

TEXT = "Dr. Lee can't come to the café.  She is\nin Zürich 🙂 now.\n\nEvery dog chased a cat."
Command = Callable[..., str]


def as_json(tree: Tree, sentence: Sentence) -> dict[str, Any]:
    if tree.token is not None:
        return {"category": tree.category, "token": sentence.tokens.index(tree.token)}
    children = [as_json(child, sentence) for child in tree.children]
    return {"category": tree.category, "rule": tree.rule, "children": children}


@pytest.mark.parametrize("model", ["accurate", "fast"])
def test_every_field_equals_the_json_record(starling: Command, model: str) -> None:
    records = map(json.loads, starling("parse", "--model", model, "--format", "json", "--text", TEXT).splitlines())
    document = Parser(model).parse(TEXT)
    assert len(document) == 3
    for sentence, record in zip(document, records, strict=True):
        assert sentence.tree is not None
        assert record.pop("caveats", []) == [{"kind": kind, "tokens": list(at)} for kind, at in sentence.caveats]
        assert record == {
            "id": sentence.id,
            "text": sentence.text,
            "status": sentence.status,
            "score": pytest.approx(sentence.score),
            "confidence": sentence.confidence,
            "tokens": [token._asdict() for token in sentence.tokens],
            "tree": as_json(sentence.tree, sentence),
            "dependencies": [link._asdict() for link in sentence.dependencies],
            "fol": sentence.fol,
        }


def test_a_plain_sentence_gets_its_textbook_parse() -> None:
    (sentence,) = Parser().parse("The dog chased a cat.")
    assert sentence.status == "complete"
    assert sentence.tokens[2].category == r"(S[dcl]\NP)/NP"
    assert {(link.slot, link.argument) for link in sentence.dependencies if link.head == 2} == {(1, 1), (2, 4)}


@pytest.mark.parametrize("input", ["text", "lines", "tokens"])
def test_offsets_hold_for_arbitrary_unicode(parser: Parser, input: Any) -> None:
    chance = random.Random(7)
    pieces = ["Dogs", "bark", ". ", " ", "\n", "\r\n", "\r", "\t", "\u00a0", "e\u0301", "🙂", "\0", "\ud800", '"', "\\"]
    for _ in range(40):
        text = "".join(chance.choice([*pieces, chr(chance.randrange(0x110000))]) for _ in range(chance.randrange(25)))
        document = parser.parse(text, input=input)
        assert len(document.text) == len(text)
        for sentence in document:
            for token in sentence.tokens:
                assert sentence.text[token.start : token.end] == token.word
                assert document.text[sentence.offset + token.start : sentence.offset + token.end] == token.word
            assert pickle.loads(pickle.dumps(sentence)) == sentence


def test_lines_are_numbered_and_never_split(parser: Parser) -> None:
    document = parser.parse("Dogs bark. Cats purr.\r\n\r\nIt can't\rfly", input="lines")
    found = [(sentence.id, sentence.text) for sentence in document]
    assert found == [(1, "Dogs bark. Cats purr."), (3, "It can't"), (4, "fly")]


def test_tokens_are_kept_as_given(parser: Parser) -> None:
    (sentence,) = parser.parse("It can't fly.", input="tokens")
    assert [token.word for token in sentence.tokens] == ["It", "can't", "fly."]


@pytest.mark.parametrize("text", ["", " \n\t"])
def test_a_blank_text_has_no_sentences(parser: Parser, text: str) -> None:
    assert list(parser.parse(text)) == parser.tag(text) == []
    assert parser.parse(text).format("json") == ""


def test_nbest_readings_are_ranked() -> None:
    (best,) = Parser("fast", nbest=3).parse("I saw the man with the telescope in the park.")
    readings = [best, *best.alternatives]
    assert len(readings) > 1
    assert [reading.rank for reading in readings] == list(range(1, len(readings) + 1))
    assert len({reading.tree for reading in readings}) == len(readings)


def test_constraints_are_obeyed(parser: Parser) -> None:
    for sentence in (
        parser.parse("I saw her duck.", categories={"duck": "N"}, constituents=["her duck"])[0],
        parser.parse("I saw her duck.", categories={3: "N"}, constituents=[(2, 4)])[0],
    ):
        assert sentence.tokens[3].category == "N"
        assert sentence.tree is not None
        assert list(sentence.tokens[2:4]) in [node.leaves() for node in sentence.tree.nodes()]


def test_tags_and_embeddings_equal_those_of_the_command(parser: Parser, starling: Command, tmp_path: Path) -> None:
    file = tmp_path / "vectors.safetensors"
    records = starling("tag", "--model", "fast", "--text", TEXT, "--embeddings", file).splitlines()
    tagged = parser.tag(TEXT, embeddings=True)
    for sentence, record in zip(tagged, map(json.loads, records), strict=True):
        assert [token._asdict() for token in sentence.tokens] == record["tokens"]
        assert [tags[0][0] for tags in sentence.candidates] == [token.category for token in sentence.tokens]
        assert sentence.embeddings is not None
        assert (sentence.embeddings.dtype.name, len(sentence.embeddings)) == ("float32", len(sentence.tokens))

    data = file.read_bytes()
    (size,) = struct.unpack_from("<Q", data)
    rows, width = json.loads(data[8 : 8 + size])["embeddings"]["shape"]
    expected = np.frombuffer(data, "<f4", rows * width, 8 + size).reshape(rows, width)
    np.testing.assert_allclose(np.concatenate([np.asarray(one.embeddings) for one in tagged]), expected, atol=1e-5)
    assert parser.tag(TEXT)[0].embeddings is None


def test_a_parser_pickles_as_its_settings() -> None:
    parser = Parser("fast", nbest=2, tense=True)
    pickled = pickle.dumps(parser)
    assert len(pickled) < 1000
    assert repr(pickle.loads(pickled)) == "Parser(model='fast', nbest=2, tense=True)"
    assert pickle.loads(pickled).parse(TEXT) == parser.parse(TEXT)


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"model": "no-such-model"}, Error, "no-such-model"),
        ({"lexicon": "no-such-lexicon"}, Error, "no-such-lexicon"),
        ({"device": "tpu"}, ValueError, "expected auto, cpu, gpu"),
        ({"device": "gpu:99"}, Error, "(?i)gpu"),
        ({"threads": 0}, ValueError, "threads must be at least 1"),
        ({"nbest": "3"}, TypeError, "nbest must be an int"),
    ],
)
def test_bad_settings_are_named(options: dict[str, Any], kind: type[Exception], message: str) -> None:
    with pytest.raises(kind, match=message):
        Parser(**{"model": "fast", **options})


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({"text": b"Dogs bark."}, TypeError, "not bytes"),
        ({"text": ["Dogs bark."]}, TypeError, r"use pipe\(\)"),
        ({"input": "words"}, ValueError, "expected text, lines or tokens"),
        ({"categories": {"Dogs": "(N"}}, ValueError, "invalid category"),
        ({"categories": {-1: "N"}}, ValueError, "index"),
        ({"constituents": "Dogs bark"}, TypeError, "not one string"),
        ({"constituents": [(1, 1)]}, ValueError, "end must be at least 2"),
    ],
)
def test_bad_arguments_are_named(
    parser: Parser, arguments: dict[str, Any], kind: type[Exception], message: str
) -> None:
    with pytest.raises(kind, match=message):
        parser.parse(**{"text": "Dogs bark.", **arguments})


def test_a_reconfigured_parser_answers_as_a_new_one_and_leaves_the_first_alone(parser: Parser) -> None:
    text = "She saw the man with the telescope."
    before = parser.parse(text).format("json")
    changed = parser.reconfigured(nbest=3, lexicon="plain")
    fresh = Parser("fast", device="cpu", nbest=3, lexicon="plain")
    assert changed.parse(text).format("json") == fresh.parse(text).format("json") != before
    assert parser.parse(text).format("json") == before


def test_the_library_s_warnings_reach_python(tmp_path: Path) -> None:
    folder = shutil.copytree(Path(__file__).parents[2] / "models" / "fast", tmp_path / "german")
    config = json.loads((folder / "config.json").read_text())
    (folder / "config.json").write_text(json.dumps({**config, "language": "de"}))
    with pytest.warns(UserWarning, match="the language of .* is de") as caught:
        Parser(folder, device="cpu").parse("Hunde bellen.")
    assert any("rules for English" in str(warning.message) for warning in caught)
