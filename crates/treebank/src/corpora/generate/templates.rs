//! The template language of the text files in this folder; `phrases.txt` explains it.

use rand::Rng;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;
use starling_grammar::Category;

use super::phrase::Phrase;
use super::phrase_bank::PhraseBank;
use crate::corpora::conventions::{category, rewrite};

const FILES: [&str; 4] = [
    include_str!("phrases.txt"),
    include_str!("questions.txt"),
    include_str!("constructions.txt"),
    include_str!("coordination.txt"),
];

pub(super) enum Item {
    /// Any one of these words.
    Word(Vec<&'static str>, Category),
    /// A rule of the templates, or else a slot of the phrase bank.
    Symbol(&'static str),
    Open,
    Close,
}

pub(super) struct Alternative {
    weight: u32,
    pub items: Vec<Item>,
}

pub(super) struct Templates {
    pub rules: FxHashMap<&'static str, Vec<Alternative>>,
}

impl Templates {
    pub fn english() -> Templates {
        let mut rules = FxHashMap::<_, Vec<_>>::default();
        let mut aliases = FxHashMap::<&str, Category>::default();
        let mut symbol = "";
        let lines = FILES.iter().flat_map(|file| file.lines()).map(str::trim);
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let expanded = |text| rewrite(&category(text), &|part| aliases.get(part.as_str()).cloned());
            if let Some((alias, meaning)) = line.split_once(" = ") {
                aliases.insert(alias, expanded(meaning));
            } else if let Some((weight, items)) = line.split_once(' ') {
                let item = |text: &'static str| match (text, text.split_once('|')) {
                    ("[", _) => Item::Open,
                    ("]", _) => Item::Close,
                    (_, Some((words, own))) => Item::Word(words.split('/').collect(), expanded(own)),
                    _ => Item::Symbol(text.trim_matches(['<', '>'])),
                };
                let weight = weight.parse().expect("a built-in template starts with its weight");
                rules
                    .entry(symbol)
                    .or_default()
                    .push(Alternative { weight, items: items.split_whitespace().map(item).collect() });
            } else {
                symbol = line.trim_end_matches(':');
            }
        }
        Templates { rules }
    }

    /// A random phrase for `symbol`, unless it needs one that the bank lacks.
    pub fn expand(&self, symbol: &str, bank: &PhraseBank, rng: &mut impl Rng) -> Option<Phrase> {
        let Some(alternatives) = self.rules.get(symbol) else { return bank.draw(symbol, rng).cloned() };
        let mut phrase = Phrase::default();
        let mut starts = Vec::new();
        for item in &alternatives.choose_weighted(rng, |alternative| alternative.weight).ok()?.items {
            match item {
                Item::Word(words, own) => phrase.append(&Phrase::word(spell(words.choose(rng)?, rng), own.clone())),
                Item::Symbol(inner) => phrase.append(&self.expand(inner, bank, rng)?),
                Item::Open => starts.push(phrase.words.len()),
                Item::Close => phrase.bracket(starts.pop()?),
            }
        }
        phrase.bracket(0);
        choose_articles(&mut phrase);
        Some(phrase)
    }
}

/// Fills in a word's wildcards: `@` is a capital, `~` a small letter and `%` a digit.
fn spell(pattern: &str, rng: &mut impl Rng) -> String {
    let fill = |letter| match letter {
        '@' => rng.random_range('A'..='Z'),
        '~' => rng.random_range('a'..='z'),
        '%' => rng.random_range('0'..='9'),
        other => other,
    };
    pattern.chars().map(fill).collect()
}

fn choose_articles(phrase: &mut Phrase) {
    for index in 1..phrase.words.len() {
        if phrase.words[index - 1].0 == "a"
            && phrase.words[index].0.starts_with(['a', 'e', 'i', 'o', 'A', 'E', 'I', 'O'])
        {
            phrase.words[index - 1].0.push('n');
        }
    }
}
