//! Labels for real questions from search logs, found by parsing them with a small weighted lexicon.
//!
//! The question word and its auxiliary take the categories of the question templates. Every other word takes those that
//! the treebank gives it, as far as they suit a short question. What the grammar and these weights leave open is masked.

use rustc_hash::FxHashMap;
use starling_grammar::Category;

use super::attested::Attested;
use super::conventions::category;
use super::draft::{Draft, Resolver};
use super::variants::capitalise;
use super::{Example, Source, Word};

const BE: &str = "is are was were";
const DO: &str = "do does did can should will would";
const PREPOSITIONS: &str = "of in on at to for from with by into about as during through";
const BEYOND_LEXICON: &str = "before after when while that who if now today";
/// A category that a word has less often than this is not tried.
const RARE: f32 = 0.03;

/// The categories that a word may take from the treebank, apart from a verb's.
const PLAIN: &str = r"N N/N NP NP[nb]/N (NP[nb]/N)\NP conj S[adj]\NP (S[adj]\NP)/PP (S\NP)\(S\NP) (S\NP)/(S\NP)";
const VERB_FORMS: [&str; 5] = ["dcl", "b", "pss", "ng", "pt"];

/// Labels the questions, one a line in lower case, that have a derivation. `prose` is tokenised text that shows which
/// words are names.
pub(super) fn label(questions: &str, prose: &str, attested: &Attested) -> Vec<Example> {
    let (casing, lexicon, mut resolver) = (Casing::new(prose), Lexicon::new(attested), Resolver::new());
    let drafts = questions.lines().filter_map(|line| lexicon.draft(casing.restore(&tokens(line)?)));
    drafts.map(|draft| resolver.resolve(draft, Source::ModelLabelled)).filter(Example::has_labels).collect()
}

/// The tokens of a question that is plain enough to label.
fn tokens(line: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    for word in line.trim().strip_suffix('?')?.split_whitespace() {
        match word.strip_suffix("'s") {
            Some(owner) => tokens.extend([owner, "'s"]),
            None => tokens.push(word),
        }
    }
    // Search users tack on a year, with no preposition.
    let ends_in_year = matches!(tokens[..], [.., before, last] if before != "in" && last.parse::<u32>().is_ok());
    // The lexicon has nothing for subordinate clauses, or for the adverbs that are tacked on likewise.
    let has_clause = tokens.iter().skip(1).any(|token| BEYOND_LEXICON.split(' ').any(|word| word == *token));
    let is_plain = |token: &&str| *token == "'s" || (!token.is_empty() && token.chars().all(char::is_alphanumeric));
    (tokens.len() > 2 && tokens.iter().all(is_plain) && !ends_in_year && !has_clause)
        .then(|| [tokens, vec!["?"]].concat())
}

/// How much more often each word, and each pair of words, has capitals than not.
struct Casing(FxHashMap<String, i32>);

impl Casing {
    fn new(prose: &str) -> Casing {
        let mut votes = FxHashMap::<String, i32>::default();
        for line in prose.lines() {
            let words: Vec<&str> = line.split(' ').skip(1).collect();
            for run in words.windows(1).chain(words.windows(2)) {
                let is_name = run.iter().all(|word| word.starts_with(char::is_uppercase));
                if is_name || run.len() == 1 {
                    *votes.entry(run.join(" ").to_lowercase()).or_default() += if is_name { 1 } else { -1 };
                }
            }
        }
        Casing(votes)
    }

    fn restore(&self, tokens: &[&str]) -> Vec<Word> {
        let is_pair = |pair: Option<&[&str]>| {
            pair.is_some_and(|pair| {
                !pair.contains(&"the") && self.0.get(&pair.join(" ")).is_some_and(|votes| *votes > 1)
            })
        };
        let word = |(index, token): (usize, &&str)| {
            let mut word = Word::new(*token);
            let in_name =
                index > 1 && (is_pair(tokens.get(index - 1..=index)) || is_pair(tokens.get(index..index + 2)));
            let is_name = in_name || self.0.get(*token).is_none_or(|votes| *votes > 0);
            if index == 0 || (is_name && !word.is_one_of("my your you me it we")) {
                capitalise(&mut word);
            }
            word
        };
        tokens.iter().enumerate().map(word).collect()
    }
}

struct Lexicon<'a> {
    attested: &'a Attested,
    plain: Vec<Category>,
    /// For each form of a verb: its intransitive, transitive and prepositional categories.
    frames: Vec<[Category; 3]>,
}

impl<'a> Lexicon<'a> {
    fn new(attested: &'a Attested) -> Self {
        let frames = |form| ["", "/NP", "/PP"].map(|complement| category(&format!(r"(S[{form}]\NP){complement}")));
        Lexicon { attested, plain: PLAIN.split(' ').map(category).collect(), frames: VERB_FORMS.map(frames).into() }
    }

    fn draft(&self, words: Vec<Word>) -> Option<Draft> {
        let auxiliary = words.iter().position(is_auxiliary);
        let mut candidates = Vec::new();
        for (index, word) in words.iter().enumerate() {
            let listed = match index {
                0 => question_word(&words)?,
                _ if Some(index) == auxiliary => inverted(word),
                _ => closed_class(&words, index, auxiliary),
            };
            let weighted = match listed {
                [] => self.open_class(word),
                _ => listed.iter().map(|(own, score)| (category(own), *score)).collect(),
            };
            candidates.extend(weighted.into_iter().map(|(own, score)| (index, own, score)));
        }
        Some(Draft { words, candidates, ..Draft::default() })
    }

    /// A word's categories by relative frequency. Any verb may have any frame, for the treebank is too small to say not.
    fn open_class(&self, word: &Word) -> Vec<(Category, f32)> {
        let count = |own: &Category| self.attested.count(&word.text, own) as f32;
        let mut counts: Vec<(Category, f32)> = self.plain.iter().map(|own| (own.clone(), count(own))).collect();
        if counts[0].1 + counts[1].1 > 0.0 {
            (counts[0].1, counts[1].1) = (counts[0].1 + 0.5, counts[1].1 + 0.5);
        }
        for frames in &self.frames {
            let uses: f32 = frames.iter().map(count).sum();
            counts.extend(frames.iter().map(|own| (own.clone(), count(own) + uses / 8.0)));
        }
        let total: f32 = counts.iter().map(|(_, count)| count).sum();
        counts
            .into_iter()
            .filter(|(_, count)| *count > RARE * total)
            .map(|(own, count)| (own, (count / total).ln()))
            .collect()
    }
}

/// Categories with their log-probabilities.
type Entry = &'static [(&'static str, f32)];

fn is_auxiliary(word: &Word) -> bool {
    word.is_one_of(BE) || word.is_one_of(DO)
}

fn question_word(words: &[Word]) -> Option<Entry> {
    let [word, next, .., last, _] = words else { return None };
    let stands_alone = is_auxiliary(next);
    Some(match word.text.as_str() {
        "What" | "Which" if next.is_one_of("year years time date day") && is_auxiliary(&words[2]) => {
            &[("(S[wq]/S[q])/N", 0.0)]
        }
        "What" | "Who" if stands_alone => &[("S[wq]/(S[q]/NP)", 0.0), (r"S[wq]/(S[dcl]\NP)", -1.5)],
        "What" if next.is_one_of("happened happens caused causes") => &[(r"S[wq]/(S[dcl]\NP)", 0.0)],
        "Who" => &[(r"S[wq]/(S[dcl]\NP)", 0.0)],
        "What" | "Which" => &[("(S[wq]/(S[q]/NP))/N", 0.0), (r"(S[wq]/(S[dcl]\NP))/N", 0.0)],
        "Where" | "When" if next.is_one_of(BE) || last.is_one_of(PREPOSITIONS) => {
            &[("S[wq]/S[q]", 0.0), ("S[wq]/(S[q]/NP)", -3.0)]
        }
        "Where" | "When" | "Why" | "How" if stands_alone => &[("S[wq]/S[q]", 0.0)],
        _ => return None,
    })
}

fn inverted(word: &Word) -> Entry {
    const COPULA: Entry = &[
        ("(S[q]/NP)/NP", 0.0),
        (r"(S[q]/(S[pss]\NP))/NP", 0.0),
        (r"(S[q]/(S[ng]\NP))/NP", 0.0),
        (r"(S[q]/(S[adj]\NP))/NP", 0.0),
        ("(S[q]/PP)/NP", -1.5),
        (r"(S[dcl]\NP)/(S[pss]\NP)", 0.0),
        (r"(S[dcl]\NP)/PP", -1.5),
    ];
    if word.is_one_of(BE) { COPULA } else { &[(r"(S[q]/(S[b]\NP))/NP", 0.0)] }
}

/// The entry of a mark, a preposition, a number or a name. It is empty for any other word.
fn closed_class(words: &[Word], index: usize, auxiliary: Option<usize>) -> Entry {
    let (word, is_last) = (&words[index], index + 2 == words.len());
    let is_name = |word: &Word| word.text.starts_with(|first: char| first.is_uppercase() || first.is_numeric());
    let in_wh_phrase = auxiliary.map_or(index == 2 && word.text == "of", |auxiliary| index < auxiliary);
    match word.text.as_str() {
        "?" => &[(".", 0.0)],
        "'s" => &[(r"(NP[nb]/N)\NP", 0.0)],
        "I" => &[("NP", 0.0)],
        _ if is_name(word) && is_name(&words[index + 1]) => &[("N/N", 0.0), ("(N/N)/(N/N)", -0.5)],
        _ if is_name(word) => &[("N", 0.0), ("N/N", -0.5)],
        _ if !word.is_one_of(PREPOSITIONS) => &[],
        _ if is_last => &[("PP/NP", 0.0)],
        _ if in_wh_phrase => &[(r"(N\N)/NP", 0.0)],
        "of" => &[(r"(NP\NP)/NP", 0.0), ("PP/NP", -2.0)],
        "to" | "from" | "with" | "into" | "as" | "about" => {
            &[("PP/NP", 0.0), (r"(NP\NP)/NP", -1.2), (r"((S\NP)\(S\NP))/NP", -1.2)]
        }
        _ => &[(r"(NP\NP)/NP", 0.0), (r"((S\NP)\(S\NP))/NP", 0.0), ("PP/NP", -0.5)],
    }
}
