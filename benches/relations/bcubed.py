"""B-cubed precision and recall (Bagga and Baldwin 1998) of clusters, and of bare predicates, on one-fact texts."""

import json
import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path

import common
from corpora import Text, names


@dataclass(frozen=True)
class Item:
    """A text's gold relation, and what was extracted between its two entities, with the subject first."""

    relation: str
    predicate: str
    cluster: tuple[str, bool]


def items(model: Path, texts: Sequence[Text]) -> list[Item | None]:
    """For each text, the first relation between its fact's subject and object, if there is one."""
    lines = (" ".join(text.text.split()) for text in texts)
    replies = [
        json.loads(line)
        for line in common.starling("relations", "extract", "-m", model, lines=lines).split("\n")
        if line
    ]

    def item(text: Text, relations: list[dict[str, str]]) -> Item | None:
        fact = text.facts[0]
        for found in relations:
            if names(found["subject"], fact.subject) and names(found["object"], fact.object):
                return Item(fact.relation, found["predicate"], (found["cluster"], False))
            if names(found["object"], fact.subject) and names(found["subject"], fact.object):
                predicate = re.sub(r"\((.*),(.*)\)", r"(\2,\1)", found["predicate"])
                return Item(fact.relation, predicate, (found["cluster"], True))
        return None

    return [item(text, reply["relations"]) for text, reply in zip(texts, replies, strict=True)]


def bcubed(gold: Sequence[Hashable], predicted: Sequence[Hashable]) -> tuple[float, float]:
    """Precision and recall, in percent."""
    both, classes, clusters = Counter(zip(gold, predicted, strict=True)), Counter(gold), Counter(predicted)
    precision = sum(count * count / clusters[cluster] for (_, cluster), count in both.items())
    recall = sum(count * count / classes[relation] for (relation, _), count in both.items())
    return 100 * precision / max(len(gold), 1), 100 * recall / max(len(gold), 1)
