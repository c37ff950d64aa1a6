//! What the writers print and the readers return.

use std::sync::Arc;

use starling_grammar::dependencies::Dependency;
use starling_grammar::{Category, Parse};
use starling_logic::Caveat;

/// A record and the line on which it begins.
pub(crate) type Located = (usize, Record);

/// One reading of one sentence.
///
/// The fields after `parse` are extras that only some formats print; [`Writer::needs`](crate::Writer::needs) says
/// which. Readers leave them empty, but for the confidence, caveats and symbols of a JSON record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// The sentence's number in its input, from 1.
    pub id: usize,
    /// The reading's place in an n-best list, from 1.
    pub rank: Option<usize>,
    /// Where the sentence stands in a collection of documents.
    pub provenance: Option<Provenance>,
    /// The fields that are kept from its document.
    pub source: Option<SourceFields>,
    /// The sentence, which the tokens' offsets index.
    pub text: String,
    /// The tokens and the derivation.
    pub parse: Parse,
    /// From 0 to 1: the chance that all its predicate-argument links are right. Only Starling's own parses have it.
    pub confidence: Option<f32>,
    /// The predicate-argument dependencies.
    pub dependencies: Vec<Dependency>,
    /// The formula, already in the notation to be printed.
    pub formula: Option<String>,
    /// One formula for each order of quantifier scopes, the first being `formula`.
    pub scopes: Vec<String>,
    /// Where the formula guesses or leaves something out.
    pub caveats: Vec<Caveat>,
    /// The words behind each predicate and constant of `formula`.
    pub symbols: Vec<SymbolSource>,
    /// The packed predicates, if the formula has relation clusters in it.
    pub relations: Vec<PackedRelation>,
    /// The DRS, as lines of boxes or of clauses, or as a line of SBN.
    pub drs: Option<String>,
    /// The λ-term of each node in pre-order, fragment after fragment; empty for a node that has none.
    pub terms: Vec<String>,
    /// Each token's candidate categories, best first.
    pub tags: Vec<Vec<ScoredTag>>,
}

impl Record {
    /// A record with no rank and no extras.
    pub fn new(id: usize, text: String, parse: Parse) -> Self {
        Self {
            id,
            rank: None,
            provenance: None,
            source: None,
            text,
            parse,
            confidence: None,
            dependencies: Vec::new(),
            formula: None,
            scopes: Vec::new(),
            caveats: Vec::new(),
            symbols: Vec::new(),
            relations: Vec::new(),
            drs: None,
            terms: Vec::new(),
            tags: Vec::new(),
        }
    }

    /// Whether this and `other` are readings of one sentence.
    pub fn is_same_sentence(&self, other: &Record) -> bool {
        self.id == other.id && self.text == other.text
    }

    /// The score, brought to a number that every format can spell.
    pub(crate) fn score(&self) -> f32 {
        // Adding zero turns -0 into 0.
        if self.parse.score.is_nan() { 0.0 } else { self.parse.score.clamp(f32::MIN, f32::MAX) + 0.0 }
    }

    /// Every formula to print: the scope readings if there are any, else the one formula.
    pub(crate) fn formulas(&self) -> &[String] {
        if self.scopes.is_empty() { self.formula.as_slice() } else { &self.scopes }
    }
}

/// Some fields of a document, each after its name. Its sentences share them.
pub type SourceFields = Arc<[(String, serde_json::Value)]>;

/// The place of a sentence in a document that has an id of its own.
#[derive(Clone, Debug, PartialEq)]
pub struct Provenance {
    /// The document's id, as its file gives it.
    pub document: serde_json::Value,
    /// The offset of the sentence in the document's text, in Unicode characters.
    pub offset: usize,
}

/// A binary predicate of a sentence, as a distribution over learned relations.
#[derive(Clone, Debug, PartialEq)]
pub struct PackedRelation {
    /// The predicate, such as `bear(patient,in)`.
    pub predicate: String,
    /// The words of its arguments.
    pub arguments: [String; 2],
    /// Each relation's symbol, whether it takes the arguments in the other order, and its probability; best first.
    pub relations: Vec<(String, bool, f32)>,
}

/// As in the paper: `{relation49=0.63, relation53=0.27}(Obama, Hawaii)`. A `~` marks the other order of arguments.
impl std::fmt::Display for PackedRelation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let show = |(symbol, reversed, probability): &(String, bool, f32)| {
            format!("{}{symbol}={probability:.2}", if *reversed { "~" } else { "" })
        };
        let relations: Vec<String> = self.relations.iter().map(show).collect();
        write!(formatter, "{{{}}}({}, {})", relations.join(", "), self.arguments[0], self.arguments[1])
    }
}

/// A candidate category of a word.
#[derive(Clone, Debug, PartialEq)]
pub struct ScoredTag {
    /// The category.
    pub category: Category,
    /// Its probability, from 0 to 1.
    pub probability: f32,
}

/// A predicate or a constant of a formula, and the words that it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SymbolSource {
    /// As the formula writes it.
    pub name: String,
    /// Places in the sentence, from 0.
    pub tokens: Vec<usize>,
}

impl SymbolSource {
    /// The symbol `name`, from these `tokens`.
    pub fn new(name: impl Into<String>, tokens: Vec<usize>) -> Self {
        Self { name: name.into(), tokens }
    }
}
