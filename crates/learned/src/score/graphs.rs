//! Scoring DRSs and queries.

use std::path::Path;

use rayon::prelude::*;
use starling_descog::corpus::{self, Corpus, Example};
use starling_descog::geoquery::{Answer, Database};
use starling_descog::graph::Graph;
use starling_descog::notation::Notation;
use starling_descog::score::{self, Constants, Counts, Effort, Omega};
use starling_input::Source;
use starling_pipeline::Error;

use super::scores::Scores;
use super::task::{System, Task};
use crate::invalid;

type Result<T> = std::result::Result<T, Error>;

pub fn score(task: &Task) -> Result<Scores> {
    let (notation, examples) = gold(task)?;
    ensure!(notation == Notation::Prolog || task.database.is_none(), "--database is for queries, not DRSs");
    let mut database = task.open_database()?;
    let (predicted, malformed) = match &task.system {
        System::Parsed(source) => read(source, notation, examples.len())?,
        System::Model(model) => (interpret(task, model, notation, &examples)?, 0),
    };
    let gold: Vec<Graph> = examples.into_iter().map(|example| example.graph).collect();
    let parsed = predicted.iter().filter(|graph| !graph.nodes.is_empty()).count();
    let scores = Scores::default().count("sentences", gold.len()).count("parsed", parsed).count("malformed", malformed);
    if notation == Notation::Sbn {
        return Ok(by_smatch(scores, &predicted, &gold));
    }

    let pairs = || predicted.par_iter().zip(&gold);
    let effort = Effort::default();
    let omegas: Vec<Omega> = pairs().map(|(graph, gold)| Omega::of(graph, gold, &effort)).collect();
    let same = pairs().filter(|(graph, gold)| !graph.nodes.is_empty() && score::is_same(graph, gold)).count();
    let mut measures = vec![
        ("omega", omegas.iter().map(|omega| omega.counts).sum()),
        ("omega_nested_only", omegas.iter().map(|omega| omega.nested_only).sum()),
        ("exact_match", Counts { matched: same, predicted: parsed, gold: gold.len() }),
    ];
    if notation == Notation::Clauses {
        measures.insert(0, ("clauses", pairs().map(|(graph, gold)| score::clauses(graph, gold, &effort)).sum()));
    }
    let scores = measures
        .into_iter()
        .fold(scores, |scores, (name, total)| scores.measure(name, total.precision(), total.recall()));
    match &mut database {
        Some(database) => by_answer(scores, database, &predicted, &gold),
        None => Ok(scores),
    }
}

/// Adds Smatch over all the triples, and then its mean over the sentences, which is what the PMB's scripts print.
fn by_smatch(scores: Scores, predicted: &[Graph], gold: &[Graph]) -> Scores {
    let counts = |constants| -> Vec<Counts> {
        let pairs = predicted.par_iter().zip(gold);
        pairs.map(|(graph, gold)| score::smatch(graph, gold, constants, &Effort::default())).collect()
    };
    let (as_nodes, as_attributes) = (counts(Constants::Nodes), counts(Constants::Attributes));
    let total: Counts = as_nodes.iter().copied().sum();
    let parsed = || as_nodes.iter().filter(|counts| counts.predicted > 0);
    let same = parsed().filter(|counts| counts.matched == counts.predicted.max(counts.gold)).count();
    let exact = Counts { matched: same, predicted: parsed().count(), gold: gold.len() };
    scores
        .measure("smatch", total.precision(), total.recall())
        .mean("mean_smatch", &as_nodes)
        .mean("mean_as_attributes", &as_attributes)
        .measure("exact_match", exact.precision(), exact.recall())
}

/// Adds how often a query has the answer of the gold one. An empty graph is a sentence without a parse.
pub fn by_answer(scores: Scores, database: &mut Database, predicted: &[Graph], gold: &[Graph]) -> Result<Scores> {
    let (mut counts, mut empty) = (Counts { gold: gold.len(), ..Counts::default() }, 0);
    for (graph, gold) in predicted.iter().zip(gold) {
        let expected = database.answer(gold).map_err(invalid)?;
        empty += usize::from(!matches!(&expected, Answer::Values(values) if !values.is_empty()));
        counts.predicted += usize::from(!graph.nodes.is_empty());
        counts.matched += usize::from(database.answer(graph).map_err(invalid)?.agrees_with(&expected));
    }
    let scores = scores.count("right_answers", counts.matched).count("empty_gold_answers", empty);
    Ok(scores.measure("answers", counts.precision(), counts.recall()))
}

fn gold(task: &Task) -> Result<(Notation, Vec<Example>)> {
    let mut corpora: Vec<Corpus> = Vec::new();
    let archives: Vec<_> = task.paths.iter().filter(|path| corpus::is_gmb(path)).collect();
    for path in &archives {
        corpora.push(corpus::read(path, &task.parts.clone().unwrap_or_default()).map_err(invalid)?);
    }
    ensure!(task.parts.is_none() || !archives.is_empty(), "--parts is for GMB's archive or folder");
    let is_read = |source: &&Source| source.path().is_some_and(|path| archives.iter().any(|gmb| path.starts_with(gmb)));
    for source in task.gold.iter().filter(|source| !is_read(source)) {
        let name = source.path().map_or_else(|| source.to_string().into(), Path::to_path_buf);
        corpora.push(corpus::read_str(name, &source.read_text()?).map_err(invalid)?);
    }
    let notation = corpora.first().ok_or_else(|| invalid("there is no gold file"))?.notation;
    if let Some(other) = corpora.iter().find(|corpus| corpus.notation != notation) {
        return Err(invalid(format_args!("the gold mixes {notation} and {}", other.notation)));
    }
    Ok((notation, corpora.into_iter().flat_map(|corpus| corpus.examples).collect()))
}

/// The graphs of a parser's output, and how many are malformed. Those are reported, and earn nothing.
fn read(source: &Source, notation: Notation, expected: usize) -> Result<(Vec<Graph>, usize)> {
    let meanings = notation.read_all(&source.read_text()?);
    let faults: Vec<_> = meanings.iter().filter_map(|meaning| meaning.as_ref().err()).collect();
    let first = faults.first().map(|fault| format!("; {fault}")).unwrap_or_default();
    ensure!(meanings.len() == expected, "{source} has {} meanings, but the gold {expected}{first}", meanings.len());
    faults.iter().for_each(|fault| log::warn!("{source}: {fault}"));
    let malformed = faults.len();
    Ok((meanings.into_iter().map(|meaning| meaning.unwrap_or_default()).collect(), malformed))
}

fn interpret(task: &Task, model: &Path, notation: Notation, examples: &[Example]) -> Result<Vec<Graph>> {
    let sentences: Vec<&str> = examples.iter().map(|example| example.text.as_str()).collect();
    let read = |meaning: Option<String>| meaning.map_or(Ok(Graph::default()), |text| notation.read(&text));
    let unfit = |cause| invalid(format_args!("{} does not write the notation of the gold: {cause}", model.display()));
    task.interpret(model, &sentences)?.into_iter().map(|meaning| read(meaning).map_err(unfit)).collect()
}
