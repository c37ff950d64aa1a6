//! Section 7: logical forms whose binary predicates are relation clusters.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_grammar::Parse;
use starling_logic::{Argument, Atom, Description, Formula, Symbol, Variable};
use starling_semantics::{Lexicon, Meaning, Options};

use super::graph::{AtomId, Graph, split};
use super::pairs::Pair;
use super::{analyse, anchored};
use crate::{Fact, Modality, Model, Sense};

/// A fact of a sentence, with the distribution over the relations that it may express.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PackedFact {
    /// The fact.
    pub fact: Fact,
    /// The relations, likeliest first.
    pub senses: Vec<Sense>,
}

/// Where a relation goes in the logical form.
#[derive(Clone, Debug)]
struct Site {
    /// The atom that it goes after: the last of those that state it.
    after: AtomId,
    variables: [Variable; 2],
}

/// A packed logical form. The forms that it stands for differ only in the symbols of their relations.
#[derive(Clone, Debug)]
pub struct Packed {
    meaning: Meaning,
    facts: Vec<PackedFact>,
    sites: Vec<Site>,
    /// The atoms that the relations say all of.
    replaced: FxHashSet<AtomId>,
}

impl Model {
    /// The logical form of the parse of `text`, with a relation for each predicate that is in a cluster.
    ///
    /// An event that has more said of it than its relations say, such as a manner or a tense, stays beside them.
    pub fn interpret(&self, text: &str, parse: &Parse, lexicon: &Lexicon, options: Options) -> Packed {
        let meaning = anchored(lexicon, parse, options);
        let sentence = analyse(text, parse, &meaning);
        let scopes = scopes(meaning.form());
        let (mut facts, mut sites, mut pairs) = (Vec::new(), Vec::new(), Vec::<Pair>::new());
        let mut candidates = sentence.pairs(&sentence.frames());
        // "Has a mass of five tons" is one relation, where "wrote a book about Paris" is best left as two.
        candidates.sort_by_key(|pair| !pair.fact.predicate.is_simple());
        for pair in candidates {
            let (Some(variables), Some(&after)) = (pair.variables, pair.atoms.iter().max()) else { continue };
            let is_in_scope = variables.iter().all(|variable| scopes[after].contains(variable));
            let is_said = |known: &Pair| {
                known.event == pair.event
                    && known.fact.head == pair.fact.head
                    && (known.variables == pair.variables
                        || !pair.fact.predicate.is_simple() && known.fact.predicate.is_simple())
            };
            // A relation has no tense, so it must not be said of what has yet to happen.
            if !is_in_scope || pair.fact.modality == Modality::Future || pairs.iter().any(is_said) {
                continue;
            }
            let mut senses = self.senses(&pair.fact);
            senses.retain(|sense| sense.cluster.is_some());
            if !senses.is_empty() {
                facts.push(PackedFact { fact: pair.fact.clone(), senses });
                sites.push(Site { after, variables });
                pairs.push(pair);
            }
        }
        let replaced = replaced(&pairs, &sentence.graph, meaning.form());
        Packed { meaning, facts, sites, replaced }
    }
}

/// The variables that are bound at each atom.
fn scopes(form: &Formula) -> Vec<Vec<Variable>> {
    fn walk(formula: &Formula, bound: &mut Vec<Variable>, scopes: &mut Vec<Vec<Variable>>) {
        let outer = bound.len();
        match formula {
            Formula::Atom(_) => scopes.push(bound.clone()),
            Formula::Exists(variable, _) | Formula::Forall(variable, _) => bound.push(*variable),
            Formula::Described(description) => bound.push(description.variable),
            _ => {}
        }
        formula.children().for_each(|child| walk(child, bound, scopes));
        bound.truncate(outer);
    }
    let mut scopes = Vec::new();
    walk(form, &mut Vec::new(), &mut scopes);
    scopes
}

/// The atoms of `pairs`, less those of any event that has others too.
fn replaced(pairs: &[Pair], graph: &Graph, form: &Formula) -> FxHashSet<AtomId> {
    let covered: FxHashSet<AtomId> = pairs.iter().flat_map(|pair| pair.atoms.iter().copied()).collect();
    let is_whole = |pair: &&Pair| {
        let Some(event) = pair.event.map(|event| Argument::Variable(graph.nodes[event].variable)) else { return true };
        form.atoms().enumerate().all(|(id, atom)| covered.contains(&id) || !atom.arguments().contains(&event))
    };
    pairs.iter().filter(is_whole).flat_map(|pair| pair.atoms.iter().copied()).collect()
}

impl Packed {
    /// The facts that have become relations.
    pub fn facts(&self) -> &[PackedFact] {
        &self.facts
    }

    /// The likeliest logical forms, at most `limit` of them, with their probabilities. The first is always there.
    pub fn meanings(&self, limit: usize) -> Vec<(Meaning, f32)> {
        let mut choices: Vec<(Vec<&Sense>, f32)> = vec![(Vec::new(), 1.0)];
        for fact in &self.facts {
            let extended = choices.iter().flat_map(|(chosen, probability)| {
                fact.senses.iter().map(move |sense| ([&chosen[..], &[sense]].concat(), probability * sense.probability))
            });
            choices = extended.collect();
            choices.sort_by(|one, other| other.1.total_cmp(&one.1));
            choices.truncate(limit.max(1));
        }
        choices.into_iter().map(|(senses, probability)| (self.unpack(&senses), probability)).collect()
    }

    fn unpack(&self, senses: &[&Sense]) -> Meaning {
        let mut added = FxHashMap::<AtomId, Vec<Formula>>::default();
        for (site, sense) in self.sites.iter().zip(senses) {
            let [first, second] = site.variables.map(Argument::Variable);
            let arguments = if sense.reversed { [second, first] } else { [first, second] };
            added.entry(site.after).or_default().push(Formula::Atom(Atom::new(sense.symbol.clone(), arguments)));
        }
        self.meaning.with_form(Rewriter { added, replaced: &self.replaced, next: 0 }.rewrite(self.meaning.form()))
    }
}

/// Copies a logical form, without its anchors and with relations in place of atoms.
struct Rewriter<'a> {
    added: FxHashMap<AtomId, Vec<Formula>>,
    replaced: &'a FxHashSet<AtomId>,
    next: AtomId,
}

fn unanchored(symbol: &Symbol) -> Symbol {
    split(symbol).0.into()
}

fn argument(argument: &Argument) -> Argument {
    match argument {
        Argument::Constant(constant) => Argument::Constant(unanchored(constant)),
        Argument::Variable(_) => argument.clone(),
    }
}

impl Rewriter<'_> {
    fn boxed(&mut self, formula: &Formula) -> Box<Formula> {
        Box::new(self.rewrite(formula))
    }

    fn rewrite(&mut self, formula: &Formula) -> Formula {
        match formula {
            Formula::Atom(atom) => {
                let id = self.next;
                self.next += 1;
                let copy =
                    || Formula::Atom(Atom::new(unanchored(&atom.predicate), atom.arguments().iter().map(argument)));
                let kept = (!self.replaced.contains(&id)).then(copy);
                Formula::all(kept.into_iter().chain(self.added.remove(&id).into_iter().flatten()))
            }
            Formula::Equal(left, right) => Formula::Equal(argument(left), argument(right)),
            Formula::Not(body) => Formula::Not(self.boxed(body)),
            Formula::And(parts) => Formula::all(parts.iter().map(|part| self.rewrite(part))),
            Formula::Or(parts) => Formula::Or(parts.iter().map(|part| self.rewrite(part)).collect()),
            Formula::Implies(left, right) => Formula::Implies(self.boxed(left), self.boxed(right)),
            Formula::Iff(left, right) => Formula::Iff(self.boxed(left), self.boxed(right)),
            Formula::Exists(variable, body) => {
                let body = self.boxed(body);
                if body.mentions(*variable) { Formula::Exists(*variable, body) } else { *body }
            }
            Formula::Forall(variable, body) => Formula::Forall(*variable, self.boxed(body)),
            Formula::Within(world, body) => Formula::Within(*world, self.boxed(body)),
            Formula::Described(description) => {
                let (restriction, scope) = (self.rewrite(&description.restriction), self.rewrite(&description.scope));
                Formula::Described(Box::new(Description { restriction, scope, ..**description }))
            }
            other => other.clone(),
        }
    }
}
