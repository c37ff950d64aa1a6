//! A sentence with whatever labels its corpus can vouch for.

use std::fmt;

use starling_grammar::{Analysis, Category, Derivation, Parse, Token};

/// Where an example's labels come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Source {
    /// A Universal Dependencies tree, converted.
    Ud,
    /// The Groningen Meaning Bank.
    Gmb,
    /// The Parallel Meaning Bank.
    Pmb,
    /// A `.stagged` file.
    Stagged,
    /// An AUTO file.
    Auto,
    /// A template, filled with phrases from the treebank.
    Generated,
    /// Real text, labelled by a program.
    ModelLabelled,
}

impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Source::Ud => "UD",
            Source::Gmb => "GMB",
            Source::Pmb => "PMB",
            Source::Stagged => "stagged",
            Source::Auto => "AUTO",
            Source::Generated => "generated",
            Source::ModelLabelled => "model-labelled",
        })
    }
}

/// A word and its labels. A label that is `None` is masked: nothing is learned from it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// The word as written.
    pub text: String,
    /// Its lexical category.
    pub category: Option<Category>,
    /// Its Penn Treebank part of speech.
    pub pos: Option<String>,
    /// Its dictionary form.
    pub lemma: Option<String>,
    /// Its entity tag, such as `I-PER` or `O`.
    pub entity: Option<String>,
    /// The earlier word that it attaches to, as in [`Derivation::attachments`]. The first word has none.
    pub attachment: Option<usize>,
}

impl Word {
    /// A word with no labels.
    pub fn new(text: impl Into<String>) -> Word {
        Word { text: text.into(), ..Word::default() }
    }

    pub(super) fn has_pos(&self, prefix: &str) -> bool {
        self.pos.as_deref().is_some_and(|pos| pos.starts_with(prefix))
    }

    pub(super) fn has_category(&self, category: &str) -> bool {
        self.category.as_ref().is_some_and(|own| own.as_str() == category)
    }

    /// Whether this is one of the space-separated `words`, in any letter case.
    pub(super) fn is_one_of(&self, words: &str) -> bool {
        words.split(' ').any(|word| self.text.eq_ignore_ascii_case(word))
    }
}

impl From<&Token> for Word {
    fn from(token: &Token) -> Word {
        // `_` is CoNLL-U's blank; `POS` and `XX` are what other parsers write when they have no tagger.
        let known = |label: &str| (!matches!(label, "" | "_" | "XX")).then(|| label.to_owned());
        let is_placeholder = token.pos == "POS" && !token.word.contains(['\'', '’']) && token.word != "s";
        Word {
            text: token.word.clone(),
            category: token.category.clone(),
            pos: known(&token.pos).filter(|_| !is_placeholder),
            lemma: known(&token.lemma),
            entity: known(&token.entity),
            attachment: None,
        }
    }
}

/// One sentence to learn from or to be scored on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    /// Its words; there is at least one.
    pub words: Vec<Word>,
    /// Where its labels come from.
    pub source: Source,
    /// A derivation over its categories, if one is known.
    pub derivation: Option<Derivation>,
}

impl Example {
    /// An example without a derivation.
    pub fn new(words: Vec<Word>, source: Source) -> Example {
        Example { words, source, derivation: None }
    }

    /// The labels of a parse. Only a complete one gives attachments and a derivation.
    pub fn from_parse(parse: Parse, source: Source) -> Example {
        let mut example = Example::new(parse.tokens.iter().map(Word::from).collect(), source);
        if let Analysis::Complete(derivation) = parse.analysis {
            for (word, attachment) in example.words.iter_mut().zip(derivation.attachments()) {
                word.attachment = attachment;
            }
            example.derivation = Some(derivation);
        }
        example
    }

    /// Masks the categories, the attachments and the derivation.
    pub(super) fn mask_syntax(&mut self) {
        self.derivation = None;
        for word in &mut self.words {
            (word.category, word.attachment) = (None, None);
        }
    }

    pub(super) fn has_labels(&self) -> bool {
        self.words.iter().any(|word| word.category.is_some() || word.pos.is_some() || word.entity.is_some())
    }
}

/// The `.stagged` line of the example, with `_` for a masked part of speech or category.
impl fmt::Display for Example {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, word) in self.words.iter().enumerate() {
            let (pos, category) = (word.pos.as_deref(), word.category.as_ref().map(Category::as_str));
            let space = if index == 0 { "" } else { " " };
            write!(formatter, "{space}{}|{}|{}", word.text, pos.unwrap_or("_"), category.unwrap_or("_"))?;
        }
        Ok(())
    }
}
