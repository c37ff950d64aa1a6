"""Checks that other projects' readers take Starling's output and find the same sentences in it."""

import contextlib
import importlib
import importlib.util
import io
import json
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import traceback
import types
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from sentences import SENTENCES, SIMPLE

Json = dict[str, Any]

FORMULA_SHARE = 0.9
BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "{", "-RCB-": "}", "-LSB-": "[", "-RSB-": "]"}
ESCAPES = BRACKETS | {"-LAB-": "<", "-RAB-": ">"}


class Skipped(Exception):
    """An outside program is missing."""


class Corpus:
    """The sentences, parsed once and converted on demand.

    Besides complete parses it holds n-best lists, fragments and a skipped sentence, whatever the model does.
    """

    def __init__(self, binary: str, folder: Path) -> None:
        self.binary = binary
        self.folder = folder
        parse = ["parse", "--input", "lines", "--format", "json"]
        self.records = self.lines(parse, "\n".join(SENTENCES))
        for flags, text in [
            (["--nbest", "3"], "I saw the man with the telescope."),
            (["--root", "conj"], "The owl, it seems, hunted and slept."),
        ]:
            self.records += [record | {"id": self.records[-1]["id"] + 1} for record in self.lines(parse + flags, text)]
        skipped = {"id": self.records[-1]["id"] + 1, "status": "skipped", "reason": "it's too long", "tree": None}
        self.records.append(self.records[0] | skipped)
        self.words = [[token["word"] for token in record["tokens"]] for record in self.records]

    def starling(self, arguments: list[str], text: str) -> bytes:
        return subprocess.run([self.binary, *arguments], input=text.encode(), stdout=subprocess.PIPE, check=True).stdout

    def lines(self, arguments: list[str], text: str) -> list[Json]:
        return [json.loads(line) for line in self.starling(arguments, text).splitlines()]

    def file(self, form: str, *flags: str) -> Path:
        path = self.folder / f"corpus.{form}"
        text = "\n".join(json.dumps(record) for record in self.records)
        path.write_bytes(self.starling(["convert", "--input", "json", "--format", form, *flags], text))
        return path

    def compare(self, found: Iterable[Iterable[str]], change: Callable[[str], str] = str) -> str:
        """Checks each tree's words, after the `change` that the format is known to make."""
        for words, expected in zip(found, self.words, strict=True):
            assert list(words) == [change(word) for word in expected], (words, expected)
        return f"{len(self.words)} trees"


def program(name: str) -> str:
    path = shutil.which(name)
    if path is None:
        raise Skipped(f"{name} is not installed")
    return path


def unescaped(word: str) -> str:
    for name, character in ESCAPES.items():
        word = word.replace(name, character)
    return word


def pictured(word: str) -> str:
    return "".join(chr(0x2400 + ord(character)) if character < " " else character for character in word)


def depccg_trees(reader: str, path: Path) -> list[list[str]]:
    read = getattr(importlib.import_module("depccg.tools.reader"), reader)
    return [[leaf.word for leaf in result.tree.leaves] for result in read(str(path))]


def depccg_reads_auto(corpus: Corpus) -> str:
    trees = depccg_trees("read_auto", corpus.file("auto"))
    # This reader deletes backslashes.
    return corpus.compare(([unescaped(word) for word in words] for words in trees), lambda word: word.replace("\\", ""))


def depccg_reads_xml(corpus: Corpus) -> str:
    return corpus.compare(depccg_trees("read_xml", corpus.file("xml")), pictured)


def depccg_reads_jigg(corpus: Corpus) -> str:
    return corpus.compare(depccg_trees("read_jigg_xml", corpus.file("jigg")), pictured)


def ccg2lambda_gives_formulas(corpus: Corpus) -> str:
    ccg2lambda = importlib.import_module("depccg.semantics.ccg2lambda.parse")
    templates = package_folder("depccg") / "models" / "semantic_templates_en_event.yaml"
    root = importlib.import_module("lxml.etree").parse(corpus.file("jigg")).getroot()
    for sentence in root.findall(".//sentence")[len(SIMPLE) :]:
        sentence.getparent().remove(sentence)
    with contextlib.redirect_stdout(io.StringIO()):
        _, formulas = ccg2lambda.parse(root, str(templates), ncores=1)
    pairs = zip(formulas, corpus.records[: len(SIMPLE)], strict=True)
    complete = [found[0] for found, record in pairs if record["status"] == "complete"]
    built = sum(formula != "FAILED!" for formula in complete)
    report = f"a formula for {built} of the {len(complete)} complete parses of {len(SIMPLE)} simple sentences"
    assert len(complete) > len(SIMPLE) / 2, report
    assert built >= FORMULA_SHARE * len(complete), report
    return report


def package_folder(name: str) -> Path:
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def import_lambeq_trees() -> Any:
    """Imports CCGTree without the packages' __init__ files, which load PyTorch, spaCy and Matplotlib."""
    folder = package_folder("lambeq")
    for part in ["", "backend", "core", "text2diagram"]:
        package = types.ModuleType(f"lambeq.{part}".rstrip("."))
        package.__path__ = [str(folder / part)]
        sys.modules[package.__name__] = package
    # One module of helpers imports spaCy for a tokeniser that trees never call.
    sys.modules["spacy"] = types.ModuleType("spacy")
    return importlib.import_module("lambeq.text2diagram.ccg_tree").CCGTree


def lambeq_draws_diagrams(corpus: Corpus) -> str:
    tree_type = import_lambeq_trees()
    trees = [tree_type.from_json(line.decode()) for line in corpus.file("lambeq").read_bytes().splitlines()]
    for tree in trees:
        try:
            tree.to_diagram()
        except Exception as error:
            raise AssertionError(f"no diagram for {tree.to_json()}") from error
    return corpus.compare(tree.text.split(" ") for tree in trees)


def prolog_sentences(path: Path, word_of_leaf: str) -> list[list[str]]:
    """Loads a file, failing on any warning, and gives the words under each fact in the order of the numbers."""
    goal = f"""
        findall(Id-Tree, (ccg(Id, Tree) ; fragments(Id, Tree) ; skipped(Id, _, Tree)), Facts), keysort(Facts, Sorted),
        forall(member(Id-Tree, Sorted), (
            findall(Codes, (sub_term(Leaf, Tree), nonvar(Leaf), {word_of_leaf}, atom_codes(Word, Codes)), Words),
            writeq(Words), nl))"""
    command = [program("swipl"), "--on-warning=status", "--on-error=status", "-g", goal, "-t", "halt", "-s", str(path)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (result.returncode, result.stderr) == (0, ""), result.stderr
    return [["".join(map(chr, codes)) for codes in json.loads(line)] for line in result.stdout.splitlines()]


def swipl_loads_boxer_prolog(corpus: Corpus) -> str:
    return corpus.compare(prolog_sentences(corpus.file("prolog"), "Leaf = t(_, Word, _, _, _, _)"))


def swipl_loads_word_tables(corpus: Corpus) -> str:
    lookup = "Leaf = lf(Id, N, Category), once(w(Id, N, Word, _, _, _, _, Category))"
    return corpus.compare(prolog_sentences(corpus.file("easyccg-prolog"), lookup))


def nltk_reads_formulas(corpus: Corpus) -> str:
    expression = importlib.import_module("nltk.sem.logic").Expression
    lines = [line for line in corpus.file("fol").read_text(encoding="utf-8").split("\n") if line and line[0] != "#"]
    assert len(lines) == sum(record["status"] != "skipped" for record in corpus.records)
    for line in lines:
        assert not expression.fromstring(line).free(), line
    return f"{len(lines)} closed formulas"


def nltk_reads_bracketed_trees(corpus: Corpus) -> str:
    tree = importlib.import_module("nltk.tree").Tree
    lines = corpus.file("ptb").read_text(encoding="utf-8").split("\n")[1::2]
    return corpus.compare([unescaped(word) for word in tree.fromstring(line).leaves()] for line in lines)


def libxml_reads_the_pictures(corpus: Corpus) -> str:
    etree = importlib.import_module("lxml.etree")
    drawings = etree.parse(corpus.file("svg", "--terms")).getroot().findall("{*}g")
    assert len(drawings) == len(corpus.records)
    readings = etree.parse(corpus.file("html", "--terms"), etree.HTMLParser()).findall(".//article")
    for reading, record, words in zip(readings, corpus.records, corpus.words, strict=True):
        shown = [word.text for word in reading.iter("b")]
        assert record["status"] == "skipped" or shown == [pictured(word) for word in words], shown
    return f"{len(drawings)} drawings"


def latex_compiles(corpus: Corpus) -> str:
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", corpus.file("latex", "--terms").name]
    result = subprocess.run(command, cwd=corpus.folder, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-2000:]
    return f"{len(corpus.records)} derivations"


CHECKS = [
    depccg_reads_auto,
    depccg_reads_xml,
    depccg_reads_jigg,
    ccg2lambda_gives_formulas,
    lambeq_draws_diagrams,
    swipl_loads_boxer_prolog,
    swipl_loads_word_tables,
    nltk_reads_formulas,
    nltk_reads_bracketed_trees,
    libxml_reads_the_pictures,
    latex_compiles,
]


def main(binary: str) -> int:
    # ccg2lambda logs a whole tree for each formula that it cannot build.
    logging.disable(logging.ERROR)
    passed = failed = skipped = 0
    with tempfile.TemporaryDirectory() as folder:
        corpus = Corpus(binary, Path(folder))
        for check in CHECKS:
            try:
                print(f"ok      {check.__name__}: {check(corpus)}")
                passed += 1
            except Skipped as reason:
                required = "CI" in os.environ
                print(f"{'FAILED ' if required else 'skipped'} {check.__name__}: {reason}")
                failed += required
                skipped += not required
            except Exception:  # An outside reader may raise anything, and the other checks go on.
                print(f"FAILED  {check.__name__}\n{traceback.format_exc()}")
                failed += 1
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
