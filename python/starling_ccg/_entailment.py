"""The result of `Parser.entail`."""

import html
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Entailment:
    """Whether a hypothesis follows, and on what grounds. It is true as a condition only if the answer is `yes`."""

    answer: Literal["yes", "no", "unknown"]
    """`no` means that the premises refute the hypothesis."""
    contradictory: bool
    """Whether the premises contradict each other. The answer is then `unknown`."""
    timed_out: bool
    premises: tuple[str, ...] = field(repr=False)
    """A formula for each sentence of the premises, in the reading that gave the answer."""
    hypothesis: tuple[str, ...] = field(repr=False)
    axioms: tuple[str, ...] = field(repr=False)
    """The knowledge that the proof used."""

    def __bool__(self) -> bool:
        return self.answer == "yes"

    def __str__(self) -> str:
        return self.answer

    def _repr_html_(self) -> str:
        notes = ", the premises contradict each other" * self.contradictory + ", the time ran out" * self.timed_out
        roles = {"premise": self.premises, "hypothesis": self.hypothesis, "axiom": self.axioms}
        rows = [(role, f"<code>{html.escape(one)}</code>") for role, formulas in roles.items() for one in formulas]
        rows.append(("answer", f"<b>{self.answer}</b>{notes}"))
        cells = "".join(f'<tr><th>{role}</th><td style="text-align:left">{cell}</td></tr>' for role, cell in rows)
        return f"<table>{cells}</table>"
