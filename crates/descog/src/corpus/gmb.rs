//! The DRS of each sentence of the Groningen Meaning Bank: the λ-DRS at the root of its derivation.
//!
//! The λ-DRS becomes a [`Term`] in which each condition is a numbered constant, applied to its referents and boxes,
//! and a merge is a conjunction. The term is β-reduced, and the graph is read off the result. As in the paper,
//! anaphora stay unresolved, and a presupposition is merged into the box where it arises.

use std::ops::Range;

use rustc_hash::FxHashMap;
use starling_formats::ReadError;
use starling_formats::syntax::xml::Element;
use starling_logic::{Connective, Hint, Symbol, Term};

use super::example::Example;
use crate::graph::{Graph, Link, Node, ReferentId, WrapperId, is_sense};
use crate::notation::SyntaxError;
use crate::notation::clauses::{field, name_field};

const REDUCTION_STEPS: usize = 100_000;
/// Stand-ins in the arguments of a [`Part::Condition`], to be filled from the term.
const REFERENT: Link = Link::Referent(ReferentId(0));
const BOX: Link = Link::Wrapper(WrapperId::GLOBAL);

/// The sentences of an `en.der.xml` that have a derivation.
pub(super) fn examples(document: &str) -> Result<Vec<Example>, SyntaxError> {
    let mut examples = Vec::new();
    for derivation in starling_corpus::read_gmb_derivations(document)? {
        if let Some(root) = derivation.descendants("sem").next() {
            examples.push(example(&derivation, root)?);
        }
    }
    Ok(examples)
}

fn example(derivation: &Element, root: &Element) -> Result<Example, ReadError> {
    let (mut text, mut words) = (String::new(), Vec::new());
    for token in derivation.descendants("lex").filter_map(|lex| lex.named("token").next()) {
        text.extend((!text.is_empty()).then_some(' '));
        let start = text.chars().count();
        text.push_str(&token.text);
        words.push(start..text.chars().count());
    }
    let mut encoder = Encoder { words, parts: Vec::new(), bound: Vec::new() };
    let term = encoder.term(root)?.normalized(REDUCTION_STEPS).map_err(|_| root.error("is too large to reduce"))?;
    let mut decoder = Decoder { parts: &encoder.parts, ..Decoder::default() };
    decoder.fill(&term, WrapperId::GLOBAL);
    // A repair keeps the order of the nodes, so each that is left takes the anchors of the next one like it.
    let graph = decoder.graph.repaired();
    let mut read = decoder.graph.nodes.iter().zip(decoder.anchors);
    let constants =
        |node: &Node| node.arguments.iter().filter(|link| matches!(link, Link::Constant(_))).cloned().collect();
    let label = |node: &Node| -> (_, _, Vec<Link>) { (node.name.clone(), node.sense.clone(), constants(node)) };
    let anchors = |node: &Node| read.find(|(other, _)| label(other) == label(node)).map(|(_, anchors)| anchors);
    let anchors = graph.nodes.iter().map(anchors).map(Option::unwrap_or_default).collect();
    Ok(Example { text, graph, line: derivation.line, anchors })
}

/// What a numbered constant stands for.
enum Part {
    /// Introduces the referent that it is applied to.
    Declaration,
    /// Gives a label its box.
    Segment,
    /// A node, and the words that it comes from.
    Condition(Node, Vec<Range<usize>>),
}

struct Encoder<'a> {
    /// Where each token is in the sentence.
    words: Vec<Range<usize>>,
    parts: Vec<Part>,
    /// The variables of the enclosing λs, outermost first.
    bound: Vec<&'a str>,
}

impl<'a> Encoder<'a> {
    fn term(&mut self, element: &'a Element) -> Result<Term, ReadError> {
        let children: Vec<&Element> = element.children.iter().filter(|child| child.name != "indexlist").collect();
        match (&*element.name, &children[..]) {
            ("var", []) => Ok(self.name(&element.text)),
            ("lam", [variable, body]) => {
                self.bound.push(&variable.text);
                let body = self.term(body)?;
                self.bound.pop();
                Ok(Term::Lambda(Hint('v'), Box::new(body)))
            }
            ("app", [function, argument]) => Ok(self.term(function)?.apply(self.term(argument)?)),
            ("sem" | "drs" | "dom" | "con" | "merge" | "smerge" | "alfa", _)
            | ("sdrs" | "constituents" | "sub" | "relations", _) => self.merge(&children),
            ("dr", []) => Ok(self.part(Part::Declaration).apply(self.name(element.required("name")?))),
            ("constituent", [content]) => {
                let label = self.name(element.required("label")?);
                Ok(self.part(Part::Segment).apply(label).apply(self.term(content)?))
            }
            _ => self.condition(element, &children),
        }
    }

    /// The tree is balanced, so that a large box does not make a deep term.
    fn merge(&mut self, elements: &[&'a Element]) -> Result<Term, ReadError> {
        match elements {
            [] => Ok(Term::True),
            [only] => self.term(only),
            _ => {
                let (left, right) = elements.split_at(elements.len() / 2);
                Ok(Term::Binary(Connective::And, Box::new(self.merge(left)?), Box::new(self.merge(right)?)))
            }
        }
    }

    fn condition(&mut self, element: &'a Element, children: &[&'a Element]) -> Result<Term, ReadError> {
        let (node, attributes) = template(element, children)?;
        let names = attributes.iter().map(|attribute| Ok(self.name(element.required(attribute)?)));
        let mut arguments: Vec<Term> = names.collect::<Result<_, ReadError>>()?;
        for child in children.iter().filter(|_| node.is_operator()) {
            arguments.push(self.term(child)?);
        }
        let indexes = element.children.iter().filter(|child| child.name == "indexlist").flat_map(|list| &list.children);
        let word = |index: &Element| self.words.get(index.get("pos")?.parse::<usize>().ok()?.checked_sub(1)?);
        let anchors = indexes.filter_map(word).cloned().collect();
        Ok(arguments.into_iter().fold(self.part(Part::Condition(node, anchors)), Term::apply))
    }

    fn part(&mut self, part: Part) -> Term {
        self.parts.push(part);
        Term::Constant((self.parts.len() - 1).to_string().as_str().into())
    }

    fn name(&self, name: &str) -> Term {
        let level = self.bound.iter().rev().position(|bound| *bound == name);
        level.map_or_else(|| Term::Constant(name.into()), |level| Term::Variable(level as u32))
    }
}

/// The node that a condition becomes, and the attributes that name its first arguments.
fn template(element: &Element, children: &[&Element]) -> Result<(Node, &'static [&'static str]), ReadError> {
    let get = |attribute| element.required(attribute);
    let constant = |text: &str| Link::Constant(field(text).as_str().into());
    let node = |name: &str, arguments: &[Link]| Node::new(&name_field(name), arguments.to_vec(), WrapperId::GLOBAL);
    let (one, two): (&[&str], &[&str]) = (&["arg"], &["arg1", "arg2"]);
    Ok(match (&*element.name, children) {
        ("pred", []) => {
            let sense = format!("{}.{:0>2}", get("type")?, get("sense")?);
            let sense = Some(sense.as_str()).filter(|sense| is_sense(sense)).map(Symbol::new);
            (Node { sense, ..node(get("symbol")?, &[REFERENT]) }, one)
        }
        ("rel", []) => (node(&get("symbol")?.to_lowercase(), &[REFERENT, REFERENT]), two),
        ("eq", []) => (node("EQU", &[REFERENT, REFERENT]), two),
        ("named", []) => (node(&format!("Name-{}", get("type")?), &[REFERENT, constant(get("symbol")?)]), one),
        ("card", []) => (node("Card", &[REFERENT, constant(get("value")?)]), one),
        ("timex", [date]) => (node("Timex", &[REFERENT, constant(&date.text)]), one),
        ("prop", [_]) => (node("PRP", &[REFERENT, BOX]), &["argument"]),
        ("not" | "pos" | "nec", [_]) | ("imp", [_, _]) => {
            (node(&element.name.to_uppercase(), &vec![BOX; children.len()]), &[])
        }
        ("or", [_, _]) => (node("DIS", &[BOX, BOX]), &[]),
        ("whq", [_, _]) => (node("DUP", &[BOX, BOX]), &[]),
        ("drel", []) => {
            // Three capitals would be read back as a comparison of two referents.
            let name = get("sym")?.to_uppercase();
            (node(&if name.len() > 3 { name } else { format!("RELATION-{name}") }, &[BOX, BOX]), two)
        }
        _ => return Err(element.error(&format!("with {} parts has no place in a DRS", children.len()))),
    })
}

#[derive(Default)]
struct Decoder<'a> {
    parts: &'a [Part],
    graph: Graph,
    anchors: Vec<Vec<Range<usize>>>,
    /// The numbers of referents and of the labels of segments, by name.
    named: FxHashMap<&'a str, u32>,
    /// The referents of the enclosing λs, outermost first.
    bound: Vec<u32>,
    /// The last number given to a referent or a wrapper.
    last: u32,
}

impl<'a> Decoder<'a> {
    /// Puts the conditions of `term` in `wrapper`.
    ///
    /// A sentence still waits for a modifier of its event, and a fragment for the rest of its sentence. What is
    /// missing is taken to say nothing: applied to a referent it is an empty box, and applied to a property, it has
    /// that hold of some referent.
    fn fill(&mut self, term: &'a Term, wrapper: WrapperId) {
        let (mut head, mut arguments) = (term, Vec::new());
        while let Term::Apply(function, argument) = head {
            arguments.insert(0, &**argument);
            head = function;
        }
        let parts = self.parts;
        let part =
            if let Term::Constant(name) = head { name.parse().ok().and_then(|at: usize| parts.get(at)) } else { None };
        match (head, part, &arguments[..]) {
            (Term::Lambda(_, body), ..) => {
                self.last += 1;
                self.bound.push(self.last);
                self.fill(body, wrapper);
                self.bound.pop();
            }
            (_, Some(Part::Declaration), [name]) => {
                let referent = ReferentId(self.number(name));
                self.graph.declarations.push((wrapper, referent));
            }
            (_, Some(Part::Segment), [label, content]) => {
                let segment = WrapperId(self.number(label));
                self.fill(content, segment);
            }
            (_, Some(Part::Condition(node, anchors)), _) => {
                let place = self.graph.nodes.len();
                self.graph.nodes.push(Node { wrapper, ..node.clone() });
                self.anchors.push(anchors.clone());
                for (slot, (link, argument)) in node.arguments.iter().zip(arguments).enumerate() {
                    let number = self.number(argument);
                    self.graph.nodes[place].arguments[slot] = if *link == BOX {
                        self.fill(argument, WrapperId(number));
                        Link::Wrapper(WrapperId(number))
                    } else {
                        Link::Referent(ReferentId(number))
                    };
                }
            }
            _ => head.children().chain(arguments).for_each(|inner| self.fill(inner, wrapper)),
        }
    }

    /// The number of a name or a variable; a new one for any other term.
    fn number(&mut self, term: &'a Term) -> u32 {
        self.last += 1;
        match term {
            Term::Constant(name) => *self.named.entry(name).or_insert(self.last),
            Term::Variable(level) => self.bound.iter().rev().nth(*level as usize).copied().unwrap_or(self.last),
            _ => self.last,
        }
    }
}
