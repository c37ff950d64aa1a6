"""Builds Starling and runs its two benchmark programs."""

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


def build(targets: list[str]) -> dict[str, str]:
    """Builds Cargo targets for release, and gives each program's path by its name."""
    command = ["cargo", "build", "--release", *targets, "--message-format", "json-render-diagnostics"]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [message for message in map(json.loads, messages.splitlines()) if message.get("executable")]
    return {message["target"]["name"]: message["executable"] for message in built}


class Starling:
    """The release builds of `starling` and of benches/internals."""

    def __init__(self, features: str | None) -> None:
        selection = ["--workspace", "--features", features] if features else []
        self.paths = build(["--bin", "starling", "--bench", "internals", *selection])

    def command(self, program: str, *arguments: object) -> list[str]:
        return [self.paths[program], *map(str, arguments)]

    def run(self, *arguments: object, program: str = "starling") -> str:
        result = subprocess.run(self.command(program, *arguments), capture_output=True, encoding="utf-8", check=False)
        if result.returncode != 0:
            sys.exit(f"{program} failed: {result.stderr.strip()}")
        return result.stdout

    def sentences(self, text: Path) -> list[str]:
        records = self.run("tag", text, "--model", "fast", "--device", "cpu", "--format", "json")
        return [json.loads(record)["text"] for record in records.split("\n") if record]

    def rates(self, lines: Path, model: str, threads: int, *stages: str) -> dict[str, float]:
        """Sentences a second in each stage, over warm passes of the whole file."""
        flags = ["--input", "lines", "--all", "--seconds", 0.3, "--device", "cpu", "--format", "json"]
        flags += ["--model", model, "--threads", threads, *(f"--stage={stage}" for stage in stages)]
        run: dict[str, Any] = json.loads(self.run("bench", lines, *flags))["runs"][0]
        return {rate["stage"]: rate["sentences_per_second"] for rate in run["stages"]}

    def internals(self, lines: Path, *arguments: str) -> dict[str, float]:
        output = self.run("--bench", "--input", lines, *arguments, program="internals")
        return {name: float(value) for name, value in (line.split("\t") for line in output.splitlines())}

    def cold_start(self, model: str) -> float:
        """The median seconds of a process that parses one short sentence."""
        times = []
        for _ in range(11):
            start = time.perf_counter()
            self.run("parse", "--model", model, "--text", "A spokesman lied.")
            times.append(time.perf_counter() - start)
        return statistics.median(times)

    def megabytes(self, lines: Path, model: str, threads: int) -> float:
        """The peak resident memory of parsing a file. A child starts from its parent's peak, so call this early."""
        flags = ["--input", "lines", "--format", "json", "--device", "cpu", "--model", model, "--threads", threads]
        command = self.command("starling", "parse", lines, *flags)
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
            _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit("starling parse failed")
        return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6

    def accuracy(self, gold: Path, model: str) -> float:
        scores = json.loads(self.run("eval", gold, "--model", model, "--device", "cpu", "--format", "json"))
        return float(scores["categories"]["percent"])
