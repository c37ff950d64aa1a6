//! Scoring λ-calculus and FunQL by exact match.

use starling_descog::geoquery::from_funql;
use starling_induction::ubl::Example;
use starling_induction::{Expr, LineError};
use starling_pipeline::Error;

use super::scores::Scores;
use super::task::{System, Task};
use crate::{invalid, parse};

pub fn score(task: &Task) -> Result<Scores, Error> {
    let mut gold = Vec::new();
    for source in &task.gold {
        gold.extend(parse(source, Example::read_all)?.into_iter().map(|example| (source, example)));
    }
    ensure!(!gold.is_empty(), "the gold holds no example");
    let predicted: Vec<Option<Expr>> = match &task.system {
        System::Parsed(source) => {
            let meanings = parse(source, read_meanings)?;
            let (found, wanted) = (meanings.len(), gold.len());
            ensure!(found == wanted, "the number of meanings is {found} in {source}, but {wanted} in the gold");
            meanings
        }
        System::Model(model) => {
            let sentences: Vec<_> = gold.iter().map(|(_, example)| &example.sentence).collect();
            task.interpret(model, &sentences)?.into_iter().map(|meaning| meaning?.parse().ok()).collect()
        }
    };

    let parsed = predicted.iter().flatten().count();
    let right = predicted.iter().zip(&gold).filter(|(found, (_, gold))| found.as_ref() == Some(&gold.meaning)).count();
    let scores = Scores::default().count("sentences", gold.len()).count("parsed", parsed).count("correct", right);
    let scores = scores.measure("exact_match", right as f64 / parsed as f64, right as f64 / gold.len() as f64);
    let Some(mut database) = task.open_database()? else { return Ok(scores) };
    let queries = gold.iter().map(|(source, example)| {
        let at_line = |cause| invalid(format_args!("{source}: line {}: {cause}", example.line));
        from_funql(&example.meaning.to_string()).map_err(at_line)
    });
    let queries = queries.collect::<Result<Vec<_>, _>>()?;
    let query = |meaning: &Option<Expr>| from_funql(&meaning.as_ref()?.to_string()).ok();
    let predicted: Vec<_> = predicted.iter().map(|meaning| query(meaning).unwrap_or_default()).collect();
    super::graphs::by_answer(scores, &mut database, &predicted, &queries)
}

/// Reads what `interpret` printed. Of several readings of a sentence, the first counts.
fn read_meanings(text: &str) -> Result<Vec<Option<Expr>>, LineError> {
    let mut meanings = Vec::new();
    let mut is_alternative = false;
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        match line {
            "" => is_alternative = false,
            _ if line.starts_with("# reading") => is_alternative = !line.starts_with("# reading 1,"),
            _ if is_alternative || line.starts_with('#') || line.starts_with("//") => {}
            "()" => meanings.push(None),
            _ => meanings.push(Some(line.parse().map_err(|cause| LineError::new(number, cause))?)),
        }
    }
    Ok(meanings)
}
