# What the recipes share. $STARLING names a binary built with `--features train`; without it, one is built.
# $MODELS names another folder to write the models into.
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
models=${MODELS:-$root/models}

# Each step frees what the next allocates, so handing memory back to the system only costs time.
export MIMALLOC_PURGE_DELAY=-1

train() {
    if [ -n "${STARLING:-}" ]; then
        "$STARLING" train --overwrite "$@"
    else
        cargo run --release --manifest-path "$root/Cargo.toml" --features full -- train --overwrite "$@"
    fi
}
