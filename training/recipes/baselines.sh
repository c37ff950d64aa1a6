#!/bin/sh
# Trains and scores two models that do not ship: the window tagger of Lewis and Steedman (2014), and a German tagger.
#
#     training/recipes/baselines.sh --data DIR [further options of `starling train`]
. "$(dirname "$0")/common.sh"

if [ "$1" != --data ]; then
    echo "usage: $0 --data DIR [options]" >&2
    exit 2
fi
shift 2
models=${MODELS:-$root/target/baselines}

check_treebank
check_corpora ccg/pmb-4.0.0/de/train.conll
train --output "$models/window" --window --data "$data" --epochs 6 --batch-tokens 2048 --evaluations 3 "$@"

german=$data/ccg/pmb-4.0.0/de
train --output "$models/german" --encoder sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2 \
    --language de "$german/train.conll" --test "$german/dev.conll" --epochs 10 --batch-tokens 384 --evaluations 2 "$@"
