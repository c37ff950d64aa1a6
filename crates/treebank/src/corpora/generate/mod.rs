//! Generated sentences, for the constructions that the corpora rarely show.
//!
//! Templates supply the construction, and phrases cut from the treebank supply the words. The search then finds each
//! sentence's derivation, so nothing is generated that the grammar rejects.

mod gaps;
mod phrase;
mod phrase_bank;
mod templates;
#[cfg(test)]
mod tests;

use rand::Rng;
use rustc_hash::FxHashSet;

use super::draft::Resolver;
use super::variants::{capitalise, set_headline_case};
use super::{Example, Source};
use phrase_bank::PhraseBank;
use templates::Templates;

const HEADLINE: &str = "headline";
/// Each kind of sentence, with the number wanted.
const KINDS: [(&str, usize); 5] =
    [("question", 2800), ("construction", 1800), (HEADLINE, 250), ("science", 550), ("coordination", 900)];

/// Sentences built from the phrases of `treebank`; fewer than usual if it is too small to fill the templates.
pub(super) fn generate(treebank: &[Example], rng: &mut impl Rng) -> Vec<Example> {
    let (templates, bank, mut resolver) = (Templates::english(), PhraseBank::new(treebank), Resolver::new());
    let mut seen = FxHashSet::default();
    let mut examples = Vec::new();
    for (kind, wanted) in KINDS {
        let attempts = (0..2 * wanted).filter_map(|_| {
            let mut example = resolver.resolve(templates.expand(kind, &bank, rng)?.into_draft(), Source::Generated);
            capitalise(example.words.iter_mut().find(|word| !word.has_category("LQU"))?);
            if kind == HEADLINE {
                set_headline_case(&mut example.words);
            }
            (example.derivation.is_some() && seen.insert(example.to_string())).then_some(example)
        });
        examples.extend(attempts.take(wanted));
    }
    examples
}
