"""The result of `Parser.entail`."""

import functools
import html
import importlib.metadata
from dataclasses import dataclass, field
from typing import Literal


@functools.cache
def packaged_z3() -> str | None:
    """The program that the package `z3-solver` installs, which need not be on the search path."""
    try:
        files = importlib.metadata.files("z3-solver") or []
    except importlib.metadata.PackageNotFoundError:
        return None
    return next((str(file.locate()) for file in files if file.parts[-2:] in {("bin", "z3"), ("bin", "z3.exe")}), None)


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
    assumptions: tuple[str, ...] = field(default=(), repr=False)
    """The names of the defaults that the proof needed."""
    used: tuple[int, ...] = field(default=(), repr=False)
    """The indexes of the premises that it needed."""
    reason: str | None = field(default=None, repr=False)
    """Why the answer is `unknown`, if it is."""
    steps: tuple[str, ...] = field(default=(), repr=False)
    """The premises, defaults and axioms of the proof, and its conclusion, in English."""
    countermodel: tuple[str, ...] | None = field(default=None, repr=False)
    """All that is true in a small world where the premises hold and the hypothesis does not, if one was found."""

    def __bool__(self) -> bool:
        return self.answer == "yes"

    def __str__(self) -> str:
        return self.answer

    def _repr_html_(self) -> str:
        notes = ", the premises contradict each other" * self.contradictory + ", the time ran out" * self.timed_out
        roles = {"premise": self.premises, "hypothesis": self.hypothesis, "axiom": self.axioms}
        rows = [(role, f"<code>{html.escape(one)}</code>") for role, formulas in roles.items() for one in formulas]
        rows.extend(("step", html.escape(step)) for step in self.steps)
        rows.append(("answer", f"<b>{self.answer}</b>{notes}"))
        cells = "".join(f'<tr><th>{role}</th><td style="text-align:left">{cell}</td></tr>' for role, cell in rows)
        return f"<table>{cells}</table>"
