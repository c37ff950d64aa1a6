"""Answers the meanings that `starling interpret` prints, from facts.txt."""

import sys
from pathlib import Path
from typing import Any

FACTS = {tuple(line.split()) for line in Path(__file__).with_name("facts.txt").read_text().splitlines()}
THINGS = sorted({thing for fact in FACTS for thing in fact[1:]})


def read(tokens: list[str]) -> Any:
    """Takes one term off the front of `tokens`, as a name or as nested lists."""
    token = tokens.pop(0)
    if token != "(":
        return token
    parts = []
    while tokens[0] != ")":
        parts.append(read(tokens))
    tokens.pop(0)
    return parts


def number(constant: str | None) -> float:
    return float(constant.removesuffix(":i")) if constant and constant.endswith(":i") else float("nan")


def value(term: Any, bound: dict[str, str]) -> Any:
    def satisfying(variable: str, condition: Any) -> list[str]:
        return [thing for thing in THINGS if value(condition, bound | {variable: thing})]

    match term:
        case str():
            return bound.get(term, term)
        case ["lambda", variable, _, condition] | ["exists", variable, condition]:
            return satisfying(variable, condition)
        case ["count", variable, condition]:
            return f"{len(satisfying(variable, condition))}:i"
        case ["argmin" | "argmax" as which, variable, condition, measure]:
            choose = min if which == "argmin" else max
            things = satisfying(variable, condition)
            return choose(things, key=lambda thing: number(value(measure, bound | {variable: thing})), default=None)
        case ["and", *conjuncts]:
            return all(value(conjunct, bound) for conjunct in conjuncts)
        case ["<", low, high] | [">", high, low]:
            return number(value(low, bound)) < number(value(high, bound))
        case [function, *arguments]:
            start = (function, *(value(argument, bound) for argument in arguments))
            if function.endswith(":t"):
                return start in FACTS
            return next((fact[-1] for fact in FACTS if fact[:-1] == start), None)


for line in sys.stdin:
    if line.strip() == "()":
        print("I do not understand.")
    elif line.strip() and not line.startswith("#"):
        answer = value(read(line.replace("(", " ( ").replace(")", " ) ").split()), {})
        found = answer if isinstance(answer, list) else [answer]
        print(", ".join(thing.split(":")[0].replace("_", " ").title() for thing in found if thing) or "None.")
