"""A fast CCG parser: English goes in; derivations, dependencies and logic come out.

>>> from starling_ccg import Parser
>>> [sentence.text for sentence in Parser().parse("A spokesman lied. Dogs bark.")]
['A spokesman lied.', 'Dogs bark.']
"""

from . import _native
from ._entailment import Entailment
from ._native import Error
from ._parser import Parser
from ._results import Caveat, Dependency, Document, Sentence, Symbol
from ._tagged import TaggedSentence
from ._tree import Token, Tree

__all__ = [
    "Caveat",
    "Dependency",
    "Document",
    "Entailment",
    "Error",
    "Parser",
    "Sentence",
    "Symbol",
    "TaggedSentence",
    "Token",
    "Tree",
]
__version__: str = _native.VERSION
