//! A toy parser over a fixed vocabulary, so that these tests depend on no model.
#![allow(dead_code, reason = "each test file uses a part")]

use std::collections::HashMap;
use std::sync::LazyLock;

use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};
use starling_semantics::{Lexicon, Options};

/// A word's lemma, part of speech and category.
type Sense = (&'static str, &'static str, Category);

pub fn category(text: &str) -> Category {
    text.replace("ADV", r"((S\NP)\(S\NP))")
        .replace("ADJ", r"(S[adj]\NP)")
        .replace("VP", r"(S[dcl]\NP)")
        .parse()
        .unwrap()
}

/// Each line of the file is a part of speech, a category, and words as `form` or `form/lemma`.
static VOCABULARY: LazyLock<HashMap<&str, Vec<Sense>>> = LazyLock::new(|| {
    let mut vocabulary = HashMap::<_, Vec<_>>::new();
    for line in include_str!("vocabulary.txt").lines() {
        let mut fields = line.split_whitespace();
        let (pos, category) = (fields.next().unwrap(), category(fields.next().unwrap()));
        for word in fields {
            let (form, lemma) = word.split_once('/').unwrap_or((word, word));
            vocabulary.entry(form).or_default().push((lemma, pos, category.clone()));
        }
    }
    vocabulary
});

static UNARY: LazyLock<[(Category, Category, usize); 4]> = LazyLock::new(|| {
    [("N", "NP", 0), (r"S[ng]\NP", r"NP\NP", 3), (r"S[pss]\NP", r"NP\NP", 3), ("NP", r"S[X]/(S[X]\NP)", 3)]
        .map(|(from, to, cost)| (category(from), category(to), cost))
});

const BINARY: [(Rule, usize); 6] = [
    (Rule::ForwardApplication, 0),
    (Rule::BackwardApplication, 0),
    (Rule::Conjunction, 0),
    (Rule::RightPunctuation, 9),
    (Rule::BackwardCrossed, 2),
    (Rule::ForwardComposition, 2),
];

/// The cheapest derivation of each category over one span.
type Cell = Vec<(usize, Derivation)>;

fn offer(cell: &mut Cell, cost: usize, tree: Derivation) {
    for (from, to, extra) in UNARY.iter().filter(|(from, ..)| from == tree.category()) {
        offer(cell, cost + extra, Derivation::unary(to.clone(), Rule::infer_unary(from, to), tree.clone()));
    }
    // A conjunct and a modifier share a category, but only the modifier may compose.
    let is_rival = |other: &Derivation| other.category() == tree.category() && is_conjunct(other) == is_conjunct(&tree);
    match cell.iter_mut().find(|(_, other)| is_rival(other)) {
        Some(rival) if rival.0 > cost => *rival = (cost, tree),
        Some(_) => {}
        None => cell.push((cost, tree)),
    }
}

fn is_conjunct(tree: &Derivation) -> bool {
    tree.rule() == Some(Rule::Conjunction)
}

/// The senses of a word. One that is not in the vocabulary is written `form|POS|CATEGORY`, and then any `|ENTITY`.
fn senses(token: &mut Token) -> Vec<Sense> {
    if let [form, pos, written, entity @ ..] = &*token.word.clone().leak().split('|').collect::<Vec<&'static str>>() {
        token.word = (*form).to_owned();
        token.entity = entity.first().map_or(String::new(), |kind| format!("I-{kind}"));
        return vec![(form, pos, category(written))];
    }
    let found = VOCABULARY.get(&*token.word).or_else(|| VOCABULARY.get(&*token.word.to_lowercase()));
    found.unwrap_or_else(|| panic!("`{}` is not in the vocabulary", token.word)).clone()
}

/// The derivation with the fewest unusual steps, and with the senses that come first in the vocabulary.
pub fn parse(sentence: &str) -> Parse {
    let spaced = sentence.trim_end_matches(['.', '?']).replace(',', " ,").replace("'s", " 's").replace("n't", " n't");
    let mut tokens = Token::from_words(spaced.split_whitespace());
    let senses: Vec<_> = tokens.iter_mut().map(senses).collect();
    let mut chart: HashMap<(usize, usize), Cell> = HashMap::new();
    for end in 1..=tokens.len() {
        for (cost, (.., category)) in senses[end - 1].iter().enumerate() {
            offer(chart.entry((end - 1, end)).or_default(), cost.min(2), Derivation::leaf(category.clone(), end - 1));
        }
        for start in (0..end - 1).rev() {
            let mut cell = Cell::new();
            for middle in start + 1..end {
                for (left_cost, left) in chart[&(start, middle)].iter().filter(|(_, left)| !is_conjunct(left)) {
                    for (right_cost, right) in &chart[&(middle, end)] {
                        for (rule, cost) in BINARY {
                            let result = rule.apply(left.category(), right.category());
                            let allowed = (!is_conjunct(right) || rule == Rule::BackwardApplication)
                                && (rule != Rule::BackwardCrossed || left.category().target().name() == Some("S"));
                            if let Some(result) = result.filter(|_| allowed) {
                                let tree = Derivation::binary(result, rule, left.clone(), right.clone());
                                offer(&mut cell, left_cost + right_cost + cost, tree);
                            }
                        }
                    }
                }
            }
            chart.insert((start, end), cell);
        }
    }
    let is_root = |tree: &Derivation| ["S[dcl]", "S[q]", "S[wq]", r"S[b]\NP"].contains(&tree.category().as_str());
    let best = chart[&(0, tokens.len())].iter().filter(|(_, tree)| is_root(tree)).min_by_key(|(cost, _)| *cost);
    let (_, tree) = best.unwrap_or_else(|| panic!("no parse of `{sentence}`"));
    for (at, category) in tree.leaves() {
        let (lemma, pos, _) = senses[at].iter().find(|sense| sense.2 == *category).unwrap();
        (tokens[at].lemma, tokens[at].pos) = (lemma.to_string(), pos.to_string());
    }
    Parse::new(tokens, Analysis::Complete(tree.clone()), 0.0)
}

pub fn formula(sentence: &str) -> String {
    Lexicon::builtin().formula(&parse(sentence), Options::default()).to_string()
}

/// Whether a test that needs `what` may go on. Under CI nothing may be missing.
pub fn available(what: &str, is_there: bool) -> bool {
    if !is_there {
        assert!(std::env::var_os("CI").is_none(), "{what} is missing");
        eprintln!("skipped: {what} is missing");
    }
    is_there
}
