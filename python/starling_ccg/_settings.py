"""The settings of a parser, checked once and kept in a form that means the same in any process."""

import os
from dataclasses import dataclass

from . import _native

StrPath = str | os.PathLike[str]

_MODELS = ("accurate", "fast")
_LEXICONS = ("events", "plain")


def check_count(name: str, value: int | None, least: int = 1) -> None:
    """Refuse a `value` that is given but is not a whole number of at least `least`."""
    if value is None:
        return
    if not isinstance(value, int) or isinstance(value, bool):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")


def _locate(source: StrPath, built_in: tuple[str, ...]) -> str:
    """A built-in name as it is, and a path made absolute, so that it survives a change of directory."""
    return source if isinstance(source, str) and source in built_in else os.path.abspath(source)


def locate_model(model: StrPath) -> str:
    """The name of a built-in model, or the absolute path of a folder."""
    # That name was once free, so a model in such a folder comes first.
    is_balanced = model == "balanced" and not os.path.exists("balanced/config.json")
    return "balanced" if is_balanced else _locate(model, _MODELS)


def locate_lexicon(lexicon: StrPath | None) -> str | None:
    """The name of a built-in lexicon, or the absolute path of a file."""
    return None if lexicon is None else _locate(lexicon, _LEXICONS)


@dataclass(frozen=True)
class Settings:
    """The arguments of `Parser`."""

    model: str = "accurate"
    device: str = "auto"
    threads: int | None = None
    batch_tokens: int | None = None
    nbest: int | None = None
    max_length: int | None = None
    lexicon: str | None = None
    tense: bool = False
    scopes: int = 0
    symbols: bool = False
    min_confidence: float = 0.0

    def __post_init__(self) -> None:
        for name in ("threads", "batch_tokens", "nbest", "max_length"):
            check_count(name, getattr(self, name))
        check_count("scopes", self.scopes, least=0)
        if not 0 <= self.min_confidence <= 1:
            raise ValueError(f"min_confidence must be from 0 to 1, not {self.min_confidence}")

    def semantics(self) -> _native.Semantics:
        """The part that decides the formulas."""
        return _native.Semantics(self.lexicon, self.tense, self.scopes, self.symbols)


@dataclass(frozen=True)
class Reasoning:
    """The options of `Parser.entail`."""

    prover: str | None
    timeout: float | None
    wordnet: bool | str
    events: str | None
    strict: bool
    assumptions: bool
    z3: str | None
