//! The choices that a caller makes about meanings.

/// Choices in how a sentence is interpreted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether to relate events and states to the time `now`.
    pub tense: bool,
    /// Whether a plural subject speaks of all its kind even where the sentence is no rule, as in "the dogs are old".
    pub generic: bool,
    /// Whether a subject with no quantifier speaks of only some of its kind, even in a rule such as "dogs bark".
    pub particular: bool,
    /// Whether "either A or B" denies that both hold.
    pub exclusive: bool,
    /// Whether every measure has its unit as an argument, so that a solver can convert it. Otherwise a numeral and a
    /// common unit, such as "two hours", are an `amount` and a noun.
    pub convertible: bool,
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

    /// These options with [`particular`](Self::particular) set.
    pub fn with_particular(self, particular: bool) -> Self {
        Self { particular, ..self }
    }

    /// These options with [`exclusive`](Self::exclusive) set.
    pub fn with_exclusive(self, exclusive: bool) -> Self {
        Self { exclusive, ..self }
    }

    /// These options with [`convertible`](Self::convertible) set.
    pub fn with_convertible(self, convertible: bool) -> Self {
        Self { convertible, ..self }
    }

    /// These options with [`anchored`](Self::anchored) set.
    pub fn with_anchored(self, anchored: bool) -> Self {
        Self { anchored, ..self }
    }
}
