"""Feeds a native stream from a Python iterable, on the caller's thread and in bounded memory."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from . import _native

_T = TypeVar("_T")

Item = str | tuple[str | int, str]
"""A text, or an id and a text."""

# The characters in flight. This keeps every core busy, and lets `device="auto"` see that a GPU would pay.
_WINDOW = 2_000_000
# What a text counts for beyond its characters, so that empty ones cannot pile up.
_TEXT_COST = 16

_SURROGATE = re.compile("[\ud800-\udfff]")


def mend(text: str) -> str:
    """Replace each lone surrogate, which UTF-8 cannot spell, by one U+FFFD. Offsets stay as they were."""
    return _SURROGATE.sub("\ufffd", text)


def _send(stream: _native.Stream[_T], item: Item) -> tuple[str | int | None, str]:
    name, text = item if isinstance(item, tuple) and len(item) == 2 else (None, item)
    if not isinstance(text, str):
        raise TypeError(f"a text must be a str, not {type(text).__name__}")
    if name is not None and not isinstance(name, str) and not (isinstance(name, int) and abs(name) < 2**63):
        raise TypeError(f"a text's id must be a str or an int of 64 bits, not {name!r}")
    name = mend(name) if isinstance(name, str) else name
    try:
        stream.send(text, name)
    except UnicodeEncodeError:
        text = mend(text)
        stream.send(text, name)
    return name, text


def run_one(stream: _native.Stream[_T], text: str) -> tuple[str, Sequence[tuple[int, _T]]]:
    """The text as it was read, and its sentences with their offsets."""
    if not isinstance(text, str):
        raise TypeError(f"the text must be a str, not {type(text).__name__}; use pipe() for several")
    try:
        _, text = _send(stream, text)
        stream.close()
        return text, stream.receive(True) or ()
    finally:
        stream.abandon()


def run_many(
    stream: _native.Stream[_T], items: Iterable[Item]
) -> Iterator[tuple[str | int | None, str, Sequence[tuple[int, _T]]]]:
    """Each item's id, text and sentences, in order. An error from `items` comes after the results before it."""
    source = iter(items)
    pending: deque[tuple[str | int | None, str]] = deque()
    load = 0
    failure: Exception | None = None
    try:
        while True:
            try:
                name, text = _send(stream, next(source))
            except StopIteration:
                break
            except Exception as error:
                failure = error
                break
            pending.append((name, text))
            load += len(text) + _TEXT_COST
            while pending and (sentences := stream.receive(load > _WINDOW)) is not None:
                name, text = pending.popleft()
                load -= len(text) + _TEXT_COST
                yield name, text, sentences
        stream.close()
        while pending:
            yield *pending.popleft(), stream.receive(True) or ()
    finally:
        stream.abandon()
    if failure is not None:
        raise failure
