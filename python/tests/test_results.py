"""Results: their formats, pictures, pickles and conversions."""

import copy
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import nltk
import pytest

from starling_ccg import Parser, Token, Tree, _native

TEXT = "A woman owns a dog. She did not feed it. the the of"
Command = Callable[..., str]


@pytest.mark.parametrize(
    "name", ["deriv", "json", "fol", "drs", "clauses", "sbn", "deps", "auto", "xml", "svg", "latex"]
)
def test_formats_equal_those_of_the_command(starling: Command, name: str) -> None:
    document = Parser("fast", nbest=2, tense=True).parse(TEXT)
    flags = ["--model", "fast", "--nbest", "2", "--tense", "--terms", "--width", "90"]
    expected = starling("parse", *flags, "--format", name, "--text", TEXT)
    assert document.format(name, terms=True, width=90) == expected
    assert pickle.loads(pickle.dumps(document)).format(name, terms=True, width=90) == expected


def test_an_unknown_format_lists_the_known_ones(parser: Parser) -> None:
    with pytest.raises(ValueError, match="auto-extended"):
        parser.parse(TEXT).format("pdf")


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_every_result_survives_a_pickle(protocol: int) -> None:
    parser = Parser("fast", nbest=2, scopes=4, lexicon="plain")
    document = parser.parse("Every dog chased a cat. " + TEXT)
    sentence = document[0]
    assert sentence.scopes[0] == sentence.fol
    for value in (document, sentence, sentence.tree, sentence.tokens, sentence.dependencies, parser.tag(TEXT)):
        assert pickle.loads(pickle.dumps(value, protocol)) == copy.deepcopy(value) == value
    restored = pickle.loads(pickle.dumps(sentence, protocol))
    assert (restored.dependencies, restored.alternatives) == (sentence.dependencies, sentence.alternatives)
    assert restored != document[1]


def test_caveats_name_their_tokens_and_survive_a_pickle(parser: Parser) -> None:
    unsure, sure = parser.parse("Ann saw him. A dog barked.")
    assert (unsure.caveats, sure.caveats) == ((("unresolved-pronoun", (2,)),), ())
    assert pickle.loads(pickle.dumps(unsure)).caveats[0].tokens == (2,)


def test_the_first_layout_of_a_pickle_stays_readable() -> None:
    sentence = pickle.loads((Path(__file__).parent / "sentence-1.pickle").read_bytes())
    assert (sentence.text, sentence.tree.category, sentence.tokens[1].lemma) == ("Dogs bark.", "S[dcl]", "bark")
    assert (sentence.dependencies[0].head, sentence.dependencies[0].argument) == (1, 0)
    assert "dog(" in sentence.fol


def test_a_newer_pickle_is_refused() -> None:
    with pytest.raises(ValueError, match="newer version"):
        _native.Record(2, "{}", None, [])


def test_a_tree_deeper_than_the_recursion_limit_is_usable() -> None:
    token = Token("dogs", 0, 4, "dog", "NNS", "O", "N")
    tree = Tree("N", None, (), token)
    for _ in range(2 * sys.getrecursionlimit()):
        tree = Tree("NP", "lex", (tree,), None)
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert (tree.leaves(), repr(tree), tree.to_nltk().label()) == ([token], "<Tree NP 'dogs'>", "NP")


def test_a_run_on_sentence_is_parsed_in_pieces() -> None:
    (sentence,) = Parser("fast", max_length=10).parse("the dog chased the cat and " * 30 + "slept")
    assert sentence.status == "fragments"
    assert sentence.tree is not None
    assert (sentence.tree.rule, sentence.tree.leaves()) == ("fragments", list(sentence.tokens))
    assert pickle.loads(pickle.dumps(sentence)) == sentence
    assert "slept" in sentence.format()


def test_a_skipped_sentence_says_why(parser: Parser) -> None:
    (sentence,) = parser.parse("x" * 100_000)
    assert (sentence.status, sentence.tree, sentence.fol) == ("skipped", None, None)
    assert pickle.loads(pickle.dumps(sentence)) == sentence
    for convert in (sentence.to_nltk_tree, sentence.to_nltk_expression):
        with pytest.raises(ValueError, match="skipped") as raised:
            convert()
        assert str(sentence.reason) in str(raised.value)


def test_pictures_keep_text_as_text(parser: Parser) -> None:
    text = "Tom & <b>Jerry</b> ran ."
    document = parser.parse(text, input="tokens")
    (tagged,) = parser.tag(text, input="tokens")
    for markup in (document._repr_svg_(), document[0]._repr_svg_(), tagged._repr_html_()):
        assert set(text.split()) <= set(ElementTree.fromstring(markup).itertext())


def test_nltk_gets_the_same_tree_and_a_closed_formula(parser: Parser) -> None:
    for sentence in parser.parse(TEXT):
        tree = sentence.to_nltk_tree()
        assert isinstance(tree, nltk.Tree)
        assert sentence.tree is not None
        assert tree.pos() == [(token.word, token.category) for token in sentence.tokens]
        assert [node.label() for node in tree.subtrees()] == [node.category for node in sentence.tree.nodes()]
        assert sentence.to_nltk_expression().free() == set()


def test_a_missing_extra_is_named(parser: Parser, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "nltk", None)
    with pytest.raises(ImportError, match=r"starling-ccg\[nltk\]"):
        parser.parse(TEXT)[0].to_nltk_tree()


def test_symbols_point_at_their_words() -> None:
    sentence = Parser("fast", symbols=True).parse("Ann Lee sang.")[0]
    words = {symbol.name: symbol.tokens for symbol in sentence.symbols}
    assert (words["ann_lee"], words["sing"]) == ((0, 1), (2,))
    assert Parser("fast").parse("Ann Lee sang.")[0].symbols == ()
