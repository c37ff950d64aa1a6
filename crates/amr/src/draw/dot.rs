//! Graphviz's DOT.

use super::label::{printable, shown};
use crate::graph::{Graph, Target};
use crate::penman::variables;

/// A `digraph` of `graph` under `caption`. Re-entrancies are dashed.
pub fn dot(caption: &str, graph: &Graph) -> String {
    let mut text = format!("digraph amr {{\n  label={};\n  labelloc=t;\n", quoted(caption));
    text += "  fontname=Helvetica;\n  node [fontname=Helvetica, shape=box, style=rounded];\n";
    text += "  edge [fontname=Helvetica, fontsize=11];\n";
    for (node, variable) in graph.nodes().zip(variables(graph)) {
        let from = node.0;
        text += &format!("  n{from} [label={}];\n", quoted(&format!("{variable} / {}", graph.concept(node))));
        for (index, edge) in graph.edges(node).iter().enumerate() {
            let role = quoted(&format!(":{}", edge.role));
            text += &match &edge.target {
                Target::Child(to) => format!("  n{from} -> n{} [label={role}];\n", to.0),
                Target::Reference(to) => format!("  n{from} -> n{} [label={role}, style=dashed];\n", to.0),
                Target::Value(value) => {
                    let (leaf, label) = (format!("n{from}_{index}"), quoted(&shown(value)));
                    format!("  {leaf} [label={label}, shape=plaintext];\n  n{from} -> {leaf} [label={role}];\n")
                }
            };
        }
    }
    text + "}\n"
}

fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in printable(text) {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            // Graphviz expands HTML entities even in plain labels.
            '&' => quoted += "&amp;",
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
