//! A logical form as a graph: its referents, the words that describe each, and the relations between them.

use rustc_hash::FxHashMap;
use starling_logic::{Argument, Atom, Description, Formula, Sort, Status, Symbol, Variable};

use crate::Modality;

/// The place of a referent among [`Graph::nodes`]. Fragments reuse variables, so those will not do.
pub(super) type NodeId = usize;
/// The place of an atom among all those of the logical form, from left to right.
pub(super) type AtomId = usize;

/// A word or a constant of the lexicon, as one atom uses it.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub symbol: Symbol,
    /// Where the word stands. Roles and pronouns are the lexicon's own constants, and have no place.
    pub token: Option<usize>,
    pub atom: AtomId,
    pub modality: Modality,
}

pub(super) struct Node {
    pub variable: Variable,
    /// What is said of it alone, in order.
    pub words: Vec<Word>,
    /// The referents that it is said to be.
    pub equals: Vec<(NodeId, Modality)>,
}

pub(super) struct Edge {
    pub word: Word,
    pub from: NodeId,
    pub to: NodeId,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The events that are described in each world, with the world.
    pub contents: Vec<(NodeId, NodeId)>,
    /// Whether the sentence is a yes-no question. What it asks about then has the modality that it would if asserted.
    pub is_question: bool,
}

/// The word of an anchored symbol, and its place.
pub(super) fn split(symbol: &str) -> (&str, Option<usize>) {
    let anchored = symbol.rsplit_once('@').and_then(|(word, place)| Some((word, Some(place.parse().ok()?))));
    anchored.unwrap_or((symbol, None))
}

impl Graph {
    /// The graph of a logical form that is anchored to `tokens` words. `is_transparent` says whether another world may be
    /// taken for this one, from the token of the verb that opens it or else of the first word in it.
    pub fn new(form: &Formula, tokens: usize, is_transparent: &dyn Fn(usize) -> bool) -> Graph {
        let mut builder = Builder {
            graph: Graph::default(),
            bound: FxHashMap::default(),
            tokens,
            atoms: 0,
            world: None,
            is_transparent,
        };
        builder.add(form, Modality::Actual);
        builder.graph
    }

    pub fn sort(&self, node: NodeId) -> Sort {
        self.nodes[node].variable.sort
    }

    /// The node and all that it is said to be, nearest first, each with the weakest modality on the way.
    pub fn aliases(&self, node: NodeId) -> Vec<(NodeId, Modality)> {
        let (mut found, mut done) = (vec![(node, Modality::Actual)], 0);
        while let Some(&(next, so_far)) = found.get(done) {
            for &(other, modality) in &self.nodes[next].equals {
                if found.iter().all(|(known, _)| *known != other) {
                    found.push((other, so_far.max(modality)));
                }
            }
            done += 1;
        }
        found
    }
}

struct Builder<'a> {
    graph: Graph,
    bound: FxHashMap<Variable, NodeId>,
    tokens: usize,
    atoms: usize,
    world: Option<NodeId>,
    is_transparent: &'a dyn Fn(usize) -> bool,
}

impl Builder<'_> {
    fn bind(&mut self, variable: Variable) {
        let node = self.graph.nodes.len();
        self.bound.insert(variable, node);
        self.graph.nodes.push(Node { variable, words: Vec::new(), equals: Vec::new() });
        self.graph.contents.extend(self.world.filter(|_| variable.sort == Sort::Event).map(|world| (node, world)));
    }

    fn node(&self, argument: &Argument) -> Option<NodeId> {
        self.bound.get(&argument.variable()?).copied()
    }

    fn add(&mut self, formula: &Formula, modality: Modality) {
        let mut children = |modality| formula.children().for_each(|child| self.add(child, modality));
        match formula {
            Formula::And(_) => children(modality),
            // A double negation is seldom an assertion: "never did not".
            Formula::Not(_) if modality == Modality::Actual => children(Modality::Negated),
            Formula::Atom(atom) => self.atom(atom, modality),
            Formula::Equal(left, right) => {
                if let (Some(left), Some(right)) = (self.node(left), self.node(right)) {
                    self.graph.nodes[left].equals.push((right, modality));
                    self.graph.nodes[right].equals.push((left, modality));
                }
            }
            Formula::Exists(variable, body) => {
                self.bind(*variable);
                self.add(body, modality);
            }
            Formula::Forall(variable, body) => {
                self.bind(*variable);
                self.add(body, Modality::Hypothetical);
            }
            Formula::Within(world, body) => self.within(*world, body, modality),
            Formula::Described(description) => self.described(description, modality),
            _ => children(Modality::Hypothetical),
        }
    }

    fn within(&mut self, world: Variable, body: &Formula, modality: Modality) {
        let world = self.bound.get(&world).copied();
        let is = |name: &str| {
            world.is_some_and(|world| self.graph.nodes[world].words.iter().any(|word| *word.symbol == *name))
        };
        let opener =
            self.graph.edges.iter().rfind(|edge| Some(edge.to) == world).map(|edge| &self.graph.nodes[edge.from]);
        let first_word = || match opener {
            Some(event) => event.words.first()?.token,
            None => body.atoms().find_map(|atom| split(&atom.predicate).1).filter(|token| *token < self.tokens),
        };
        let is_question = is("question");
        let is_real = is_question || first_word().is_some_and(self.is_transparent);
        self.graph.is_question |= is_question;
        let outer = std::mem::replace(&mut self.world, world);
        self.add(body, if is_real { modality } else { Modality::Hypothetical });
        self.world = outer;
    }

    fn described(&mut self, description: &Description, modality: Modality) {
        let Description { status, variable, restriction, scope } = description;
        if let Some(head) = self.compound_head(description) {
            self.bound.insert(*variable, head);
            self.add(restriction, modality);
            let (_, others) = scope.conjuncts().split_last().expect("its last conjunct is the link");
            others.iter().for_each(|other| self.add(other, modality));
            self.atoms += 1;
            return;
        }
        self.bind(*variable);
        let is_superlative =
            matches!(restriction.conjuncts(), [Formula::Atom(first), ..] if &*first.predicate == "superlative");
        let presupposed = if *status == Status::Indefinite { modality } else { Modality::Actual };
        for part in restriction.conjuncts() {
            match part {
                // An implicative presupposes that what it asserts is so just if its complement is.
                Formula::Iff(asserted, outcome) if **asserted == *scope => {
                    self.add(asserted, modality);
                    match (&**outcome, modality) {
                        (Formula::Not(done), Modality::Negated) => self.add(done, Modality::Actual),
                        _ => self.add(outcome, modality),
                    }
                }
                // What a superlative says of all the others only repeats its noun.
                Formula::Forall(..) if is_superlative => self.atoms += part.atoms().count(),
                _ => self.add(part, presupposed),
            }
        }
        self.add(scope, modality);
    }

    /// What a name or a date modifies, as in "a Microsoft founder", "born 1961" or "Salem, Oregon". Their words are one node's.
    fn compound_head(&self, description: &Description) -> Option<NodeId> {
        let Formula::Atom(link) = description.scope.conjuncts().last()? else { return None };
        let [head, modifier] = link.arguments() else { return None };
        let is_compound =
            matches!(&*link.predicate, "related" | "in") && modifier.variable() == Some(description.variable);
        let is_value = description.restriction.atoms().all(|atom| atom.arguments().len() > 1);
        self.node(head).filter(|head| is_compound && (is_value || self.graph.sort(*head) == Sort::Entity))
    }

    fn atom(&mut self, atom: &Atom, modality: Modality) {
        self.atoms += 1;
        let word = |symbol: &str| {
            let (symbol, token) = split(symbol);
            Word {
                symbol: symbol.into(),
                token: token.filter(|token| *token < self.tokens),
                atom: self.atoms - 1,
                modality,
            }
        };
        let Some(from) = atom.arguments().first().and_then(|first| self.node(first)) else { return };
        match (&atom.arguments()[1..], &*atom.predicate) {
            ([], name) => self.graph.nodes[from].words.push(word(name)),
            // Numbers, degrees and kinds are arguments, as in card(x,three), more(e,tall) and related(x,dog_kind).
            ([Argument::Constant(constant), rest @ ..], _) if split(constant).1.is_some() => {
                let mut modifier = word(constant);
                modifier.symbol = modifier.symbol.strip_suffix("_kind").map_or(modifier.symbol.clone(), Symbol::new);
                self.graph.nodes[from].words.push(modifier);
                if let [Argument::Constant(unit)] = rest {
                    self.graph.nodes[from].words.extend(Some(word(unit)).filter(|unit| unit.token.is_some()));
                }
                let measure = rest.first().and_then(|amount| self.node(amount));
                self.graph.edges.extend(measure.map(|to| Edge { word: word("measure"), from, to }));
            }
            ([other], name) => {
                let to = self.node(other);
                self.graph.edges.extend(to.map(|to| Edge { word: word(name), from, to }));
            }
            _ => {}
        }
    }
}
