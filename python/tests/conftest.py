"""Fixtures that the tests share."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

import pytest

from starling_ccg import Parser

# Ray reads these when it is imported. Left to itself it reports its usage, and finds its own address by opening a
# socket towards a public name server; told that there are no clusters of several machines, it takes the loopback one.
os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] = "0"
os.environ.pop("RAY_ADDRESS", None)


@pytest.fixture(scope="session")
def parser() -> Parser:
    return Parser("fast", device="cpu")


@pytest.fixture(scope="session")
def scripts() -> Path:
    """The folder in which the wheel installed its commands."""
    return Path(sys.executable).parent


@pytest.fixture(scope="session")
def starling(scripts: Path) -> Callable[..., str]:
    """Runs the wheel's `starling` command, and returns what it prints."""

    def run(*args: str | Path) -> str:
        return subprocess.run([scripts / "starling", *args], capture_output=True, check=True).stdout.decode()

    return run


@pytest.fixture(scope="session")
def prover() -> None:
    if shutil.which("eprover") is None:
        (pytest.fail if "CI" in os.environ else pytest.skip)("eprover is not installed")


@pytest.fixture(scope="module")
def cluster() -> Iterator[str]:
    """Starts and joins a Ray cluster of two one-core nodes on the loopback address, and gives its address."""
    # Ray's sockets go in here, and a socket's path must be short.
    with tempfile.TemporaryDirectory(prefix="ray") as folder, mock.patch.dict(os.environ, RAY_TMPDIR=folder):
        import ray
        import ray.data
        from ray._private.node import Node
        from ray.cluster_utils import Cluster

        node = {
            "node_ip_address": "127.0.0.1",
            "num_cpus": 1,
            "num_gpus": 0,
            # A node that finds a TPU asks a cloud's metadata server about it.
            "resources": {"TPU": 0},
            "include_dashboard": False,
            "include_log_monitor": False,
        }
        nodes = Cluster(enable_token_auth=False)
        try:
            # Even without a dashboard, Ray starts its server, which asks three clouds' metadata servers where it is.
            with mock.patch.object(Node, "start_api_server"):
                nodes.add_node(**node, no_monitor=True)
            nodes.add_node(**node)
            ray.init(nodes.address, log_to_driver=False)
            # Else one actor might finish a small run before the other has started.
            ray.data.DataContext.get_current().wait_for_min_actors_s = 300
            yield nodes.address
        finally:
            ray.shutdown()
            nodes.shutdown()
