"""Checks Starling's AMR against the `penman` and `smatch` packages."""

import importlib
import json
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from sentences import SENTENCES

TRAIN = """
# ::snt The boy wants to sleep .
(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b))

# ::snt Anna did not see the small dog .
(s / see-01 :polarity - :ARG0 (p / person :name (n / name :op1 "Anna")) :ARG1 (d / dog :mod (s2 / small)))

# ::snt Two teachers sing and dance in Rome .
(a / and :op1 (s / sing-01 :ARG0 (p / person :quant 2 :ARG0-of (t / teach-01))) :op2 (d / dance-01 :ARG0 p)
   :location (c / city :name (n / name :op1 "Rome")))
"""
AWKWARD = ['Anna "Q" O\\Neil saw Dr. a/b (x :y) ~e.1 #2 .', ") (", ":ARG0 / \\", "<b> &amp; </b>", "b p2 n", "..."]

CONCEPTS = ["see-01", "see-02", "dog", "Dog", "and", "person", "small"]
ROLES = ["ARG0", "ARG1", "ARG0-of", "ARG1-of", "mod", "domain", "consist-of", "op1"]
CONSTANTS = [":polarity -", ":quant 2", ':quant "2"', ':op1 "Rome"', ':op1 "rome"', ":mod 7"]
TOLERANCE = 0.5


def starling(binary: str, *arguments: str | Path, text: str = "") -> str:
    return subprocess.run([binary, *arguments], input=text.encode(), stdout=subprocess.PIPE, check=True).stdout.decode()


def packages_read_every_graph(binary: str, folder: Path) -> str:
    """Whatever the words, each line gets a connected graph, and its pictures are well formed."""
    penman, amr = importlib.import_module("penman"), importlib.import_module("amr")
    (folder / "train.txt").write_text(TRAIN)
    starling(binary, "learn", "amr", folder / "train.txt", "--output", folder / "model", "--quiet")
    lines = [line for line in [*SENTENCES, *AWKWARD] if line.strip()]

    def interpret(*flags: str) -> list[str]:
        output = starling(binary, "interpret", "--model", folder / "model", *flags, text="\n".join(lines))
        blocks = output.strip().split("\n\n")
        assert len(blocks) == len(lines), (len(blocks), len(lines))
        return blocks

    for block in interpret():
        graph = penman.decode(block)
        assert all(instance.target for instance in graph.instances()), block
        penman.encode(graph)  # It refuses a graph that is not connected.
        assert len(amr.AMR.parse_AMR_line(block.replace("\n", " ")).nodes) == len(graph.instances()), block
    picture = starling(binary, "interpret", "--model", folder / "model", "--format", "svg", text="\n".join(lines))
    assert len(ElementTree.fromstring(picture).findall("{*}g")) == len(lines)
    if dot := shutil.which("dot"):
        subprocess.run(
            [dot, "-Tcanon"], input="\n".join(interpret("--format", "dot")).encode(), stdout=subprocess.PIPE, check=True
        )
    return f"{len(lines)} graphs"


def random_graph(shape: random.Random, noise: random.Random, rate: float) -> str:
    """The graph that `shape` draws, with this `rate` of its labels drawn again by `noise`."""

    def label(choices: list[str]) -> str:
        chosen = shape.choice(choices)
        return noise.choice(choices) if noise.random() < rate else chosen

    def node(name: str, depth: int) -> str:
        parts = [f"({name} / {label(CONCEPTS)}"]
        parts += [f":{label(ROLES)} {node(f'{name}{n}', depth + 1)}" for n in range(shape.randrange(4 - depth))]
        parts += [label(CONSTANTS)] * shape.randrange(2)
        if depth > 1 and shape.random() < 0.3:
            parts.append(f":{label(ROLES)} x")
        return " ".join(parts) + ")"

    return node("x", 0)


def smatch_agrees(binary: str, folder: Path) -> str:
    smatch = importlib.import_module("smatch")
    noise = random.Random(0)
    paths = [folder / "parsed.txt", folder / "gold.txt"]
    for path, rate in zip(paths, [0.4, 0.0], strict=True):
        path.write_text("\n\n".join(random_graph(random.Random(seed), noise, rate) for seed in range(300)))
    ours = json.loads(starling(binary, "eval", paths[1], "--parsed", paths[0], "--format", "json"))
    # The package is not seeded, and its five climbs miss some mappings; thirty miss almost none.
    for measure, climbs in [("smatch", 5), ("best_mapping", 30)]:
        vars(smatch)["iteration_num"] = climbs
        with paths[0].open() as parsed, paths[1].open() as gold:
            theirs = [100 * score for score in next(smatch.score_amr_pairs(parsed, gold))]
        for name, score in zip(["precision", "recall", "f1"], theirs, strict=True):
            assert abs(ours[measure][name] - score) < TOLERANCE, (measure, name, ours[measure][name], score)
    return f"F1 {ours['best_mapping']['f1']:.2f} here, {theirs[2]:.2f} by the package"


if __name__ == "__main__":
    for check in [smatch_agrees, packages_read_every_graph]:
        with tempfile.TemporaryDirectory() as temporary:
            print(f"ok      {check.__name__}: {check(sys.argv[1], Path(temporary))}")
