//! Graphs: their notation, their logical forms, their scores and their pictures.

mod drawing;
mod lambda;
mod penman;
mod smatch;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use starling_amr::graph::{Graph, NodeId, Value};

/// Figure 1 of Artzi, Lee and Zettlemoyer (2015).
const DENIAL: &str = r#"(d / deny-01
      :ARG0 (p / person
            :ARG0-of (h / have-org-role-91
                  :ARG1 (c / city
                        :name (n / name
                              :op1 "Pyongyang"))
                  :ARG2 (o / official)))
      :ARG1 (i / involve-01
            :ARG1 p))"#;

fn graph(text: &str) -> Graph {
    text.parse().unwrap()
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() }
}

/// Graphs with cycles and forward references, whose nodes are not in pre-order and whose constants look like
/// variables, Skolem IDs and markup.
fn graphs() -> impl Strategy<Value = Graph> {
    const CONCEPTS: [&str; 7] = ["i", "boy", "bar-01", "A", "R", "é", "7-up"];
    const ROLES: [&str; 6] = ["ARG0", "ARG1-of", "op1", "mod", "consist-of", "time"];
    const TEXTS: [&str; 8] = ["", "b", "a \"b\"", "\\", ") :x (", "\\u0041", "1\n2\u{2028}", "<&>#~/"];
    const SYMBOLS: [&str; 4] = ["-", "b", "i2", "2"];
    let edge = (0..6, any::<[Index; 2]>(), select(ROLES.to_vec()));
    (select(CONCEPTS.to_vec()), proptest::collection::vec(edge, 0..25)).prop_map(|(top, edges)| {
        let mut graph = Graph::new(top);
        for (kind, [from, to], role) in edges {
            let from = NodeId(from.index(graph.len()));
            match kind {
                0 => graph.add_reference(from, role, NodeId(to.index(graph.len()))),
                1 => graph.add_attribute(from, role, Value::Text((*to.get(&TEXTS)).into())),
                2 => graph.add_attribute(from, role, Value::Symbol((*to.get(&SYMBOLS)).into())),
                _ => _ = graph.add_child(from, role, CONCEPTS[to.index(CONCEPTS.len())]),
            }
        }
        graph
    })
}
