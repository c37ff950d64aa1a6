//! Lexical entries, as lexemes and templates.

use starling_grammar::Span;
use starling_logic::Symbol;

use super::splitting::Sign;
use super::typing::Kinds;
use crate::chart::Tree;
use crate::{Expr, Feature, Lexeme, Template};

/// The sort of a lexeme whose word means nothing. It stands for the identity function of every category.
pub const VACUOUS: &str = "vacuous";
/// The sort of a lexeme for one individual.
pub const INDIVIDUAL: &str = "e";

/// Stands for any word that the examples lack.
pub const UNKNOWN: &str = "<unknown>";

/// What an unknown word may mean, if `lexeme` is for one `rare` word and is no name.
pub fn guess(span: Span, lexeme: &Lexeme, rare: &[bool]) -> Option<Lexeme> {
    let is_typical = rare[span.start..span.end] == [true] && lexeme.sort().as_str() != INDIVIDUAL;
    is_typical.then(|| Lexeme::new(vec![UNKNOWN.into()], lexeme.constants().into(), lexeme.sort().clone()))
}

/// The lexeme that lets `word` mean nothing.
pub fn vacuous(word: &Symbol) -> Lexeme {
    Lexeme::new(vec![word.clone()], Vec::new(), VACUOUS.into())
}

/// The feature of [`vacuous`], from the word's own.
pub fn vacuous_feature(word: Feature) -> Feature {
    Lexeme::content_of(&[], VACUOUS).with(word)
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub lexeme: Lexeme,
    pub template: Template,
}

/// A derivation of a training example, with an entry at each leaf.
pub type Analysis = Tree<Sign, Option<Entry>>;

/// The entries of `analysis`, each with its words.
pub fn entries(analysis: &Analysis) -> impl Iterator<Item = (Span, &Entry)> {
    analysis.leaves().filter_map(|leaf| Some((leaf.span, leaf.step.as_ref()?)))
}

/// A sign as a template and the constants that fill it.
#[derive(Clone, Debug)]
pub struct Factoring {
    pub template: Template,
    pub constants: Vec<Expr>,
}

impl Factoring {
    /// No factoring at all: the lexeme holds the whole meaning, and so serves one category.
    pub fn whole(sign: &Sign) -> Self {
        let template = Template::new(sign.category.clone(), Expr::slot(0), sign.category.as_str().into());
        Self { template, constants: vec![sign.meaning.clone()] }
    }

    /// The lexeme takes every constant but `left_out` and `exists`, for which languages seldom have a word.
    pub fn new(sign: &Sign, kinds: &Kinds, left_out: Option<&Expr>) -> Self {
        let kind = |term: &Expr| match term.head().name() {
            Some(name) if name.as_str() == "exists" || Some(term.head()) == left_out => None,
            _ => kinds.of(term).cloned(),
        };
        let (template, constants) = Template::factor(sign.category.clone(), &sign.meaning, kind);
        Self { template, constants }
    }

    pub fn entry(&self, words: &[Symbol]) -> Entry {
        let lexeme = Lexeme::new(words.into(), self.constants.clone(), self.template.sort().clone());
        Entry { lexeme, template: self.template.clone() }
    }
}
