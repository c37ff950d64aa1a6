//! Mending the tagger's lemmas and parts of speech, by what WordNet and the rest of a problem show.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_grammar::Token;

use super::Statement;
use super::wordnet::{Class, WordNet};

pub(super) fn mend(statements: &mut [Statement], wordnet: Option<&WordNet>) {
    let tokens = || statements.iter().flat_map(|statement| &statement.parses[0].tokens);
    let is_lower = |token: &&Token| token.word.starts_with(char::is_lowercase);
    let common: FxHashSet<String> = tokens().filter(is_lower).map(|token| token.word.clone()).collect();
    for parse in statements.iter_mut().flat_map(|statement| &mut statement.parses) {
        for (place, token) in parse.tokens.iter_mut().enumerate() {
            if place == 0 || token.word.starts_with(char::is_lowercase) {
                mend_noun(token, &common, wordnet);
            }
            mend_verb(token);
            mend_lemma(token, wordnet);
            // An adjective is its own lemma, whatever its ending.
            if token.word.ends_with("ed")
                && token.category.as_ref().is_some_and(|category| category.target().feature() == Some("adj"))
            {
                token.lemma = token.word.to_lowercase();
            }
            // The United States are one country.
            if token.pos == "NNPS" && ["LOC", "GPE", "ORG"].iter().any(|sort| token.entity.ends_with(sort)) {
                token.pos = "NNP".to_owned();
            }
        }
    }
    share_tags(statements);
    share_modifiers(statements);
    share_lemmas(statements);
    name_bare_subjects(statements);
}

fn is_capitalised(token: &Token) -> bool {
    token.word.starts_with(char::is_uppercase)
}

/// Where the tagger wavers over a word, the places that leave least doubt decide.
fn share_tags(statements: &mut [Statement]) {
    let (mut common, mut adjectives, mut names) = (FxHashMap::default(), FxHashSet::default(), FxHashMap::default());
    let mut inner_capitals = FxHashSet::default();
    for tokens in statements.iter().map(|statement| &statement.parses[0].tokens) {
        for (at, token) in tokens.iter().enumerate() {
            if !is_capitalised(token) && token.pos.starts_with(['N', 'J']) && !token.pos.starts_with("NNP") {
                common.entry(token.word.clone()).or_insert((token.lemma.clone(), token.pos.clone()));
            }
            if token.category.as_ref().is_some_and(|category| category.as_str() == r"S[adj]\NP") {
                adjectives.insert(token.word.clone());
            }
            inner_capitals.extend((at > 0 && is_capitalised(token)).then(|| token.word.clone()));
        }
        for run in tokens.chunk_by(|one, next| is_capitalised(one) && is_capitalised(next)).filter(|run| run.len() > 1)
        {
            if run.iter().all(|token| token.pos.starts_with("NNP") && sort(token) == sort(&run[0])) {
                names.entry(spelling(run)).or_insert(run[0].entity.clone());
            }
        }
    }
    for tokens in statements.iter_mut().flat_map(|statement| &mut statement.parses).map(|parse| &mut parse.tokens) {
        for run in tokens.chunk_by_mut(|one, next| is_capitalised(one) && is_capitalised(next)) {
            if let Some(entity) = names.get(&spelling(run)) {
                run.iter_mut().for_each(|token| (token.pos, token.entity) = ("NNP".to_owned(), entity.clone()));
            }
        }
        for token in tokens.iter_mut().filter(|token| token.pos == "NNP" && token.word.starts_with(char::is_lowercase))
        {
            if let Some((lemma, pos)) = common.get(&token.word) {
                (token.lemma, token.pos, token.entity) = (lemma.clone(), pos.clone(), "O".to_owned());
            }
        }
        // "University graduates" opens a sentence with the word of "a university graduate", but "Bill left" with no bill.
        if let [first, next, ..] = &mut tokens[..]
            && first.pos.starts_with("NNP")
            && next.pos.starts_with(['N', 'J'])
            && !is_capitalised(next)
            && !inner_capitals.contains(&first.word)
            && let Some((lemma, pos)) = common.get(&first.word.to_lowercase())
        {
            (first.lemma, first.pos, first.entity) = (lemma.clone(), pos.clone(), "O".to_owned());
        }
        for token in
            tokens.iter_mut().filter(|token| token.pos == "NN" && adjectives.contains(&token.word.to_lowercase()))
        {
            if token.category.as_ref().is_some_and(|category| category.is_modifier()) {
                token.pos = "JJ".to_owned();
            }
        }
    }
}

fn sort(token: &Token) -> Option<&str> {
    Some(token.entity.split_once('-')?.1)
}

fn spelling(tokens: &[Token]) -> Vec<String> {
    tokens.iter().map(|token| token.word.clone()).collect()
}

/// A modifier is a noun in all of a problem or in none of it: "black dog" must not be a compound on one side.
fn share_modifiers(statements: &mut [Statement]) {
    let is_modifier = |token: &Token| token.category.as_ref().is_some_and(|category| category.as_str() == "N/N");
    let mut others: FxHashMap<String, (String, String)> = FxHashMap::default();
    for token in statements.iter().flat_map(|statement| &statement.parses[0].tokens) {
        if is_modifier(token) && token.pos.starts_with(['J', 'V']) {
            others.entry(token.word.to_lowercase()).or_insert((token.lemma.clone(), token.pos.clone()));
        }
    }
    let tokens = statements.iter_mut().flat_map(|statement| &mut statement.parses).flat_map(|parse| &mut parse.tokens);
    for token in tokens.filter(|token| is_modifier(token) && matches!(&*token.pos, "NN" | "JJ" | "VBG" | "VBN")) {
        if let Some(tags) = others.get(&token.word.to_lowercase()) {
            (token.lemma, token.pos) = tags.clone();
        }
    }
}

/// The part of speech is tagged before the parse is chosen, which may make a verb of "dancing" or "visits".
fn mend_verb(token: &mut Token) {
    let Some(category) = token.category.as_ref().filter(|category| !category.is_modifier()) else { return };
    let pos = match (category.target().feature(), &*token.pos) {
        (Some("ng"), "NN" | "JJ") if token.word.ends_with("ing") => "VBG",
        (Some("pss"), "JJ") if token.word.ends_with("ed") => "VBN",
        (Some("dcl"), "NNS") => "VBZ",
        _ => return,
    };
    token.pos = pos.to_owned();
}

/// A word has one lemma throughout, for each part of speech.
fn share_lemmas(statements: &mut [Statement]) {
    let mut lemmas: FxHashMap<(String, Option<Class>), String> = FxHashMap::default();
    let tokens = statements.iter_mut().flat_map(|statement| &mut statement.parses).flat_map(|parse| &mut parse.tokens);
    for token in tokens.filter(|token| !token.pos.starts_with("NNP") && token.word.chars().all(char::is_alphabetic)) {
        let class = Class::of(&token.pos);
        let lemma = lemmas.entry((token.word.to_lowercase(), class)).or_insert_with(|| token.lemma.clone());
        token.lemma.clone_from(lemma);
    }
}

/// The places of the singular nouns that have no determiner and are the subject of the verb after them.
fn bare_subjects(tokens: &[Token]) -> impl Iterator<Item = usize> {
    (0..tokens.len().saturating_sub(1)).filter(|at| {
        let before = tokens[..*at].iter().rfind(|token| !token.pos.starts_with(['N', 'J']));
        let opens_clause = before.is_none_or(|token| matches!(&*token.word.to_lowercase(), "if" | "then" | "either"));
        let is_pronoun = ["one", "body", "thing"].iter().any(|ending| tokens[*at].word.ends_with(ending));
        matches!(&*tokens[*at].pos, "NN" | "NNP")
            && !is_pronoun
            && opens_clause
            && matches!(&*tokens[at + 1].pos, "VBZ" | "VBD" | "MD")
    })
}

/// "Lithium is soft. If lithium is soft, ..." speaks of one thing, as a name would.
fn name_bare_subjects(statements: &mut [Statement]) {
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for tokens in statements.iter().map(|statement| &statement.parses[0].tokens) {
        bare_subjects(tokens).for_each(|at| *counts.entry(tokens[at].word.to_lowercase()).or_default() += 1);
    }
    // In a lone pair, "water is wet" and "cold water is wet" are better left as they are.
    if statements.len() <= 2 {
        return;
    }
    for parse in statements.iter_mut().flat_map(|statement| &mut statement.parses) {
        for at in bare_subjects(&parse.tokens).collect::<Vec<_>>() {
            if counts.get(&parse.tokens[at].word.to_lowercase()).is_some_and(|count| *count > 1) {
                parse.tokens[at].pos = "NNP".to_owned();
            }
        }
    }
}

/// A word that no dictionary has is the plural of another that the problem has: "Wumpuses" is no name beside "a wumpus".
fn mend_noun(token: &mut Token, common: &FxHashSet<String>, wordnet: Option<&WordNet>) {
    let word = token.word.to_lowercase();
    let is_noun = token.category.as_ref().is_some_and(|category| matches!(category.name(), Some("N" | "NP")));
    let is_known = || wordnet.is_some_and(|wordnet| !wordnet.senses(&word, Class::Noun).is_empty());
    if !is_noun || !token.pos.starts_with(['N', 'J', 'V', 'F']) || is_known() {
        return;
    }
    let singulars =
        [("es", ""), ("s", ""), ("ies", "y")].map(|(end, new)| Some(word.strip_suffix(end)?.to_owned() + new));
    if let Some(singular) =
        singulars.into_iter().flatten().find(|singular| singular.len() > 2 && common.contains(singular))
    {
        (token.lemma, token.pos, token.entity) = (singular, "NNS".to_owned(), "O".to_owned());
    } else if token.pos.starts_with("NNP") && common.contains(&word) {
        let pos = if token.pos == "NNPS" || word.ends_with("es") { "NNS" } else { "NN" };
        (token.pos, token.entity) = (pos.to_owned(), "O".to_owned());
    }
}

/// Mends the lemma of an inflected word where WordNet knows a likelier one: "riding" is not from "rid".
fn mend_lemma(token: &mut Token, wordnet: Option<&WordNet>) {
    // Taggers disagree on this one, and WordNet has it as a word of its own.
    if token.word.eq_ignore_ascii_case("people") {
        token.lemma = "person".into();
        return;
    }
    let inflected = matches!(&*token.pos, "NNS" | "VBD" | "VBG" | "VBN" | "VBZ" | "JJR" | "JJS" | "RBR");
    let (Some(wordnet), Some(class)) = (wordnet, Class::of(&token.pos).filter(|_| inflected)) else { return };
    // "Planes" is not from "plan", however much commoner that is.
    let is_a_word = !token.lemma.eq_ignore_ascii_case(&token.word)
        && !wordnet.senses(&token.lemma.to_lowercase(), class).is_empty();
    if class == Class::Noun && is_a_word {
        return;
    }
    if let Some(mended) = wordnet.better_lemma(&token.word.to_lowercase(), &token.lemma.to_lowercase(), class) {
        token.lemma = mended;
    }
}
