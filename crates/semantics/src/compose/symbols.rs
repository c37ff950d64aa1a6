//! The words behind each predicate and constant of a formula.

use starling_grammar::{Parse, Span};
use starling_logic::{Argument, Formula, Symbol, Term};

use super::Composer;
use crate::{Lexicon, Options};

impl Lexicon {
    /// Each predicate and constant of `formula`, once and in order, with the tokens of `parse` that it comes from.
    ///
    /// A role or another constant of the lexicon comes from the words whose terms have it. A symbol that no word's term
    /// has, such as a relation cluster's, gets no tokens.
    pub fn symbols(&self, parse: &Parse, options: Options, formula: &Formula) -> Vec<(Symbol, Vec<usize>)> {
        let parse = &*crate::rebanked::restate(parse);
        let mut composer = Composer::new(self, parse, options);
        composer.sources = Some(Vec::new());
        let is_composed = composer.logical_form(parse).is_some_and(|form| form.atoms().next().is_some());
        let mut sources = composer.sources.take().unwrap_or_default();
        if !is_composed {
            let words = composer.sentence.words.iter().enumerate();
            sources = words.map(|(at, word)| (word.symbol.clone(), Span { start: at, end: at + 1 })).collect();
        }
        let mut symbols: Vec<(Symbol, Vec<usize>)> = Vec::new();
        for atom in formula.atoms() {
            let constants = atom.arguments().iter().filter_map(|argument| match argument {
                Argument::Constant(name) => Some(name),
                Argument::Variable(_) => None,
            });
            for name in [&atom.predicate].into_iter().chain(constants) {
                if symbols.iter().all(|(known, _)| known != name) {
                    let spans = sources.iter().filter(|(source, _)| source == name);
                    let mut tokens: Vec<usize> = spans.flat_map(|(_, words)| words.start..words.end).collect();
                    tokens.sort_unstable();
                    tokens.dedup();
                    symbols.push((name.clone(), tokens));
                }
            }
        }
        symbols
    }
}

impl Composer<'_> {
    /// Notes, if that is wanted, that the constants of `term` come from `words`.
    pub(super) fn note_constants(&mut self, term: &Term, words: Span) {
        if let Some(sources) = &mut self.sources {
            let constants = term.subterms().filter_map(|part| match part {
                Term::Constant(name) => Some((name.clone(), words)),
                _ => None,
            });
            sources.extend(constants);
        }
    }
}
