"""Parsing on a Ray cluster. This needs the extra `ray`; `docs/clusters.md` is its manual."""

from .._extras import require

require("ray.data", extra="ray")

from ._output import SCHEMA  # noqa: E402
from ._run import Summary, parse_files  # noqa: E402

__all__ = ["SCHEMA", "Summary", "parse_files"]
