//! The formats and their names.

use starling_logic::Notation;

/// Declares an enum of formats. A variant's documentation is also its description in `--help`.
macro_rules! formats {
    ($(#[$meta:meta])* $kind:ident { $(#[doc = $about:literal] $variant:ident = $name:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $(#[doc = $about] $variant,)+
        }

        impl $kind {
            /// Every format of this kind.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }

            /// What the format is, in one line.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$variant => $about.trim(),)+
                }
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::UnknownFormat;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
                found.copied().ok_or_else(|| $crate::UnknownFormat { name: name.into(), choices: [$($name),+].join(", ") })
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}
pub(crate) use formats;

formats! {
    /// A way to write parsed sentences.
    Format {
        /// A drawing of the derivation, and the formula
        Deriv = "deriv",
        /// One JSON object a line: tokens, tree, dependencies and formula
        Json = "json",
        /// One first-order formula a line
        Fol = "fol",
        /// Discourse representation structures, as boxes
        Drs = "drs",
        /// Discourse representation structures, as clauses
        Clauses = "clauses",
        /// Dependencies as C&C's rows
        Deps = "deps",
        /// Dependencies as CCGbank's PARG files
        Parg = "parg",
        /// CCGbank's AUTO trees
        Auto = "auto",
        /// AUTO with rule names, lemmas and entities
        AutoExtended = "auto-extended",
        /// C&C's XML
        Xml = "xml",
        /// Jigg's XML, for ccg2lambda
        Jigg = "jigg",
        /// Prolog terms, for Boxer and LangPro
        Prolog = "prolog",
        /// EasyCCG's Prolog, with a table of words
        EasyCcgProlog = "easyccg-prolog",
        /// depccg's JSON: one object for the whole input
        DepccgJson = "depccg-json",
        /// depccg's ten CoNLL columns
        Conll = "conll",
        /// Bracketed trees in the style of the Penn Treebank
        Ptb = "ptb",
        /// One lambeq CCGTree a line
        Lambeq = "lambeq",
        /// One self-contained page with derivations, dependencies and logic
        Html = "html",
        /// One picture of all the derivations
        Svg = "svg",
        /// A LaTeX document of the derivations
        Latex = "latex",
        /// The Parallel Meaning Bank's Simplified Box Notation, a sentence a line
        Sbn = "sbn",
    }
}

formats! {
    /// A way to write tagged sentences.
    TagFormat {
        /// One JSON object a line: id, text and tokens
        Json = "json",
        /// word|POS|category, a sentence a line
        Stagged = "stagged",
        /// Each word's candidate categories with their probabilities
        Supertags = "supertags",
    }
}

formats! {
    /// A file format that holds derivations.
    TreeFormat {
        /// AUTO, plain or extended, from CCGbank or a parser
        Auto = "auto",
        /// C&C's XML
        Xml = "xml",
        /// Jigg's XML
        Jigg = "jigg",
        /// Prolog, in Boxer's dialect or with a table of words
        Prolog = "prolog",
        /// Starling's JSON records, or depccg's JSON
        Json = "json",
        /// depccg's ten CoNLL columns, with the tree in the last
        Conll = "conll",
        /// Bracketed trees with CCG's categories
        Ptb = "ptb",
    }
}

impl Format {
    /// The notation in which this format expects a record's formula and λ-terms.
    pub fn notation(self) -> Notation {
        match self {
            Format::Html | Format::Svg => Notation::Unicode,
            Format::Latex => Notation::Latex,
            _ => Notation::Nltk,
        }
    }
}

impl TreeFormat {
    /// The format of a file, judged by its first line that is neither blank nor a `#` comment.
    pub fn detect(line: &str) -> Option<TreeFormat> {
        let line = line.trim_start_matches('\u{feff}').trim_start();
        let starts = |openings: &[&str]| openings.iter().any(|opening| line.starts_with(opening));
        match line {
            _ if starts(&["ID=", "(<"]) => Some(Self::Auto),
            _ if starts(&["("]) && line.contains(['[', '/', '\\']) => Some(Self::Ptb),
            _ if starts(&["(ROOT", "(TOP"]) => Some(Self::Ptb),
            _ if line.starts_with(|c: char| c.is_ascii_digit()) && line.contains("(<L ") => Some(Self::Conll),
            _ if starts(&["<root"]) => Some(Self::Jigg),
            _ if starts(&["<"]) => Some(Self::Xml),
            _ if starts(&["{", "["]) => Some(Self::Json),
            _ if starts(&[":-", "%", "/*", "ccg(", "id("]) => Some(Self::Prolog),
            _ => None,
        }
    }
}
