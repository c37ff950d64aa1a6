//! `starling relations extract`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;
use starling_input::Source;
use starling_learned::relations::alignment::Bilingual;
use starling_learned::relations::{Model, Triple, extract_bilingual, extract_lines};

use super::ParserArgs;
use crate::output::OutputArgs;

const EXAMPLES: &str = r#"Examples:
  starling relations extract --model relations --text "Macbeth was written by Shakespeare."
  starling relations extract --model relations texts.txt --output relations.jsonl

Each line is a text, and gives {"id": 1, "relations": [{"subject", "predicate", "cluster", "object", ...}]}.
The subject and the object are in the cluster's order, and the predicate names their roles in that order."#;

/// Print the relations that each line of text states
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files with a text on each line [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read this text instead of a file
    #[arg(short, long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// The folder that `relations learn` or `relations align` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// The language of the texts, for a model of two [default: en]
    #[arg(short, long, value_name = "CODE", conflicts_with = "all")]
    language: Option<String>,
    /// Also print what is denied or hypothetical, and what is said of an unresolved pronoun
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(Serialize)]
struct Reply {
    id: usize,
    relations: Vec<Triple>,
}

pub fn run(args: Args) -> Result<()> {
    let sources = match args.text {
        Some(text) => vec![Source::Argument(text)],
        None => Source::list(&args.files)?,
    };
    if args.language.as_ref().is_some_and(|code| code != "en") || Bilingual::is_at(&args.model) {
        let model = Bilingual::open(&args.model)?;
        let side = model.side(args.language.as_deref().unwrap_or("en"))?;
        let (mut out, reader) = (args.output.create(&sources)?, args.parser.reader()?);
        for (line, id) in starling_input::lines(sources).zip(1..) {
            writeln!(out, "{}", json!(Reply { id, relations: extract_bilingual(&line?, side, &model, &reader)? }))?;
            out.deliver()?;
        }
        return Ok(out.flush()?);
    }
    let (model, reader) = (Model::open(&args.model)?, args.parser.reader()?);
    let mut out = args.output.create(&sources)?;
    extract_lines(sources, &reader, |id, facts| {
        let wanted = facts.into_iter().filter(|fact| args.all || fact.is_stated());
        let reply = Reply { id, relations: wanted.map(|fact| Triple::new(fact, &model)).collect() };
        writeln!(out, "{}", serde_json::to_string(&reply)?)?;
        Ok::<_, anyhow::Error>(out.deliver()?)
    })?;
    Ok(out.flush()?)
}
