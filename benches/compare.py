#!/usr/bin/env python3
"""Times Starling beside depccg and ONNX Runtime on the same sentences, and prints Markdown tables.

The first run installs the peers into a virtual environment. docs/performance.md describes the method.
"""

import argparse
import gzip
import os
import platform
import re
import subprocess
import sys
import tempfile
import venv
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from statistics import median

import plot
from binaries import ROOT, Starling

MODELS = ("accurate", "fast")
STAGES = ("tagger", "search", "whole")
PLOT = ROOT / "docs" / "images" / "speed-accuracy.svg"
THREADS = 2
ROUNDS = 3


def arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="CoNLL-U, or running text; either may be gzipped")
    parser.add_argument("--sentences", type=int, default=1500, help="how many to time, evenly spaced; 0 for all")
    # depccg's own limit is 10,000,000, but its time grows steeply. Leaving out its slowest favours it.
    parser.add_argument("--depccg-steps", type=int, default=2000, help="where depccg gives up on a sentence")
    parser.add_argument("--features", help="Cargo features; with `full`, Burn's CPU back end is timed too")
    parser.add_argument("--gold", type=Path, help="gold categories, for the plot of speed against accuracy")
    parser.add_argument("--plot", type=Path, default=PLOT, help="where the plot goes")
    parser.add_argument("--venv", type=Path, default=cache / "starling" / "peers", help="the virtual environment")
    return parser.parse_args()


def enter(environment: Path) -> None:
    """Starts this script again inside `environment`, having installed the peers there."""
    if Path(sys.prefix).resolve() == environment.resolve():
        return
    python = environment / "bin" / "python"
    if not python.exists():
        venv.create(environment, with_pip=True)
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*install, "--requirement", str(ROOT / "benches" / "requirements.txt")], check=True)
    subprocess.run([*install, "--no-deps", "depccg==3.0.0"], check=True)
    os.execv(python, [str(python), "-B", *sys.argv])


def read(starling: Starling, path: Path) -> list[str]:
    """The raw sentences of a file. Running text is split by Starling."""
    if ".conllu" in path.suffixes:
        text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
        return [line.removeprefix("# text = ") for line in text.split("\n") if line.startswith("# text = ")]
    return [" ".join(sentence.split()) for sentence in starling.sentences(path)]


def write(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def table(header: list[str], rows: Iterable[tuple[str, Iterable[float | None]]]) -> None:
    print(f"| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for name, values in rows:
        print(f"| {name} | {' | '.join('' if value is None else figure(value) for value in values)} |")
    print(flush=True)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return f"{named[1] if named else platform.machine()}, {os.cpu_count()} cores, {platform.system()}"


def footprint(starling: Starling, lines: Path) -> None:
    cold = [starling.cold_start(model) for model in MODELS]
    memory = [starling.megabytes(lines, model, THREADS) for model in MODELS]
    rows = [("One sentence from a cold start, s", cold), ("Peak memory over all the text, MB", memory)]
    table(["Footprint", *MODELS], rows)


def race(starling: Starling, sentences: list[str], depccg_steps: int, folder: Path) -> dict[str, float]:
    """Prints the rates and the ratios, and returns each model's rate from raw text to JSON."""
    import peers  # Only the virtual environment has what it imports.

    lines = write(folder / "sample.txt", sentences)
    tag = ["tag", lines, "--input", "lines", "--device", "cpu", "--format", "supertags"]
    scores = starling.run(*tag).rstrip("\n").split("\n")
    depccg_times = peers.Depccg(ROOT / "models" / "accurate").seconds(scores, depccg_steps)
    if not depccg_times:
        sys.exit("depccg parses none of the sentences")
    common = [sentences[index] for index in depccg_times]
    common_lines = write(folder / "common.txt", common)
    common_scores = write(folder / "common.supertags", (scores[index] for index in depccg_times))
    onnx = peers.Onnx(THREADS, sentences[:: max(1, len(sentences) // 150)])

    runs: dict[str, list[float]] = defaultdict(list)
    for _ in range(ROUNDS):
        runs["onnx"].append(len(sentences) / onnx.seconds(sentences))
        for model in MODELS:
            for threads in (THREADS, 1):
                for stage, rate in starling.rates(lines, model, threads, *STAGES).items():
                    runs[f"{model} {stage} {threads}"].append(rate)
        runs["common onnx"].append(len(common) / onnx.seconds(common))
        runs["common fast"].append(starling.rates(common_lines, "fast", THREADS, "whole")["whole"])
        runs["common search"].extend(starling.internals(common_scores, "supertags", "--model", "accurate").values())
    rates = {name: median(values) for name, values in runs.items()}

    print(f"{len(sentences):,} sentences, of which depccg parses {len(common):,} within {depccg_steps:,} steps.")
    print(f"ONNX Runtime {onnx}.\n")
    columns = [(model, threads) for model in MODELS for threads in (1, THREADS)]
    header = ["Sentences a second", *(f"{model}, {threads} thread{'s' * (threads > 1)}" for model, threads in columns)]
    table(header, ((stage, [rates[f"{model} {stage} {threads}"] for model, threads in columns]) for stage in STAGES))

    depccg = len(common) / sum(depccg_times.values())
    # depccg is credited with perfect scaling over the threads.
    both = 1 / (1 / rates["common onnx"] + 1 / (THREADS * depccg))
    pairs = {
        "Search against depccg's, one thread": (rates["common search"], depccg),
        "`accurate` tagging against ONNX Runtime, two threads": (rates[f"accurate tagger {THREADS}"], rates["onnx"]),
        "`fast`, text to JSON, against ONNX Runtime plus depccg, two threads": (rates["common fast"], both),
    }
    whole = {model: rates[f"{model} whole {THREADS}"] for model in MODELS}
    pairs |= {f"Two threads against one, `{model}`": (whole[model], rates[f"{model} whole 1"]) for model in MODELS}
    rows = ((name, [ours, theirs, ours / theirs]) for name, (ours, theirs) in pairs.items())
    table(["Comparison", "Sentences a second", "Against", "Ratio"], rows)
    return whole


def internals(starling: Starling, lines: Path) -> None:
    for part in ("kernels", "ablations", "lengths"):
        figures = starling.internals(lines, part)
        names = dict.fromkeys(name.split(": ", 1)[1] for name in figures)
        rows = ((name, [figures.get(f"{model}: {name}") for model in MODELS]) for name in names)
        table([part.capitalize(), *MODELS], rows)


def main() -> None:
    args = arguments()
    for path in [*args.files, *filter(None, [args.gold])]:
        if not path.is_file():
            sys.exit(f"{path} is not a file")
    enter(args.venv)
    starling = Starling(args.features)
    everything = [sentence for path in args.files for sentence in read(starling, path) if sentence.strip()]
    if not everything:
        sys.exit("the input holds no sentence")
    count = min(args.sentences, len(everything)) if args.sentences > 0 else len(everything)
    sentences = [everything[index * len(everything) // count] for index in range(count)]
    print(f"Measured on {machine()}.\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        footprint(starling, write(folder / "everything.txt", everything))
        speeds = race(starling, sentences, args.depccg_steps, folder)
        internals(starling, write(folder / "sample.txt", sentences))
    if args.gold:
        points = {model: (speeds[model], starling.accuracy(args.gold, model)) for model in MODELS}
        table(["Plotted", "Sentences a second", f"Categories right in {args.gold.name}, %"], points.items())
        titles = "Sentences a second, text to JSON, two threads", f"Categories right in {args.gold.name}, %"
        args.plot.write_text(plot.draw(points, *titles), encoding="utf-8")
        print(f"![Speed against accuracy]({os.path.relpath(args.plot, ROOT / 'docs')})")


if __name__ == "__main__":
    main()
