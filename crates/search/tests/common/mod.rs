//! A small fixed grammar, so that these tests do not move with the English one.

use starling_grammar::{Grammar, Inventory};
use starling_search::{Options, Searcher};

pub fn grammar() -> Grammar {
    serde_json::from_str(
        r#"{
        "binary_rules": ["fa", "ba", "fc", "bx", "gfc", "gbx", "conj", "lp", "rp"],
        "unary_rules": [
            {"from": "N", "to": "NP"},
            {"from": "S[pss]\\NP", "to": "NP\\NP", "score": -0.2},
            {"from": "S[dcl]/NP", "to": "NP\\NP", "score": -0.1},
            {"from": "NP", "to": "S[X]/(S[X]\\NP)", "score": -0.05}],
        "comma_rules": [{"left": "NP", "right": ",", "to": "S/S", "score": -1}],
        "roots": [{"category": "S[dcl]"}, {"category": "NP", "score": -0.5}]}"#,
    )
    .unwrap()
}

pub fn searcher(options: Options) -> Searcher {
    Searcher::new(grammar(), Inventory::default(), options)
}
