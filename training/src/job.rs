//! The options of a training run.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use serde::Serialize;
use starling_tagger::Language;

/// The encoder that a run starts from unless it is told otherwise.
pub(crate) const DEFAULT_ENCODER: &str = "sentence-transformers/all-MiniLM-L6-v2";

/// A training run, as the command line of `starling train` describes it.
#[derive(Clone, Debug, clap::Args)]
pub struct Job {
    /// The model folder to write
    #[arg(short, long, value_name = "DIR")]
    pub(crate) output: PathBuf,
    /// What the model is called in reports [default: the folder's name]
    #[arg(long)]
    pub(crate) name: Option<String>,
    /// Carry on from the checkpoint in the output folder, given the same data and options
    #[arg(long)]
    pub(crate) resume: bool,
    /// Replace a model or an unfinished run in the output folder
    #[arg(long)]
    pub(crate) overwrite: bool,
    /// Store unrounded weights, at four times the size of int8
    #[arg(long)]
    pub(crate) float32: bool,
    /// Threads on the CPU [default: all cores]
    #[arg(long, value_name = "N", value_parser = within(1..=1024_usize))]
    pub(crate) threads: Option<usize>,
    /// Print no progress
    #[arg(short, long)]
    pub(crate) quiet: bool,
    #[command(flatten)]
    pub(crate) data: Data,
    #[command(flatten)]
    pub(crate) start: Start,
    #[command(flatten)]
    pub(crate) schedule: Schedule,
}

/// What to learn from.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Data")]
pub(crate) struct Data {
    /// Treebanks, or folders of them: AUTO, .stagged, CoNLL-U or PMB
    #[arg(value_name = "FILE", required_unless_present_any = ["ccgbank", "open"])]
    pub files: Vec<PathBuf>,
    /// CCGbank's folder: train on sections 02-21, check on 00, and keep the categories seen 10 times
    #[arg(long, value_name = "DIR")]
    pub ccgbank: Option<PathBuf>,
    /// The folder of open corpora that the shipped models are trained on
    #[arg(long = "data", value_name = "DIR")]
    pub open: Option<PathBuf>,
    /// A treebank for early stopping; may be repeated [default: some training sentences, held out]
    #[arg(long, value_name = "FILE")]
    pub dev: Vec<PathBuf>,
    /// A treebank that is only scored, once, at the end; may be repeated
    #[arg(long, value_name = "FILE")]
    pub test: Vec<PathBuf>,
    /// An evaluation set whose sentences are kept out of training; may be repeated
    #[arg(long, value_name = "FILE")]
    pub held_out: Vec<PathBuf>,
    /// The language of the data, such as de or pt-BR [default: that of --model or --teacher, else en]
    #[arg(long, value_name = "CODE")]
    pub language: Option<Language>,
    /// Keep the categories seen at least this often [default: 10 for CCGbank, else 3 at most, by the data's size]
    #[arg(long, value_name = "N", value_parser = within(1..=1_000_000_usize))]
    pub min_count: Option<usize>,
    /// Rules and roots, as the "grammar" object of a model's config.json [default: English]
    #[arg(long, value_name = "FILE")]
    pub grammar: Option<PathBuf>,
}

/// The network, and where its first weights come from.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Network")]
pub(crate) struct Start {
    /// A BERT-shaped encoder: its name on the Hugging Face hub, or its folder
    #[arg(long, value_name = "NAME|DIR", default_value = DEFAULT_ENCODER)]
    pub encoder: String,
    /// Fine-tune a Starling model instead: accurate, fast or a folder
    #[arg(long, value_name = "MODEL", conflicts_with_all = ["encoder", "window"])]
    pub model: Option<String>,
    /// Train the window tagger of Lewis and Steedman (2014), with word embeddings derived from the encoder's
    #[arg(long)]
    pub window: bool,
    /// Distil this model into a small new one, or into --model: accurate, fast or a folder
    #[arg(long, value_name = "MODEL", conflicts_with_all = ["encoder", "window"])]
    pub teacher: Option<String>,
    /// Plain text for the teacher to label, besides that of --data; may be repeated
    #[arg(long, value_name = "FILE", requires = "teacher")]
    pub unlabelled: Vec<PathBuf>,
    /// The student's layers
    #[arg(long, value_name = "N", default_value_t = 3, requires = "teacher", conflicts_with = "model")]
    #[arg(value_parser = within(1..=48_usize))]
    pub layers: usize,
    /// The student's width: a multiple of 32, up to the teacher's
    #[arg(long, value_name = "N", default_value_t = 128, requires = "teacher", conflicts_with = "model")]
    #[arg(value_parser = within(32..=4096_usize))]
    pub width: usize,
    /// The width inside the student's feed-forward blocks
    #[arg(long, value_name = "N", default_value_t = 768, requires = "teacher", conflicts_with = "model")]
    #[arg(value_parser = within(1..=16384_usize))]
    pub feed_forward: usize,
    /// Leave out the attachment head, so that categories alone score a derivation
    #[arg(long)]
    pub no_attachments: bool,
}

/// How to train. A checkpoint can be resumed only with the same values.
#[derive(Clone, Debug, Serialize, clap::Args)]
#[command(next_help_heading = "Schedule")]
pub(crate) struct Schedule {
    /// Passes over the data; may be a fraction
    #[arg(long, value_name = "N", default_value_t = 8.0, value_parser = within(0.001..=100_000.0))]
    pub epochs: f64,
    /// Hurry the schedule, if need be, to end after this much training
    #[arg(long, value_name = "N", value_parser = within(0.001..=1e6))]
    pub minutes: Option<f64>,
    /// Subwords in each update
    #[arg(long, value_name = "N", default_value_t = 1536, value_parser = within(1..=1_000_000_usize))]
    pub batch_tokens: usize,
    /// The peak learning rate [default: by the network; 3e-4 for MiniLM]
    #[arg(long, value_name = "RATE", value_parser = within(1e-9..=1.0_f32))]
    pub learning_rate: Option<f32>,
    /// The share of activations dropped; half as many words are hidden [default: 0.1, or 0 for a student]
    #[arg(long, value_name = "RATE", value_parser = within(0.0..=0.9_f32))]
    pub dropout: Option<f32>,
    /// How many times to score the dev set and save, evenly spread
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = within(1..=100_000_usize))]
    pub evaluations: usize,
    /// Stop after this many evaluations below the best score; 0 never stops early
    #[arg(long, value_name = "N", default_value_t = 4)]
    pub patience: usize,
    /// Decides the first weights, the order of the data and the dropout
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Keep all arithmetic in 32 bits, even where the device has 16-bit products
    #[arg(long)]
    pub full_precision: bool,
}

fn within<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}
