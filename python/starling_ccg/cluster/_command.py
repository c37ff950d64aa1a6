"""`starling-cluster`: the command line of `parse_files`."""

from __future__ import annotations

import argparse
import logging
import sys
import time
from collections.abc import Sequence
from typing import get_args

from ray.exceptions import RayError

from .. import Error, __version__
from ._input import Kind
from ._output import Format
from ._run import CHUNK_SIZE, Device, parse_files

_EXAMPLES = """examples:
  starling-cluster /shared/crawl --output /shared/parsed --model fast
  starling-cluster s3://bucket/news --output s3://bucket/parsed --text-field body --format jsonl"""


def _arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="starling-cluster",
        description="Parse files on a Ray cluster, and write a row for each sentence.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        argument_default=argparse.SUPPRESS,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    add = parser.add_argument_group("input").add_argument
    add("sources", nargs="+", metavar="FILE", help="files, folders or URIs that every node can read")
    add("-i", "--input", choices=get_args(Kind), help="what they hold [default: by extension or content, else text]")
    add("--encoding", metavar="NAME", help="their encoding [default: detected]")
    add("--text-field", metavar="NAME", help="the field or column with the text; a.b looks inside a [default: text]")
    add("--id-field", metavar="NAME", help="the field or column that names a document [default: id, or file and line]")
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", required=True, metavar="FOLDER", help="a new or empty folder that every node can write")
    add("-f", "--format", choices=get_args(Format), help="what to write [default: parquet]")
    add = parser.add_argument_group("parser").add_argument
    add("-m", "--model", help="accurate, fast, balanced, or a model folder [default: accurate]")
    add("--device", choices=get_args(Device), help="auto uses a GPU on the nodes that have one [default: auto]")
    add("-n", "--nbest", type=int, metavar="K", help="give up to K ranked readings of each sentence")
    add("--max-length", type=int, metavar="N", help="parse a sentence with more tokens in pieces")
    add("--lexicon", metavar="FILE", help="the meanings of words: events, plain, or a file [default: events]")
    add("--tense", action="store_true", help="show tense and aspect in formulas")
    add("--min-confidence", type=float, metavar="P", help="leave out, and count, the sentences below this confidence")
    add = parser.add_argument_group("cluster").add_argument
    add("--address", help="the cluster's address, or local to start one here [default: the running cluster]")
    add("--actors", type=int, metavar="N", help="the size of the pool [default: as many as there are cores for]")
    add("--threads", type=int, metavar="N", help="the cores of each actor [default: up to 4]")
    add("--chunk-size", type=int, metavar="N", help=f"the characters in one task and one file [default: {CHUNK_SIZE}]")
    return parser


def main(args: Sequence[str]) -> int:
    """Run the command, and return its exit status."""
    parser = _arguments()
    options = vars(parser.parse_args(args))
    logging.basicConfig(format="starling-cluster: %(message)s")
    started = time.monotonic()
    try:
        summary = parse_files(**options)
    except (Error, OSError, RayError) as error:
        # Ray's messages carry the worker's traceback, whose last line is the cause.
        print(f"starling-cluster: {str(error).strip().splitlines()[-1]}", file=sys.stderr)
        return 1
    except ValueError as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        return 130
    print(
        f"{summary.sentences} sentences in {time.monotonic() - started:.0f} s: {summary.complete} complete, "
        f"{summary.fragments} in fragments, {summary.skipped} skipped; {summary.problems} unreadable records"
        + (f"; {summary.left_out} left out for low confidence" if summary.left_out else ""),
        file=sys.stderr,
    )
    return 1 if summary.problems else 0
