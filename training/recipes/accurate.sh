#!/bin/sh
# Rebuilds the `accurate` model: MiniLM-L6 fine-tuned on the whole open treebank.
#
#     training/recipes/accurate.sh --data DIR [further options of `starling train`]
. "$(dirname "$0")/common.sh"

check_treebank
train --name accurate --output "$models/accurate" --encoder sentence-transformers/all-MiniLM-L6-v2 \
    --epochs 8 --batch-tokens 1280 --learning-rate 4e-4 --dropout 0.07 --evaluations 4 "$@"
