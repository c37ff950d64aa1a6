//! `starling relations extract`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use starling_input::{Sentence, Source};
use starling_learned::relations::alignment::Bilingual;
use starling_learned::relations::{Fact, Modality, Model, Predicate};

use super::{ParserArgs, bilingual, rounded};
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
    relations: Vec<Relation>,
}

#[derive(Serialize)]
struct Relation {
    subject: String,
    predicate: Predicate,
    cluster: String,
    object: String,
    probability: f64,
    types: [String; 2],
    modality: Modality,
}

impl Relation {
    fn new(fact: Fact, model: &Model) -> Self {
        let sense = model.senses(&fact).swap_remove(0);
        let mut types = model.signatures(&fact)[0].0.map(|of| model.type_label(of));
        if sense.reversed {
            types.reverse();
        }
        let Fact { predicate, arguments, modality, .. } = if sense.reversed { fact.reversed() } else { fact };
        let [subject, object] = arguments.map(|mention| mention.text);
        let (cluster, probability) = (sense.symbol.to_string(), rounded(sense.probability));
        Relation { subject, predicate, cluster, object, probability, types, modality }
    }
}

/// The sentences of a text, and then an empty one, so that its reply need not wait for the next text.
fn sentences(text: &str, id: usize) -> Vec<Sentence> {
    let found = starling_text::sentences(text).into_iter().map(|sentence| Sentence::raw(id, sentence.text));
    found.chain([Sentence::skipped(id, "", "the end of a text").starting_document()]).collect()
}

pub fn run(args: Args) -> Result<()> {
    let sources = match args.text {
        Some(text) => vec![Source::Argument(text)],
        None => Source::list(&args.files)?,
    };
    if args.language.as_ref().is_some_and(|code| code != "en") || Bilingual::is_at(&args.model) {
        let model = Bilingual::open(&args.model)?;
        let side = bilingual::side(&model, args.language.as_deref().unwrap_or("en"))?;
        let mut out = args.output.create(&sources)?;
        return bilingual::extract(&model, side, sources, &args.parser.reader()?, &mut out);
    }
    let (model, reader) = (Model::open(&args.model)?, args.parser.reader()?);
    let mut out = args.output.create(&sources)?;
    let input = starling_input::lines(sources).zip(1..).flat_map(|(line, id)| match line {
        Ok(text) => sentences(&text, id).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(anyhow::Error::from(error))],
    });
    let mut relations = Vec::new();
    reader.read_stream(input, |_, record, reading| {
        let facts = reading.facts.into_iter().filter(|fact| args.all || fact.is_stated());
        relations.extend(facts.map(|fact| Relation::new(fact, &model)));
        if record.text.is_empty() {
            let reply = Reply { id: record.id, relations: std::mem::take(&mut relations) };
            writeln!(out, "{}", serde_json::to_string(&reply)?)?;
            out.flush()?;
        }
        Ok(())
    })
}
