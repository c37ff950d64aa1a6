//! What the scorers of the learned semantic parsers share.

use std::io::{BufRead, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use clap::ValueEnum;
use starling_descog::corpus::Parts;
use starling_folder::Folder;
use starling_input::Source;
use starling_learned::{Interpreter, InterpreterOptions, thread_pool};
use starling_pipeline::ModelSource;

use super::{Args, Report, amr, graphs, ubl};

#[derive(clap::Args)]
#[command(next_help_heading = "Meanings")]
pub struct MeaningArgs {
    /// The gold files hold meanings for this learner [default: by the model, else by content]
    #[arg(long, value_name = "KIND")]
    meanings: Option<Kind>,
    /// Do not try again by skipping words when a sentence has no parse
    #[arg(long)]
    no_skipping: bool,
    /// With a UBL model, give no meaning if the best is less likely than this [default: as in model.json]
    #[arg(long, value_name = "P", value_parser = crate::settings::ratio::<f64>)]
    min_probability: Option<f64>,
    /// Score queries by their answers from this Prolog database
    #[arg(long, value_name = "FILE")]
    pub database: Option<PathBuf>,
    /// The parts of the Groningen Meaning Bank whose DRSs are the gold, such as 80-99 [default: all]
    #[arg(long, value_name = "RANGE")]
    pub parts: Option<Parts>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Kind {
    /// λ-calculus or FunQL, by exact match
    Ubl,
    /// PENMAN graphs, by Smatch
    Amr,
    /// DRSs or Prolog queries
    Graphs,
}

/// What to score.
pub struct Task<'a> {
    /// The gold files, then any folder or archive of GMB, as they were given.
    pub paths: &'a [PathBuf],
    pub gold: &'a [Source],
    pub system: System<'a>,
    pub args: &'a MeaningArgs,
    pub threads: Option<usize>,
}

/// Where the meanings to be scored come from.
pub enum System<'a> {
    /// A file, as `interpret` or another parser wrote it.
    Parsed(Source),
    Model(&'a Path),
}

impl Task<'_> {
    /// The best meaning that a model gives each sentence, as `interpret` prints it.
    pub fn interpret(&self, model: &Path, sentences: &[impl AsRef<str>]) -> Result<Vec<Option<String>>> {
        let mut options = InterpreterOptions::default();
        options.skip_words = !self.args.no_skipping;
        options.min_probability = self.args.min_probability;
        options.threads = self.threads;
        let readings = Interpreter::open(model, options)?.interpret(sentences)?;
        Ok(readings.into_iter().map(|readings| readings.into_iter().next().map(|best| best.meaning)).collect())
    }
}

/// Counts, and measures by precision and recall. The names are the keys of the JSON report.
#[derive(Default)]
pub struct Scores {
    counts: Vec<(&'static str, usize)>,
    measures: Vec<(&'static str, [f64; 3])>,
}

impl Scores {
    pub fn count(mut self, name: &'static str, count: usize) -> Self {
        self.counts.push((name, count));
        self
    }

    /// Adds a measure, from its precision and recall as fractions.
    pub fn measure(mut self, name: &'static str, precision: f64, recall: f64) -> Self {
        let [precision, recall] = [precision, recall].map(|share| if share.is_finite() { 100.0 * share } else { 0.0 });
        let f1 = if precision + recall > 0.0 { 2.0 * precision * recall / (precision + recall) } else { 0.0 };
        self.measures.push((name, [precision, recall, f1]));
        self
    }

    fn table(&self) -> String {
        let counts = self.counts.iter().map(|(name, count)| format!("{:<20}{count:>9}", name.replace('_', " ")));
        let heading = format!("{:<20}{:>9}{:>9}{:>9}", "", "precision", "recall", "F1");
        let measures = self.measures.iter().map(|(name, [precision, recall, f1])| {
            format!("{:<20}{precision:>9.2}{recall:>9.2}{f1:>9.2}", name.replace('_', " "))
        });
        counts.chain([String::new(), heading]).chain(measures).collect::<Vec<_>>().join("\n")
    }

    fn json(&self) -> serde_json::Value {
        let counts = self.counts.iter().map(|(name, count)| (*name, serde_json::json!(count)));
        let measures = self.measures.iter().map(|(name, [precision, recall, f1])| {
            (*name, serde_json::json!({"precision": precision, "recall": recall, "f1": f1}))
        });
        counts.chain(measures).collect()
    }
}

/// The kind of meanings to score, or `None` for syntax.
pub fn kind(args: &Args, gold: &[Source]) -> Result<Option<Kind>> {
    if args.meanings.meanings.is_some() {
        return Ok(args.meanings.meanings);
    }
    if let Some(path) = learned_model(args) {
        let kind = Folder::open(path)?.kind().to_owned();
        let unknown = |_| anyhow!("{}: `eval` cannot score a model of kind `{kind}`", path.display());
        return Kind::from_str(&kind, false).map(Some).map_err(unknown);
    }
    if args.meanings.parts.is_some() {
        return Ok(Some(Kind::Graphs));
    }
    // A pipe can be read only once.
    let Some(file) = gold.first().filter(|source| source.path().is_some_and(Path::is_file)) else { return Ok(None) };
    let is_content =
        |line: &String| !line.trim().is_empty() && !["#", "%", "//"].iter().any(|mark| line.starts_with(mark));
    let lines: Vec<_> = file.open_text()?.lines().map_while(Result::ok).filter(is_content).take(2).collect();
    Ok(sniff(&lines))
}

/// Tells meanings by the first two lines that are not comments.
fn sniff(lines: &[String]) -> Option<Kind> {
    let first = lines.first()?.trim();
    let words: Vec<_> = first.split_whitespace().collect();
    let is_box = |word: &str| word.strip_prefix('b').is_some_and(|number| number.parse::<u32>().is_ok());
    if first.starts_with('(') && words.get(1) == Some(&"/") {
        Some(Kind::Amr)
    } else if (words.len() >= 3 && is_box(words[0])) || first.contains("\tanswer(") {
        Some(Kind::Graphs)
    } else {
        let is_meaning = |line: &String| line.starts_with('(') && !line.starts_with("(<") && !line.contains('|');
        lines.get(1).filter(|line| is_meaning(line)).map(|_| Kind::Ubl)
    }
}

fn learned_model(args: &Args) -> Option<&Path> {
    match &args.model.model {
        ModelSource::Folder(path) if Folder::exists(path) => Some(path),
        _ => None,
    }
}

pub fn run(kind: Kind, args: &Args, mut sources: Vec<Source>) -> Result<()> {
    let system = match (&args.parsed, &args.model.model) {
        (Some(path), _) => System::Parsed(Source::list(std::slice::from_ref(path))?.remove(0)),
        (None, ModelSource::Folder(path)) => System::Model(path),
        (None, _) => bail!("the gold holds meanings: give --model with a folder from `starling learn`, or --parsed"),
    };
    let threads = args.model.threads.map(usize::from);
    let task = Task { paths: &args.files, gold: &sources, system, args: &args.meanings, threads };
    let scores = thread_pool(threads)?.install(|| match kind {
        Kind::Ubl => ubl::score(&task),
        Kind::Amr => amr::score(&task),
        Kind::Graphs => graphs::score(&task),
    })?;
    if let System::Parsed(source) = task.system {
        sources.push(source);
    }
    let mut output = args.output.create(&sources)?;
    match args.format {
        Report::Table => writeln!(output, "{}", scores.table())?,
        Report::Json => writeln!(output, "{}", scores.json())?,
    }
    Ok(output.flush()?)
}
