"""Sentences that were tagged but not parsed."""

from __future__ import annotations

import html
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ._tree import Token

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class TaggedSentence:
    """A sentence whose words each have their likeliest category."""

    id: int
    offset: int
    text: str
    tokens: tuple[Token, ...]
    candidates: tuple[tuple[tuple[str, float], ...], ...] = field(repr=False)
    """For each token, its categories with their probabilities, best first."""
    embeddings: NDArray[np.float32] | None = field(default=None, repr=False, compare=False)
    """If they were asked for, the vectors of the tokens in context: a row for each."""

    def _repr_html_(self) -> str:
        def row(name: str) -> str:
            cells = "".join(f"<td>{html.escape(getattr(token, name) or '')}</td>" for token in self.tokens)
            return f"<tr><th>{name}</th>{cells}</tr>"

        rows = "".join(map(row, ("word", "category", "pos", "lemma", "entity")))
        # The classes stop a notebook from typesetting what lies between two dollar signs.
        return f'<table class="tex2jax_ignore mathjax_ignore">{rows}</table>'
