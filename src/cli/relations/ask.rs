//! `starling relations ask`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use super::{ParserArgs, Style, extract, rounded};
use crate::cli::note;
use crate::cli::output::OutputArgs;
use crate::cli::settings::ratio;
use crate::cli::source::Source;
use crate::relations::{self, Corpus, Model, Reader};

/// How many parses of a question are tried for one that asks something.
const PARSES: usize = 5;

const EXAMPLES: &str = r#"Examples:
  starling relations ask --model relations "Who wrote Macbeth?"
  starling relations ask --model relations "Did Google buy YouTube?" "Where was Obama born?"
  starling relations ask --model relations --format json < questions.txt"#;

/// Answer questions from the corpus that a model was learned from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Questions in English [default: one on each line of standard input]
    #[arg(value_name = "QUESTION")]
    questions: Vec<String>,
    /// The folder that `relations learn` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// Give at most K answers to each question
    #[arg(short, long, value_name = "K", default_value = "20")]
    nbest: NonZeroUsize,
    /// Leave out answers that are less likely than this
    #[arg(long, value_name = "P", value_parser = ratio, default_value_t = 0.5)]
    min_probability: f32,
    /// Answer only from sentences that have the question's own predicate
    #[arg(long)]
    no_clusters: bool,
    /// What to print
    #[arg(short, long, default_value = "text")]
    format: Style,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(Serialize)]
struct Reply<'a> {
    id: usize,
    question: &'a str,
    /// Whether any relation was found in the question.
    understood: bool,
    answers: Vec<Answer<'a>>,
}

#[derive(Serialize)]
struct Answer<'a> {
    answer: &'a str,
    probability: f64,
    support: usize,
    predicate: String,
    sentence: &'a str,
    document: &'a serde_json::Value,
}

impl<'a> From<relations::Answer<'a>> for Answer<'a> {
    fn from(answer: relations::Answer<'a>) -> Self {
        Answer {
            answer: answer.mention.map_or("yes", |mention| &mention.text),
            probability: rounded(answer.probability),
            support: answer.support,
            predicate: answer.fact.predicate.to_string(),
            sentence: &answer.passage.text,
            document: &answer.passage.document,
        }
    }
}

impl Reply<'_> {
    fn write(&self, style: Style, is_alone: bool, out: &mut impl Write) -> Result<()> {
        if style == Style::Json {
            return Ok(writeln!(out, "{}", serde_json::to_string(self)?)?);
        }
        if !is_alone {
            writeln!(out, "{}", self.question)?;
        }
        for Answer { answer, probability, sentence, .. } in &self.answers {
            writeln!(out, "{probability:.2}\t{answer}\t{sentence}")?;
        }
        if !is_alone {
            writeln!(out)?;
        }
        out.flush()?;
        if !self.understood {
            note(format_args!("no relation found in {:?}; ask as in \"Who wrote Macbeth?\"", self.question));
        } else if self.answers.is_empty() {
            note(format_args!("the corpus has no answer to {:?}", self.question));
        }
        Ok(())
    }
}

pub fn run(args: Args) -> Result<()> {
    let (model, corpus) = (Model::open(&args.model)?, Corpus::open(&args.model)?);
    let model = Some(&model).filter(|_| !args.no_clusters);
    let mut options = args.parser.options();
    options.nbest = Some(PARSES);
    let reader = Reader::new(options)?;
    let is_alone = args.questions.len() == 1;
    let sources = if args.questions.is_empty() { vec![Source::Stdin] } else { Vec::new() };
    let mut out = args.output.create(&sources)?;
    for (question, id) in args.questions.into_iter().map(Ok).chain(extract::lines(sources)).zip(1..) {
        let question = question?;
        if question.trim().is_empty() && !is_alone {
            continue;
        }
        let query = reader.query(&question)?;
        let answers = query.iter().flat_map(|query| corpus.answers(query, model, args.min_probability));
        let answers = answers.take(args.nbest.get()).map(Answer::from).collect();
        Reply { id, question: &question, understood: query.is_some(), answers }.write(
            args.format,
            is_alone,
            &mut out,
        )?;
        out.flush()?;
    }
    Ok(())
}
