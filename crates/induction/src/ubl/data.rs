//! The training data, checked.

use starling_logic::Symbol;

use super::corpus::{Example, Name};
use super::notation::Notation;
use super::ontology::Ontology;
use super::semantics::{ILL_TYPED, Semantics};
use super::typing::{Kinds, type_of};
use super::words::{MAX_WORDS, segmented, words};
use crate::{Expr, LineError, Style};

/// The largest meaning that can be learned from.
const MAX_SIZE: usize = 300;

/// A line of the training data that is wrong or doubtful.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{error}")]
#[non_exhaustive]
pub struct Fault {
    /// Which of the files of examples has the line, or `None` for the list of names.
    pub file: Option<usize>,
    /// The line, and what is wrong with it.
    pub error: LineError,
}

/// Well-typed examples and names, ready for [`learn`](super::learn).
#[derive(Debug)]
pub struct Data {
    pub(super) sentences: Vec<Vec<Symbol>>,
    /// The meanings as the grammar builds them; so too in the names.
    pub(super) meanings: Vec<Expr>,
    pub(super) names: Vec<Name>,
    pub(super) notation: Notation,
    pub(super) ontology: Ontology,
    warnings: Vec<Fault>,
}

impl Data {
    /// Checks the examples of each file, and the names.
    pub fn new(files: &[Vec<Example>], mut names: Vec<Name>, mut ontology: Ontology) -> Result<Self, Fault> {
        let examples: Vec<_> = files.iter().flatten().collect();
        let places = || files.iter().enumerate().flat_map(|(file, examples)| examples.iter().map(move |it| (file, it)));
        let fault = |file, line, cause: String| Fault { file, error: LineError::new(line, cause) };
        let notation = Notation::new(&examples, &names);
        if notation.is_spf() {
            let constants = examples.iter().flat_map(|example| example.meaning.constants());
            constants.filter_map(Expr::name).for_each(|name| ontology.add_written_signature(name));
        }
        let kinds =
            Kinds::new(&notation, examples.iter().map(|it| &it.meaning).chain(names.iter().map(|it| &it.meaning)));
        let check = |meaning: &Expr| {
            kinds.check(&notation, &ontology, meaning).map_err(|cause| format!("ill-typed meaning: {cause}"))
        };
        let mut sentences: Vec<_> = examples.iter().map(|example| words(&example.sentence)).collect();
        // Text with hardly any spaces is learned from a character at a time.
        if sentences.iter().map(Vec::len).sum::<usize>() < 2 * sentences.len() {
            let phrases = sentences.iter_mut().chain(names.iter_mut().map(|name| &mut name.words));
            phrases.for_each(|words| *words = segmented(std::mem::take(words), |_| false));
        }
        for ((file, example), words) in places().zip(&sentences) {
            let fault = |cause| fault(Some(file), example.line, cause);
            if words.len() > MAX_WORDS || example.meaning.size() > MAX_SIZE {
                return Err(fault(format!("the example is too long: over {MAX_WORDS} words or {MAX_SIZE} symbols")));
            }
            check(&example.meaning).map_err(fault)?;
        }
        for name in &names {
            check(&name.meaning).map_err(|cause| fault(None, name.line, cause))?;
            let (wanted, given) = (notation.category(&name.meaning), &name.category);
            if !wanted.accepts(given) {
                let cause = format!("a meaning of type {} has the category {wanted}, not {given}", type_of(&wanted));
                return Err(fault(None, name.line, cause));
            }
        }
        names.iter_mut().for_each(|name| name.meaning = notation.fused(&name.meaning));
        let meanings: Vec<_> = examples.iter().map(|example| notation.internal(&example.meaning)).collect();
        let semantics = Semantics::new(&ontology, meanings.iter().flat_map(Expr::constants), false);
        let spare = |name: &Name| fault(None, name.line, "unbalanced brackets: the spare ones are ignored".into());
        let mut warnings: Vec<_> = names.iter().filter(|name| name.repaired).map(spare).collect();
        for ((file, example), meaning) in places().zip(&meanings) {
            let mut fits = true;
            semantics.features(meaning, |feature, _| fits &= feature != ILL_TYPED);
            if !fits {
                let cause = "ill-typed meaning: the arguments of a function fit none of its signatures";
                warnings.push(fault(Some(file), example.line, cause.into()));
            }
        }
        Ok(Self { sentences, meanings, names, notation, ontology, warnings })
    }

    /// The examples that break the refined types. They are learned from all the same.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    pub(super) fn kinds(&self) -> Kinds {
        Kinds::new(&self.notation, self.meanings.iter().chain(self.names.iter().map(|name| &name.meaning)))
    }
}
