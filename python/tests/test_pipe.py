"""Streaming, threads and signals. A time limit here only turns a hang into a failure."""

import itertools
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pytest

from starling_ccg import Parser

TEXTS = [f"The farmer sold {count} cows. He was glad." if count % 7 else "" for count in range(200)]
PATIENCE = 120


def test_each_text_gets_what_parse_gives_it_in_order(parser: Parser) -> None:
    assert list(parser.pipe(iter(TEXTS))) == [parser.parse(text) for text in TEXTS]
    assert list(parser.tag_pipe(TEXTS[:20])) == [parser.tag(text) for text in TEXTS[:20]]
    assert list(parser.pipe([])) == []


def test_ids_reach_the_documents_and_their_records(parser: Parser) -> None:
    first, second = parser.pipe([("a", "It rained. Dogs bark."), (7, "Cats purr.")])
    assert (first.id, second.id) == ("a", 7)
    assert '"document":"a","offset":11' in first[1].format("json")
    assert '"document":7,"offset":0' in second.format("json")


def test_endless_input_is_read_on_this_thread_and_only_so_far_ahead(parser: Parser) -> None:
    readers: list[int] = []

    def endless() -> Iterator[str]:
        while True:
            readers.append(threading.get_ident())
            yield "Dogs bark." + " " * 100_000

    for done, _ in enumerate(itertools.islice(parser.pipe(endless()), 100)):
        assert len(readers) - done <= 21
    assert set(readers) == {threading.get_ident()}


def test_an_error_in_the_input_comes_after_the_results_before_it(parser: Parser) -> None:
    def failing() -> Iterator[str]:
        yield from TEXTS[:10]
        raise OSError("the disk is gone")

    results = parser.pipe(failing())
    assert [document.text for document in itertools.islice(results, 10)] == TEXTS[:10]
    with pytest.raises(OSError, match="the disk is gone"):
        next(results)


@pytest.mark.parametrize(
    ("texts", "message"), [("Dogs bark.", "not one string"), ([None], "not NoneType"), ([(1.5, "Hi.")], "id must be")]
)
def test_bad_items_are_named(parser: Parser, texts: Any, message: str) -> None:
    with pytest.raises(TypeError, match=message):
        list(parser.pipe(texts))


def test_threads_and_interleaved_pipes_share_a_parser(parser: Parser) -> None:
    expected = list(parser.pipe(TEXTS))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser.parse, TEXTS)) == expected
    nested = parser.pipe(document.text for document in parser.pipe(TEXTS))
    assert list(nested) == expected


def test_the_gil_is_released(parser: Parser) -> None:
    go, ran = threading.Event(), threading.Event()

    def run() -> None:
        go.wait()
        ran.set()

    other = threading.Thread(target=run)
    interval = sys.getswitchinterval()
    # Now the other thread runs only if this one gives the GIL up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        parser.parse(" ".join(TEXTS))
        assert ran.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()


def python(script: str) -> "subprocess.Popen[str]":
    prelude = "import itertools, os, signal, time, starling_ccg; parser = starling_ccg.Parser('fast')\n"
    prelude += "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    return subprocess.Popen([sys.executable, "-I", "-c", prelude + script], stdout=subprocess.PIPE, text=True)


@pytest.mark.parametrize(
    "work", ["parser.parse('The dog barked at it. ' * 5_000_000)", "all(parser.pipe(itertools.repeat('Dogs bark.')))"]
)
def test_ctrl_c_interrupts_and_leaves_the_parser_usable(work: str) -> None:
    script = f"""
signal.signal(signal.SIGALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
signal.setitimer(signal.ITIMER_REAL, 0.5)
try:
    {work}
except KeyboardInterrupt:
    print(parser.parse('Cats purr.')[0])
"""
    with python(script) as child:
        try:
            assert child.communicate(timeout=PATIENCE)[0] == "Cats purr.\n"
        finally:
            child.send_signal(signal.SIGKILL)


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_an_abandoned_pipe_stops_its_threads_and_never_holds_up_the_exit() -> None:
    script = """
results = parser.pipe(itertools.repeat('Dogs bark.'))
next(results)
assert len(os.listdir('/proc/self/task')) > 1
del results
while len(os.listdir('/proc/self/task')) > 1:
    time.sleep(0.05)
kept = parser.pipe(itertools.repeat('Dogs bark.'))
next(kept)
"""
    with python(script) as child:
        try:
            assert child.wait(PATIENCE) == 0
        finally:
            child.kill()
