//! A quick way to see that no proof exists: building a finite model.
//!
//! It starts with nothing true, and adds what a false formula demands: an atom, a new individual, or one side of a
//! disjunction. Most questions have a model that is found so, and never reach a prover. Failure shows nothing.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use starling_logic::{Argument, Atom, Formula, Symbol, Variable};

use super::arithmetic::is_constraint;
use super::rewrite::asserted;

/// How much is tried before the question is left to the prover.
const MAX_STEPS: usize = 300_000;
const MAX_DEAD_ENDS: usize = 24;
const MAX_CHOICES: usize = 200;

type Individual = usize;
type Tuple = SmallVec<[Individual; 4]>;

/// The atoms that are true in a model of `formulas`, if one is found. They must have no worlds or descriptions.
pub(super) fn find(formulas: &[&Formula]) -> Option<Vec<Atom>> {
    if formulas.iter().flat_map(|formula| formula.atoms()).any(is_constraint) {
        return None;
    }
    let mut compiler = Compiler::default();
    for part in formulas.iter().flat_map(|formula| asserted(formula)) {
        if let Formula::Equal(Argument::Constant(one), Argument::Constant(other)) = part {
            compiler.identify(one, other);
        }
    }
    let goals: Vec<Node> = formulas.iter().map(|formula| compiler.node(formula, true)).collect();
    let empty = Model {
        relations: vec![Vec::new(); compiler.predicates.len()],
        lineages: vec![Vec::new(); compiler.names.len().max(1)],
        ..Model::default()
    };
    let model = Search { goals: &goals, steps: 0, dead_ends: 0 }.complete(empty)?;
    let name = |individual: &Individual| match compiler.names.get(*individual) {
        Some(name) => Argument::Constant((*name).clone()),
        None => Argument::Constant(format!("Witness{individual}").as_str().into()),
    };
    let relations = compiler.predicates.iter().zip(&model.relations);
    let atoms = relations.flat_map(|((predicate, _), tuples)| {
        tuples.iter().map(|tuple| Atom::new((*predicate).clone(), tuple.iter().map(name)))
    });
    Some(atoms.collect())
}

#[derive(Clone, Copy, PartialEq)]
enum Term {
    /// The variable of the quantifier at this depth.
    Bound(usize),
    Constant(Individual),
}

#[derive(Clone)]
struct Predication {
    predicate: usize,
    terms: Vec<Term>,
}

/// A formula in negation normal form. The flags are polarities.
enum Node {
    Literal(bool, Predication),
    Identity(bool, Term, Term),
    And(Vec<Node>),
    Or(Vec<Node>),
    Exists(Quantifier),
    Forall(Quantifier),
}

struct Quantifier {
    body: Box<Node>,
    /// Atoms that must be true of any value that matters, so that not every individual need be tried.
    guards: Vec<Predication>,
    /// What the body equates the variable with.
    value: Option<Term>,
}

impl Quantifier {
    fn new(body: Node, depth: usize, is_existential: bool) -> Self {
        let (own, mut guards, mut value) = (Term::Bound(depth), Vec::new(), None);
        let is_outer = |term: &Term| !matches!(term, Term::Bound(other) if *other >= depth);
        let mut pending = vec![&body];
        while let Some(node) = pending.pop() {
            match (node, is_existential) {
                (Node::And(parts), true) | (Node::Or(parts), false) => pending.extend(parts),
                (Node::Exists(inner), true) | (Node::Forall(inner), false) => pending.push(&inner.body),
                (Node::Literal(sign, atom), _) if *sign == is_existential && atom.terms.contains(&own) => {
                    guards.push(atom.clone());
                }
                (Node::Identity(sign, left, right), _) if *sign == is_existential && [left, right].contains(&&own) => {
                    value = value.or([*left, *right].into_iter().find(is_outer));
                }
                _ => {}
            }
        }
        Quantifier { body: Box::new(body), guards, value }
    }
}

#[derive(Default)]
struct Compiler<'a> {
    predicates: Vec<(&'a Symbol, usize)>,
    constants: FxHashMap<&'a Symbol, Individual>,
    names: Vec<&'a Symbol>,
    scope: Vec<Variable>,
}

impl<'a> Compiler<'a> {
    fn individual(&mut self, constant: &'a Symbol) -> Individual {
        *self.constants.entry(constant).or_insert_with(|| {
            self.names.push(constant);
            self.names.len() - 1
        })
    }

    fn identify(&mut self, one: &'a Symbol, other: &'a Symbol) {
        let kept = self.individual(one);
        let merged = *self.constants.entry(other).or_insert(kept);
        self.constants.values_mut().filter(|individual| **individual == merged).for_each(|same| *same = kept);
    }

    fn term(&mut self, argument: &'a Argument) -> Term {
        match argument {
            Argument::Constant(name) => Term::Constant(self.individual(name)),
            Argument::Variable(variable) => {
                self.scope.iter().rposition(|bound| bound == variable).map_or(Term::Constant(0), Term::Bound)
            }
        }
    }

    fn node(&mut self, formula: &'a Formula, sign: bool) -> Node {
        let join = |is_conjunction: bool, parts| if is_conjunction { Node::And(parts) } else { Node::Or(parts) };
        match formula {
            Formula::Atom(atom) => {
                let key = (&atom.predicate, atom.arguments().len());
                let predicate = self.predicates.iter().position(|known| *known == key).unwrap_or_else(|| {
                    self.predicates.push(key);
                    self.predicates.len() - 1
                });
                let terms = atom.arguments().iter().map(|argument| self.term(argument)).collect();
                Node::Literal(sign, Predication { predicate, terms })
            }
            Formula::Equal(left, right) => Node::Identity(sign, self.term(left), self.term(right)),
            Formula::Not(body) => self.node(body, !sign),
            Formula::Implies(left, right) => join(!sign, vec![self.node(left, !sign), self.node(right, sign)]),
            Formula::Iff(left, right) => {
                let mut clause = |side: bool| Node::Or(vec![self.node(left, !side), self.node(right, side == sign)]);
                Node::And(vec![clause(true), clause(false)])
            }
            Formula::Exists(variable, body) | Formula::Forall(variable, body) => {
                let is_existential = matches!(formula, Formula::Exists(..)) == sign;
                self.scope.push(*variable);
                let body = self.node(body, sign);
                self.scope.pop();
                let quantifier = Quantifier::new(body, self.scope.len(), is_existential);
                if is_existential { Node::Exists(quantifier) } else { Node::Forall(quantifier) }
            }
            _ => {
                let parts = formula.children().map(|child| self.node(child, sign)).collect();
                join(matches!(formula, Formula::Or(_)) != sign, parts)
            }
        }
    }
}

/// A node, by its address, with the values of the variables around it.
type Instance = (*const Node, Tuple);

#[derive(Clone, Default)]
struct Model {
    relations: Vec<Vec<Tuple>>,
    facts: FxHashSet<(usize, Tuple)>,
    /// For each individual, the existentials that led to it, with their witnesses.
    lineages: Vec<Vec<(*const Node, Individual)>>,
    witnesses: FxHashMap<Instance, Individual>,
    /// The side that each disjunction has been given.
    choices: FxHashMap<Instance, usize>,
}

fn value(term: Term, values: &[Individual]) -> Option<Individual> {
    match term {
        Term::Bound(depth) => values.get(depth).copied(),
        Term::Constant(individual) => Some(individual),
    }
}

fn ground(atom: &Predication, values: &[Individual]) -> (usize, Tuple) {
    (atom.predicate, atom.terms.iter().filter_map(|term| value(*term, values)).collect())
}

impl Model {
    /// The values of a quantifier's variable that could make a difference.
    fn candidates(&self, quantifier: &Quantifier, values: &[Individual]) -> Vec<Individual> {
        if let Some(term) = quantifier.value {
            return Vec::from_iter(value(term, values));
        }
        let Some(guard) = quantifier.guards.iter().min_by_key(|guard| self.relations[guard.predicate].len()) else {
            return (0..self.lineages.len()).collect();
        };
        let column = guard.terms.iter().position(|term| *term == Term::Bound(values.len())).unwrap_or(0);
        let fits = |tuple: &&Tuple| {
            guard.terms.iter().zip(*tuple).all(|(term, held)| value(*term, values).is_none_or(|known| known == *held))
        };
        let mut found: Vec<_> = self.relations[guard.predicate].iter().filter(fits).map(|held| held[column]).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// A new individual, unless this existential led here already: "everyone has a father" must come to an end.
    fn witness(&mut self, existential: *const Node, values: &[Individual]) -> Individual {
        let mut lineage: Vec<_> = values.iter().flat_map(|known| self.lineages[*known].iter().copied()).collect();
        if let Some((_, ancestor)) = lineage.iter().find(|(source, _)| *source == existential) {
            return *ancestor;
        }
        lineage.push((existential, self.lineages.len()));
        lineage.sort_unstable_by_key(|(_, witness)| *witness);
        lineage.dedup();
        self.lineages.push(lineage);
        self.lineages.len() - 1
    }
}

/// Models only grow, so a formula that is false for what is true stays false.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Truth {
    Never,
    NotYet,
    Holds,
}

/// A false disjunction, with the places of the sides that could still be made true.
type Choice = (Instance, Vec<usize>);

struct Search<'a> {
    goals: &'a [Node],
    steps: usize,
    dead_ends: usize,
}

impl Search<'_> {
    fn complete(&mut self, mut model: Model) -> Option<Model> {
        let mut choice = None;
        let mut size = None;
        while size != Some((model.facts.len(), model.witnesses.len())) {
            (size, choice) = (Some((model.facts.len(), model.witnesses.len())), None);
            if !self.goals.iter().all(|goal| self.repair(&mut model, goal, &mut Tuple::new(), &mut choice)) {
                self.dead_ends += 1;
                return None;
            }
        }
        let Some((disjunction, sides)) = choice else { return Some(model) };
        sides.into_iter().find_map(|side| {
            if self.dead_ends > MAX_DEAD_ENDS || model.choices.len() > MAX_CHOICES {
                return None;
            }
            let mut branch = model.clone();
            branch.choices.insert(disjunction.clone(), side);
            self.complete(branch)
        })
    }

    /// Adds what `node` demands, short of a choice. It fails if the node can never hold.
    fn repair(&mut self, model: &mut Model, node: &Node, values: &mut Tuple, choice: &mut Option<Choice>) -> bool {
        if self.steps > MAX_STEPS {
            return false;
        }
        match node {
            Node::Literal(true, atom) => {
                let (predicate, tuple) = ground(atom, values);
                if model.facts.insert((predicate, tuple.clone())) {
                    model.relations[predicate].push(tuple);
                }
                self.steps += 1;
                true
            }
            Node::Literal(..) | Node::Identity(..) => self.truth(model, node, values) == Truth::Holds,
            Node::And(parts) => parts.iter().all(|part| self.repair(model, part, values, choice)),
            Node::Forall(quantifier) => model.candidates(quantifier, values).into_iter().all(|individual| {
                values.push(individual);
                let is_repaired = self.repair(model, &quantifier.body, values, choice);
                values.pop();
                is_repaired
            }),
            Node::Exists(quantifier) => {
                if self.truth(model, node, values) == Truth::Holds {
                    return true;
                }
                let instance = (std::ptr::from_ref(node), values.clone());
                let known = quantifier.value.and_then(|term| value(term, values));
                let known = known.or_else(|| model.witnesses.get(&instance).copied());
                let witness = known.unwrap_or_else(|| model.witness(node, values));
                model.witnesses.insert(instance, witness);
                values.push(witness);
                let is_repaired = self.repair(model, &quantifier.body, values, choice);
                values.pop();
                is_repaired
            }
            Node::Or(sides) => {
                let mut open = Vec::new();
                for (place, side) in sides.iter().enumerate() {
                    match self.truth(model, side, values) {
                        Truth::Holds => return true,
                        Truth::NotYet => open.push(place),
                        Truth::Never => {}
                    }
                }
                let instance = (std::ptr::from_ref(node), values.clone());
                match (model.choices.get(&instance).copied(), &open[..]) {
                    (_, []) => false,
                    (Some(side), _) | (None, &[side]) => self.repair(model, &sides[side], values, choice),
                    (None, _) => {
                        choice.get_or_insert((instance, open));
                        true
                    }
                }
            }
        }
    }

    fn truth(&mut self, model: &Model, node: &Node, values: &mut Tuple) -> Truth {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Truth::Never;
        }
        match node {
            Node::Literal(sign, atom) if model.facts.contains(&ground(atom, values)) == *sign => Truth::Holds,
            Node::Literal(true, _) => Truth::NotYet,
            Node::Identity(sign, left, right) if (value(*left, values) == value(*right, values)) == *sign => {
                Truth::Holds
            }
            Node::Literal(..) | Node::Identity(..) => Truth::Never,
            Node::And(parts) => least(parts.iter().map(|part| self.truth(model, part, values))),
            Node::Or(sides) => greatest(sides.iter().map(|side| self.truth(model, side, values))),
            Node::Exists(quantifier) | Node::Forall(quantifier) => {
                let instances = model.candidates(quantifier, values).into_iter().map(|individual| {
                    values.push(individual);
                    let truth = self.truth(model, &quantifier.body, values);
                    values.pop();
                    truth
                });
                if matches!(node, Node::Forall(_)) { least(instances) } else { greatest(instances).max(Truth::NotYet) }
            }
        }
    }
}

fn least(mut truths: impl Iterator<Item = Truth>) -> Truth {
    let lower = |least: Truth, truth: Truth| (truth != Truth::Never).then_some(least.min(truth));
    truths.try_fold(Truth::Holds, lower).unwrap_or(Truth::Never)
}

fn greatest(mut truths: impl Iterator<Item = Truth>) -> Truth {
    let raise = |greatest: Truth, truth: Truth| (truth != Truth::Holds).then_some(greatest.max(truth));
    truths.try_fold(Truth::Never, raise).unwrap_or(Truth::Holds)
}
