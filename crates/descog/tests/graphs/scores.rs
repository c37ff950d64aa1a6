use starling_descog::graph::Graph;
use starling_descog::score::{Counts, Effort, Omega, clauses, is_same, matched_nodes};

use crate::{PARROT, drs};

fn triple(counts: Counts) -> [usize; 3] {
    [counts.matched, counts.predicted, counts.gold]
}

#[test]
fn a_graph_matches_itself_under_any_names_and_order() {
    let renamed = PARROT.replace("x1", "x9").replace("b1", "b7").replace(';', "\n");
    let other = drs(&renamed.lines().rev().collect::<Vec<_>>().join("\n"));
    assert!(is_same(&other, &drs(PARROT)));
    // Two DRS clauses count, and the five REF clauses do not.
    assert_eq!(triple(clauses(&other, &drs(PARROT), &Effort::default())), [16; 3]);
    assert_eq!(triple(Omega::of(&other, &drs(PARROT), &Effort::default()).counts), [28; 3]);
}

#[test]
fn a_clause_needs_its_sense_its_constant_and_its_box() {
    for (from, to, lost) in
        [("v.02", "v.01", 1), ("\"ada\"", "\"eve\"", 1), ("b3 Time", "b5 Owner", 1), ("b4 parrot", "b5 parrot", 1)]
    {
        let counts = clauses(&drs(&PARROT.replace(from, to)), &drs(PARROT), &Effort::default());
        assert_eq!(triple(counts), [16 - lost, 16, 16], "{to}");
    }
    assert_eq!(triple(clauses(&Graph::default(), &drs(PARROT), &Effort::default())), [0, 0, 16]);
}

#[test]
fn omega_counts_a_node_and_then_its_place() {
    let gold = drs("b1 REF x1; b1 neuter x1; b1 NOT b2; b2 clear x1; b2 bright x1");
    let score = |clauses| {
        let omega = Omega::of(&drs(clauses), &gold, &Effort::default());
        [omega.counts, omega.nested_only].map(triple)
    };
    assert_eq!(score("b1 REF x1; b1 neuter x1; b1 NOT b2; b2 clear x1; b1 bright x1"), [[7, 8, 8], [5, 5, 6]]);
    // The two predicates share a box, as in the gold, but its operator is wrong.
    assert_eq!(score("b1 REF x1; b1 neuter x1; b1 POS b2; b2 clear x1; b2 bright x1"), [[4, 8, 8], [3, 6, 6]]);
    // A predicate of the wrong referent earns nothing.
    let split = "b1 REF x1; b1 neuter x1; b1 NOT b2; b2 clear x1; b2 REF x2; b2 bright x2";
    assert_eq!(score(split), [[6, 8, 8], [4, 6, 6]]);
    assert_eq!(matched_nodes(&drs(split), &gold, &Effort::default()), [(0, 0), (1, 1), (2, 2)]);
}
