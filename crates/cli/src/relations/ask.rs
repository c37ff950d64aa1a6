//! `starling relations ask`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use starling_formats::visible;
use starling_input::Source;
use starling_learned::relations::{AnswerOptions, Answerer, Reply};

use super::{ParserArgs, Style};
use crate::messages::note;
use crate::output::OutputArgs;
use crate::settings::ratio;

const EXAMPLES: &str = r#"Examples:
  starling relations ask --model relations "Who wrote Macbeth?"
  starling relations ask --model relations "Did Google buy YouTube?" "Where was Obama born?"
  starling relations ask --model relations --format json < questions.txt
  starling relations ask --model both --language fr --from en "Qui a écrit Macbeth ?""#;

/// Answer questions from the corpus that a model was learned from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Questions [default: one on each line of standard input]
    #[arg(value_name = "QUESTION")]
    questions: Vec<String>,
    /// The folder that `relations learn` or `relations align` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// The language of the questions, for a model of two
    #[arg(short, long, value_name = "CODE", default_value = "en")]
    language: String,
    /// Answer only from the corpus in this language [default: from both]
    #[arg(long, value_name = "CODE")]
    from: Option<String>,
    /// Answer from the corpus of the model in this folder instead, with the first model's clusters
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
    /// Give at most K answers to each question
    #[arg(short, long, value_name = "K", default_value = "20")]
    nbest: NonZeroUsize,
    #[arg(long, value_name = "P", value_parser = ratio::<f32>)]
    #[arg(help = format!("Leave out less likely answers [default: {}, or {} for two languages]",
        Answerer::LEAST, Answerer::LEAST_ACROSS))]
    min_probability: Option<f32>,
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
struct Answered<'a> {
    id: usize,
    question: &'a str,
    /// Whether any relation was found in the question.
    understood: bool,
    answers: Vec<Reply<'a>>,
}

impl Answered<'_> {
    fn write(&self, style: Style, is_alone: bool, out: &mut impl Write) -> Result<()> {
        if style == Style::Json {
            return Ok(writeln!(out, "{}", serde_json::to_string(self)?)?);
        }
        if !is_alone {
            writeln!(out, "{}", visible(self.question))?;
        }
        for Reply { answer, probability, sentence, .. } in &self.answers {
            writeln!(out, "{probability:.2}\t{}\t{}", visible(answer), visible(sentence))?;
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
    let mut options = AnswerOptions::default();
    (options.language, options.from, options.corpus) = (Some(args.language), args.from, args.corpus);
    (options.min_probability, options.literal) = (args.min_probability, args.no_clusters);
    options.parser = args.parser.options();
    let answerer = Answerer::open(&args.model, options)?;
    let is_alone = args.questions.len() == 1;
    let sources = if args.questions.is_empty() { vec![Source::Stdin] } else { Vec::new() };
    let mut out = args.output.create(&sources)?;
    for (question, id) in args.questions.iter().cloned().map(Ok).chain(starling_input::lines(sources)).zip(1..) {
        let question = question?;
        if question.trim().is_empty() && !is_alone {
            continue;
        }
        let found = answerer.answers(&question)?;
        let understood = found.is_some();
        let answers = found.into_iter().flatten().take(args.nbest.get()).collect();
        Answered { id, question: &question, understood, answers }.write(args.format, is_alone, &mut out)?;
        out.flush()?;
    }
    Ok(())
}
