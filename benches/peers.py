"""The peers, each given every advantage that keeps the comparison meaningful."""

import gc
import json
import math
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import depccg._parsing
import depccg.config
import depccg.parsing
import numpy
import onnxruntime
from depccg.cat import Category
from depccg.types import ScoringResult, Token
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

ENCODER = "Xenova/all-MiniLM-L6-v2"
# depccg's defaults, and the imperatives and interjections that Starling also accepts freely.
DEPCCG_ROOTS = ("S[dcl]", "S[wq]", "S[q]", "S[qem]", "NP", "S[b]\\NP", "S[intj]")


class Onnx:
    """MiniLM-L6 in int8 on ONNX Runtime. Only the encoder is timed: no subwords, no heads and no pruning."""

    def __init__(self, threads: int, sentences: list[str]) -> None:
        """Tries some ways of batching and of using the threads on `sentences`, and keeps the fastest."""
        tokenizer = Tokenizer.from_file(hf_hub_download(ENCODER, "tokenizer.json"))
        tokenizer.padding = tokenizer.truncation = None
        self.tokenizer = tokenizer.compile()
        path = hf_hub_download(ENCODER, "onnx/model_quantized.onnx")
        trials = []
        for inner in sorted({1, threads}):
            options = onnxruntime.SessionOptions()
            options.intra_op_num_threads = inner
            self.session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
            self.outer = threads // inner
            for self.budget in (128, 256, 512, 2048):
                seconds = min(self.seconds(sentences) for _ in range(2))
                trials.append((seconds, self.session, self.outer, self.budget))
        _, self.session, self.outer, self.budget = min(trials, key=lambda trial: trial[0])

    def __str__(self) -> str:
        return f"{onnxruntime.__version__}, batches of {self.budget} subwords, {self.outer} at a time"

    def batches(self, sentences: list[str]) -> list[dict[str, Any]]:
        groups: list[list[list[int]]] = [[]]
        for ids in sorted((list(self.tokenizer.encode(sentence).ids)[:512] for sentence in sentences), key=len):
            if groups[-1] and (len(groups[-1]) + 1) * len(ids) > self.budget:
                groups.append([])
            groups[-1].append(ids)
        padded = [numpy.array([ids + [0] * (len(group[-1]) - len(ids)) for ids in group]) for group in groups]
        return [
            {"input_ids": ids, "attention_mask": (ids != 0).astype(ids.dtype), "token_type_ids": ids * 0}
            for ids in padded
        ]

    def seconds(self, sentences: list[str]) -> float:
        batches = self.batches(sentences)
        with ThreadPoolExecutor(self.outer) as pool:
            start = time.perf_counter()
            for _ in pool.map(lambda batch: self.session.run(None, batch), batches):
                pass
            return time.perf_counter() - start


class Depccg:
    """depccg's C++ A* with the grammar in its wheel, on the scores of `starling tag --format supertags`."""

    def __init__(self, model: Path) -> None:
        settings = SimpleNamespace(disable_category_dictionary=True, disable_seen_rules=False)
        grammar = files("depccg.models") / "grammar_en.json"
        self.combine, self.unary, _, _ = depccg.config.read_params(grammar, settings)
        self.seen = {(str(left), str(right)) for left, right in self.combine.keywords["seen_rules"]}
        self.names: dict[int, tuple[Any, str]] = {}
        config = json.loads((model / "config.json").read_text(encoding="utf-8"))
        self.columns = {name: column for column, name in enumerate(config["categories"])}
        self.categories = [Category.parse(name) for name in self.columns]
        self.roots = [Category.parse(root) for root in DEPCCG_ROOTS]

    def binary(self, left: Any, right: Any) -> Any:
        """Its own rules, behind a quicker test of its seen rules. That only shortens the untimed first copy."""
        for category in (left, right):
            if id(category) not in self.names:
                # Holding the category keeps its id from being used again.
                self.names[id(category)] = category, str(category.clear_features("X", "nb"))
        return self.combine(left, right) if (self.names[id(left)][1], self.names[id(right)][1]) in self.seen else []

    def scores(self, line: str) -> tuple[list[Any], Any]:
        words = [word.split() for word in line.split("|")]
        tags = numpy.full((len(words), len(self.columns)), -numpy.inf, dtype=numpy.float32)
        for row, (_, _, _, *fields) in zip(tags, words, strict=True):
            for name, probability in zip(fields[::2], fields[1::2], strict=True):
                row[self.columns[name]] = math.log(max(float(probability), 1e-30))
        heads = numpy.zeros((len(words), len(words) + 1), dtype=numpy.float32)
        return [Token.of_word(word[0]) for word in words], ScoringResult(tags, heads)

    def seconds(self, lines: list[str], steps: int) -> dict[int, float]:
        """The warm time of each sentence that it can parse within `steps` items, by index.

        Every call starts with an empty rule cache, so one call gets two copies of the input and the second is timed.
        Its progress bar, from which it takes each sentence, is replaced with a clock.
        """
        tokens, scores = map(list, zip(*map(self.scores, lines), strict=True))
        times = []

        def clock(sentences: Iterable[Any], **_: Any) -> Iterator[Any]:
            for sentence in sentences:
                start = time.perf_counter()
                yield sentence
                times.append(time.perf_counter() - start)

        depccg._parsing.tqdm = clock
        grammar = self.categories, self.roots, self.binary, self.unary
        gc.disable()
        results = depccg.parsing.run(tokens * 2, scores * 2, *grammar, max_step=steps, max_chunk_size=math.inf)
        gc.enable()
        warm = enumerate(zip(results[len(lines) :], times[len(lines) :], strict=True))
        return {index: seconds for index, (readings, seconds) in warm if math.isfinite(readings[0].score)}
