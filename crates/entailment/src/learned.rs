//! Meanings that come from learned models: relation clusters, or a parser of DRSs.

use std::sync::Arc;

use starling_descog::graph::{Graph, logical_forms};
use starling_descog::notation::Notation;
use starling_grammar::Parse;
use starling_learned::{Interpretation, Interpreter, InterpreterOptions, MeaningFormat};
use starling_pipeline::{Error, Options};
use starling_relations::Model;
use starling_semantics::inference::{Question, Reasoner, Verdict};
use starling_semantics::{Lexicon, Meaning};

use crate::EntailerOptions;

/// How many of the logical forms in a packed one are considered, and how likely they must be beside its best.
const UNPACKED: (usize, f32) = (4, 0.25);

pub(crate) struct Learned {
    relations: Option<Arc<Model>>,
    graphs: Option<Interpreter>,
}

impl Learned {
    /// Takes the relation clusters out of `options`.
    pub fn new(options: &mut Options, settings: &EntailerOptions) -> Result<Self, Error> {
        // Asking for clauses refuses any model that does not make DRSs.
        let mut wanted = InterpreterOptions::default();
        (wanted.format, wanted.threads) = (MeaningFormat::Clauses, options.threads);
        let graphs = settings.graphs.as_ref().map(|folder| Interpreter::open(folder, wanted)).transpose()?;
        Ok(Learned { relations: options.annotator.relations.take(), graphs })
    }

    pub fn answer(&self, reasoner: &Reasoner, question: Question) -> Result<Verdict, Error> {
        let unpack = |parse: &Parse| self.unpack(parse, &reasoner.lexicon);
        let mut question: Question<'_> = question;
        match &self.graphs {
            Some(interpreter) => give_forms(interpreter, &mut question)?,
            None => question.clusters = Some(&unpack),
        }
        Ok(reasoner.answer(question)?)
    }

    /// The likely meanings of a parse in terms of relation clusters, if there are any.
    fn unpack(&self, parse: &Parse, lexicon: &Lexicon) -> Vec<(Meaning, f32)> {
        let Some(model) = &self.relations else { return Vec::new() };
        let mut meanings = model.interpret("", parse, lexicon, Default::default()).meanings(UNPACKED.0);
        let least = meanings[0].1 * UNPACKED.1;
        meanings.retain(|(_, probability)| *probability >= least);
        meanings
    }
}

fn give_forms(interpreter: &Interpreter, question: &mut Question) -> Result<(), Error> {
    let statements: Vec<_> = question.premises.iter_mut().chain(&mut question.hypothesis).collect();
    let texts: Vec<&str> = statements.iter().map(|statement| statement.text.as_str()).collect();
    let graph = |readings: &Vec<Interpretation>| Notation::Clauses.read(&readings.first()?.meaning).ok();
    let graphs: Vec<Graph> =
        interpreter.interpret(&texts)?.iter().map(|best| graph(best).unwrap_or_default()).collect();
    for (statement, form) in statements.into_iter().zip(logical_forms(&graphs)) {
        statement.parses.truncate(1);
        statement.form = Some(form);
    }
    Ok(())
}
