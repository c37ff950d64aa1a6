//! Joins parts that have no word of their own to a neighbour, where one word is known to evoke both.

use super::cues::cues;
use super::parts::{Part, Shape};
use super::placement::Placement;
use super::stems::without_negation;
use crate::graph::{is_inverse, stem};

/// Makes the joins that AMR's conventions dictate, before other words can compete for the parts.
pub(super) fn join_certain(placement: &mut Placement) {
    join_where(placement, |placement, part, host, word| {
        let (ours, theirs) = (&placement.parts[part], &placement.parts[host]);
        if ours.parent.is_some_and(|(parent, _)| parent == host) {
            let is_et_al = placement.sentence.words[word].text == "et" && matches!(ours.concept(), "person" | "other");
            is_et_al || is_affix(placement, ours, theirs, word) || is_command(placement, ours, theirs)
        } else {
            is_frame_of(ours, theirs)
                || is_derived_noun(placement, ours, theirs, word)
                || is_ability(placement, ours, word)
        }
    });
}

/// Puts the concept that introduces an aside, such as "(Figure 2)" or "[7]", on the bracket that opens it.
pub(super) fn place_asides(placement: &mut Placement) {
    for part in 0..placement.parts.len() {
        if placement.spans[part].is_some()
            || !matches!(placement.parts[part].concept(), "describe-01" | "mean-01" | "cite-01")
        {
            continue;
        }
        let (mut pending, mut first) = (vec![part], usize::MAX);
        while let Some(below) = pending.pop() {
            first = placement.spans[below].as_ref().map_or(first, |span| first.min(span.start));
            pending.extend(&placement.parts[below].children);
        }
        let before = placement.sentence.words.get(..first).unwrap_or_default();
        let last = before.iter().rposition(|word| matches!(word.text.as_str(), "(" | "[" | ")" | "]"));
        let bracket = last.filter(|&at| matches!(before[at].text.as_str(), "(" | "["));
        let ancestors = std::iter::successors(Some(part), |&below| Some(placement.parts[below].parent?.0));
        // The `describe-01` and the `cite-01` of a list of citations share the bracket, with the node between them.
        let chain: Vec<_> = ancestors.take(3).collect();
        let is_on = |part: usize, at: usize| placement.spans[part] == Some(at..at + 1);
        match (bracket, &chain[..]) {
            (Some(at), &[_, between, top]) if is_on(top, at) && placement.spans[between].is_none() => {
                placement.join(between, top);
                placement.join(part, between);
            }
            (Some(at), _) if placement.free_tokens()[at] => placement.spans[part] = Some(at..at + 1),
            _ => {}
        }
    }
}

/// Makes the joins that are likely once no other word has claimed the part.
pub(super) fn join_likely(placement: &mut Placement) {
    join_certain(placement);
    join_where(placement, |placement, part, host, word| {
        let (ours, theirs) = (&placement.parts[part], &placement.parts[host]);
        let text = &placement.sentence.words[word];
        if ours.parent.is_some_and(|(parent, _)| parent == host) {
            // The mood of an exclamation, and the "lamp" of "lamplighter".
            let inside = stem(ours.concept());
            return ours.role() == "mode" || (inside.len() >= 4 && text.letters.contains(inside));
        }
        let is_noun = placement.sentence.pos(word).starts_with("NN");
        let outside = stem(ours.concept());
        (is_generic(ours.concept()) && is_inverse(theirs.role()) && theirs.role().starts_with("ARG") && is_noun)
            || (matches!(theirs.shape, Shape::Constant(..)) && matches!(theirs.role(), "value" | "mod"))
            || (theirs.concept() == "amr-unknown"
                && matches!(text.text.as_str(), "why" | "where" | "how" | "when")
                && is_reification(ours.concept()))
            || (outside.len() >= 4 && text.letters.contains(outside))
            || (ours.concept() == "describe-01" && theirs.concept() == "publication")
            || is_frame_of(ours, theirs)
    });
}

/// Joins each part without a span to the first parent or child that passes `test`, which also gets the host's last
/// token. Children go first, so that a chain such as person, have-org-role-91, mayor joins from the bottom up;
/// a second pass goes down.
fn join_where(placement: &mut Placement, test: impl Fn(&Placement, usize, usize, usize) -> bool) {
    let count = placement.parts.len();
    for part in (0..count).rev().chain(0..count) {
        if placement.spans[part].is_none() {
            let Part { children, parent, .. } = &placement.parts[part];
            let mut hosts = children.iter().copied().chain(parent.map(|(parent, _)| parent));
            let passes = |&host: &usize| {
                placement.spans[host].as_ref().is_some_and(|span| test(placement, part, host, span.end - 1))
            };
            if let Some(host) = hosts.find(passes) {
                placement.join(part, host);
            }
        }
    }
}

/// Whether `part` is the meaning of an affix of `word`, which evokes its parent: "un-", "-er", "-est".
fn is_affix(placement: &Placement, part: &Part, parent: &Part, word: usize) -> bool {
    let text = placement.sentence.words[word].text.as_str();
    let stem = stem(parent.concept());
    match (part.role(), part.concept()) {
        ("polarity", _) => {
            let is_negative = cues("polarity -").iter().any(|phrase| phrase[..] == [text]);
            is_negative
                || (without_negation(text).is_some() && (text.contains("less") || text.get(..3) != stem.get(..3)))
        }
        ("mod", "") => matches!(part.shape, Shape::Constant(_, value) if text.ends_with(value.as_str())),
        ("degree" | "quant", "more") => text != stem && (text.ends_with("er") || matches!(text, "worse" | "less")),
        ("degree" | "quant", "most") => text != stem && text.ends_with("st"),
        _ => false,
    }
}

/// Whether `part` is the mood of the imperative `verb`, or the subject that it leaves out.
fn is_command(placement: &Placement, part: &Part, verb: &Part) -> bool {
    let is_mood = |part: &Part| part.key() == "mode imperative";
    is_mood(part) || (part.concept() == "you" && verb.children.iter().any(|&child| is_mood(&placement.parts[child])))
}

/// Whether `part` is a concept that AMR puts above `child` by convention, as `temporal-quantity` is above `hour`.
fn is_frame_of(part: &Part, child: &Part) -> bool {
    match (part.concept(), child.role()) {
        (concept, "unit") => concept.ends_with("-quantity"),
        ("temperature-quantity", "scale") => true,
        ("date-entity", role) => matches!(role, "dayperiod" | "weekday" | "season"),
        ("have-org-role-91" | "have-rel-role-91", "ARG2") => true,
        ("person", "ARG0-of") => matches!(child.concept(), "have-org-role-91" | "have-rel-role-91"),
        ("cite-01", "ARG2") => matches!(child.shape, Shape::Constant(..)),
        ("publication" | "publication-91", "ARG1-of") => child.concept() == "cite-01",
        ("string-entity" | "url-entity", "value") | ("multiple", "op1") => true,
        _ => false,
    }
}

/// Whether `word` names a participant of the event `child`, and `part` is that participant: "teacher", "inhibitor".
fn is_derived_noun(placement: &Placement, part: &Part, child: &Part, word: usize) -> bool {
    let lemma = placement.sentence.words[word].text.trim_end_matches('s');
    let is_agent = ["er", "or", "ist", "ant", "ee"].iter().any(|suffix| lemma.ends_with(suffix));
    let is_noun = placement.sentence.pos(word).starts_with("NN");
    is_inverse(child.role())
        && child.role().starts_with("ARG")
        && ((is_generic(part.concept()) && is_agent && lemma != stem(child.concept()))
            || (part.concept() == "thing" && is_noun))
}

/// Whether `part` is the "-able" of `word`.
fn is_ability(placement: &Placement, part: &Part, word: usize) -> bool {
    let text = &placement.sentence.words[word].text;
    part.concept() == "possible-01"
        && ["able", "ible", "ably", "ibly", "bility"].iter().any(|suffix| text.ends_with(suffix))
}

fn is_generic(concept: &str) -> bool {
    matches!(
        concept,
        "person" | "thing" | "company" | "organization" | "product" | "molecular-physical-entity" | "small-molecule"
    )
}

fn is_reification(concept: &str) -> bool {
    concept == "cause-01" || concept.ends_with("-91")
}
