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
        if is_mistake(&draft.words[index], &draft.words[index + 1..]) {
            draft.words[index].category = None;
        }
    }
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

/// Whether the word's category is one of the parser's habitual mistakes. One such spoils the whole derivation.
fn is_mistake(word: &Word, following: &[Word]) -> bool {
    let Some(own) = &word.category else { return false };
    let takes = |wanted: &str| own.split().is_some_and(|(_, _, argument)| argument.as_str() == wanted);
    let next_is = |words: &str| following.first().is_some_and(|next| next.is_one_of(words));
    let before_participle = following.iter().find(|next| !next.has_pos("RB")).is_some_and(|next| next.has_pos("VBN"));
    let mistakes = [
        // "have killed" as a transitive verb and its object.
        word.is_one_of(HAVE) && before_participle && !takes(r"S[pt]\NP"),
        // "say the raid targeted them" as a verb with a long object.
        word.is_one_of(SAY) && takes("NP") && !is_verb_frame(own),
        // "at least 64 people" as a prepositional phrase or a sentence modifier.
        word.is_one_of("at")
            && next_is("least")
            && own.target().name() != Some("N")
            && !own.as_str().starts_with("(NP/NP)"),
        // "broke out Tuesday" with the day as the particle's object.
        word.is_one_of(PARTICLES) && takes("NP"),
        // A determiner that turns its noun into a modifier, to absorb an object that the verb has no slot for.
        word.is_one_of("a an the") && own.as_str() == r"(NP\NP)/N",
        // A plural or a name as an adverb, for the same reason.
        word.has_pos("NN")
            && own.target().name() == Some("S")
            && word.entity.as_deref() != Some("I-DAT")
            && word.entity.as_deref() != Some("I-TIM"),
    ];
    mistakes.contains(&true)
}
