"""Predicate entailment on Levy and Holt's pairs, by the scores of a learned graph. No setting was chosen on them.

docs/entailment-graphs.md defines the measure.
"""

import json
import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import common

# The pairs' own arguments are mostly common nouns, which the predicates do not depend on.
NAMES = ("Alvaro", "Brenton")

Edges = dict[tuple[str, str], float]


@dataclass
class Problem:
    premise: str
    hypothesis: str
    entails: bool


def likeness(one: str, other: str) -> int:
    """How many words two arguments share, going by their first letters so that plurals match."""
    stems = [{word[:4] for word in text.split() if word not in ("a", "an", "the")} for text in (one, other)]
    return len(stems[0] & stems[1])


def problems(path: Path) -> list[Problem]:
    """Each pair as two sentences about the same two names. The file has the hypothesis first."""
    read = []
    for line in path.read_text(encoding="utf-8").splitlines():
        *triples, label = line.split("\t")
        hypothesis, premise = ([part.strip() for part in triple.split(",")] for triple in triples)
        straight = likeness(premise[0], hypothesis[0]) + likeness(premise[-1], hypothesis[-1])
        crossed = likeness(premise[0], hypothesis[-1]) + likeness(premise[-1], hypothesis[0])
        first, second = reversed(NAMES) if crossed > straight else NAMES
        sentences = f"{NAMES[0]} {premise[1]} {NAMES[1]}.", f"{first} {hypothesis[1]} {second}."
        read.append(Problem(*sentences, label.strip() == "True"))
    return read


def reverse(predicate: str) -> str:
    return re.sub(r"\(([^(,]*),([^,]*)\)$", r"(\2,\1)", predicate)


def predicates(model: Path, sentences: list[str]) -> dict[str, list[str]]:
    """The predicates that each sentence has between the names, with their roles in the order of the names."""
    found: dict[str, list[str]] = defaultdict(list)
    for record in map(
        json.loads, common.starling("relations", "extract", "--model", model, lines=sentences).splitlines()
    ):
        for relation in record["relations"]:
            arguments = relation["subject"], relation["object"]
            if set(arguments) == set(NAMES):
                predicate = relation["predicate"]
                found[sentences[record["id"] - 1]].append(predicate if arguments == NAMES else reverse(predicate))
    return found


def graph(model: Path, *flags: object) -> Edges:
    """The best score of each `entails` edge over its types, under both orders of its roles."""
    edges: Edges = defaultdict(float)
    output = common.starling("relations", "graph", "--model", model, "--format", "json", *flags)
    for edge in map(json.loads, output.splitlines()):
        if edge["label"] == "entails":
            for key in (edge["source"], edge["target"]), (reverse(edge["source"]), reverse(edge["target"])):
                # An edge that only transitivity gives still ranks above no edge.
                edges[key] = max(edges[key], edge["score"], 1e-6)
    return edges


def summary(scores: list[float], labels: list[bool]) -> list[float]:
    """The area under the precision-recall curve, in steps and with ties taken together; the same where precision is
    at least a half; and the precision and recall of all that score above 0. All are percentages."""
    area = high_area = precision = recall = 0.0
    right = taken = 0
    for score, tied in groupby(sorted(zip(scores, labels, strict=True), reverse=True), key=lambda pair: pair[0]):
        group = [label for _, label in tied]
        right, taken = right + sum(group), taken + len(group)
        step = right / taken * sum(group) / sum(labels)
        area += step
        high_area += step if 2 * right >= taken and score > 0 else 0
        if score > 0:
            precision, recall = right / taken, right / sum(labels)
    return [100 * figure for figure in (area, high_area, precision, recall)]


def report(data: Path, model: Path) -> None:
    """Prints a table for all the pairs and one for those that hold in one direction only."""
    systems = {
        "Same lemma": {},
        "Same lemma, then local scores": graph(model, "--local", "--threshold", 0, "--min-pairs", 1),
        "Same lemma, then the transitive graph": graph(model),
    }
    for name in "dev.txt", "dev_dir.txt":
        pairs = problems(data / "relations" / "levy-holt" / name)
        found = predicates(model, sorted({text for pair in pairs for text in (pair.premise, pair.hypothesis)}))
        labels = [pair.entails for pair in pairs]
        rows = []
        for system, edges in systems.items():
            options = (
                [(one, other) for one in found[pair.premise] for other in found[pair.hypothesis]] for pair in pairs
            )
            scores = [
                max((2.0 if key[0] == key[1] else edges.get(key, 0.0) for key in keys), default=0.0) for keys in options
            ]
            rows.append([system, *summary(scores, labels)])
        print(f"\nLevy/Holt {name}: {len(pairs)} pairs, of which {100 * sum(labels) / len(pairs):.1f}% entail\n")
        common.print_table(["Scores", "Area", "Area at precision 50 or more", "Precision", "Recall"], rows)
