//! The flags that choose a model and steer the search.

use std::num::NonZeroUsize;
use std::ops::Range;

use anyhow::{Context, Result, anyhow, ensure};
use starling_grammar::{Beam, Category};
use starling_input::Constraints;
use starling_pipeline::{Device, ModelSource, Options};

#[derive(clap::Args)]
#[command(next_help_heading = "Model")]
pub struct ModelArgs {
    /// accurate, fast, balanced (fast, and accurate where it is in doubt), or a model folder
    #[arg(short, long, default_value_t)]
    pub model: ModelSource,
    /// auto, cpu, gpu, or gpu:N to pick among several
    #[arg(long, default_value_t)]
    pub device: Device,
    /// Worker threads [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Tokens in a batch [default: what suits the device]
    #[arg(long, value_name = "N")]
    batch_tokens: Option<NonZeroUsize>,
}

impl ModelArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.model = self.model.clone();
        options.device = self.device;
        options.threads = self.threads.map(usize::from);
        options.batch_tokens = self.batch_tokens.map(usize::from);
        options
    }
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Pruning")]
pub struct BeamArgs {
    /// Drop a word's tags that are less likely than this times its best
    #[arg(long, visible_alias = "beta", value_name = "RATIO", value_parser = ratio::<f32>, default_value_t = Beam::default().beta)]
    beam: f32,
    /// Keep at most this many tags for each word
    #[arg(long, value_name = "N", default_value = "50")]
    tags_per_word: NonZeroUsize,
    /// Let frequent words take only the categories that they had in training
    #[arg(long)]
    tag_dictionary: bool,
}

impl BeamArgs {
    pub fn apply(&self, options: &mut Options) {
        options.tag_beam = Beam { top_k: self.tags_per_word.get(), beta: self.beam };
        options.search.beam.top_k = options.tag_beam.top_k;
        options.search.beam.beta = options.search.beam.beta.max(self.beam);
        options.tag_dictionary = self.tag_dictionary;
    }
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Give up to K ranked readings of each sentence
    #[arg(short, long, value_name = "K")]
    nbest: Option<NonZeroUsize>,
    /// Parse sentences with more tokens than this in pieces
    #[arg(long, value_name = "N", default_value_t = Options::default().max_length, value_parser = length)]
    max_length: usize,
    /// A category that may span a sentence, in place of the model's list; repeatable
    #[arg(long = "root", value_name = "CATEGORY")]
    roots: Vec<Category>,
    /// Fix a word's category, as WORD=CATEGORY or @POSITION=CATEGORY (from 0); repeatable
    #[arg(long = "category", value_name = "WORD=CATEGORY", value_parser = fixed_category)]
    categories: Vec<(String, Category)>,
    /// Require a constituent, as its words or as @START..END (from 0, END excluded); repeatable
    #[arg(long = "constituent", value_name = "WORDS", value_parser = constituent)]
    constituents: Vec<Constituent>,
    /// Compose and coordinate pairs of categories that the treebank does not
    #[arg(long)]
    no_seen_rules: bool,
    /// Score derivations by their categories alone
    #[arg(long)]
    no_attachments: bool,
    /// The work allowed to each pass of the search
    #[arg(long, value_name = "N", default_value_t = Options::default().search.max_steps)]
    max_steps: usize,
    #[command(flatten)]
    beam: BeamArgs,
}

#[derive(Clone, Debug)]
enum Constituent {
    Tokens(Range<usize>),
    Words(String),
}

impl SearchArgs {
    pub fn apply(&self, options: &mut Options) {
        self.beam.apply(options);
        options.nbest = self.nbest.map(usize::from);
        options.max_length = self.max_length;
        options.roots = (!self.roots.is_empty()).then(|| self.roots.clone());
        options.attachments = !self.no_attachments;
        options.search.seen_rules = !self.no_seen_rules;
        options.search.max_steps = self.max_steps;
        options.constraints = self.constraints();
    }

    fn constraints(&self) -> Constraints {
        let fixed = self.categories.iter().fold(Constraints::default(), |all, (word, category)| {
            match word.strip_prefix('@').and_then(|position| position.parse().ok()) {
                Some(position) => all.category(position, category.clone()),
                None => all.category_of(word, category.clone()),
            }
        });
        self.constituents.iter().fold(fixed, |all, constituent| match constituent {
            Constituent::Tokens(tokens) => all.constituent(tokens.clone()),
            Constituent::Words(words) => all.constituent_of(words),
        })
    }
}

pub fn ratio<T: std::str::FromStr + Copy + Into<f64>>(text: &str) -> Result<T> {
    let is_in_range = |ratio: &T| (0.0..=1.0).contains(&(*ratio).into());
    text.parse().ok().filter(is_in_range).context("expected a number from 0 to 1")
}

fn length(text: &str) -> Result<usize> {
    let most = starling_search::MAX_WORDS;
    text.parse().ok().filter(|length| (1..=most).contains(length)).ok_or_else(|| anyhow!("expected 1 to {most}"))
}

fn fixed_category(text: &str) -> Result<(String, Category)> {
    let (word, category) = text.rsplit_once('=').context("expected WORD=CATEGORY or @POSITION=CATEGORY")?;
    Ok((word.to_owned(), category.parse()?))
}

fn constituent(text: &str) -> Result<Constituent> {
    let Some((start, end)) = text.strip_prefix('@').and_then(|range| range.split_once("..")) else {
        return Ok(Constituent::Words(text.to_owned()));
    };
    let tokens = start.parse()?..end.parse()?;
    ensure!(!tokens.is_empty(), "END must be after START");
    Ok(Constituent::Tokens(tokens))
}
