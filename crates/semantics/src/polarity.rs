//! Which words a derivation puts under a negation.
//!
//! In CCGbank's analysis "won't" takes the whole of "go if it rains", so the entry for "if" has to know of it.

use starling_grammar::{Category, Derivation, Rule};

use crate::word::Word;

pub(crate) fn is_negation(form: &str) -> bool {
    matches!(form, "not" | "n't" | "nt" | "never" | "cannot" | "no" | "nobody" | "nothing" | "none" | "neither")
}

/// Sets [`Word::negated`] on the words of each verb phrase that "not" or a negative subject outscopes.
pub(crate) fn mark_negated(tree: &Derivation, words: &mut [Word]) {
    for node in tree.nodes() {
        if let Derivation::Binary { left, right, .. } = node
            && is_verb_phrase(right.category())
            && is_negative(left, words)
            && !is_obligation(right, words)
        {
            for at in clause_mates(right) {
                words.get_mut(at).into_iter().for_each(|word| word.negated ^= true);
            }
        }
    }
}

pub(crate) fn is_verb_phrase(category: &Category) -> bool {
    category.split().is_some_and(|(result, _, subject)| result.name() == Some("S") && subject.name() == Some("NP"))
}

/// Whether the phrase opens with a negation, or is an auxiliary followed by one.
fn is_negative(mut phrase: &Derivation, words: &[Word]) -> bool {
    loop {
        phrase = match phrase {
            Derivation::Leaf { token, .. } => {
                let form = |at: usize| words.get(at).map_or("", |word| &word.form);
                return is_negation(form(*token)) && form(token + 1) != "only";
            }
            Derivation::Unary { child, .. } => child,
            Derivation::Binary { rule: Rule::BackwardCrossed, right, .. } => right,
            Derivation::Binary { left, .. } => left,
        };
    }
}

/// In "don't have to pay if…" the necessity comes between the negation and the condition, which is then read as usual.
fn is_obligation(phrase: &Derivation, words: &[Word]) -> bool {
    let mut opening = phrase.leaves().filter_map(|(at, _)| words.get(at)).map(|word| &*word.symbol);
    matches!((opening.next(), opening.next()), (Some("have" | "need"), Some("to")))
}

/// The words of a verb phrase, less those of its noun phrases and embedded sentences.
fn clause_mates(phrase: &Derivation) -> Vec<usize> {
    let (mut mates, mut pending) = (Vec::new(), vec![phrase]);
    while let Some(node) = pending.pop() {
        match node {
            _ if node.category().is_atom() => {}
            Derivation::Leaf { token, .. } => mates.push(*token),
            Derivation::Unary { child, .. } => pending.push(child),
            Derivation::Binary { left, right, .. } => pending.extend([&**left, &**right]),
        }
    }
    mates
}
