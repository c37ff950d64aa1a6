use starling_amr::graph::NodeId;
use starling_amr::smatch::{Counts, Effort, Measure, correspond, smatch};

use crate::graph;

#[test]
fn inverse_roles_case_and_quotes_do_not_matter_but_the_top_does() {
    let one = graph(r#"(s / sing-01 :ARG0 (b / boy :mod (t / tall) :quant "2"))"#);
    let other = graph("(t / Tall :domain (b / boy :quant 2 :ARG0-of (s / sing-01)))");
    assert_eq!(smatch(&one, &other), Counts { matched: 6, predicted: 7, gold: 7 });
    assert_eq!(correspond(&one, &other, &Effort::QUICK).1, [2, 1, 0].map(|node| Some(NodeId(node))));
}

#[test]
fn each_measure_sees_its_own_errors() {
    let gold = r#"(w / want-01 :polarity - :ARG0 (p / person :name (n / name :op1 "Al")) :ARG1 (g / go-02 :ARG0 p))"#;
    let predicted = r#"(w / want-01 :polarity - :ARG0 (p / city :name (n / name :op1 "Al")) :ARG1 (g / go-01))"#;
    for (measure, expected) in [
        (Measure::Smatch, (8, 10, 11)),
        (Measure::BestMapping, (8, 10, 11)),
        (Measure::WithoutSenses, (9, 10, 11)),
        (Measure::Concepts, (2, 4, 4)),
        (Measure::Names, (0, 1, 1)),
        (Measure::Negations, (1, 1, 1)),
        (Measure::Relations, (0, 3, 4)),
        (Measure::Reentrancies, (0, 0, 2)),
    ] {
        let counts = measure.counts(Some(&graph(predicted)), Some(&graph(gold)));
        assert_eq!((counts.matched, counts.predicted, counts.gold), expected, "{measure:?}");
    }
}

#[test]
fn a_missing_graph_costs_recall() {
    assert_eq!(Measure::Smatch.counts(None, Some(&graph("(c / cat)"))), Counts { matched: 0, predicted: 0, gold: 2 });
}
