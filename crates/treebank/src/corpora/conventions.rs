//! The changes that both meaning banks need to follow CCGbank.

use starling_grammar::{Category, Slash};

use super::Word;

pub(super) const CURRENCIES: &str = "$ US$ C$ A$ HK$ £ € ¥";

/// A category that is written in the source.
pub(super) fn category(text: &str) -> Category {
    text.parse().expect("a built-in category is well formed")
}

/// Rebuilds a category from the atoms up, replacing each part for which `replace` has something.
pub(super) fn rewrite(category: &Category, replace: &impl Fn(&Category) -> Option<Category>) -> Category {
    let rebuilt = match category.split() {
        Some((result, slash, argument)) => {
            Category::functor(rewrite(result, replace), slash, rewrite(argument, replace))
        }
        None => category.clone(),
    };
    replace(&rebuilt).unwrap_or(rebuilt)
}

/// The category with its innermost result replaced, or the part of its spine that is spelt `from`.
pub(super) fn replace_result(category: &Category, from: &str, to: &Category) -> Option<Category> {
    if category.as_str() == from {
        return Some(to.clone());
    }
    let (result, slash, argument) = category.split()?;
    Some(Category::functor(replace_result(result, from, to)?, slash, argument.clone()))
}

/// The meaning banks fill in a modifier's features. CCGbank leaves them open, but for the adjective's.
pub(super) fn open_modifier_features(category: &Category) -> Category {
    match category.split() {
        Some(_) if category.is_modifier() && category.target().feature() != Some("adj") => category.without_features(),
        Some((result, slash, argument)) => Category::functor(open_modifier_features(result), slash, argument.clone()),
        None => category.clone(),
    }
}

/// Whether a verb with this category is the head of its phrase, though the category looks like a modifier's.
pub(super) fn is_verb_frame(category: &Category) -> bool {
    matches!(
        category.as_str(),
        r"(S[b]\NP)/(S[b]\NP)" | r"(S[ng]\NP)/(S[ng]\NP)" | r"(S[dcl]\S[dcl])\NP" | r"(S[dcl]\S[dcl])/NP"
    )
}

/// Makes the changes that depend on the words alone.
pub(super) fn apply_common(words: &mut [Word]) {
    punctuation(words);
    determiners(words);
    amounts(words);
    existentials(words);
    indefinite_pronouns(words);
    name_suffixes(words);
    adverbs_after_auxiliaries(words);
}

/// Punctuation is absorbed, where the meaning banks make it a modifier.
/// A bracket, dash or colon that turns a phrase into a modifier stays a functor, as in CCGbank.
pub(super) fn punctuation(words: &mut [Word]) {
    let mut is_quoting = false;
    let last = words.len().saturating_sub(1);
    for (index, word) in words.iter_mut().enumerate() {
        let is_functor = word.category.as_ref().is_some_and(|own| !own.is_atom() && !own.is_modifier());
        let mark = match word.text.as_str() {
            "." | "?" | "!" => ".",
            mark @ ("," | ";") => mark,
            ")" | "]" => "RRB",
            "“" | "``" => "LQU",
            "”" | "''" => "RQU",
            "\"" | "'" | "‘" | "’" if word.text == "\"" || !is_functor => {
                is_quoting = !is_quoting && index != last;
                if is_quoting { "LQU" } else { "RQU" }
            }
            _ if is_functor => continue,
            "(" | "[" => "LRB",
            ":" | "-" | "--" | "–" | "—" | "..." => ":",
            _ => continue,
        };
        word.category = Some(Category::atom(mark, None));
    }
}

fn determiners(words: &mut [Word]) {
    let determiner = category("NP[nb]/N");
    for index in 0..words.len() {
        // "How many" keeps the bare category.
        if index == 0 || !words[index - 1].is_one_of("how") {
            let marked = words[index].category.as_ref().and_then(|own| replace_result(own, "NP/N", &determiner));
            words[index].category = marked.or(words[index].category.take());
        }
    }
}

/// `N[num]` is only for the amount that a currency sign takes, and the day that a month takes.
fn amounts(words: &mut [Word]) {
    let (noun, number) = (category("N"), category("N[num]"));
    let mut awaits_number = false;
    for word in words {
        let Some(own) = &word.category else { continue };
        let bare = rewrite(own, &|part| (part.name() == Some("N")).then(|| noun.clone()));
        word.category = Some(match bare.split() {
            Some((result, slash, argument))
                if *argument == noun && (word.is_one_of(CURRENCIES) || takes_day(word, own)) =>
            {
                awaits_number = true;
                Category::functor(result.clone(), slash, number.clone())
            }
            None if bare == noun && std::mem::take(&mut awaits_number) => number.clone(),
            _ => bare,
        });
    }
}

fn takes_day(word: &Word, category: &Category) -> bool {
    word.is_one_of("January February March April May June July August September October November December")
        && category.split().is_some_and(|(_, _, argument)| argument.feature() == Some("num"))
}

/// Existential "there" and its verb agree in `NP[thr]`.
fn existentials(words: &mut [Word]) {
    let frame = category(r"S[dcl]\NP[thr]");
    for index in 1..words.len() {
        let [there, verb] = &mut words[index - 1..=index] else { continue };
        let agreeing = verb.category.as_ref().and_then(|own| replace_result(own, r"S[dcl]\NP", &frame));
        if there.is_one_of("there") && there.has_category("NP") && agreeing.is_some() {
            (there.category, verb.category) = (Some(category("NP[thr]")), agreeing);
        }
    }
}

/// "Someone" and its like are nouns.
fn indefinite_pronouns(words: &mut [Word]) {
    for word in words.iter_mut().filter(|word| word.has_category("NP")) {
        let text = word.text.to_lowercase();
        let rest = ["some", "any", "every", "no"].iter().find_map(|quantifier| text.strip_prefix(quantifier));
        if matches!(rest, Some("one" | "body" | "thing" | "ne")) {
            word.category = Some(category("N"));
        }
    }
}

/// "Not" modifies the auxiliary or copula before it, rather than what follows.
fn adverbs_after_auxiliaries(words: &mut [Word]) {
    for index in 1..words.len() {
        let [verb, negation] = &mut words[index - 1..=index] else { continue };
        let is_auxiliary = verb.category.as_ref().and_then(Category::split).is_some_and(|(phrase, slash, _)| {
            slash == Slash::Forward && matches!(phrase.as_str(), r"S[dcl]\NP" | r"S[b]\NP")
        });
        if is_auxiliary
            && negation.is_one_of("not n't n’t")
            && negation.category.as_ref().is_some_and(Category::is_modifier)
        {
            negation.category = Some(category(r"(S\NP)\(S\NP)"));
        }
    }
}

/// A regnal number or "Jr." modifies the name before it.
fn name_suffixes(words: &mut [Word]) {
    for index in 1..words.len() {
        let [name, suffix] = &mut words[index - 1..=index] else { continue };
        let is_numeral = suffix.text.len() > 1 && suffix.text.chars().all(|letter| "IVX".contains(letter));
        if (is_numeral || suffix.is_one_of("Jr. Sr.")) && name.has_category("N/N") && suffix.has_category("N") {
            (name.category, suffix.category) = (Some(category("N")), Some(category(r"N\N")));
        }
    }
}
