"""What the wheel holds beside the API: the command, the types and the manual's examples."""

import importlib.metadata
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

import starling_ccg


def test_one_wheel_serves_every_python_and_ships_its_types() -> None:
    distribution = importlib.metadata.distribution("starling-ccg")
    assert "Tag: cp310-abi3-" in (distribution.read_text("WHEEL") or "")
    assert {"starling_ccg/py.typed", "starling_ccg/_native.pyi"} <= set(map(str, distribution.files or ()))
    assert distribution.version == starling_ccg.__version__


def test_the_stubs_match_the_extension(tmp_path: Path) -> None:
    (tmp_path / "mypy.ini").write_text("[mypy]\nignore_missing_imports = True\n[mypy-ray.*]\nfollow_imports = skip\n")
    command = [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", "mypy.ini", "starling_ccg._native"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_parsing_imports_no_other_package() -> None:
    script = "import sys, starling_ccg; starling_ccg.Parser('fast').parse('Hi.'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-I", "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "nltk", "ray", "pyarrow"} & set(modules.split())


def test_the_command_has_the_package_s_version(starling: Callable[..., str]) -> None:
    assert starling("--version") == f"starling {starling_ccg.__version__}\n"


@pytest.mark.parametrize(("args", "status"), [(["parse", "--no-such-flag"], 2), (["parse", "no-such-file"], 1)])
def test_the_command_s_failures_keep_their_status(scripts: Path, args: list[str], status: int) -> None:
    result = subprocess.run([scripts / "starling", *args], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (status, "")
    assert args[1] in result.stderr
    assert "Traceback" not in result.stderr


def test_the_command_answers_over_a_pipe_and_dies_of_ctrl_c(scripts: Path) -> None:
    with subprocess.Popen(
        [scripts / "starling", "parse", "--model", "fast", "--input", "lines", "--format", "json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # A shell that runs the tests in the background makes them ignore the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert child.stdin is not None
        assert child.stdout is not None
        child.stdin.write(b"Dogs bark.\n")
        child.stdin.flush()
        assert b'"text":"Dogs bark."' in child.stdout.readline()
        child.send_signal(signal.SIGINT)
        assert child.wait(120) == -signal.SIGINT


@pytest.mark.usefixtures("prover")
@pytest.mark.parametrize("page", ["../../docs/python.md", "../README.md"])
def test_the_manual_s_examples_run(page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    examples = re.findall(r"```python\n(.*?)```", (Path(__file__).parent / page).read_text("utf-8"), re.DOTALL)
    assert examples
    monkeypatch.chdir(tmp_path)
    Path("sentences.txt").write_text("Dogs bark.\nCats purr.\n")
    exec("\n".join(examples), {})
