#!/bin/sh
# Rebuilds the `accurate` model: MiniLM-L6 fine-tuned on the whole open treebank.
#
#     training/recipes/accurate.sh --data DIR [further options of `starling train`]
. "$(dirname "$0")/common.sh"

train --name accurate --output "$models/accurate" --encoder sentence-transformers/all-MiniLM-L6-v2 \
    --epochs 10 --batch-tokens 1536 --learning-rate 3e-4 --dropout 0.1 "$@"
