//! From GMB's labels to the treebank's. GMB is parser output, partly corrected, so this also looks for the parser's
//! habitual mistakes.

use starling_grammar::Category;

use crate::corpora::Word;
use crate::corpora::conventions::{self, category, is_verb_frame, open_modifier_features, rewrite};
use crate::corpora::draft::Draft;

const HAVE: &str = "has have had having";
const SAY: &str = "say says said saying";
const PARTICLES: &str = "up out down off";

pub(super) fn to_ccgbank(draft: &mut Draft) {
    for word in &mut draft.words {
        let Some(own) = &word.category else { continue };
        let own = rewrite(own, &atom);
        let is_head = word.has_pos("VB") && is_verb_frame(&own);
        word.category = Some(if is_head { own } else { open_modifier_features(&own) });
    }
    conventions::apply_common(&mut draft.words);
    for word in &mut draft.words {
        word.pos = word.pos.take().and_then(|pos| part_of_speech(pos, word));
        // Six tokens of the corpus have these, too few to learn from.
        word.entity.take_if(|entity| matches!(entity.as_str(), "I-TTL" | "I-ART"));
    }
    for index in 0..draft.words.len() {
        if is_mistake(&draft.words, index) {
            draft.words[index].category = None;
        }
    }
    bracket_names(draft);
    appose_names(draft);
    draft.trim_constituents();
}

fn atom(part: &Category) -> Option<Category> {
    Some(match (part.name()?, part.feature()) {
        ("COMMA", _) | ("CONJ", Some("app")) => category(","),
        ("CONJ", _) => category("conj"),
        ("SEMI", _) => category(";"),
        ("N", Some("nom" | "nam")) => category("N"),
        // An unbound Prolog variable.
        (name, Some(feature)) if feature.starts_with('_') => Category::atom(name, None),
        _ => return None,
    })
}

/// GMB has the tag set of the first Penn Treebank, and UD that of the English Web Treebank.
fn part_of_speech(pos: String, word: &Word) -> Option<String> {
    let tag = match (word.category.as_ref().map(Category::as_str), pos.as_str()) {
        (Some("LQU"), _) => "``",
        (Some("RQU"), _) => "''",
        (_, "LRB") => "-LRB-",
        (_, "RRB") => "-RRB-",
        (Some(own), "TO") if !own.ends_with(r"/(S[b]\NP)") => "IN",
        (None, "TO") | (_, "LQU" | "RQU" | "AS" | "SO" | ":" | ";") => return None,
        _ if word.is_one_of("- -- :") => return None,
        _ => return Some(pos),
    };
    Some(tag.to_owned())
}

/// Whether the category at `index` is one of the parser's habitual mistakes. One such spoils the whole derivation.
fn is_mistake(words: &[Word], index: usize) -> bool {
    let (before, word, after) = (&words[..index], &words[index], &words[index + 1..]);
    let Some(own) = &word.category else { return false };
    let form = |word: &Word, wanted| word.category.as_ref().is_some_and(|own| own.target().feature() == Some(wanted));
    let takes = |wanted: &str| own.split().is_some_and(|(_, _, argument)| argument.as_str() == wanted);
    let before_participle = after.iter().find(|next| !next.has_pos("RB")).is_some_and(|next| next.has_pos("VBN"));
    let after_coordinator = before.last().is_some_and(|last| last.has_category("conj"));
    let is_time = matches!(word.entity.as_deref(), Some("I-DAT" | "I-TIM"));
    let is_sentential = own.target().name() == Some("S");
    let mistakes = [
        // "have killed" as a transitive verb and its object.
        word.is_one_of(HAVE) && before_participle && !takes(r"S[pt]\NP"),
        // "has killed one and injured six" with the second participle as a past tense.
        after_coordinator && word.has_pos("VBD") && before.iter().any(|earlier| form(earlier, "pt")),
        // The part of speech and the category disagree on whether a verb is finite.
        word.has_pos("VBN") && form(word, "dcl"),
        ["VBD", "VBZ", "VBP"].iter().any(|finite| word.has_pos(finite)) && !form(word, "dcl") && !form(word, "q"),
        // "say the raid targeted them" as a verb with a long object.
        word.is_one_of(SAY) && takes("NP") && !is_verb_frame(own),
        // "at least 64 people" as a prepositional phrase or a sentence modifier.
        word.is_one_of("at") && after.first().is_some_and(|next| next.is_one_of("least")) && is_sentential,
        // "broke out Tuesday" with the day as the particle's object.
        word.is_one_of(PARTICLES) && takes("NP"),
        // A noun phrase as a modifier, to absorb an object that the verb has no slot for.
        word.is_one_of("a an the") && own.as_str() == r"(NP\NP)/N",
        word.has_pos("NN") && is_sentential && !is_time,
    ];
    mistakes.contains(&true)
}

/// GMB's nouns always branch to the right. In "New York police", the name is one modifier.
fn bracket_names(draft: &mut Draft) {
    let is_name =
        |word: &Word| matches!(word.entity.as_deref(), Some("I-LOC" | "I-ORG" | "I-PER")) && word.has_pos("NNP");
    for start in 0..draft.words.len() {
        let [first, second, noun, ..] = &draft.words[start..] else { break };
        let opens = start == 0 || !draft.words[start - 1].has_pos("NNP");
        let is_pair = first.entity == second.entity
            && [first, second].iter().all(|word| is_name(word) && word.has_category("N/N"));
        if opens && is_pair && !noun.has_pos("NNP") && !noun.has_category("conj") {
            draft.words[start].category = Some(category("(N/N)/(N/N)"));
            draft.constituents.retain(|span| span.start != start + 1);
        }
    }
}

/// In "her spokesman Kim Lee" the name stands in apposition, where GMB makes the noun a modifier of the name.
fn appose_names(draft: &mut Draft) {
    let words = &mut draft.words;
    for noun in 0..words.len() {
        let is_modifier = |word: &Word| word.has_category("N/N");
        let end = noun + words[noun..].iter().take_while(|word| is_modifier(word)).count();
        let start = noun - words[..noun].iter().rev().take_while(|word| is_modifier(word)).count();
        let is_determined =
            start > 0 && words[start - 1].category.as_ref().is_some_and(|own| own.target().feature() == Some("nb"));
        let is_named =
            end > noun && words.get(noun + 1..=end).is_some_and(|name| name.iter().all(|word| word.has_pos("NNP")));
        if is_determined && is_named && words[noun].pos.as_deref() == Some("NN") && words[end].has_category("N") {
            words[noun].category = Some(category("N"));
            draft.constituents.retain(|span| !(start..=noun).contains(&span.start));
        }
    }
}
