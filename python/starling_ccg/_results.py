"""Parsed sentences and documents: views of records that stay in Rust until a part is asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from . import _native
from ._extras import require
from ._tree import Token, Tree, build_tree

if TYPE_CHECKING:
    import nltk

# A notebook that is handed a whole book should stay responsive.
_SENTENCES_DRAWN = 20


class Dependency(NamedTuple):
    """The token at index `argument` fills slot number `slot` of `category`, which the token at index `head` has."""

    head: int
    category: str
    slot: int
    argument: int


class Caveat(NamedTuple):
    """The formula guesses, or leaves something out, at the tokens with these indexes. `kind` says what."""

    kind: str
    tokens: tuple[int, ...]


class Symbol(NamedTuple):
    """A predicate or a constant of the formula, and the indexes of the tokens that it comes from."""

    name: str
    tokens: tuple[int, ...]


class Sentence:
    """One reading of a sentence, with the fields of the JSON record. A `Parser` makes these."""

    def __init__(self, records: Sequence[_native.Record], offset: int, semantics: _native.Semantics) -> None:
        self._records = records
        self._offset = offset
        self._semantics = semantics

    @property
    def id(self) -> int:
        """Its number in the document, from 1; for input with a sentence a line, the line's number."""
        return self._records[0].id

    @property
    def offset(self) -> int:
        """How many characters precede it in the document."""
        return self._offset

    @property
    def text(self) -> str:
        """The sentence as written, with a space for each character of a line break."""
        return self._records[0].text

    @property
    def status(self) -> Literal["complete", "fragments", "skipped"]:
        """Whether one derivation spans it, several pieces cover it, or it was past a limit."""
        return self._records[0].status

    @property
    def reason(self) -> str | None:
        """Why it was skipped."""
        return self._records[0].reason

    @property
    def score(self) -> float:
        """The derivation's natural log-probability."""
        return self._records[0].score

    @property
    def confidence(self) -> float | None:
        """From 0 to 1: the chance that all its predicate-argument links are right. `None` if the model cannot say."""
        return self._records[0].confidence

    @property
    def rank(self) -> int | None:
        """Its place among the readings, from 1, if the parser was given `nbest`."""
        return self._records[0].rank

    @property
    def fol(self) -> str | None:
        """Its first-order formula in NLTK's syntax; `None` if it was skipped."""
        return self._records[0].fol

    @property
    def scopes(self) -> tuple[str, ...]:
        """A formula for each order of quantifiers, if the parser was given `scopes`."""
        return tuple(self._records[0].scopes)

    @cached_property
    def caveats(self) -> tuple[Caveat, ...]:
        """Where the formula guesses or leaves something out."""
        return tuple(Caveat(kind, tuple(tokens)) for kind, tokens in self._records[0].caveats())

    @cached_property
    def symbols(self) -> tuple[Symbol, ...]:
        """The words behind each predicate and constant of the formula, if the parser was given `symbols`."""
        return tuple(Symbol(name, tuple(tokens)) for name, tokens in self._records[0].symbols())

    @cached_property
    def tokens(self) -> tuple[Token, ...]:
        """Its words."""
        return tuple(map(Token._make, self._records[0].tokens()))

    @cached_property
    def dependencies(self) -> tuple[Dependency, ...]:
        """Its predicate-argument dependencies."""
        return tuple(map(Dependency._make, self._records[0].dependencies()))

    @cached_property
    def tree(self) -> Tree | None:
        """Its derivation; `None` if it was skipped. Fragments hang under a root whose rule is `fragments`."""
        nodes, tokens = self._records[0].nodes(), self.tokens
        rows = [(category, rule, arity, None if at is None else tokens[at]) for category, rule, arity, at in nodes]
        return build_tree(rows) if rows else None

    @cached_property
    def alternatives(self) -> tuple[Sentence, ...]:
        """The readings after the best one, in order, if the parser was given `nbest`."""
        return tuple(Sentence([record], self._offset, self._semantics) for record in self._records[1:])

    def format(self, name: str = "deriv", *, terms: bool = False, width: int | None = None) -> str:
        """What `starling parse --format NAME` prints for this reading alone.

        In pictures, `terms` shows the λ-term under each step, and `width` is the most columns that `deriv` may take.
        """
        return _native.render([self._records[:1]], self._semantics, name, terms, width)

    def to_nltk_tree(self) -> nltk.Tree:
        """The derivation as an `nltk.Tree`. Raises `ValueError` if the sentence was skipped."""
        if self.tree is None:
            raise ValueError(f"the sentence has no tree, because it was skipped: {self.reason}")
        return self.tree.to_nltk()

    def to_nltk_expression(self) -> nltk.sem.Expression:
        """The formula as an `nltk.sem.Expression`. Raises `ValueError` if the sentence was skipped."""
        if self.fol is None:
            raise ValueError(f"the sentence has no formula, because it was skipped: {self.reason}")
        return require("nltk", extra="nltk").sem.Expression.fromstring(self.fol)

    def _repr_svg_(self) -> str:
        return self.format("svg")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        return (self._offset, self._records) == (other._offset, other._records)

    def __hash__(self) -> int:
        return hash((self.id, self.rank, self.text))

    def __reduce__(self) -> tuple[Any, ...]:
        return Sentence, (self._records, self._offset, self._semantics)

    def __repr__(self) -> str:
        return f"<Sentence {self.id} {self.status} {self.text!r}>"

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, repr=False)
class Document(Sequence[Sentence]):
    """A parsed text: the sequence of its sentences."""

    text: str
    sentences: tuple[Sentence, ...]
    id: str | int | None = None
    """The id that was given to `Parser.pipe` with the text."""
    left_out: int = 0
    """How many of its sentences were below the parser's `min_confidence`."""

    def format(self, name: str = "deriv", *, terms: bool = False, width: int | None = None) -> str:
        """What `starling parse --format NAME` prints for the text, with every reading of every sentence.

        Pronouns in a DRS are resolved across the sentences. The options are those of `Sentence.format`.
        """
        semantics = self.sentences[0]._semantics if self.sentences else _native.Semantics(None, False, 0)
        return _native.render([sentence._records for sentence in self.sentences], semantics, name, terms, width)

    def _repr_svg_(self) -> str:
        return Document(self.text, self.sentences[:_SENTENCES_DRAWN]).format("svg")

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Sentence, ...]: ...
    def __getitem__(self, index: int | slice) -> Sentence | tuple[Sentence, ...]:
        return self.sentences[index]

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self.sentences)

    def __repr__(self) -> str:
        start = self.text if len(self.text) <= 60 else self.text[:59] + "…"
        return f"<Document of {len(self)} sentence{'' if len(self) == 1 else 's'} {start!r}>"
