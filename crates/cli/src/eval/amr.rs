//! Scoring AMR.

use anyhow::{Context, Result, anyhow, ensure};
use rayon::prelude::*;
use starling_amr::graph::Graph;
use starling_amr::penman::{Entry, read_corpus};
use starling_amr::smatch::{Counts, Measure};
use starling_input::Source;

use super::meanings::{Scores, System, Task};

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

pub fn score(task: &Task) -> Result<Scores> {
    let mut gold = Vec::new();
    for source in task.gold {
        gold.extend(read(source)?.into_iter().map(|entry| (source, entry)));
    }
    ensure!(!gold.is_empty(), "the gold holds no graph");
    let predicted: Vec<Option<Graph>> = match &task.system {
        System::Parsed(source) => {
            let entries = read(source)?;
            ensure!(
                entries.len() == gold.len(),
                "the number of graphs is {} in {source}, but {} in the gold",
                entries.len(),
                gold.len()
            );
            entries.into_iter().map(|entry| entry.graph).collect()
        }
        System::Model(model) => {
            let sentences = gold.iter().map(|(source, entry)| {
                let missing = || format!("{source}:{}: this graph has no `# ::snt` line to parse", entry.line);
                entry.sentence.as_deref().with_context(missing)
            });
            let meanings = task.interpret(model, &sentences.collect::<Result<Vec<_>>>()?)?;
            let graphs = meanings.into_iter().map(|meaning| meaning.map(|text| text.parse()).transpose());
            graphs.collect::<Result<_, _>>().with_context(|| format!("{} does not write PENMAN", model.display()))?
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

fn read(source: &Source) -> Result<Vec<Entry>> {
    read_corpus(&source.read_text()?).map_err(|error| anyhow!("{source}:{}: {}", error.line, error.cause))
}
