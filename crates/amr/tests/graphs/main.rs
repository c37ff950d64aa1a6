//! Graphs: their notation, their logical forms, their scores and their pictures.

mod drawing;
mod lambda;
mod penman;
mod smatch;

use rand::Rng;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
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

/// A graph with cycles and forward references, whose nodes are not in pre-order and whose constants look like
/// variables, Skolem IDs and markup.
fn random_graph(random: &mut StdRng) -> Graph {
    const CONCEPTS: [&str; 7] = ["i", "boy", "bar-01", "A", "R", "é", "7-up"];
    const ROLES: [&str; 6] = ["ARG0", "ARG1-of", "op1", "mod", "consist-of", "time"];
    const TEXTS: [&str; 8] = ["", "b", "a \"b\"", "\\", ") :x (", "\\u0041", "1\n2\u{2028}", "<&>#~/"];
    let mut graph = Graph::new(CONCEPTS.choose(random).unwrap());
    for _ in 0..random.random_range(0..25) {
        let [from, to] = [(); 2].map(|()| NodeId(random.random_range(0..graph.len())));
        let role = ROLES.choose(random).unwrap();
        match random.random_range(0..6) {
            0 => graph.add_reference(from, role, to),
            1 => graph.add_attribute(from, role, Value::Text((*TEXTS.choose(random).unwrap()).into())),
            2 => {
                graph.add_attribute(from, role, Value::Symbol(["-", "b", "i2", "2"][random.random_range(0..4)].into()))
            }
            _ => _ = graph.add_child(from, role, CONCEPTS.choose(random).unwrap()),
        }
    }
    graph
}
