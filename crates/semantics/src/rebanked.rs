//! Brings rebanked trees (Honnibal, Curran and Bos 2010) back to CCGbank's categories, which lexicons are written for.
//!
//! EasyCCG's rebank model, depccg's and the Parallel Meaning Bank make a possessor an argument of its noun, as in
//! `NP/(N/PP)` and `N/PP`, and a particle an argument of its verb. The PMB also raises reflexives, and makes some
//! punctuation a modifier. The shape of the tree stays as it is.

use std::borrow::Cow;

use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Side, Token};

/// A noun that lacks its complement.
const RELATIONAL_NOUN: &str = "N/PP";
const PARTICLE: &str = "PR";

/// The parse in CCGbank's conventions.
pub(crate) fn restate(parse: &Parse) -> Cow<'_, Parse> {
    let is_rebanked = |token: &Token| {
        let category = token.category.as_ref();
        category
            .is_some_and(|own| takes_rebanked_argument(own) || is_raised_object(own) || is_modifying_mark(token, own))
    };
    if !parse.tokens.iter().any(is_rebanked) {
        return Cow::Borrowed(parse);
    }
    let analysis = match &parse.analysis {
        Analysis::Complete(tree) => Analysis::Complete(derivation(tree, &parse.tokens, false)),
        Analysis::Fragments(trees) => {
            Analysis::Fragments(trees.iter().map(|tree| derivation(tree, &parse.tokens, false)).collect())
        }
        Analysis::Skipped(_) => return Cow::Borrowed(parse),
    };
    Cow::Owned(Parse::new(parse.tokens.clone(), analysis, parse.score))
}

fn takes_rebanked_argument(category: &Category) -> bool {
    category.split().is_some_and(|(result, _, argument)| {
        matches!(argument.as_str(), RELATIONAL_NOUN | PARTICLE) || takes_rebanked_argument(result)
    })
}

/// Whether this is `VP\(VP/NP)`.
fn is_raised_object(category: &Category) -> bool {
    let Some((phrase, _, verb)) = category.split().filter(|_| category.is_type_raised()) else { return false };
    phrase.arity() == 1 && verb.split().is_some_and(|(_, _, object)| object.as_str() == "NP")
}

fn is_modifying_mark(token: &Token, category: &Category) -> bool {
    matches!(token.word.as_str(), "." | "?" | "!" | "," | "\"") && category.is_modifier()
}

/// Makes a noun phrase or a punctuation mark of a word that is the functor of `rule` only by convention.
fn demote(functor: &mut Derivation, tokens: &[Token], rule: Rule) {
    let Derivation::Leaf { category, token } = functor else { return };
    if rule == Rule::BackwardApplication && is_raised_object(category) {
        *category = Category::atom("NP", None);
    } else if tokens.get(*token).is_some_and(|token| is_modifying_mark(token, category)) {
        *category = Category::atom(".", None);
    }
}

/// `is_possessed` says that no phrase will fill the `PP` of the noun that heads `node`.
fn derivation(node: &Derivation, tokens: &[Token], is_possessed: bool) -> Derivation {
    let restated = category(node.category(), is_possessed);
    match node {
        Derivation::Leaf { token, .. } => Derivation::leaf(restated, *token),
        Derivation::Unary { rule, child, .. } => Derivation::unary(restated, *rule, derivation(child, tokens, true)),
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
            let (mut left, mut right) =
                (derivation(old_left, tokens, on_left), derivation(old_right, tokens, on_right));
            match rule.combinator() {
                Some((Side::Left, _)) => demote(&mut left, tokens, *rule),
                Some((Side::Right, _)) => demote(&mut right, tokens, *rule),
                None => {}
            }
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
