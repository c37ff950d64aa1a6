//! Graphs, their notations, corpora, scores and answers.

mod corpora;
mod fuzz;
mod geoquery;
mod notations;
mod relations;
mod repairs;
mod sbn;
mod scores;

use starling_descog::graph::Graph;
use starling_descog::notation::Notation;

/// "Ada did not feed her parrot, but it sang."
const PARROT: &str = r#"b2 REF x1; b2 Name x1 "ada"; b2 female "n.02" x1; b1 REF t1; b1 time "n.08" t1; b1 TPR t1 "now"
    b1 NOT b3; b3 REF e1; b3 feed "v.02" e1; b3 Agent e1 x1; b3 Recipient e1 x2; b3 Time e1 t1
    b4 REF x2; b4 parrot "n.01" x2; b4 Owner x2 x1; b6 DRS b1; b6 DRS b5; b6 CONTRAST b1 b5
    b5 REF e2; b5 sing "v.01" e2; b5 Agent e2 x2"#;

/// Clauses that semicolons or line breaks keep apart.
fn drs(clauses: &str) -> Graph {
    Notation::Clauses.read(&clauses.replace(';', "\n")).unwrap()
}

fn query(text: &str) -> Graph {
    Notation::Prolog.read(text).unwrap()
}
