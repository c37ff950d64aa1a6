//! The λ-terms of a derivation: each entry's, the combinators', and their β-reduction to a logical form.

use std::fmt::Write;

use starling_grammar::Category;
use starling_logic::{Hint, Term};

use super::factor_graph::{Edge, Value};
use super::features::Features;
use super::grammar::{Attachment, CandidateId, Item, Step, Tree};
use crate::graph::{self, Graph, Target, is_inverse};
use crate::lambda::{self, REL, REL_OF, SKOLEM, and, instance, relation, skolem};
use crate::lexicon::{Fragment, Label, Relation, Slot, Template};

/// Enough for any derivation that the chart holds: reduction is linear in its size.
const REDUCTION_STEPS: usize = 1 << 20;
/// Until the Skolem terms are numbered, an entry's concept and the references to it carry this and its number.
const TAG: char = '\u{1}';

fn abstracted(hints: impl DoubleEndedIterator<Item = char>, body: Term) -> Term {
    hints.rev().fold(body, |body, hint| Term::Lambda(Hint(hint), Box::new(body)))
}

/// Generalised composition of closed terms: `λy₁..yₙ. outer(inner y₁ .. yₙ)`. Degree 0 is application.
fn compose(outer: Term, inner: Term, degree: usize) -> Term {
    let applied = (0..degree as u32).rev().fold(inner, |term, index| term.apply(Term::Variable(index)));
    abstracted(std::iter::repeat_n('y', degree), outer.apply(applied))
}

fn reference(entry: CandidateId) -> Term {
    Term::Constant(lambda::REFERENCE.into()).apply(Term::Constant(format!("{TAG}{entry}").as_str().into()))
}

/// A derivation with the mapping that the factor graph chose.
pub struct Derivation<'a> {
    features: Features<'a>,
    tree: &'a Tree,
    /// The edges of both kinds, with their operands numbered.
    relations: Vec<Edge>,
    references: Vec<Edge>,
    antecedents: Vec<(CandidateId, CandidateId)>,
}

/// Whether a term has its placeholders still.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Underspecified,
    Resolved,
}

impl<'a> Derivation<'a> {
    pub fn new<'v>(features: Features<'a>, tree: &'a Tree, values: impl Iterator<Item = &'v Value>) -> Self {
        let mut this =
            Derivation { features, tree, relations: Vec::new(), references: Vec::new(), antecedents: Vec::new() };
        let mut edges: Vec<Edge> = Vec::new();
        for value in values {
            let (edge, is_reference) = match value {
                Value::Relation(edge) => (edge, false),
                Value::Reference(edge) => (edge, true),
                Value::Antecedent { mention, antecedent } => {
                    this.antecedents.push((*mention, this.entity(*antecedent)));
                    continue;
                }
                Value::Unresolved => continue,
            };
            let [head, dependent] = [edge.head, edge.dependent].map(|entry| this.entity(entry));
            let is_known =
                |old: &Edge| old.head == head && old.role == edge.role && this.entity(old.dependent) == dependent;
            if is_reference && (head != edge.head || head == dependent || edges.iter().any(is_known)) {
                continue;
            }
            let mut numbered = edge.clone();
            if edge.role.is_counted() {
                let own = &features.fragment(head).host(edge.role.inner).children;
                let earlier = own.iter().filter(|(role, _)| role.starts_with(&edge.role.name)).count()
                    + edges.iter().filter(|old| old.head == head && old.role == edge.role).count();
                numbered.role.name += &(earlier + 1).to_string();
            }
            edges.push(edge.clone());
            if is_reference { &mut this.references } else { &mut this.relations }.push(numbered);
        }
        this
    }

    /// The entry whose Skolem term `entry` stands for.
    fn entity(&self, entry: CandidateId) -> CandidateId {
        self.antecedents.iter().find(|(mention, _)| *mention == entry).map_or(entry, |(_, antecedent)| *antecedent)
    }

    fn role(&self, dependent: CandidateId, slot: Option<Slot>, stage: Stage) -> &str {
        let role = self.relations.iter().find(|edge| edge.dependent == dependent).map_or(REL, |edge| &edge.role.name);
        match (stage, slot.map(|slot| slot.relation)) {
            (Stage::Resolved, _) | (_, Some(Relation::Arg0 | Relation::Arg1)) => role,
            _ if is_inverse(role) => REL_OF,
            _ => REL,
        }
    }

    fn template(&self, template: u16) -> &'a Template {
        &self.features.inventory.templates[usize::from(template)]
    }

    /// `λa₁..λaₙ.λx. concept(x) ∧ …`, for a template of n slots.
    fn entry(&self, entry: CandidateId, template: &Template, stage: Stage) -> Term {
        let fragment = self.features.fragment(entry);
        if fragment.is_value() {
            return value(&fragment.label);
        }
        // The steps that fill the slots, in the order in which they are taken.
        let mut arguments: Vec<Attachment> = (self.tree.nodes())
            .filter_map(|node| if let Step::Attach(it, _) = node.step { Some(it) } else { None })
            .filter(|attachment| attachment.head == entry && attachment.slot.is_some())
            .collect();
        arguments.reverse();
        let extras = |node: &Fragment, depth: u32| {
            let is_host = |inner: bool| std::ptr::eq(fragment.host(inner), node);
            let mut slots: Vec<_> = (0..arguments.len() as u32).rev().zip(&arguments).collect();
            slots.sort_by_key(|(_, it)| self.role(it.dependent, it.slot, Stage::Resolved));
            let slots = slots.into_iter().filter(|(_, it)| it.slot.is_some_and(|slot| is_host(slot.inner))).map(
                |(index, it)| {
                    relation(
                        self.role(it.dependent, it.slot, stage),
                        Term::Variable(0),
                        Term::Variable(depth + 1 + index),
                    )
                },
            );
            let references = self.references.iter().filter(|edge| edge.head == entry && is_host(edge.role.inner));
            let references = references.map(|edge| match stage {
                Stage::Resolved => relation(&edge.role.name, Term::Variable(0), reference(self.entity(edge.dependent))),
                Stage::Underspecified => {
                    relation(lambda::placeholder(&edge.role.name), Term::Variable(0), lambda::reference(None))
                }
            });
            slots.chain(references).collect()
        };
        let tag = if stage == Stage::Resolved { format!("{TAG}{entry}{TAG}") } else { String::new() };
        abstracted(std::iter::repeat_n('y', template.arity()).chain(['x']), body(fragment, &tag, 0, &extras))
    }

    /// The unreduced term of a constituent, and its category.
    fn constituent(&self, tree: &Tree, stage: Stage) -> (Term, Category) {
        let noun_phrase = || Category::atom("NP", None);
        match (tree.step, &tree.children[..]) {
            (Step::Entry { candidate, template }, _) => {
                let template = self.template(template);
                (self.entry(candidate, template, stage), template.category(self.features.fragment(candidate)))
            }
            (Step::Attach(attachment, crossed), [left, right]) => {
                let (head, dependent) = if let Item::Head { .. } = left.item { (left, right) } else { (right, left) };
                let ((head, category), (dependent, _)) =
                    (self.constituent(head, stage), self.constituent(dependent, stage));
                if attachment.slot.is_none() {
                    let edge =
                        relation(self.role(attachment.dependent, None, stage), Term::Variable(0), Term::Variable(2));
                    let shift = abstracted("afx".chars(), and([Term::Variable(1).apply(Term::Variable(0)), edge]));
                    return (compose(shift.apply(dependent), head, category.arity()), category);
                }
                let result = category.split().map_or(&category, |(result, ..)| result).clone();
                (
                    compose(head, dependent, crossed.into()),
                    if crossed { Category::backward(result, noun_phrase()) } else { result },
                )
            }
            (_, children) => {
                let (term, category) = self.constituent(&children[0], stage);
                let term = match tree.item {
                    Item::Skolem { candidate, .. } if self.features.fragment(candidate).is_value() => term,
                    Item::Skolem { candidate, .. } if self.entity(candidate) != candidate => match stage {
                        Stage::Resolved => reference(self.entity(candidate)),
                        Stage::Underspecified => lambda::reference(None),
                    },
                    _ => compose(Term::Constant(SKOLEM.into()), term, category.arity()),
                };
                (
                    term,
                    if category.is_atom() { noun_phrase() } else { Category::backward(noun_phrase(), noun_phrase()) },
                )
            }
        }
    }

    /// The graph of the fully specified logical form.
    pub fn graph(&self) -> Option<Graph> {
        let mut term = self.constituent(self.tree, Stage::Resolved).0.normalized(REDUCTION_STEPS).ok()?;
        number_skolem_terms(&mut term);
        lambda::to_graph(&term).ok().as_ref().map(ordered)
    }

    /// For a person to read: a line for each step, then the underspecified form.
    pub fn explain(&self, words: &[usize]) -> String {
        let mut text = String::new();
        let shown = |term: Term| term.normalized(REDUCTION_STEPS).map_or(String::new(), |term| lambda::show(&term));
        let mut pending = vec![(self.tree, 0)];
        while let Some((tree, depth)) = pending.pop() {
            let (term, category) = self.constituent(tree, Stage::Underspecified);
            let tokens = &self.features.sentence.tokens[words[tree.span.start]..=words[tree.span.end - 1]];
            let detail = match tree.step {
                Step::Entry { .. } => {
                    format!("{} : {}", tokens.iter().map(|it| &*it.word).collect::<Vec<_>>().join(" "), shown(term))
                }
                Step::Skolemise => "by Skolemisation".to_owned(),
                Step::Attach(Attachment { dependent, slot, .. }, crossed) => {
                    let rule = if crossed {
                        "crossed composition"
                    } else if slot.is_some() {
                        "application"
                    } else {
                        "modification"
                    };
                    let [before, after] =
                        [Stage::Underspecified, Stage::Resolved].map(|it| self.role(dependent, slot, it));
                    if before == after {
                        format!("by {rule}, {after}")
                    } else {
                        format!("by {rule}, {before} = {after}")
                    }
                }
            };
            let _ = writeln!(text, "{:depth$}{category}  {detail}", "");
            pending.extend(tree.children.iter().rev().map(|child| (child, depth + 1)));
        }
        text + &format!("u = {}\n", shown(self.constituent(self.tree, Stage::Underspecified).0))
    }
}

/// The same graph with each node's edges in the usual order: its name, the numbered roles, and then the others.
fn ordered(graph: &Graph) -> Graph {
    let rank = |role: &str| {
        let number = role.trim_start_matches(char::is_alphabetic).parse::<usize>().ok();
        (role != "name", number.is_none(), number)
    };
    let mut result = Graph::new(graph.concept(Graph::ROOT));
    let (mut places, mut references) = (vec![Graph::ROOT; graph.len()], Vec::new());
    for node in graph.nodes() {
        let (place, mut edges) = (places[node.0], Vec::from_iter(graph.edges(node)));
        edges.sort_by_key(|edge| rank(&edge.role));
        for (index, edge) in edges.into_iter().enumerate() {
            match &edge.target {
                Target::Child(child) => places[child.0] = result.add_child(place, &edge.role, graph.concept(*child)),
                Target::Value(value) => result.add_attribute(place, &edge.role, value.clone()),
                Target::Reference(other) => {
                    result.add_reference(place, &edge.role, Graph::ROOT);
                    references.push((place, index, *other));
                }
            }
        }
    }
    references.into_iter().for_each(|(place, index, other)| result.resolve(place, index, places[other.0]));
    result
}

fn value(label: &Label) -> Term {
    let name = label.name().into();
    lambda::value(&if let Label::Text(_) = label { graph::Value::Text(name) } else { graph::Value::Symbol(name) })
}

/// What is said of variable 0, which is `node`, `depth` Skolem terms below the entry's own variable.
fn body(node: &Fragment, tag: &str, depth: u32, extras: &dyn Fn(&Fragment, u32) -> Vec<Term>) -> Term {
    let children = node.children.iter().map(|(role, child)| {
        let entity = if child.is_value() { value(&child.label) } else { skolem(body(child, "", depth + 1, extras)) };
        relation(role, Term::Variable(0), entity)
    });
    let concept = instance(&format!("{tag}{}", node.label.name().replace(TAG, "")), Term::Variable(0));
    and(std::iter::once(concept).chain(children).chain(extras(node, depth)))
}

/// Takes the tags off the concepts, and turns those of references into Skolem IDs, which count in writing order.
fn number_skolem_terms(term: &mut Term) {
    let (mut pending, mut count) = (vec![term], 0);
    let (mut ids, mut references) = (Vec::new(), Vec::new());
    while let Some(term) = pending.pop() {
        match term {
            Term::Constant(name) => match name.strip_prefix(TAG).map(|rest| rest.split_once(TAG)) {
                Some(Some((entry, concept))) => {
                    ids.push((format!("{TAG}{entry}"), count));
                    *name = concept.into();
                }
                Some(None) => references.push(name),
                None => {}
            },
            // In a whole logical form, only a Skolem term has a λ.
            Term::Lambda(_, body) => {
                count += 1;
                pending.push(body);
            }
            Term::Apply(left, right) | Term::Binary(_, left, right) => pending.extend([&mut **right, &mut **left]),
            _ => {}
        }
    }
    for name in references {
        if let Some((_, id)) = ids.iter().find(|(tag, _)| tag == name.as_str()) {
            *name = id.to_string().as_str().into();
        }
    }
}
