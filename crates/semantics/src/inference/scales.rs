//! The scales that adjectives and adverbs measure on, and what their plain forms say.

use std::collections::BTreeSet;

use starling_logic::{Formula, Symbol, Variable};

use super::Assumption;
use super::axioms::{Axiom, EVENT, OTHER_EVENT, X, Y, atom, atom_with, rule};

const SCALES: &str = include_str!("../../data/scales.txt");
const INTENSIFIERS: [&str; 2] = ["very", "extremely"];

/// The words of a problem, which settle whether "short" is the opposite of "tall" or of "long".
pub(super) type Vocabulary = BTreeSet<Symbol>;

/// What things are compared in.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scale {
    pub name: Symbol,
    /// For an adverb, the verb whose agents are compared.
    pub verb: Option<Symbol>,
}

impl Scale {
    /// The scale of `word`, and whether the word is for having much of it.
    pub fn of(word: &str, vocabulary: &Vocabulary) -> (Scale, bool) {
        let adjective = word.strip_suffix("ily").map(|stem| format!("{stem}y"));
        let forms = [Some(word), adjective.as_deref(), word.strip_suffix("ly")];
        let has = |words: &str| words.split(' ').any(|known| forms.contains(&Some(known)));
        let lines = SCALES.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(" | "));
        let name = |much: &'static str| much.split(' ').next().unwrap_or(much);
        let listed: Vec<_> = lines.filter(|(much, little)| has(much) || has(little)).collect();
        let line = listed.iter().find(|(much, _)| vocabulary.contains(name(much))).or(listed.first());
        let (name, is_much) = line.map_or((word, true), |(much, _)| (name(much), has(much)));
        (Scale { name: name.into(), verb: None }, is_much)
    }

    /// The constant that stands for it in `exceeds` and `reaches`.
    pub fn constant(&self) -> Symbol {
        self.verb.as_ref().map_or(self.name.clone(), |verb| format!("{}_to_{verb}", self.name).as_str().into())
    }

    /// Whatever is at least as tall as a tall thing is tall, and so for each word of the problem that is on this scale.
    pub fn standards(&self, vocabulary: &Vocabulary, formulas: &[&Formula]) -> Vec<Axiom> {
        let properties = formulas.iter().flat_map(|formula| formula.atoms()).filter(|atom| atom.arguments().len() == 1);
        let words: BTreeSet<&Symbol> = properties.map(|atom| &atom.predicate).collect();
        let pole =
            |word: &Symbol| Some(Scale::of(word, vocabulary)).filter(|(own, _)| own.name == self.name).map(|own| own.1);
        let words: Vec<(&Symbol, bool)> = words.into_iter().filter_map(|word| Some((word, pole(word)?))).collect();

        // An adverb is said of the event, and the agents are compared.
        let (own, other) = if self.verb.is_some() { (EVENT, OTHER_EVENT) } else { (X, Y) };
        let acts = |verb: &Symbol| {
            [(EVENT, X), (OTHER_EVENT, Y)]
                .map(|(event, agent)| Formula::all([atom(verb, &[event]), atom("agent", &[event, agent])]))
        };
        let assumption = if self.verb.is_some() { Assumption::OneManner } else { Assumption::OneStandard };
        let mut axioms = Vec::new();
        for &(word, is_much) in &words {
            let order = atom_with("reaches", &if is_much { [X, Y] } else { [Y, X] }, &self.constant());
            let mut add = |holds: &dyn Fn(Variable) -> Formula, phrase: &str| {
                let conditions = self.verb.iter().flat_map(acts).chain([order.clone(), holds(other)]);
                let gloss = format!("whatever is at least as {word} as something {phrase} is {phrase}");
                axioms.push(Axiom::assumed(assumption, rule(conditions, holds(own))).saying(gloss));
            };
            add(&|bearer| atom(word, &[bearer]), word);
            for intensifier in INTENSIFIERS.iter().filter(|intensifier| vocabulary.contains(**intensifier)) {
                add(&|bearer| atom_with(intensifier, &[bearer], word), &format!("{intensifier} {word}"));
            }
            for (opposite, _) in words.iter().filter(|(_, other_pole)| is_much && !other_pole) {
                let exclusion = rule([atom(word, &[X])], !atom(opposite, &[X]));
                axioms.push(Axiom::assumed(assumption, exclusion).saying(format!("what is {word} is not {opposite}")));
            }
        }
        axioms
    }
}
