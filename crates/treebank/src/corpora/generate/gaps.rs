//! Finds the objects that a question or a relative clause could extract.

use starling_grammar::{Derivation, Rule, Span};

/// The spans of the noun phrases in a verb phrase that are a verb's object, or the object of a final preposition that
/// heads a verb's complement. Modifiers, noun phrases and conjuncts are islands.
pub(super) fn extractable(phrase: &Derivation) -> Vec<Span> {
    let end = phrase.span().end;
    let mut gaps = Vec::new();
    let mut pending = vec![phrase];
    while let Some(node) = pending.pop() {
        let Derivation::Binary { rule, left, right, .. } = node else { continue };
        let (functor, target) = (left.category(), left.category().target().name());
        match rule {
            Rule::ForwardApplication if right.category().as_str() == "NP" => {
                let is_stranded = functor.as_str() == "PP/NP" && right.span().end == end;
                let is_object = target == Some("S") && functor.arity() == 2;
                gaps.extend((left.rule().is_none() && (is_stranded || is_object)).then(|| right.span()));
            }
            Rule::ForwardApplication if matches!(target, Some("S" | "PP")) => pending.push(right),
            Rule::BackwardApplication if right.category().is_modifier() && right.rule() != Some(Rule::Conjunction) => {
                pending.push(left);
            }
            _ => {}
        }
    }
    gaps
}
