//! What the PMB writes for the symbols that the lexicon adds to the words.

/// A pronoun's predicate, its concept, and any operator with its constant.
type Pronoun = (&'static str, &'static str, Option<(&'static str, &'static str)>);

pub(super) const PRONOUNS: [Pronoun; 9] = [
    ("speaker", "person.n.01", Some(("EQU", "speaker"))),
    ("speakers", "person.n.01", Some(("Sub", "speaker"))),
    ("addressee", "person.n.01", Some(("EQU", "hearer"))),
    ("who", "person.n.01", Some(("Name", "?"))),
    ("whom", "person.n.01", Some(("Name", "?"))),
    ("male", "male.n.02", None),
    ("female", "female.n.02", None),
    ("neuter", "entity.n.01", None),
    ("plural", "entity.n.01", None),
];

/// The role and the constant that a determiner gives its referent.
pub(super) fn determiner(predicate: &str) -> Option<(&'static str, &'static str)> {
    match predicate {
        "what" | "which" | "whose" => Some(("Name", "?")),
        "many" | "much" | "a_lot" => Some(("Quantity", "+")),
        "few" => Some(("Quantity", "-")),
        _ => None,
    }
}

/// The role of what an adverb asks for, and its concept.
pub(super) fn question(predicate: &str) -> Option<(&'static str, &'static str)> {
    match predicate {
        "where" => Some(("Location", "location.n.01")),
        "when" => Some(("Time", TIME)),
        "why" => Some(("Causer", "reason.n.01")),
        "how" => Some(("Manner", "manner.n.01")),
        _ => None,
    }
}

/// The role for a relation. `of_event` and `to_time` describe its two arguments.
pub(super) fn role(predicate: &str, of_event: bool, to_time: bool) -> Option<&'static str> {
    Some(match predicate {
        "agent" => "Agent",
        "patient" | "theme" => "Theme",
        "recipient" => "Recipient",
        "goal" => "Goal",
        "than" => "Co-Theme",
        "member" => "SubOf",
        "share" => "PartOf",
        "in" | "on" | "at" | "during" | "related" if to_time => "Time",
        "from" | "since" if to_time => "Start",
        "to" | "until" | "till" if to_time => "Finish",
        "for" if to_time => "Duration",
        "in" | "on" | "at" => "Location",
        "to" | "into" | "onto" => "Destination",
        "from" => "Source",
        "about" => "Topic",
        "for" => "Beneficiary",
        "with" if of_event => "Instrument",
        "through" | "along" | "across" => "Path",
        "because" => "Causer",
        "per" | "every" => "Frequency",
        "of" | "related" => "Of",
        _ => return None,
    })
}

/// The operator that compares a quantity with its number. `at_least` has none, but is `LEQ` the other way round.
pub(super) fn bound(predicate: &str) -> Option<&'static str> {
    match predicate {
        "card" | "amount" => Some("EQU"),
        "more_than" => Some("MOR"),
        "less_than" => Some("LES"),
        "at_most" | "at_least" => Some("LEQ"),
        "approximately" | "nearly" => Some("APX"),
        _ => None,
    }
}

/// The role of a part of a date.
pub(super) fn date_part(predicate: &str) -> Option<&'static str> {
    match predicate {
        "year" => Some("YearOfCentury"),
        "month" => Some("MonthOfYear"),
        "day" => Some("DayOfMonth"),
        "hour" | "minute" => Some("ClockTime"),
        _ => None,
    }
}

/// The adverb for a relation between something and the name of a scale, as in `more(e,tall)`.
pub(super) fn degree(predicate: &str) -> &str {
    match predicate {
        "as_much" => "as",
        "superlative" => "most",
        other => other,
    }
}

pub(super) const TIME: &str = "time.n.08";
pub(super) const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// The nouns for people that the PMB takes for what someone is, and not for a role that they have.
pub(super) const KINDS_OF_PERSON: [&str; 12] =
    ["person", "man", "woman", "boy", "girl", "child", "kid", "baby", "lady", "guy", "gentleman", "adult"];
/// The kinds of place that a name may be known as, each with its sense.
pub(super) const PLACES: [(&str, usize); 6] =
    [("city", 1), ("country", 2), ("state", 1), ("continent", 1), ("river", 1), ("island", 1)];
