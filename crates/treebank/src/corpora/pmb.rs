//! The Parallel Meaning Bank: short sentences with gold categories, and no trees.

use std::path::Path;

use starling_corpus::read_text;
use starling_grammar::{Category, Slash};

use super::conventions::{self, CURRENCIES, category, is_verb_frame, open_modifier_features, replace_result, rewrite};
use super::draft::{Draft, Resolver};
use super::{CorpusError, Example, Source, Word};

const COLUMNS: usize = 7;
const BE: &str = "is are was were 's ’s";
/// Words that only English has, of the bank's four languages.
const ENGLISH: &str = "the this that you she it they my his and with what not n't";

/// A token, with `~` between the words of a multi-word one.
struct Entry {
    word: Word,
    is_verb: bool,
}

/// Reads a CoNLL file of the PMB, in any of its languages.
///
/// English is brought to CCGbank's conventions and parsed, and a sentence that then has no derivation is left out.
/// Other languages keep the PMB's own analyses, in CCGbank's spelling and with its punctuation categories.
pub fn read_pmb(path: impl AsRef<Path>) -> Result<Vec<Example>, CorpusError> {
    examples(path.as_ref(), &read_text(path.as_ref())?)
}

pub(super) fn examples(path: &Path, file: &str) -> Result<Vec<Example>, CorpusError> {
    let texts = read_texts(path, file)?;
    let english = texts.iter().filter(|text| text.iter().any(|entry| entry.word.is_one_of(ENGLISH))).count();
    if english * 4 < texts.len() {
        return Ok(texts.into_iter().map(as_it_stands).collect());
    }
    let mut resolver = Resolver::new();
    let sentences = texts.into_iter().flat_map(split_sentences);
    let examples = sentences.map(|entries| split_unanalysed(resolver.resolve(to_ccgbank(entries), Source::Pmb)));
    Ok(examples.filter(Example::has_labels).collect())
}

fn read_texts(path: &Path, file: &str) -> Result<Vec<Vec<Entry>>, CorpusError> {
    let mut texts = vec![Vec::new()];
    for (number, line) in (1..).zip(file.lines()) {
        let columns: Vec<&str> = line.split('\t').collect();
        if line.trim().is_empty() {
            texts.push(Vec::new());
        } else if line.starts_with("# ") || line.starts_with("##") {
            continue;
        } else if let [token, _, _, tag, spelling, _, _] = columns[..] {
            let own = read_category(spelling).map_err(|cause| CorpusError::at(path, number, cause))?;
            let word = Word { category: Some(own), ..Word::new(token) };
            let is_verb = tag.starts_with('E') || matches!(tag, "NOW" | "PST" | "FUT" | "NIL");
            texts.last_mut().expect("there is always an open text").push(Entry { word, is_verb });
        } else {
            let cause = format!("expected {COLUMNS} columns between tabs, found {}", columns.len());
            return Err(CorpusError::at(path, number, cause));
        }
    }
    texts.retain(|text| !text.is_empty());
    Ok(texts)
}

/// Reads Boxer's spelling, `(s:dcl\np)/np`.
fn read_category(spelling: &str) -> Result<Category, starling_grammar::CategoryError> {
    let mut text = String::new();
    for piece in spelling.split_inclusive(['(', ')', '/', '\\']) {
        let (atom, delimiter) = piece.split_at(piece.trim_end_matches(['(', ')', '/', '\\']).len());
        match atom.split_once(':') {
            Some((name, feature)) if !name.is_empty() => text.extend([&name.to_uppercase(), "[", feature, "]"]),
            _ if atom == "conj" => text.push_str(atom),
            _ => text.push_str(&atom.to_uppercase()),
        }
        text.push_str(delimiter);
    }
    Ok(text.parse::<Category>()?.plain())
}

fn as_it_stands(entries: Vec<Entry>) -> Example {
    let mut words: Vec<Word> = entries.into_iter().flat_map(|entry| split_noun(entry.word)).collect();
    conventions::punctuation(&mut words);
    split_unanalysed(Example::new(words, Source::Pmb))
}

/// A text may hold several sentences.
fn split_sentences(text: Vec<Entry>) -> Vec<Vec<Entry>> {
    let mut sentences: Vec<Vec<Entry>> = Vec::new();
    for entry in text {
        let starts_anew = |open: &&mut Vec<Entry>| {
            open.last().is_some_and(|last| last.word.is_one_of(". ? !"))
                && entry.word.text.starts_with(char::is_uppercase)
        };
        match sentences.last_mut().filter(|open| !starts_anew(open)) {
            Some(open) => open.push(entry),
            None => sentences.push(vec![entry]),
        }
    }
    sentences
}

fn to_ccgbank(entries: Vec<Entry>) -> Draft {
    let mut draft = Draft::default();
    let mut noun_awaits_complement = false;
    for Entry { mut word, is_verb } in entries {
        let Some(own) = word.category.take() else { continue };
        let is_relational = matches!(own.as_str(), "N/PP" | "NP/PP");
        let mut own = rewrite(&own, &drop_complement);
        if !(is_verb && is_verb_frame(&own)) {
            own = open_modifier_features(&own);
        }
        // CCGbank's nouns take no complements, and what follows a noun modifies the whole noun phrase.
        let as_modifier = |from| replace_result(&own, from, &category(r"NP\NP"));
        let (first, second) = match (as_modifier("PP").filter(|_| !own.is_modifier()), as_modifier(r"N\N")) {
            (Some(modifier), _) if noun_awaits_complement && word.is_one_of("of") => (modifier, None),
            (Some(modifier), _) => (own, Some(modifier)),
            (_, Some(modifier)) => (modifier, Some(own)),
            _ if matches!(own.as_str(), "PR") || is_reflexive(&word, &own) => (adverb_or_object(&own), None),
            _ => (own, None),
        };
        noun_awaits_complement = is_relational;
        draft.words.extend(split_noun(Word { category: Some(first), ..word }));
        if let Some(second) = second {
            draft.offer(draft.words.len() - 1, second);
        }
    }
    currencies(&mut draft);
    conventions::apply_common(&mut draft.words);
    invert_copula(&mut draft.words);
    comparatives(&mut draft.words);
    draft
}

/// Removes a noun's prepositional complement and a verb's particle.
fn drop_complement(part: &Category) -> Option<Category> {
    let (result, _, argument) = part.split().filter(|(_, slash, _)| *slash == Slash::Forward)?;
    let is_nominal = matches!(result.name(), Some("N" | "NP"));
    (argument.as_str() == "PR" || (is_nominal && argument.as_str() == "PP")).then(|| result.clone())
}

fn is_reflexive(word: &Word, own: &Category) -> bool {
    own.is_type_raised() && (word.text.ends_with("self") || word.text.ends_with("selves"))
}

/// CCGbank's particles are adverbs, and its reflexives plain objects.
fn adverb_or_object(own: &Category) -> Category {
    category(if own.is_atom() { r"(S\NP)\(S\NP)" } else { "NP" })
}

/// A currency sign takes its amount, where the PMB makes the amount modify the sign.
fn currencies(draft: &mut Draft) {
    for index in 1..draft.words.len() {
        let [sign, amount] = &mut draft.words[index - 1..=index] else { continue };
        if sign.is_one_of(CURRENCIES) && sign.has_category("N") && amount.has_category(r"NP\NP") {
            (sign.category, amount.category) = (Some(category("N/N")), Some(category("N")));
            draft.candidates.retain(|(place, ..)| *place != index);
        }
    }
}

/// In "What is the time?" and "Where is Kim?", the question word stands for the complement of an inverted copula.
fn invert_copula(words: &mut [Word]) {
    for index in 1..words.len() {
        let [asker, copula] = &mut words[index - 1..=index] else { continue };
        let as_subject = asker.has_category(r"S[wq]/(S[dcl]\NP)") && copula.has_category(r"(S[dcl]\NP)/NP");
        let as_place = asker.has_category("S[wq]/(S[q]/PP)") && copula.has_category("(S[q]/PP)/NP");
        if copula.is_one_of(BE) && (as_subject || as_place) {
            (asker.category, copula.category) = (Some(category("S[wq]/(S[q]/NP)")), Some(category("(S[q]/NP)/NP")));
        }
    }
}

/// "Than" modifies a comparative adjective, where the PMB makes it a complement.
fn comparatives(words: &mut [Word]) {
    for index in 1..words.len() {
        let [adjective, than] = &mut words[index - 1..=index] else { continue };
        if adjective.has_category(r"(S[adj]\NP)/PP") && than.is_one_of("than") && than.has_category("PP/NP") {
            adjective.category = Some(category(r"S[adj]\NP"));
            than.category = Some(category(r"((S[adj]\NP)\(S[adj]\NP))/NP"));
        }
    }
}

/// Splits a multi-word noun or noun modifier whose last word is plainly its head: "New~York", but not "gin~and~tonic".
fn split_noun(word: Word) -> Vec<Word> {
    let parts: Vec<&str> = word.text.split('~').collect();
    let is_plain = !parts.iter().any(|part| Word::new(*part).is_one_of(" of and to the a in at than or for de"));
    let premodifier = match word.category.as_ref().map(Category::as_str) {
        Some("N" | "N/PP") if is_plain => category("N/N"),
        Some("N/N") if is_plain => category("(N/N)/(N/N)"),
        _ => return vec![word],
    };
    let own = |index: usize| if index + 1 == parts.len() { word.category.clone() } else { Some(premodifier.clone()) };
    parts.iter().enumerate().map(|(index, part)| Word { category: own(index), ..Word::new(*part) }).collect()
}

/// Splits the multi-word tokens that remain, masking their categories and the sentence's tree.
fn split_unanalysed(example: Example) -> Example {
    let is_multiword = |word: &Word| word.text.contains('~') && word.text.split('~').all(|part| !part.is_empty());
    if !example.words.iter().any(is_multiword) {
        return example;
    }
    let split = |word: Word| match is_multiword(&word) {
        true => word.text.split('~').map(Word::new).collect(),
        false => vec![Word { attachment: None, ..word }],
    };
    Example::new(example.words.into_iter().flat_map(split).collect(), example.source)
}
