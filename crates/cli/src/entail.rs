//! `starling entail`.

use std::io::{BufRead, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use starling_entailment::{Entailer, EntailerOptions, WordNetSource};
use starling_input::{Sentence, Source};
use starling_learned::relations::Model;
use starling_logic::Formula;
use starling_pipeline::stream::{Intake, Plan};
use starling_semantics::Lexicon;
use starling_semantics::inference::{Reasoner, Verdict};

use crate::output::OutputArgs;
use crate::settings::ModelArgs;

/// More provers at once than this would only use up memory.
const MAX_PROVERS: usize = 256;

const EXAMPLES: &str = r#"Examples:
  starling entail --premise "Every dog barks." --premise "Rex is a dog." --hypothesis "Rex barks."
  starling entail --premise "No animal slept." --hypothesis "A cat slept." --explain
  starling entail problems.jsonl --output answers.jsonl

Each line of a file is {"id": 1, "premises": ["..."], "hypothesis": "..."}, and gives {"id": 1, "answer": "yes"}."#;

/// Say whether a hypothesis follows from premises: yes, no or unknown
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Problems as JSON Lines [default: standard input]
    #[arg(value_name = "FILE", conflicts_with_all = ["premises", "hypothesis"])]
    files: Vec<PathBuf>,
    /// A premise; repeatable
    #[arg(short, long = "premise", value_name = "TEXT", num_args = 1.., requires = "hypothesis")]
    premises: Vec<String>,
    /// What may follow from the premises
    #[arg(short = 'H', long, value_name = "TEXT", requires = "premises", allow_hyphen_values = true)]
    hypothesis: Option<String>,
    /// Also give the formulas, and the axioms that the proof used
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reasoning: ReasoningArgs,
    #[command(flatten)]
    model: ModelArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reasoning")]
struct ReasoningArgs {
    /// A prover that reads a TPTP file and prints an SZS status, with its flags [default: eprover]
    #[arg(long, value_name = "COMMAND")]
    prover: Option<String>,
    /// The time allowed to each problem
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = Reasoner::DEFAULT_TIMEOUT.as_secs_f64())]
    timeout: f64,
    /// How many parses of each sentence to try where the best prove nothing [default: 5]
    #[arg(short, long, value_name = "K")]
    nbest: Option<NonZeroUsize>,
    /// A folder of WordNet's database files [default: the installed one, if any]
    #[arg(long, value_name = "DIR")]
    wordnet: Option<PathBuf>,
    /// Do not use WordNet
    #[arg(long, conflicts_with = "wordnet")]
    no_wordnet: bool,
    /// A file of edges between events, with lines such as "visit after leave"
    #[arg(long, value_name = "FILE")]
    events: Option<PathBuf>,
    /// Also try with the clusters that `relations learn` wrote in this folder
    #[arg(long, value_name = "DIR")]
    relations: Option<PathBuf>,
    /// Take each sentence's meaning from the parser of DRSs that `learn graphs` wrote in this folder
    #[arg(long, value_name = "DIR", conflicts_with_all = ["relations", "lexicon", "nbest"])]
    graphs: Option<PathBuf>,
    /// The meanings of words: events, plain, or a lexicon file [default: events]
    #[arg(long, value_name = "FILE")]
    lexicon: Option<PathBuf>,
    /// Never take two sentences to describe one scene, nor a bare plural to state a rule
    #[arg(long)]
    strict: bool,
}

fn seconds(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds <= 1e6)
        .context("expected a positive number of seconds")
}

#[derive(Deserialize)]
struct Problem {
    id: Option<Value>,
    premises: Vec<String>,
    hypothesis: String,
}

#[derive(Serialize)]
struct Reply {
    id: Value,
    answer: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    contradictory: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    timed_out: bool,
    #[serde(flatten)]
    grounds: Option<Grounds>,
}

#[derive(Serialize)]
struct Grounds {
    premises: Vec<String>,
    hypothesis: Vec<String>,
    axioms: Vec<String>,
}

impl Reply {
    fn new(id: Value, verdict: &Verdict, explain: bool) -> Self {
        let show = |formulas: &[Formula]| formulas.iter().map(ToString::to_string).collect();
        let grounds = explain.then(|| Grounds {
            premises: show(&verdict.premises),
            hypothesis: show(&verdict.hypothesis),
            axioms: show(&verdict.axioms),
        });
        let Verdict { contradictory, timed_out, .. } = *verdict;
        Reply { id, answer: verdict.answer.to_string(), contradictory, timed_out, grounds }
    }

    fn write_text(&self, out: &mut impl Write) -> std::io::Result<()> {
        writeln!(out, "{}", self.answer)?;
        let Some(Grounds { premises, hypothesis, axioms }) = &self.grounds else { return Ok(()) };
        for (role, formulas) in [("premise:", premises), ("hypothesis:", hypothesis), ("axiom:", axioms)] {
            formulas.iter().try_for_each(|formula| writeln!(out, "{role:12}{formula}"))?;
        }
        Ok(())
    }
}

pub fn run(args: Args) -> Result<()> {
    let sources = if args.hypothesis.is_some() { Vec::new() } else { Source::list(&args.files)? };
    let mut options = args.model.options();
    let threads = starling_pipeline::thread_count(options.threads);
    options.nbest = args.reasoning.nbest.map(usize::from);
    options.annotator.lexicon = args.reasoning.lexicon.as_ref().map(Lexicon::open).transpose()?;
    options.annotator.relations = args.reasoning.relations.as_ref().map(Model::open).transpose()?.map(Arc::new);
    let entailer = Entailer::new(options, args.reasoning.settings())?;
    let mut output = args.output.create(&sources)?;

    if let Some(hypothesis) = &args.hypothesis {
        let reply = Reply::new(Value::Null, &entailer.entail(&args.premises, hypothesis)?, args.explain);
        reply.write_text(&mut output)?;
        if reply.contradictory {
            super::note("the premises contradict each other, so nothing is concluded from them");
        } else if reply.timed_out {
            super::note("the time ran out; --timeout allows more");
        }
    }
    for source in &sources {
        let answer = |line: &Sentence| -> Result<Reply> {
            let problem: Problem = serde_json::from_str(&line.text).map_err(|error| {
                let cause = error.to_string();
                anyhow!("{source}:{}: {}", line.id, cause.split(" at line ").next().unwrap_or_default())
            })?;
            let verdict = entailer.entail(&problem.premises, &problem.hypothesis)?;
            Ok(Reply::new(problem.id.unwrap_or(line.id.into()), &verdict, args.explain))
        };
        // Each line goes through the ordered queue of workers as one piece of text.
        let plan = Plan { threads: threads.min(MAX_PROVERS), chunk_words: 1, patience: Duration::ZERO };
        let work = |lines: Vec<Sentence>| Ok(lines.iter().map(answer).collect::<Vec<_>>());
        Intake::start(lines(source)?)?.run(plan, work, |replies| {
            for reply in replies {
                writeln!(output, "{}", serde_json::to_string(&reply?)?)?;
            }
            Ok(output.flush()?)
        })?;
    }
    Ok(output.flush()?)
}

/// The lines of `source` that are not blank, each with its number.
fn lines(source: &Source) -> Result<impl Iterator<Item = Result<Sentence>> + Send + use<>> {
    let name = source.to_string();
    let numbered = source.open_text()?.lines().zip(1..);
    let filled = numbered.filter(|(line, _)| line.as_ref().map_or(true, |line| !line.trim().is_empty()));
    Ok(filled
        .map(move |(line, number)| Ok(Sentence::raw(number, line.with_context(|| format!("cannot read {name}"))?))))
}

impl ReasoningArgs {
    fn settings(&self) -> EntailerOptions {
        let mut settings = EntailerOptions::default();
        settings.wordnet = match &self.wordnet {
            _ if self.no_wordnet => WordNetSource::Off,
            Some(folder) => WordNetSource::Folder(folder.clone()),
            None => WordNetSource::Search,
        };
        (settings.prover, settings.events, settings.graphs) =
            (self.prover.clone(), self.events.clone(), self.graphs.clone());
        (settings.timeout, settings.strict) = (Duration::from_secs_f64(self.timeout), self.strict);
        settings
    }
}
