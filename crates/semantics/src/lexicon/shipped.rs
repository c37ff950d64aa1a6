//! The lexicons that come with the program.

/// The `events` lexicon, a file for each topic. Order matters: names are defined before use, and the first entry wins.
const EVENTS: &str = concat!(
    include_str!("../../data/events/types.lexicon"),
    include_str!("../../data/events/contexts.lexicon"),
    include_str!("../../data/events/generics.lexicon"),
    include_str!("../../data/events/determiners.lexicon"),
    include_str!("../../data/events/counts.lexicon"),
    include_str!("../../data/events/notation.lexicon"),
    include_str!("../../data/events/dates.lexicon"),
    include_str!("../../data/events/measures.lexicon"),
    include_str!("../../data/events/reference.lexicon"),
    include_str!("../../data/events/nouns.lexicon"),
    include_str!("../../data/events/degrees.lexicon"),
    include_str!("../../data/events/compounds.lexicon"),
    include_str!("../../data/events/appositions.lexicon"),
    include_str!("../../data/events/adjectives.lexicon"),
    include_str!("../../data/events/conditionals.lexicon"),
    include_str!("../../data/events/control.lexicon"),
    include_str!("../../data/events/adverbs.lexicon"),
    include_str!("../../data/events/hedges.lexicon"),
    include_str!("../../data/events/focus.lexicon"),
    include_str!("../../data/events/prepositions.lexicon"),
    include_str!("../../data/events/auxiliaries.lexicon"),
    include_str!("../../data/events/ellipsis.lexicon"),
    include_str!("../../data/events/verbs.lexicon"),
    include_str!("../../data/events/modifiers.lexicon"),
    include_str!("../../data/events/clauses.lexicon"),
    include_str!("../../data/events/rebanked.lexicon"),
);

pub(super) fn shipped(name: &str) -> Option<&'static str> {
    match name {
        "events" => Some(EVENTS),
        "plain" => Some(include_str!("../../data/plain.lexicon")),
        _ => None,
    }
}
