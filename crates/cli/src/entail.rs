//! `starling entail`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use starling_entailment::{Entailer, EntailerOptions, Entry, Reply, WordNetSource, read_problems};
use starling_input::Source;
use starling_learned::relations::Model;
use starling_logic::Formula;
use starling_semantics::Lexicon;
use starling_semantics::inference::{Reason, Reasoner, Verdict, end_provers_on_signal};

use crate::output::OutputArgs;
use crate::settings::ModelArgs;

const EXAMPLES: &str = r#"Examples:
  starling entail --premise "Every dog barks." --premise "Rex is a dog." --hypothesis "Rex barks."
  starling entail --premise "No animal slept." --hypothesis "A cat slept." --explain
  starling entail problems.jsonl --output answers.jsonl

Each line of a file is {"id": 1, "premises": ["..."], "hypothesis": "..."}, and gives
{"id": 1, "answer": "yes", "assumptions": [], "used": [0]}. SNLI, MultiNLI, SICK, MED, FraCaS and FOLIO are read as they come."#;

/// Say whether a hypothesis follows from premises: yes, no or unknown
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Problems as JSON Lines, a table or FraCaS XML [default: standard input]
    #[arg(value_name = "FILE", conflicts_with_all = ["premises", "hypothesis"])]
    files: Vec<PathBuf>,
    /// A premise; repeatable
    #[arg(short, long = "premise", value_name = "TEXT", num_args = 1.., requires = "hypothesis")]
    premises: Vec<String>,
    /// What may follow from the premises
    #[arg(short = 'H', long, value_name = "TEXT", requires = "premises", allow_hyphen_values = true)]
    hypothesis: Option<String>,
    /// Also give the formulas, and the proof's steps or a countermodel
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
    /// A prover that reads a TPTP file and prints an SZS status, with its flags; or z3 [default: eprover and z3]
    #[arg(long, value_name = "COMMAND")]
    prover: Option<String>,
    /// The time allowed to each problem
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = Reasoner::DEFAULT_TIMEOUT.as_secs_f64())]
    timeout: f64,
    /// How many parses of each sentence to choose among [default: 5]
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
    /// Use no default at all: no WordNet sense, generic reading, scene or second parse
    #[arg(long)]
    no_assumptions: bool,
}

fn seconds(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds <= 1e6)
        .context("expected a positive number of seconds")
}

pub fn run(args: Args) -> Result<()> {
    let sources = if args.hypothesis.is_some() { Vec::new() } else { Source::list(&args.files)? };
    let mut options = args.model.options();
    options.nbest = args.reasoning.nbest.map(usize::from);
    options.annotator.lexicon = args.reasoning.lexicon.as_ref().map(Lexicon::open).transpose()?;
    options.annotator.relations = args.reasoning.relations.as_ref().map(Model::open).transpose()?.map(Arc::new);
    let entailer = Entailer::new(options, args.reasoning.settings())?;
    let mut output = args.output.create(&sources)?;

    end_provers_on_signal()?;

    if let Some(hypothesis) = &args.hypothesis {
        let verdict = entailer.entail(&args.premises, hypothesis)?;
        write_text(&verdict, args.explain, &mut output)?;
        caution(&verdict).into_iter().for_each(crate::messages::note);
    }
    let mut has_failed = false;
    for source in &sources {
        entailer.entail_stream(entries(source)?, |entry, verdict| {
            let error = fault(source, &entry).unwrap_or_default();
            let reply = match &verdict {
                Some(verdict) => Reply::new(&entry.id, verdict, args.explain),
                None => Reply::error(&entry.id, &error),
            };
            has_failed |= verdict.is_none();
            writeln!(output, "{}", serde_json::to_string(&reply)?)?;
            Ok::<_, anyhow::Error>(output.deliver()?)
        })?;
    }
    output.flush()?;
    if has_failed { Err(crate::messages::Reported.into()) } else { Ok(()) }
}

/// The problems in `source`.
pub fn entries(source: &Source) -> Result<impl Iterator<Item = Result<Entry>> + Send + use<>> {
    let cannot_read = format!("cannot read {source}");
    let entries = read_problems(source.open_text()?).context(cannot_read.clone())?;
    Ok(entries.map(move |entry| entry.with_context(|| cannot_read.clone())))
}

/// Why an entry cannot be read, if it cannot. The user is told.
pub fn fault(source: &Source, entry: &Entry) -> Option<String> {
    let fault = format!("{source}:{}: {}", entry.line, entry.problem.as_ref().err()?);
    crate::messages::note(&fault);
    Some(fault)
}

fn write_text(verdict: &Verdict, explain: bool, out: &mut impl Write) -> std::io::Result<()> {
    writeln!(out, "{}", verdict.answer)?;
    if !explain {
        return Ok(());
    }
    let show = |formulas: &[Formula]| formulas.iter().map(ToString::to_string).collect::<Vec<_>>();
    let parts = [
        ("premise:", show(&verdict.premises)),
        ("hypothesis:", show(&verdict.hypothesis)),
        ("axiom:", show(&verdict.axioms)),
        ("step:", verdict.steps.clone()),
        ("reason:", verdict.reason.iter().map(ToString::to_string).collect()),
        ("model:", verdict.countermodel.iter().map(|facts| show(facts).join(", ")).collect()),
    ];
    for (role, lines) in parts {
        // The steps quote the user's text, which must not steer a terminal.
        lines.iter().try_for_each(|line| writeln!(out, "{role:12}{}", line.replace(char::is_control, " ")))?;
    }
    Ok(())
}

/// What someone who reads only the answer should know.
fn caution(verdict: &Verdict) -> Option<String> {
    let names: Vec<&str> = verdict.assumptions.iter().map(|assumption| assumption.name()).collect();
    match verdict.reason {
        None if names.is_empty() => None,
        None => Some(format!("the proof assumes: {}", names.join(", "))),
        Some(Reason::Independent | Reason::NoProof) => None,
        Some(Reason::Contradictory) => {
            Some("the premises contradict each other, so nothing is concluded from them".into())
        }
        Some(Reason::TimedOut) => Some("the time ran out; --timeout allows more".into()),
        Some(other) => Some(other.to_string()),
    }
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
        settings.assumptions = !self.no_assumptions;
        settings
    }
}
