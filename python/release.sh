#!/usr/bin/env bash
# Builds the wheel to publish: optimised, stripped and with the GPU path. Arguments go to `maturin build`.
set -euo pipefail
exec maturin build --locked --release --strip --features wheel,gpu --manifest-path "$(dirname "$0")/Cargo.toml" "$@"
