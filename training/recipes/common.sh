# What the recipes share. Each takes `--data DIR` among its arguments.
#
#     $STARLING    a binary built with `--features train`; without it, one is built
#     $MODELS      another folder to write the models into
#     $CASES       the folder of test cases, if it is not DIR/cases
#     $UNCHECKED   if set, corpora that fail their checksums are used all the same
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
recipes=$root/training/recipes
models=${MODELS:-$root/models}

# Each step frees what the next allocates, so handing memory back to the system only costs time.
export MIMALLOC_PURGE_DELAY=-1

data=
previous=
for argument; do
    [ "$previous" != --data ] || data=$argument
    case $argument in --data=*) data=${argument#--data=} ;; esac
    previous=$argument
done
if [ ! -d "$data" ]; then
    echo "usage: $0 --data DIR [options], where DIR is the folder of corpora" >&2
    exit 2
fi

digest() {
    if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

# Stops unless these files of the data folder are the ones that the shipped models were made from.
check_corpora() {
    faults=
    for corpus; do
        if [ ! -f "$data/$corpus" ]; then
            echo "$data/$corpus: the corpus is missing" >&2
        elif ! grep -qxF "$(digest <"$data/$corpus")  $corpus" "$recipes/corpora.sha256"; then
            echo "$data/$corpus: its checksum is not the one in $recipes/corpora.sha256" >&2
        else
            continue
        fi
        faults=yes
    done
    if [ -n "$faults" ] && [ -z "${UNCHECKED:-}" ]; then
        echo "other corpora give another model; set UNCHECKED=1 to go on" >&2
        exit 1
    fi
}

check_treebank() {
    check_corpora ud/en_ewt-train.conllu ud/en_gum-train.conllu ccg/gmb-1.0.0.tar.xz ccg/pmb-4.0.0/en/train.conll \
        text/questions.txt.gz text/wikipedia-tokenized.txt.gz
}

# Runs a command with `--held-out=FILE` added for each evaluation set.
holding_out() {
    for set in $(cat "$recipes/held-out.txt"); do
        case $set in
        cases/*) set -- "$@" "--held-out=${CASES:-$data/cases}/${set#cases/}" ;;
        *) set -- "$@" "--held-out=$data/$set" ;;
        esac
    done
    "$@"
}

starling() {
    if [ -n "${STARLING:-}" ]; then
        command "$STARLING" "$@"
    else
        cargo run --release --manifest-path "$root/Cargo.toml" --features full -- "$@"
    fi
}

train() {
    holding_out starling train --overwrite "$@"
}
