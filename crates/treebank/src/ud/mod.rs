//! Converts Universal Dependencies trees of English into CCG derivations in CCGbank's conventions.
//!
//! The conversion has three stages. The dependency tree is first reshaped: function words become heads, and gaps mark
//! where phrases were extracted. It is then bracketed into functors, arguments and adjuncts. Last, categories are
//! passed down to the words, which the grammar combines.

mod classes;
mod clause;
mod clusters;
mod conllu;
mod coordination;
mod derive;
mod extraction;
mod failure;
mod function_words;
mod links;
mod names;
mod noun;
mod phrase;
mod relation;
mod reports;
mod sentence;
mod tags;
mod tree;
mod valency;

use starling_grammar::{Analysis, Category, Derivation, Grammar, Parse};

pub use conllu::{ReadError, Reader};
use derive::Deriver;
pub use failure::{Cause, Failure};
use relation::Relation;
pub use sentence::{Sentence, Word};
use tree::Tree;

/// The most words in a sentence that is converted.
pub const MAX_WORDS: usize = 250;

/// Turns dependency trees into derivations that [`Grammar::english`] accepts.
#[derive(Clone, Debug)]
pub struct Converter {
    grammar: Grammar,
}

impl Default for Converter {
    fn default() -> Self {
        Self::new()
    }
}

impl Converter {
    /// A converter for English.
    pub fn new() -> Self {
        Converter { grammar: Grammar::english() }
    }

    /// The sentence's derivation, in normal form.
    pub fn convert(&self, sentence: &Sentence) -> Result<Parse, Failure> {
        let length = sentence.words.len();
        let unlabelled = |failure| Failure { categories: vec![None; length], ..failure };
        if length > MAX_WORDS {
            return Err(unlabelled(Failure::new(Cause::TooLong, format!("{length} words; the limit is {MAX_WORDS}"))));
        }
        let mut tree = Tree::new(sentence).map_err(unlabelled)?;
        tree.reshape_names();
        tree.share_objects();
        tree.spread_remnants();
        tree.promote_function_words();
        tree.choose_main_clause();
        let untangled = tree.lift_crossing();
        tree.mark_extractions();
        match untangled.and_then(|()| self.derive(&tree)) {
            Ok(derivation) => Ok(Parse::new(sentence.tokens(), Analysis::Complete(derivation), 0.0)),
            Err(failure) => Err(Failure { categories: self.salvage(&tree), ..failure }),
        }
    }

    fn derive(&self, tree: &Tree) -> Result<Derivation, Failure> {
        let derivation = Deriver::run(&self.grammar, tree, &tree.phrase(tree.root())?)?.lift_punctuation();
        self.grammar.check(&derivation).map_err(|error| Failure::new(Cause::Ungrammatical, error.to_string()))?;
        match derivation.span().end {
            end if end == tree.len() => Ok(derivation),
            end => Err(tree.fail(Cause::Ungrammatical, end)),
        }
    }

    /// The categories in the arguments that convert on their own and that nothing has moved into or out of.
    fn salvage(&self, tree: &Tree) -> Vec<Option<Category>> {
        let mut categories = vec![None; tree.len()];
        let sources: Vec<_> = (0..tree.len())
            .filter(|&word| tree.relation(word).is_complement() || tree.relation(word) == Relation::Conj)
            .filter_map(|word| tree.origin(word).filter(|&origin| !tree.dominates(origin, word)))
            .collect();
        for node in tree.bottom_up().into_iter().rev().filter(|&node| node < tree.len()) {
            let relation = tree.relation(node);
            let is_argument = relation == Relation::Nsubj || relation.is_complement();
            if categories[node].is_none()
                && is_argument
                && tree.wh_word(node).is_none()
                && !sources.iter().any(|&source| tree.dominates(node, source))
                && let Ok(derivation) =
                    tree.argument(node).and_then(|phrase| Deriver::run(&self.grammar, tree, &phrase))
            {
                let (first, last) = tree.extent(node);
                for (word, category) in derivation.leaves().filter(|(word, _)| (first..=last).contains(word)) {
                    categories[word] = Some(category.clone());
                }
            }
        }
        categories
    }
}
