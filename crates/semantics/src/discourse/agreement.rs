//! Number and gender, which decide what a pronoun can stand for.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::word::Noun;

/// The set of third-person pronouns that could stand for a referent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Agreement(u8);

impl Agreement {
    pub const NONE: Self = Self(0);
    const HE: Self = Self(1);
    const SHE: Self = Self(2);
    pub const IT: Self = Self(4);
    pub const THEY: Self = Self(8);
    const PERSON: Self = Self(1 | 2);
    const SINGULAR: Self = Self(1 | 2 | 4);

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether only "he" or "she" would do.
    pub fn is_person(self) -> bool {
        self != Self::NONE && self.intersection(Self::PERSON) == self
    }

    /// Whether "he" or "she" would do, among others.
    pub fn may_be_person(self) -> bool {
        self.intersection(Self::PERSON) != Self::NONE
    }

    /// What the predicate of a pronoun asks for. The first and second persons agree with nothing.
    pub fn of_pronoun(predicate: &str) -> Self {
        match predicate {
            "male" => Self::HE,
            "female" => Self::SHE,
            "neuter" => Self::IT,
            "plural" => Self::THEY,
            "person" => Self::PERSON,
            "thing" => Self::IT,
            _ => Self::NONE,
        }
    }

    pub fn of_noun(noun: &Noun) -> Self {
        let listed = |word: &str| LISTED.get(word).copied();
        if noun.plural {
            Self::THEY
        } else if noun.proper {
            let by_first_name = noun.symbol.split('_').next().and_then(listed);
            by_first_name.unwrap_or(match &*noun.entity {
                "" => Self::SINGULAR,
                "PER" | "PERSON" => Self::PERSON,
                "ORG" => Self(Self::IT.0 | Self::THEY.0),
                _ => Self::IT,
            })
        } else {
            // A teacher is a person and a printer may be one, so these endings leave it open.
            let may_be_person =
                ["er", "or", "ist", "ian", "ant", "ent", "ee"].iter().any(|end| noun.symbol.ends_with(end));
            listed(&noun.symbol).unwrap_or(if may_be_person { Self::SINGULAR } else { Self::IT })
        }
    }

    /// What a title or another word beside the noun says, if anything.
    pub fn of_modifier(word: &str) -> Option<Self> {
        matches!(word.trim_end_matches('.'), "mr" | "mrs" | "ms" | "miss" | "sir" | "male" | "female")
            .then(|| LISTED.get(word.trim_end_matches('.')).copied())?
    }
}

/// `male` or `female`, if the first word of a name tells which.
pub(crate) fn gender_of_name(name: &str) -> Option<&'static str> {
    match *LISTED.get(name.split('_').next()?)? {
        Agreement::HE => Some("male"),
        Agreement::SHE => Some("female"),
        _ => None,
    }
}

static LISTED: LazyLock<FxHashMap<&str, Agreement>> = LazyLock::new(|| {
    let mut listed = FxHashMap::default();
    let mut current = Agreement::NONE;
    for word in include_str!("../../data/genders.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
    {
        match word {
            "[he]" => current = Agreement::HE,
            "[she]" => current = Agreement::SHE,
            "[person]" => current = Agreement::PERSON,
            "[it]" => current = Agreement::IT,
            _ => drop(listed.insert(word, current)),
        }
    }
    listed
});
