//! What a sentence means, before its presuppositions are settled.

use starling_logic::{Formula, Symbol};

/// Choices in how a sentence is interpreted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether to relate events and states to the time `now`.
    pub tense: bool,
    /// Whether a plural subject with no quantifier speaks of all its kind, as in "dogs bark".
    pub generic: bool,
    /// Whether each symbol that spells a word ends in `@` and the word's place in the sentence, as in `write@1`.
    pub anchored: bool,
}

impl Options {
    /// These options with [`tense`](Self::tense) set.
    pub fn with_tense(self, tense: bool) -> Self {
        Self { tense, ..self }
    }

    /// These options with [`generic`](Self::generic) set.
    pub fn with_generic(self, generic: bool) -> Self {
        Self { generic, ..self }
    }

    /// These options with [`anchored`](Self::anchored) set.
    pub fn with_anchored(self, anchored: bool) -> Self {
        Self { anchored, ..self }
    }
}

/// The logical form of one sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meaning {
    /// Names, definites and pronouns are still where the words put them.
    pub(crate) form: Formula,
    pub(crate) nouns: Vec<Noun>,
}

/// What the tagger said of a noun, for agreement with pronouns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Noun {
    pub symbol: Symbol,
    pub proper: bool,
    pub plural: bool,
    /// Its kind of named entity, such as `PER`; empty if it has none.
    pub entity: Symbol,
}

impl Meaning {
    /// The logical form as it was composed, with names, definites and pronouns still where the words put them.
    pub fn form(&self) -> &Formula {
        &self.form
    }

    /// The meaning of the same words with another such logical form.
    pub fn with_form(&self, form: Formula) -> Meaning {
        Meaning { form, nouns: self.nouns.clone() }
    }

    /// A closed first-order formula, with quantifiers in the order of the words.
    pub fn formula(&self) -> Formula {
        self.form.clone().projected()
    }

    /// The same as [`formula`](Self::formula), without a copy.
    pub fn into_formula(self) -> Formula {
        self.form.projected()
    }

    /// Up to `limit` readings that differ in the scope of indefinites. The first is [`formula`](Self::formula).
    pub fn scopes(&self, limit: usize) -> Vec<Formula> {
        self.form.scopes(limit)
    }
}
