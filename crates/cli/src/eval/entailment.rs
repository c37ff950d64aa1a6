//! Scoring answers to entailment problems.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use starling_entailment::{Entailer, EntailerOptions, Entry, Gold, Scores, holds_problems};
use starling_formats::lenient_json;
use starling_input::Source;
use starling_semantics::inference::{Answer, end_provers_on_signal};

use super::{Args, Report};
use crate::entail::{entries, fault};

/// A pipe can be read only once, so only a file is told by its content.
pub fn holds_gold(source: &Source) -> bool {
    source.path().is_some_and(Path::is_file) && source.open_text().is_ok_and(holds_problems)
}

pub fn run(args: &Args, sources: &[Source]) -> Result<()> {
    let parsed = args.parsed.as_ref().map(|path| Source::list(std::slice::from_ref(path))).transpose()?;
    let mut output = args.output.create(&[sources, parsed.as_deref().unwrap_or_default()].concat())?;
    let (mut scores, mut has_failed) = (Scores::default(), false);
    let mut count = |source: &Source, entry: Entry, answer: Option<Answer>| {
        has_failed |= fault(source, &entry).is_some();
        if let Ok(problem) = entry.problem {
            scores.add(problem.gold, answer.unwrap_or(Answer::Unknown));
        }
    };
    if let Some(parsed) = parsed {
        let mut answers = read_answers(parsed)?.into_iter();
        for source in sources {
            for entry in entries(source)? {
                let (entry, (id, answer)) = (entry?, answers.next().context("--parsed has too few answers")?);
                ensure!(
                    id.as_ref().is_none_or(|id| *id == entry.id),
                    "{source}:{}: its answer has another id",
                    entry.line
                );
                count(source, entry, answer);
            }
        }
        ensure!(answers.next().is_none(), "--parsed has more answers than there are problems");
    } else {
        let entailer = Entailer::new(args.model.options(), EntailerOptions::default())?;
        end_provers_on_signal()?;
        for source in sources {
            entailer.entail_stream(entries(source)?, |entry, verdict| {
                count(source, entry, verdict.map(|verdict| verdict.answer));
                Ok(())
            })?;
        }
    }
    ensure!(scores.problems() > 0, "no problem has a gold answer");
    match args.format {
        Report::Table => writeln!(output, "{scores}")?,
        Report::Json => writeln!(output, "{}", scores.to_json())?,
    }
    output.flush()?;
    if has_failed { Err(crate::messages::Reported.into()) } else { Ok(()) }
}

/// The id and the answer of each record that `entail` wrote.
fn read_answers(sources: Vec<Source>) -> Result<Vec<(Option<serde_json::Value>, Option<Answer>)>> {
    let mut answers = Vec::new();
    for (line, number) in starling_input::lines(sources).zip(1..) {
        let line = line?;
        if line.trim().is_empty() {
            continue;
        }
        let record = lenient_json::value(&line).with_context(|| format!("--parsed: line {number}"))?;
        let answer = match record["answer"].as_str().and_then(Gold::from_label) {
            Some(Gold::Is(answer)) => Some(answer),
            _ => None,
        };
        ensure!(answer.is_some() || record.get("error").is_some(), "--parsed: line {number} has no `answer`");
        answers.push((record.get("id").cloned(), answer));
    }
    Ok(answers)
}
