#!/bin/sh
# Rebuilds the `fast` model: `accurate` distilled over the open treebank and the unlabelled text.
#
#     training/recipes/fast.sh --data DIR [further options of `starling train`]
. "$(dirname "$0")/common.sh"

check_treebank
check_corpora text/news.txt.gz text/tatoeba.txt.gz
train --name fast --output "$models/fast" --teacher "$models/accurate" --layers 3 --width 128 --feed-forward 768 \
    --epochs 12 --batch-tokens 3072 --learning-rate 3e-3 --evaluations 4 "$@"
