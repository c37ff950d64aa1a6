//! Brings rebanked trees (Honnibal, Curran and Bos 2010) back to CCGbank's categories, which lexicons are written for.
//!
//! EasyCCG's rebank model, depccg's and the Parallel Meaning Bank make a possessor an argument of its noun, as in
//! `NP/(N/PP)` and `N/PP`, and a particle an argument of its verb. The shape of the tree stays as it is.

use std::borrow::Cow;

use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Side};

/// A noun that lacks its complement.
const RELATIONAL_NOUN: &str = "N/PP";
const PARTICLE: &str = "PR";

/// The parse in CCGbank's conventions.
pub(crate) fn restate(parse: &Parse) -> Cow<'_, Parse> {
    if !parse.tokens.iter().flat_map(|token| &token.category).any(takes_rebanked_argument) {
        return Cow::Borrowed(parse);
    }
    let analysis = match &parse.analysis {
        Analysis::Complete(tree) => Analysis::Complete(derivation(tree, false)),
        Analysis::Fragments(trees) => Analysis::Fragments(trees.iter().map(|tree| derivation(tree, false)).collect()),
        Analysis::Skipped(_) => return Cow::Borrowed(parse),
    };
    Cow::Owned(Parse::new(parse.tokens.clone(), analysis, parse.score))
}

fn takes_rebanked_argument(category: &Category) -> bool {
    category.split().is_some_and(|(result, _, argument)| {
        matches!(argument.as_str(), RELATIONAL_NOUN | PARTICLE) || takes_rebanked_argument(result)
    })
}

/// `is_possessed` says that no phrase will fill the `PP` of the noun that heads `node`.
fn derivation(node: &Derivation, is_possessed: bool) -> Derivation {
    let restated = category(node.category(), is_possessed);
    match node {
        Derivation::Leaf { token, .. } => Derivation::leaf(restated, *token),
        Derivation::Unary { rule, child, .. } => Derivation::unary(restated, *rule, derivation(child, true)),
        Derivation::Binary { rule, left: old_left, right: old_right, .. } => {
            let in_argument = |functor: &Category| match functor.split() {
                Some((_, _, argument)) if !functor.is_modifier() => argument.as_str() == RELATIONAL_NOUN,
                _ => is_possessed,
            };
            let (on_left, on_right) = match rule.combinator() {
                Some((Side::Left, 0)) => (is_possessed, in_argument(old_left.category())),
                Some((Side::Right, 0)) => (in_argument(old_right.category()), is_possessed),
                _ => (is_possessed, is_possessed),
            };
            let (left, right) = (derivation(old_left, on_left), derivation(old_right, on_right));
            if *rule == Rule::Conjunction && right.category() != old_right.category() {
                return Derivation::binary(modifier_of(right.category()), *rule, left, right);
            }
            let is_same = left.category() == old_left.category() && right.category() == old_right.category();
            let is_coordination = right.without_punctuation().rule() == Some(Rule::Conjunction);
            let keeps_rule = is_same || is_coordination || rule.combinator().is_none();
            let rule = if keeps_rule { *rule } else { Rule::infer(left.category(), right.category(), &restated) };
            Derivation::binary(restated, rule, left, right)
        }
    }
}

fn category(rebanked: &Category, is_possessed: bool) -> Category {
    match rebanked.split() {
        None if rebanked.as_str() == PARTICLE => {
            modifier_of(&Category::backward(Category::atom("S", None), Category::atom("NP", None)))
        }
        None => rebanked.clone(),
        Some((noun, ..)) if rebanked.as_str() == RELATIONAL_NOUN && is_possessed => noun.clone(),
        Some((verb, _, argument)) if argument.as_str() == PARTICLE && verb.target().name() == Some("S") => {
            category(verb, is_possessed)
        }
        Some((result, slash, argument)) => {
            let result = category(result, is_possessed || rebanked.is_modifier());
            Category::functor(result, slash, category(argument, true))
        }
    }
}

fn modifier_of(category: &Category) -> Category {
    Category::backward(category.clone(), category.clone())
}
