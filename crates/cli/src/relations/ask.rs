//! `starling relations ask`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde::Serialize;
use starling_formats::visible;
use starling_input::Source;
use starling_learned::relations::alignment::{self, Bilingual};
use starling_learned::relations::paths::Side;
use starling_learned::relations::{self, Corpus, Model, Reader};

use super::{ParserArgs, Style, bilingual, rounded};
use crate::note;
use crate::output::OutputArgs;
use crate::settings::ratio;

/// How many parses of a question are tried for one that asks something.
const PARSES: usize = 5;
/// The least probability of an answer, in one language and across two.
const LEAST: f32 = 0.15;
const LEAST_ACROSS: f32 = 0.5;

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
    #[arg(help = format!("Leave out less likely answers [default: {LEAST}, or {LEAST_ACROSS} for two languages]"))]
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
    #[serde(skip_serializing_if = "Option::is_none")]
    document: Option<&'a serde_json::Value>,
    #[serde(flatten)]
    origin: Option<Origin<'a>>,
}

/// The language of a sentence, and what that calls the answer.
#[derive(Serialize)]
struct Origin<'a> {
    language: &'a str,
    mention: Option<&'a str>,
}

impl<'a> Answer<'a> {
    fn across(answer: alignment::Answer<'a>, model: &'a Bilingual) -> Self {
        Answer {
            answer: answer.name,
            probability: rounded(answer.score),
            support: answer.support,
            predicate: answer.predicate.to_owned(),
            sentence: answer.sentence,
            document: None,
            origin: Some(Origin { language: model.extractor().language(answer.side), mention: answer.mention }),
        }
    }
}

impl<'a> From<relations::Answer<'a>> for Answer<'a> {
    fn from(answer: relations::Answer<'a>) -> Self {
        Answer {
            answer: answer.mention.map_or("yes", |mention| &mention.text),
            probability: rounded(answer.probability),
            support: answer.support,
            predicate: answer.fact.predicate.to_string(),
            sentence: &answer.passage.text,
            document: Some(&answer.passage.document),
            origin: None,
        }
    }
}

impl Reply<'_> {
    fn write(&self, style: Style, is_alone: bool, out: &mut impl Write) -> Result<()> {
        if style == Style::Json {
            return Ok(writeln!(out, "{}", serde_json::to_string(self)?)?);
        }
        if !is_alone {
            writeln!(out, "{}", visible(self.question))?;
        }
        for Answer { answer, probability, sentence, .. } in &self.answers {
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

/// What the answers come from.
enum Knowledge {
    English(Box<Model>, Corpus),
    /// With the language of the questions, and those of the corpora that are searched.
    Bilingual(Box<Bilingual>, Side, Vec<Side>),
}

impl Knowledge {
    fn open(args: &Args) -> Result<Self> {
        if !Bilingual::is_at(&args.model) {
            let (model, corpus) =
                (Model::open(&args.model)?, Corpus::open(args.corpus.as_ref().unwrap_or(&args.model))?);
            let is_english = args.language == "en" && args.from.as_ref().is_none_or(|code| code == "en");
            ensure!(is_english, "{} knows only English; `relations align` learns two languages", args.model.display());
            return Ok(Knowledge::English(Box::new(model), corpus));
        }
        ensure!(!args.no_clusters, "--no-clusters needs a model that `relations learn` wrote");
        let model = Bilingual::open(&args.model)?;
        let from = args.from.as_ref().map(|code| bilingual::side(&model, code)).transpose()?;
        let side = bilingual::side(&model, &args.language)?;
        Ok(Knowledge::Bilingual(Box::new(model), side, from.map_or(Side::BOTH.to_vec(), |side| vec![side])))
    }

    /// The answers, if the question is understood.
    fn answers(&self, question: &str, reader: &Reader, args: &Args) -> Result<Option<Vec<Answer<'_>>>> {
        Ok(match self {
            Knowledge::English(model, corpus) => reader.query(question)?.map(|query| {
                let model = Some(&**model).filter(|_| !args.no_clusters);
                corpus
                    .answers(&query, model, args.min_probability.unwrap_or(LEAST))
                    .into_iter()
                    .map(Answer::from)
                    .collect()
            }),
            Knowledge::Bilingual(model, side, from) => {
                model.extractor().question(*side, question, reader)?.map(|query| {
                    let likely = model
                        .answers(&query, from)
                        .into_iter()
                        .filter(|own| own.score >= args.min_probability.unwrap_or(LEAST_ACROSS));
                    likely.map(|answer| Answer::across(answer, model)).collect()
                })
            }
        })
    }
}

pub fn run(args: Args) -> Result<()> {
    let knowledge = Knowledge::open(&args)?;
    let mut options = args.parser.options();
    options.nbest = Some(PARSES);
    let reader = Reader::new(options)?;
    let is_alone = args.questions.len() == 1;
    let sources = if args.questions.is_empty() { vec![Source::Stdin] } else { Vec::new() };
    let mut out = args.output.create(&sources)?;
    for (question, id) in args.questions.iter().cloned().map(Ok).chain(starling_input::lines(sources)).zip(1..) {
        let question = question?;
        if question.trim().is_empty() && !is_alone {
            continue;
        }
        let found = knowledge.answers(&question, &reader, &args)?;
        let understood = found.is_some();
        let answers = found.into_iter().flatten().take(args.nbest.get()).collect();
        Reply { id, question: &question, understood, answers }.write(args.format, is_alone, &mut out)?;
        out.flush()?;
    }
    Ok(())
}
