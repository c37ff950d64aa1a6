#!/bin/sh
# Fits the confidence of both shipped models, and prints its reliability. Run it after either has been retrained.
#
#     training/recipes/confidence.sh --data DIR
#
# It is fitted on trees that no weights have learned from and that no score is measured on: ESLSpok, and the UD trees
# that training keeps as its dev set.
. "$(dirname "$0")/common.sh"

check_treebank
check_corpora ud/en_eslspok-train.conllu

unseen=$(mktemp)
trap 'rm -f "$unseen"' EXIT
holding_out cargo run --release --manifest-path "$root/Cargo.toml" -p starling-treebank --example development_trees \
    -- "$data" >"$unseen"

for model in accurate fast; do
    echo "$model"
    starling calibrate --model "$models/$model" --device cpu "$unseen" "$data/ud/en_eslspok-train.conllu" \
        --test "$data/ud/en_gum-dev.conllu" --test "$data/ud/en_ewt-dev.conllu" --nbest 5
done
