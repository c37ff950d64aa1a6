//! The trade-offs of lexical induction.

/// The settings of one run. No one setting suits every language, or every word.
#[derive(Clone, Copy, Debug)]
pub struct Taste {
    /// How much a template's log-probability counts.
    pub templates: f32,
    /// The cost of a constant that a template keeps, and so no word accounts for.
    pub implicit: f32,
    /// The cost of each word of a lexeme after the first.
    pub words: f32,
    /// The cost of each constant of a lexeme after the first.
    pub constants: f32,
}

impl Taste {
    /// For the pooled lexicon.
    pub const MIDDLE: Self = Self { templates: 0.7, implicit: 4.0, words: 1.9, constants: 0.8 };

    /// Each setting is well above the middle in some runs, and well below it in the others.
    pub const RUNS: [Self; 6] = [
        Self { templates: 0.4, implicit: 6.0, words: 2.9, constants: -0.2 },
        Self { templates: 1.0, implicit: 2.0, words: 2.9, constants: 1.8 },
        Self { templates: 0.4, implicit: 2.0, words: 0.9, constants: -0.2 },
        Self { templates: 1.0, implicit: 6.0, words: 0.9, constants: -0.2 },
        Self { templates: 0.4, implicit: 6.0, words: 0.9, constants: 1.8 },
        Self { templates: 1.0, implicit: 2.0, words: 0.9, constants: -0.2 },
    ];
}
