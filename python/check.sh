#!/usr/bin/env bash
# Checks the repository's Python, then builds the wheel, installs it and tests it. Arguments go to pytest.
#
#   STARLING_VENV     the virtual environment to make or reuse; by default, one in the user's cache
#   STARLING_PROFILE  the Cargo profile of the wheel; by default quick, which is hardly optimised
set -euo pipefail
cd "$(dirname "$0")/.."

venv=${STARLING_VENV:-${XDG_CACHE_HOME:-$HOME/.cache}/starling/venv-python}
[ -x "$venv/bin/python" ] || python3 -m venv "$venv"
. "$venv/bin/activate"
pip install --quiet --requirement python/requirements.txt

ruff check --no-cache .
ruff format --no-cache --check .
mypy

wheels=$(mktemp -d)
trap 'rm -rf "$wheels"' EXIT
maturin build --locked --manifest-path python/Cargo.toml --profile "${STARLING_PROFILE:-quick}" --out "$wheels"
pip install --quiet --no-deps --force-reinstall "$wheels"/*.whl

pytest python/tests "$@"
