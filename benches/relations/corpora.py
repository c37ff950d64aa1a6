"""WebNLG and T-REx: texts with the facts that they state, and how a phrase is matched with a fact's entity."""

import gzip
import hashlib
import json
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

# WebNLG writes a measure as "6.7 (kilograms)", and texts spell the unit as they like.
MEASURE = re.compile(r"(\d+(?:\.\d*[1-9])?)\.?0* \(")
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


@dataclass(frozen=True)
class Fact:
    subject: str
    relation: str
    object: str


@dataclass(frozen=True)
class Text:
    text: str
    facts: tuple[Fact, ...]


def read(data: Path, name: str) -> list[Text]:
    with gzip.open(data / "relations" / f"{name}.jsonl.gz", "rt", encoding="utf-8") as file:
        records = map(json.loads, file)
        return [Text(record["text"], tuple(Fact(**fact) for fact in record["facts"])) for record in records]


def in_fifth(purpose: str, key: object) -> bool:
    """Picks a fixed fifth of all keys, and another fifth for another purpose."""
    return int.from_bytes(hashlib.sha256(f"{purpose} {key}".encode()).digest()[:4], "big") % 5 == 0


def is_tuning(fact: Fact) -> bool:
    """Settings are chosen on the facts about a fifth of the subjects, and figures are reported on the rest."""
    return in_fifth("tuning", fact.subject)


@cache
def words(name: str) -> tuple[str, ...]:
    """The words of a name without case, accents, punctuation or "the"; and of a date, its numbers in order of size."""
    plain = "".join(letter for letter in unicodedata.normalize("NFD", name) if not unicodedata.combining(letter))
    plain = re.sub(r"(?<=\d)\.0+\b|(?<=\d),(?=\d{3})|(?<=\d)(st|nd|rd|th)\b", "", plain.lower())
    found = [word for word in re.findall(r"\w+", re.sub("[.'’]", "", plain)) if word != "the"]
    parts = [str(MONTHS.index(word[:3]) + 1) if word[:3] in MONTHS else word for word in found if word != "of"]
    if len(parts) == 3 and all(part.isdecimal() for part in parts):
        return tuple(str(number) for number in sorted(map(int, parts)))
    return tuple(found)


def is_amount(phrase: str, entity: str) -> bool:
    amount = MEASURE.match(entity)
    return bool(amount and re.match(rf"\D?{re.escape(amount[1])}(\.0+)?(?![\d.])", phrase.replace(",", "")))


def names(phrase: str, entity: str) -> bool:
    """Whether one is a run of the other's words ("Wheeler" of "Wheeler, Texas"), its initials, or the same amount."""
    short, long = sorted((words(phrase), words(entity)), key=len)
    initials = "".join(word[0] for word in long)
    is_run = bool(short) and any(long[at : at + len(short)] == short for at in range(len(long) - len(short) + 1))
    return is_run or (len(long) > 1 and short in [(initials,), (f"{initials}a",)]) or is_amount(phrase, entity)
