//! The spans that could evoke a part, judged by spelling and by what is known of English.

use std::ops::Range;

use super::cues::{cues, unit};
use super::dates::{date, month};
use super::entities::notation;
use super::names::squashed;
use super::numbers::{number, ordinal};
use super::parts::{Part, Shape};
use super::sentence::{Sentence, Word};
use crate::graph::{Graph, Value, is_frame, stem};

/// A span, with the log-odds that it evokes the part rather than nothing does.
pub(super) type Offer = (Range<usize>, f32);

const EXACT: f32 = 8.0;
const DERIVED: f32 = 7.0;
const CUE: f32 = 5.5;
const SIMILAR: f32 = 4.0;
const DOUBTFUL: f32 = 1.0;
/// What a phrase earns for each word after its first, so that "cell line" beats "cell".
const LONGER: f32 = 1.0;
/// The most tokens that a name or a concept is spread over.
const MAX_SPAN: usize = 14;

pub(super) fn offers(part: &Part, parts: &[Part], sentence: &Sentence) -> Vec<Offer> {
    let mut offers = match &part.shape {
        Shape::Concept(concept) => concept_offers(concept, part, parts, sentence),
        Shape::Constant(role, value) => constant_offers(role, value, sentence),
        Shape::Name(strings) => name_offers(strings, sentence),
        Shape::Date(fields) => date_offers(fields, sentence),
        Shape::Ordinal(rank) => {
            let mut offers = each_word(sentence, |word| (ordinal(&word.text) == rank.parse().ok()).then_some(EXACT));
            offers.extend(number_offers(rank, sentence).into_iter().map(|(span, _)| (span, CUE)));
            offers
        }
    };
    offers.sort_by(|one, other| {
        (one.0.start, one.0.end).cmp(&(other.0.start, other.0.end)).then(other.1.total_cmp(&one.1))
    });
    offers.dedup_by(|later, first| later.0 == first.0);
    offers
}

fn each_word(sentence: &Sentence, score: impl Fn(&Word) -> Option<f32>) -> Vec<Offer> {
    sentence.words.iter().enumerate().filter_map(|(at, word)| Some((at..at + 1, score(word)?))).collect()
}

fn concept_offers(concept: &str, part: &Part, parts: &[Part], sentence: &Sentence) -> Vec<Offer> {
    let stem = stem(concept).to_lowercase();
    let letters = squashed(&stem);
    let is_negated = part.children.iter().any(|&child| parts[child].role() == "polarity");
    // Reifications such as `have-org-role-91` are not the verbs that their names begin with.
    let is_abstract = concept.ends_with("-91") || concept.ends_with("-quantity") || concept.ends_with("-entity");
    let mut offers = cue_offers(&stem, sentence);
    offers.extend(each_word(sentence, |word| {
        if word.text == stem || word.lemma == stem {
            Some(EXACT)
        } else if word.stems.contains(&stem) {
            Some(if stem.len() > 3 { DERIVED } else { SIMILAR })
        } else if word.negated.contains(&stem) {
            Some(if is_negated { EXACT } else { SIMILAR })
        } else if part.role() == "unit" && unit(&word.text).is_some_and(|(_, unit)| unit == stem) {
            Some(CUE)
        } else if is_abstract && stem.contains('-') {
            stem.split('-').skip(1).any(|piece| piece.len() > 4 && word.lemma == piece).then_some(DOUBTFUL)
        } else {
            resemblance(&word.letters, &letters)
        }
    }));
    if matches!(concept, "and" | "or" | "multi-sentence") {
        // A mark may stand for a conjunction, if it is close to the conjuncts.
        let marks: &[&str] =
            if concept == "multi-sentence" { &[".", ":", "--"] } else { &[",", "/", "+", "-", "–", ":"] };
        let inner = each_word(sentence, |word| marks.contains(&word.text.as_str()).then_some(SIMILAR - 1.0));
        offers.extend(inner.into_iter().filter(|(span, _)| span.end < sentence.len()));
    }
    if part.role() == "unit" {
        offers.extend(unit_offers(concept, sentence));
    }
    offers.extend(spelled(&letters, sentence).into_iter().filter(|(span, _)| span.len() > 1 || stem.contains('-')));
    if let Some((head, _)) = stem.split_once('-').filter(|_| !is_abstract) {
        // A verb may be far from its particle; of any other compound, one word is weak evidence.
        let pieces: Vec<_> = stem.split('-').filter(|piece| piece.len() > 3).collect();
        offers.extend(each_word(sentence, |word| {
            let has = |piece: &str| word.lemma == piece || word.stems.iter().any(|stem| stem == piece);
            if is_frame(concept) && has(head) && !matches!(head, "have" | "be") {
                return Some(DERIVED);
            }
            pieces.iter().any(|piece| has(piece)).then_some(SIMILAR - 1.0)
        }));
    }
    for (span, score) in &mut offers {
        *score += fit(concept, span.start, sentence);
    }
    offers
}

/// A penalty for a word that is spelled like the concept but is only grammar here.
fn fit(concept: &str, at: usize, sentence: &Sentence) -> f32 {
    let pos = sentence.pos(at);
    let verb_follows = |tags: &[&str]| {
        let mut later = (at + 1..sentence.len()).map(|next| sentence.pos(next));
        later.find(|pos| !pos.starts_with("RB")).is_some_and(|pos| tags.contains(&pos))
    };
    let is_grammar = match (concept, sentence.words[at].lemma.as_str()) {
        ("that" | "this", _) => matches!(pos, "IN" | "WDT"),
        ("there", _) => pos == "EX",
        ("we", _) => pos == "POS" || pos.starts_with("VB"),
        ("amr-unknown", _) => pos == "WDT",
        (_, "have") => verb_follows(&["VBN"]),
        (_, "do") => verb_follows(&["VB"]),
        _ => false,
    };
    if is_grammar { -4.0 } else { 0.0 }
}

/// How likely a word is to be a form of a stem that no suffix rule leads to.
fn resemblance(word: &str, stem: &str) -> Option<f32> {
    let common = word.bytes().zip(stem.bytes()).take_while(|(one, other)| one == other).count();
    let (shorter, longer) = if word.len() < stem.len() { (word, stem) } else { (stem, word) };
    if common >= 4 && (common + 2 >= shorter.len() || common >= 6) {
        Some(SIMILAR + common.min(8) as f32 / 4.0 - 1.0)
    } else if shorter.len() >= 5 && longer.contains(shorter.trim_end_matches('e')) {
        Some(SIMILAR - 1.0)
    } else {
        (common >= 4 || (shorter.len() == 4 && longer.ends_with(shorter))).then_some(DOUBTFUL)
    }
}

fn cue_offers(key: &str, sentence: &Sentence) -> Vec<Offer> {
    let mut offers = Vec::new();
    for phrase in cues(key) {
        for (start, words) in sentence.words.windows(phrase.len()).enumerate() {
            if words.iter().zip(phrase).all(|(word, cue)| word.text == *cue || word.lemma == *cue) {
                // A pronoun's case says nothing about which mention introduces it.
                let score = if sentence.pos(start).starts_with("PRP") { EXACT - 0.5 } else { CUE };
                offers.push((start..start + phrase.len(), score + LONGER * (phrase.len() - 1) as f32));
            }
        }
    }
    offers
}

/// Abbreviations, whose case matters, and ratios such as `ng / ml`.
fn unit_offers(concept: &str, sentence: &Sentence) -> Vec<Offer> {
    let offer = |at: usize| {
        let (length, graph) = notation(&sentence.tokens[at..])?;
        graph.nodes().any(|node| graph.concept(node).as_str() == concept).then_some((at..at + length, EXACT))
    };
    (0..sentence.len()).filter_map(offer).collect()
}

/// The spans whose words, run together, spell `letters`. Any word may be inflected.
fn spelled(letters: &str, sentence: &Sentence) -> Vec<Offer> {
    let mut offers = Vec::new();
    for start in (0..sentence.len()).filter(|&start| !sentence.words[start].letters.is_empty()) {
        let (mut rest, mut score) = (letters, EXACT - LONGER);
        for (at, word) in sentence.words.iter().enumerate().skip(start).take(MAX_SPAN) {
            if word.letters.is_empty() {
                continue;
            }
            let derived =
                || word.stems.iter().filter(|stem| stem.len() > 2).find_map(|stem| rest.strip_prefix(stem.as_str()));
            let (after, cost) = match rest.strip_prefix(&word.letters) {
                Some(after) => (after, 0.0),
                None => match rest.strip_prefix(&word.lemma).or_else(derived) {
                    Some(after) => (after, 0.5),
                    None => break,
                },
            };
            (rest, score) = (after, score + LONGER - cost);
            if rest.is_empty() {
                offers.push((start..at + 1, score));
                break;
            }
        }
    }
    offers
}

fn name_offers(strings: &[&str], sentence: &Sentence) -> Vec<Offer> {
    let letters = squashed(&strings.concat());
    let mut offers = spelled(&letters, sentence);
    for (span, score) in &mut offers {
        // A name beats a concept to a word, and of "RAS" and "Ras" it takes the one that it copies.
        *score += if sentence.tokens[span.start].word == strings[0] { 1.0 } else { 0.5 };
    }
    let is_residue = |graph: Graph| {
        graph.children(Graph::ROOT).flat_map(|name| graph.attributes(name)).any(|(.., part)| part.as_str() == letters)
    };
    let residues = (0..sentence.len())
        .filter(|&at| notation(&sentence.tokens[at..=at]).is_some_and(|(_, graph)| is_residue(graph)));
    offers.extend(residues.map(|at| (at..at + 1, EXACT)));
    if !offers.is_empty() {
        return offers;
    }
    let initials: String = strings.iter().filter_map(|string| squashed(string).chars().next()).collect();
    let pieces: Vec<_> = strings.iter().map(|string| squashed(string)).collect();
    let is_piece = |word: &Word| pieces.contains(&word.letters) || pieces.contains(&word.lemma);
    offers = each_word(sentence, |word| {
        let (shorter, longer) =
            if word.letters.len() < letters.len() { (&word.letters, &letters) } else { (&letters, &word.letters) };
        if (initials.len() > 1 && word.letters == initials) || is_one_edit(&word.letters, &letters) {
            Some(SIMILAR + 1.0)
        } else if shorter.len() >= 3 && (longer.starts_with(shorter) || longer.ends_with(shorter)) {
            Some(SIMILAR)
        } else {
            resemblance(&word.letters, &letters)
        }
    });
    let mut start = 0;
    for run in sentence.words.chunk_by(|one, other| is_piece(one) && is_piece(other)) {
        if is_piece(&run[0]) && !run[0].letters.is_empty() {
            offers.push((start..start + run.len(), SIMILAR - 2.0 + LONGER * run.len() as f32));
        }
        start += run.len();
    }
    offers
}

/// Whether two long strings differ by one letter added, dropped or changed, or by two that changed places.
fn is_one_edit(one: &str, other: &str) -> bool {
    let prefix = one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    let suffix = one.bytes().rev().zip(other.bytes().rev()).take_while(|(a, b)| a == b).count();
    let longer = one.len().max(other.len());
    longer >= 4 && prefix + suffix + 1 + usize::from(longer >= 8) >= longer
}

fn constant_offers(role: &str, value: &Value, sentence: &Sentence) -> Vec<Offer> {
    let text = value.as_str();
    let mut offers = cue_offers(&format!("{role} {text}"), sentence);
    if matches!(role, "polarity" | "mode" | "polite" | "wiki") {
        return offers;
    }
    offers.extend(number_offers(text, sentence));
    let letters = squashed(text);
    offers.extend(each_word(sentence, |word| (word.text == text.to_lowercase()).then_some(EXACT)));
    if !letters.is_empty() && text.parse::<f64>().is_err() {
        offers.extend(spelled(&letters, sentence));
    }
    // The "B" of "Figure 3A and B" is `"3B"`, and "Ser473" holds 473.
    let is_panel = text.starts_with(|c: char| c.is_ascii_digit() || c == 'S') && text.len() <= 4;
    offers.extend(each_word(sentence, |word| {
        let is_letter = is_panel && word.text.len() == 1 && word.text.starts_with(char::is_alphabetic);
        let is_inside = text.len() >= 2 && word.text.trim_start_matches(char::is_alphabetic) == text;
        (is_letter && letters.ends_with(&word.text) || is_inside).then_some(SIMILAR - 1.5)
    }));
    offers
}

fn number_offers(value: &str, sentence: &Sentence) -> Vec<Offer> {
    let Ok(value) = value.parse::<f64>() else { return Vec::new() };
    let mut offers = Vec::new();
    for start in 0..sentence.len() {
        // "two hundred and six" may also be two numbers, so every shorter reading is tried.
        let mut end = sentence.len();
        while let Some((length, found)) = number(&sentence.tokens[start..end]) {
            if found.parse() == Ok(value) {
                offers.push((start..start + length, EXACT + LONGER * (length - 1) as f32));
            }
            end = start + length - 1;
        }
    }
    offers
}

fn date_offers(fields: &[(&str, &str)], sentence: &Sentence) -> Vec<Offer> {
    // "four o'clock" may be 4:00 or 16:00.
    let on_dial = |time: &str| time.split(':').map(|part| part.parse::<u32>().map(|n| n % 12).ok()).collect::<Vec<_>>();
    let mut offers = Vec::new();
    for start in 0..sentence.len() {
        if let Some((length, found)) = date(&sentence.tokens[start..]) {
            let agrees = |(_, role, value): &(_, &starling_logic::Symbol, &Value)| {
                let is_same = |wanted: &str| {
                    wanted == value.as_str() || (role.as_str() == "time" && on_dial(wanted) == on_dial(value.as_str()))
                };
                fields.iter().any(|(name, wanted)| *name == role.as_str() && is_same(wanted))
            };
            let agreeing = found.attributes(Graph::ROOT).filter(agrees).count();
            offers.extend((agreeing > 0).then_some((start..start + length, DERIVED + LONGER * agreeing as f32)));
        }
        let word = &sentence.tokens[start].word;
        let shown = month(word).map_or_else(|| word.clone(), |month| month.to_string());
        offers.extend(fields.iter().any(|(_, value)| *value == shown).then_some((start..start + 1, SIMILAR)));
    }
    offers
}
