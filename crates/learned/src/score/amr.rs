//! Scoring AMR.

use rayon::prelude::*;
use starling_amr::graph::Graph;
use starling_amr::smatch::{Counts, Measure};
use starling_pipeline::Error;

use super::scores::Scores;
use super::task::{System, Task};
use crate::interpreter::amr::read_entries;
use crate::invalid;

const MEASURES: [(&str, Measure); 8] = [
    ("smatch", Measure::Smatch),
    ("best_mapping", Measure::BestMapping),
    ("without_senses", Measure::WithoutSenses),
    ("concepts", Measure::Concepts),
    ("names", Measure::Names),
    ("negations", Measure::Negations),
    ("relations", Measure::Relations),
    ("reentrancies", Measure::Reentrancies),
];

pub fn score(task: &Task) -> Result<Scores, Error> {
    let mut gold = Vec::new();
    for source in &task.gold {
        gold.extend(read_entries(source)?.into_iter().map(|entry| (source, entry)));
    }
    ensure!(!gold.is_empty(), "the gold holds no graph");
    let predicted: Vec<Option<Graph>> = match &task.system {
        System::Parsed(source) => {
            let entries = read_entries(source)?;
            let (found, wanted) = (entries.len(), gold.len());
            ensure!(found == wanted, "the number of graphs is {found} in {source}, but {wanted} in the gold");
            entries.into_iter().map(|entry| entry.graph).collect()
        }
        System::Model(model) => {
            let sentences = gold.iter().map(|(source, entry)| {
                let missing = || invalid(format!("{source}:{}: this graph has no `# ::snt` line to parse", entry.line));
                entry.sentence.as_deref().ok_or_else(missing)
            });
            let meanings = task.interpret(model, &sentences.collect::<Result<Vec<_>, _>>()?)?;
            let graphs = meanings.into_iter().map(|meaning| meaning.map(|text| text.parse()).transpose());
            let unfit = |cause| invalid(format_args!("{} does not write PENMAN: {cause}", model.display()));
            graphs.collect::<Result<_, _>>().map_err(unfit)?
        }
    };

    let mut scores =
        Scores::default().count("sentences", gold.len()).count("parsed", predicted.iter().flatten().count());
    for (name, measure) in MEASURES {
        let pairs = predicted.par_iter().zip(&gold);
        let total: Counts = pairs.map(|(graph, (_, gold))| measure.counts(graph.as_ref(), gold.graph.as_ref())).sum();
        // With nothing to find and nothing found, a score of 0 would mislead.
        if total != Counts::default() || measure == Measure::Smatch {
            scores = scores.measure(name, total.precision(), total.recall());
        }
    }
    Ok(scores)
}
