"""Tokens and derivation trees.

A long sentence's tree is deeper than Python's recursion limit allows, so nothing here recurses.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ._extras import require

if TYPE_CHECKING:
    import nltk

_T = TypeVar("_T")


# A named tuple is four times as quick to make as a frozen dataclass, and a run makes one for every word.
class Token(NamedTuple):
    """A word, with what the model says of it."""

    word: str
    start: int
    """With `end`, its place in the sentence: `sentence.text[start:end]` is `word`."""
    end: int
    lemma: str
    pos: str
    """Its Penn Treebank part of speech."""
    entity: str
    """Its entity tag, such as `I-PER` or `O`."""
    category: str | None
    """Its CCG category; `None` in a sentence that was skipped."""


Row = tuple[str, str | None, int, Token | None]
"""A node's category, rule, number of children and token."""


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """A derivation. A leaf has a `token`; any other node has a `rule` and `children`."""

    category: str
    rule: str | None
    children: tuple[Tree, ...]
    token: Token | None

    def nodes(self) -> Iterator[Tree]:
        """Every node, in pre-order."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def leaves(self) -> list[Token]:
        """The tokens covered, left to right."""
        return [node.token for node in self.nodes() if node.token is not None]

    def to_nltk(self) -> nltk.Tree:
        """An `nltk.Tree` labelled with categories, whose leaves are the words."""
        make = require("nltk", extra="nltk").Tree
        return _fold(self._rows(), lambda label, _, below, token: make(label, [token.word] if token else below))

    def _rows(self) -> list[Row]:
        return [(node.category, node.rule, len(node.children), node.token) for node in self.nodes()]

    def __eq__(self, other: object) -> bool:
        return self._rows() == other._rows() if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self._rows()))

    def __reduce__(self) -> tuple[Any, ...]:
        return build_tree, (self._rows(),)

    def __repr__(self) -> str:
        return f"<Tree {self.category} {' '.join(token.word for token in self.leaves())!r}>"


def build_tree(rows: Sequence[Row]) -> Tree:
    """The tree whose nodes these are, in pre-order. Pickles name this function."""
    return _fold(rows, Tree)


def _fold(rows: Sequence[Row], make: Callable[[str, str | None, tuple[_T, ...], Token | None], _T]) -> _T:
    built: list[_T] = []
    for category, rule, arity, token in reversed(rows):
        first = len(built) - arity
        built[first:] = [make(category, rule, tuple(built[first:][::-1]), token)]
    return built.pop()
