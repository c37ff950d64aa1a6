"""The parser."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, Literal, TypeVar

from . import _native
from ._entailment import Entailment, packaged_z3
from ._results import Document, Sentence
from ._settings import Reasoning, Settings, StrPath, check_count, locate_lexicon, locate_model
from ._stream import Item, mend, run_many, run_one
from ._tagged import TaggedSentence
from ._tree import Token

Input = Literal["text", "lines", "tokens"]
_T = TypeVar("_T")
_Word = TypeVar("_Word", bound=str | int)


class Parser:
    """A loaded model. Threads may share one, and every call releases the GIL while it works.

    Args:
        model: `"accurate"`, `"fast"`, `"balanced"`, or the folder of a model.
        device: `"auto"`, `"cpu"`, `"gpu"` or `"gpu:N"`.
        threads: Worker threads for each call; by default, one for each core.
        batch_tokens: The size of a batch; by default, what suits the device.
        nbest: Find up to this many readings of each sentence. See `Sentence.alternatives`.
        max_length: A sentence with more tokens is parsed in pieces.
        lexicon: The meanings of words: `"events"` (the default), `"plain"`, or a lexicon file.
        tense: Show tense and aspect in formulas.
        scopes: List up to this many quantifier scopings in `Sentence.scopes`.
        symbols: List the words behind each predicate and constant in `Sentence.symbols`.
        min_confidence: Leave out the sentences whose `confidence` is lower. `Document.left_out` counts them.

    Raises:
        Error: If the model, the lexicon or the device cannot be used.
    """

    def __init__(
        self,
        model: StrPath = "accurate",
        *,
        device: str = "auto",
        threads: int | None = None,
        batch_tokens: int | None = None,
        nbest: int | None = None,
        max_length: int | None = None,
        lexicon: StrPath | None = None,
        tense: bool = False,
        scopes: int = 0,
        symbols: bool = False,
        min_confidence: float = 0.0,
    ) -> None:
        model, lexicon = locate_model(model), locate_lexicon(lexicon)
        settings = Settings(
            model, device, threads, batch_tokens, nbest, max_length, lexicon, tense, scopes, symbols, min_confidence
        )
        self._start(settings, None)

    def _start(self, settings: Settings, loaded: _native.Engine | None) -> None:
        self._settings = settings
        self._semantics = settings.semantics()
        self._engine = _native.Engine(settings, self._semantics, loaded)
        self._entailer: tuple[Reasoning, _native.Entailer] | None = None

    def reconfigured(self, **changes: Any) -> Parser:
        """A parser with some of the constructor's arguments changed, which shares this one's weights and GPU.

        Only another `model`, `device` or `batch_tokens` loads anything.
        """
        settings = replace(self._settings, **changes)
        settings = replace(settings, model=locate_model(settings.model), lexicon=locate_lexicon(settings.lexicon))
        parser = object.__new__(type(self))
        parser._start(settings, self._engine)
        return parser

    def parse(
        self,
        text: str,
        *,
        input: Input = "text",
        categories: Mapping[_Word, str] | None = None,
        constituents: Iterable[str | tuple[int, int]] = (),
    ) -> Document:
        """Parse a text.

        Args:
            text: Any amount of English.
            input: `"text"` finds the sentences; `"lines"` takes each line as one; `"tokens"` does too, and splits it
                at spaces only.
            categories: Fixes categories, in every sentence. A key is a word, or a token's index.
            constituents: Required constituents, each a phrase or the indexes `(start, end)` of its tokens.
        """
        fixed: list[tuple[str | int, str]] = list((categories or {}).items())
        required = list(_several("constituents", constituents))
        _check_places([place for place, _ in fixed], required)
        text, sentences = run_one(self._engine.parse(input, True, fixed, required), text)
        return self._document(None, text, sentences)

    def pipe(self, texts: Iterable[Item], *, input: Input = "text") -> Iterator[Document]:
        """Parse any number of texts on all cores, and yield a `Document` for each, in order.

        An item is a text, or a pair `(id, text)`. `texts` is read on the calling thread, at most two million
        characters ahead of the results, so it may be endless.
        """
        results = run_many(self._engine.parse(input, False, [], []), _several("texts", texts))
        return (self._document(*result) for result in results)

    def tag(self, text: str, *, input: Input = "text", embeddings: bool = False) -> list[TaggedSentence]:
        """Give each word a category, part of speech, lemma and entity, and on request its vector, without parsing."""
        _, sentences = run_one(self._engine.tag(input, True, embeddings), text)
        return [self._tagged(offset, row, embeddings) for offset, row in sentences]

    def tag_pipe(
        self, texts: Iterable[str], *, input: Input = "text", embeddings: bool = False
    ) -> Iterator[list[TaggedSentence]]:
        """Yield what `tag` gives for each text, streaming as `pipe` does."""
        results = run_many(self._engine.tag(input, False, embeddings), _several("texts", texts))
        return ([self._tagged(offset, row, embeddings) for offset, row in sentences] for _, _, sentences in results)

    def entail(
        self,
        premises: str | Iterable[str],
        hypothesis: str,
        *,
        prover: str | None = None,
        timeout: float | None = None,
        wordnet: bool | StrPath = True,
        events: StrPath | None = None,
        strict: bool = False,
        assumptions: bool = True,
    ) -> Entailment:
        """Say whether `hypothesis` follows from `premises`, as `starling entail` does.

        The prover, WordNet and the events are loaded again only when an option differs from the last call's.

        Args:
            premises: A text or several. Each may hold several sentences.
            hypothesis: What may follow.
            prover: The command of a prover that reads TPTP; by default, E and Z3, or whichever is installed.
            timeout: The seconds allowed to the whole problem.
            wordnet: A folder of WordNet's database files; `True` takes the installed one, if any, and `False` none.
            events: A file of edges between events.
            strict: Never take two sentences to describe one scene, nor a bare plural to state a rule.
            assumptions: Whether any default may be used, such as a WordNet sense or a second parse.

        Raises:
            Error: If the prover is missing or fails, or a file cannot be read.
        """
        given = [premises] if isinstance(premises, str) else list(premises)
        if not all(isinstance(text, str) for text in (*given, hypothesis)):
            raise TypeError("the premises and the hypothesis must be strings")
        folder = wordnet if isinstance(wordnet, bool) else os.path.abspath(wordnet)
        edges = None if events is None else os.path.abspath(events)
        reasoning = Reasoning(prover, timeout, folder, edges, strict, assumptions, packaged_z3())
        loaded = self._entailer
        if loaded is None or loaded[0] != reasoning:
            loaded = self._entailer = reasoning, _native.Entailer(self._engine, reasoning)
        row = loaded[1].entail(list(map(mend, given)), mend(hypothesis))
        fields: list[Any] = [tuple(field) if isinstance(field, list) else field for field in row]
        return Entailment(*fields)

    def _document(
        self, name: str | int | None, text: str, sentences: Sequence[tuple[int, list[_native.Record]]]
    ) -> Document:
        semantics = self._semantics
        kept = tuple([Sentence(records, offset, semantics) for offset, records in sentences if records])
        return Document(text, kept, name, len(sentences) - len(kept))

    def _tagged(self, offset: int, row: _native._TaggedRow, embeddings: bool) -> TaggedSentence:
        number, text, tokens, candidates, data = row
        vectors = None
        if embeddings:
            # NumPy takes longer to import than a model takes to load.
            import numpy as np

            vectors = np.frombuffer(data, dtype=np.float32).reshape(-1, self._engine.width)
        words = tuple(map(Token._make, tokens))
        return TaggedSentence(number, offset, text, words, tuple(map(tuple, candidates)), vectors)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the settings only, and the model is loaded again from them."""
        return asdict(self._settings)

    def __setstate__(self, settings: dict[str, Any]) -> None:
        Parser.__init__(self, **settings)

    def __repr__(self) -> str:
        defaults = asdict(Settings())
        chosen = [f"{name}={value!r}" for name, value in asdict(self._settings).items() if value != defaults[name]]
        return f"Parser({', '.join(chosen)})"


def _several(name: str, items: Iterable[_T]) -> Iterable[_T]:
    """Refuse a lone string, which would be taken a character at a time."""
    if isinstance(items, str | bytes):
        raise TypeError(f"{name} must be an iterable of strings, not one string")
    return items


def _check_places(words: Iterable[str | int], phrases: Iterable[str | tuple[int, int]]) -> None:
    for word in words:
        if not isinstance(word, str):
            check_count("a token's index", word, least=0)
    for phrase in phrases:
        if not isinstance(phrase, str):
            start, end = phrase
            check_count("a constituent's start", start, least=0)
            check_count("a constituent's end", end, least=start + 1)
