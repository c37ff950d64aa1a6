//! Everything that follows from a derivation: dependencies, formulas and DRSs.

use starling_formats::{Needs, Record, SymbolSource};
use starling_grammar::Analysis;
use starling_grammar::dependencies::dependencies;
use starling_logic::{Formula, Notation};
use starling_semantics::inference::WordNet;
use starling_semantics::{Discourse, Lexicon, Meaning};

/// Fills in the optional parts of a [`Record`], whichever parser its derivation came from.
#[derive(Clone)]
#[non_exhaustive]
pub struct Annotator {
    /// The parts to fill in. By default, the dependencies and the formula.
    pub needs: Needs,
    /// The meanings of words; by default, the built-in event semantics.
    pub lexicon: Option<Lexicon>,
    /// Settings of the semantics, such as tense.
    pub semantics: starling_semantics::Options,
    /// How formulas and λ-terms are written.
    pub notation: Notation,
    /// Lists up to this many quantifier scopings in [`Record::scopes`].
    pub scopes: usize,
    /// Relation clusters, whose symbols then stand for the predicates in them.
    #[cfg(feature = "relations")]
    pub relations: Option<crate::clusters::Clusters>,
}

impl Default for Annotator {
    fn default() -> Self {
        let mut needs = Needs::default();
        (needs.dependencies, needs.formula) = (true, true);
        Annotator {
            needs,
            lexicon: None,
            semantics: Default::default(),
            notation: Notation::default(),
            scopes: 0,
            #[cfg(feature = "relations")]
            relations: None,
        }
    }
}

impl Annotator {
    /// Fills in the parts that depend on this sentence alone.
    pub fn annotate(&self, record: &mut Record) {
        if matches!(record.parse.analysis, Analysis::Skipped(_)) {
            return;
        }
        if self.needs.dependencies {
            record.dependencies = dependencies(&record.parse);
        }
        if self.needs.formula {
            let meaning = self.interpret(record);
            if self.scopes > 0 {
                let scopes = meaning.scopes(self.scopes);
                record.scopes = scopes.iter().map(|formula| formula.display(self.notation).to_string()).collect();
            }
            let (formula, caveats) = meaning.into_formula_and_caveats();
            record.symbols = if self.needs.symbols { self.symbols(record, &formula) } else { Vec::new() };
            (record.formula, record.caveats) = (Some(formula.display(self.notation).to_string()), caveats);
        }
        if self.needs.sbn {
            record.drs = Some(self.lexicon().sbn(&record.parse, self.semantics, WordNet::shared()).to_string());
        }
        if self.needs.terms {
            record.terms = self.lexicon().terms(&record.parse, self.semantics, self.notation);
        }
    }

    /// Whether there are DRSs to fill in. They must be built in sentence order, by [`resolve`](Self::resolve).
    pub fn needs_discourse(&self) -> bool {
        self.needs.boxes || self.needs.clauses
    }

    /// Gives each reading of the next sentence of `discourse` its DRS. Later sentences can refer to the first reading.
    pub fn resolve(&self, readings: &mut [Record], discourse: &mut Discourse) {
        if !self.needs_discourse() {
            return;
        }
        for (index, record) in readings.iter_mut().enumerate().rev() {
            if !matches!(record.parse.analysis, Analysis::Skipped(_)) {
                let meaning = self.interpret(record);
                let drs = if index == 0 { discourse.add(&meaning) } else { discourse.clone().add(&meaning) };
                record.drs = Some(if self.needs.boxes { drs.boxes() } else { drs.clauses() });
            }
        }
    }

    fn symbols(&self, record: &Record, formula: &Formula) -> Vec<SymbolSource> {
        let mut symbols: Vec<SymbolSource> = Vec::new();
        for (symbol, tokens) in self.lexicon().symbols(&record.parse, self.semantics, formula) {
            // A notation may spell two symbols alike.
            let name = self.notation.spell(&symbol);
            match symbols.iter_mut().find(|known| known.name == name) {
                Some(known) => {
                    known.tokens.extend(tokens);
                    known.tokens.sort_unstable();
                    known.tokens.dedup();
                }
                None => symbols.push(SymbolSource::new(name, tokens)),
            }
        }
        symbols
    }

    fn interpret(&self, record: &mut Record) -> Meaning {
        #[cfg(feature = "relations")]
        if let Some(clusters) = &self.relations {
            return crate::clusters::interpret(clusters, record, self.lexicon(), self.semantics);
        }
        self.lexicon().interpret(&record.parse, self.semantics)
    }

    fn lexicon(&self) -> &Lexicon {
        // Compiled on first use, so that formats without logic never pay for it.
        static BUILT_IN: std::sync::LazyLock<Lexicon> = std::sync::LazyLock::new(Lexicon::builtin);
        self.lexicon.as_ref().unwrap_or_else(|| &BUILT_IN)
    }
}
