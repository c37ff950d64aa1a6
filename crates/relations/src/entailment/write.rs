//! The graph as a file of edges, as a CCG lexicon, and as a drawing.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::classes::Classes;
use super::{Graph, Label};
use crate::{Class, Predicate};

/// An edge loses its types only if it holds for this share of its source's entity pairs.
const MAJORITY: f32 = 0.5;

impl Graph {
    /// The edges that hold whatever the types, with their mean scores. A prover knows no types.
    fn untyped(&self) -> BTreeMap<(Predicate, Label, Predicate), f32> {
        let mut sums: BTreeMap<_, (f32, f32)> = BTreeMap::new();
        for (&(source, label, target), (score, _)) in
            self.edges.iter().filter(|((source, ..), _)| !source.is_reversed())
        {
            let sum = sums.entry((self.nodes.predicate(source), label, self.nodes.predicate(target))).or_default();
            let weight = self.nodes.weight(source);
            *sum = (sum.0 + weight, sum.1 + weight * score);
        }
        let general = sums.into_iter().filter(|((source, ..), (weight, _))| {
            *weight > 0.0
                && *weight >= MAJORITY * self.nodes.of(source).iter().map(|&node| self.nodes.weight(node)).sum::<f32>()
        });
        general.map(|(edge, (weight, score))| (edge, score / weight)).collect()
    }

    /// Writes the file of edges that `starling entail --events` reads, a paragraph for each source.
    pub fn write_edges(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "version 1")?;
        let mut previous = None;
        for ((source, label, target), score) in self.untyped() {
            if is_writable(&source) && is_writable(&target) {
                let gap = if previous.replace(source.clone()).as_ref() == Some(&source) { "" } else { "\n" };
                writeln!(out, "{gap}{source}  {label}  {target}  # {score:.2}")?;
            }
        }
        Ok(())
    }

    /// Writes the paper's lexical entries: a typed predicate means the conjunction of all the relations that it implies.
    pub fn write_lexicon(&self, out: &mut impl Write) -> io::Result<()> {
        let classes = Classes::new(&self.edges);
        let mut written = rustc_hash::FxHashSet::default();
        for (class, members) in classes.members.iter().enumerate() {
            let conjunct = |&(label, target): &(Label, usize)| {
                let relation = format!("rel{}", target + 1);
                match label {
                    Label::Entails => format!(" ∧ {relation}(x,y,e)"),
                    Label::Goal => format!(" ∧ ◇∃e′[goal(e,e′) ∧ {relation}(x,y,e′)]"),
                    _ => format!(" ∧ ∃e′[{relation}(x,y,e′) ∧ {label}(e′,e)]"),
                }
            };
            let implied: String = classes.edges[class].iter().map(conjunct).collect();
            for &member in members.iter().filter(|member| written.insert(member.place())) {
                let upright = if member.is_reversed() { member.mirror() } else { member };
                let (predicate, [first, second]) = (self.nodes.predicate(upright), self.nodes.type_labels(upright));
                let [one, other] = crate::ordered(["x", "y"], member.is_reversed());
                let (category, own) = (category(&predicate), class + 1);
                writeln!(
                    out,
                    "{predicate} ⊢ {category} : λ{other}:{second} λ{one}:{first} λe. rel{own}(x,y,e){implied}"
                )?;
            }
        }
        Ok(())
    }

    /// Writes the graph for Graphviz. Predicates that entail each other share a box, and implied edges are left out.
    pub fn write_dot(&self, out: &mut impl Write) -> io::Result<()> {
        let classes = Classes::new(&self.edges);
        let escaped = |text: String| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        writeln!(out, "digraph entailment {{\n  rankdir=BT;\n  node [shape=box, style=rounded];")?;
        for (class, members) in classes.members.iter().enumerate() {
            let heading = format!("rel{}: {}", class + 1, self.nodes.type_labels(members[0]).join(", "));
            let predicates = members.iter().map(|&member| self.nodes.predicate(member).to_string());
            let lines: Vec<String> = [heading].into_iter().chain(predicates).map(escaped).collect();
            writeln!(out, "  rel{} [label=\"{}\"];", class + 1, lines.join("\\n"))?;
        }
        for class in 0..classes.members.len() {
            for (label, target) in classes.essential(class) {
                let style =
                    if label == Label::Entails { String::new() } else { format!(" [label={label}, style=dashed]") };
                writeln!(out, "  rel{} -> rel{}{style};", class + 1, target + 1)?;
            }
        }
        writeln!(out, "}}")
    }
}

/// Whether the file of edges can spell a predicate: its punctuation cannot be part of a word there.
fn is_writable(predicate: &Predicate) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    let mut words = predicate.roles.iter().flat_map(|role| role.split(['.', '+'])).chain(predicate.words.split('+'));
    predicate.class != Class::Path && words.all(is_word)
}

/// The category of a word that takes a predicate's second argument and then its first.
fn category(predicate: &Predicate) -> String {
    let [first, second] = predicate.roles.each_ref().map(|role| match role.split('.').next().unwrap_or_default() {
        "agent" | "patient" | "recipient" | "be" | "object" => "NP".to_owned(),
        preposition => format!("PP[{preposition}]"),
    });
    match predicate.class {
        Class::Noun if first == "NP" => format!("N/{second}"),
        Class::Noun => format!("(N/{first})/{second}"),
        Class::Preposition => format!("(NP\\NP)/{second}"),
        _ if first == "NP" => format!("(S\\NP)/{second}"),
        _ => format!("((S\\NP)/{first})/{second}"),
    }
}
