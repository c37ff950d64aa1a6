//! `starling easyccg`: the command line of EasyCCG, for the scripts that were written against it.

use std::io::{BufRead, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Instant;

use anyhow::{Context, Result};
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use starling_formats::{EasyCcgFormat, Record, SyntaxError, lines};
use starling_grammar::{Analysis, Beam, Category};
use starling_input::{Sentence, Source};
use starling_pipeline::{ModelSource, Options, ParsedSentence, Pipeline};
use starling_search::MAX_WORDS;

use crate::messages::note;
use crate::output::Output;
use crate::settings::ratio;

const EXAMPLES: &str = r#"Examples:
  echo "Dogs chase cats ." | starling easyccg
  starling easyccg --model model -f tagged.txt -i POSandNERtagged -o extended --nbest 3
  starling easyccg --model model_questions -s -r S[q] S[qem] S[wq]"#;

/// Stand in for `java -jar easyccg.jar`, with the same flags, inputs and outputs
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// accurate, fast, or a Starling model folder. Any other folder, such as EasyCCG's, means accurate
    #[arg(short, long)]
    model: Option<String>,
    /// The file to read [default: standard input]
    #[arg(short = 'f', long = "inputFile", value_name = "FILE")]
    input_file: Option<PathBuf>,
    /// What each line holds
    #[arg(short, long = "inputFormat", value_name = "FORMAT", default_value = "tokenized", ignore_case = true)]
    input_format: Input,
    /// What to print
    #[arg(short, long = "outputFormat", value_name = "FORMAT", default_value = "ccgbank", ignore_case = true, value_parser = format_parser())]
    output_format: EasyCcgFormat,
    /// Sentences of this many words or more fail
    #[arg(short = 'l', long = "maxLength", value_name = "N", default_value = "70")]
    max_length: NonZeroUsize,
    /// The most readings of a sentence
    #[arg(short, long, value_name = "N", default_value = "1")]
    nbest: NonZeroUsize,
    /// Drop readings that are less likely than this times the best
    #[arg(long, value_name = "RATIO", default_value = "0.0", value_parser = ratio::<f32>)]
    nbestbeam: f32,
    /// The categories that may span a sentence
    #[arg(short, long = "rootCategories", value_name = "CATEGORY", num_args = 1.., default_values = ["S[dcl]", "S[wq]", "S[q]", "S[qem]", "NP"])]
    roots: Vec<Category>,
    /// Combine pairs of categories that the treebank does not
    #[arg(short = 's', long = "unrestrictedRules")]
    unrestricted_rules: bool,
    /// Drop a word's tags that are less likely than this times its best
    #[arg(long, value_name = "RATIO", default_value = "0.0001", value_parser = ratio::<f32>)]
    supertaggerbeam: f32,
    /// Keep at most this many tags for each word
    #[arg(long = "maxTagsPerWord", value_name = "N", default_value = "50")]
    max_tags_per_word: NonZeroUsize,
    /// Worker threads; the output keeps its order with any number
    #[arg(long, value_name = "N", default_value = "1")]
    threads: NonZeroUsize,
    /// Report coverage and speed at the end
    #[arg(long)]
    timing: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Input {
    /// Words between spaces
    Tokenized,
    /// word|POS
    #[value(name = "POStagged")]
    PosTagged,
    /// word|POS|NER
    #[value(name = "POSandNERtagged")]
    PosAndNerTagged,
    /// word|POS|category; the categories serve only to score the parser
    Gold,
    /// Scored categories, for the search alone
    Supertagged,
}

fn format_parser() -> impl TypedValueParser<Value = EasyCcgFormat> {
    let values = EasyCcgFormat::ALL.iter().map(|format| PossibleValue::new(format.name()).help(format.description()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<EasyCcgFormat>())
}

impl Args {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.model = self.model.as_deref().map(model).unwrap_or_default();
        options.threads = Some(self.threads.get());
        options.nbest = Some(self.nbest.get()).filter(|&nbest| nbest > 1);
        options.max_length = (self.max_length.get() - 1).min(MAX_WORDS);
        options.split_long = false;
        options.tag_beam = Beam { top_k: self.max_tags_per_word.get(), beta: self.supertaggerbeam };
        options.roots = Some(self.roots.clone());
        options.search.beam = Beam { beta: options.search.beam.beta.max(self.supertaggerbeam), ..options.tag_beam };
        options.search.seen_rules = !self.unrestricted_rules;
        let writer = self.output_format.nearest();
        (options.annotator.needs, options.annotator.notation) = (writer.needs(), writer.format().notation());
        options
    }
}

fn model(name: &str) -> ModelSource {
    match name.parse() {
        Ok(ModelSource::Folder(_)) if !Path::new(name).join("config.json").exists() => {
            note(format_args!("{name} is not a Starling model, so Starling uses its own model"));
            ModelSource::default()
        }
        Ok(source) => source,
    }
}

pub fn run(args: Args) -> Result<()> {
    let source =
        args.input_file.clone().filter(|path| !path.as_os_str().is_empty()).map_or(Source::Stdin, Source::File);
    let text = source.open_text()?;
    let options = args.options();
    let annotator = options.annotator.clone();
    let pipeline = Pipeline::with_options(options)?;
    // Some wrappers wait for these words before they send the first sentence.
    note("Model loaded, ready to parse.");

    // Both ends of the pipeline see the sentences in the same order, so the gold categories can travel beside it.
    let (gold_sender, gold) = mpsc::channel();
    let input = args.input_format;
    let is_sentence = |line: &str| !line.trim().is_empty() && !line.starts_with('#');
    let lines = text.lines().zip(1..).filter(move |(line, _)| line.as_deref().map_or(true, is_sentence));
    let sentences = lines.zip(1..).map(move |((line, number), id)| {
        let read = line.map_err(anyhow::Error::from).and_then(|line| Ok(sentence(input, id, &line)?));
        let (sentence, categories) = read.with_context(|| format!("{source}: line {number}"))?;
        // The receiver is gone only if the run is over.
        let _ = gold_sender.send(categories);
        Ok(sentence)
    });

    let (mut output, mut tally, started) = (Output::stdout(), Tally::default(), Instant::now());
    output.write_all(args.output_format.header().as_bytes())?;
    let print = |chunk: Vec<ParsedSentence>| -> Result<()> {
        let mut text = Vec::new();
        for ParsedSentence { mut readings, .. } in chunk {
            let floor = readings[0].parse.score + args.nbestbeam.ln();
            readings.truncate(1 + readings[1..].partition_point(|record| record.parse.score >= floor));
            annotator.resolve(&mut readings, &mut Default::default());
            tally.add(&readings[0], &gold.recv()?);
            args.output_format.write(&readings, &mut text);
        }
        output.write_all(&text)?;
        Ok(output.flush()?)
    };
    pipeline.parse_stream(sentences, |chunk| chunk, print)?;
    output.flush()?;
    if args.timing || input == Input::Gold {
        tally.report(started.elapsed().as_secs_f64());
    }
    Ok(())
}

/// A line's sentence, and its gold categories if it has any. EasyCCG drops double quotes.
fn sentence(input: Input, id: usize, line: &str) -> Result<(Sentence, Vec<Category>), SyntaxError> {
    let mut words = match input {
        Input::Tokenized => return Ok((Sentence::tokenized(id, line.replace('"', "").trim()), Vec::new())),
        Input::PosTagged | Input::PosAndNerTagged => lines::tagged(line)?,
        Input::Gold => lines::stagged(line)?,
        Input::Supertagged => lines::supertags(line)?,
    };
    words.retain(|word| word.word != "\"");
    let gold = words.iter_mut().filter(|_| input == Input::Gold).flat_map(|word| word.tags.pop());
    let gold = gold.map(|tag| tag.category).collect();
    Ok((Sentence::annotated(id, words), gold))
}

#[derive(Default)]
struct Tally {
    sentences: usize,
    parsed: usize,
    gold_tags: usize,
    right_tags: usize,
}

impl Tally {
    fn add(&mut self, best: &Record, gold: &[Category]) {
        self.sentences += 1;
        if matches!(best.parse.analysis, Analysis::Complete(_)) {
            self.parsed += 1;
        } else {
            // EasyCCG's mark of failure has no room for the words.
            note(format_args!("no parse for sentence {}: {}", best.id, best.text.escape_debug()));
        }
        let chosen = best.parse.tokens.iter().map(|token| token.category.as_ref());
        self.gold_tags += gold.len();
        self.right_tags += chosen.zip(gold).filter(|&(chosen, gold)| chosen == Some(gold)).count();
    }

    fn report(&self, seconds: f64) {
        let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole.max(1) as f64;
        note(format_args!("Coverage: {:.2}%", percent(self.parsed, self.sentences)));
        if self.gold_tags > 0 {
            note(format_args!("Accuracy: {:.2}%", percent(self.right_tags, self.gold_tags)));
        }
        note(format_args!("Sentences parsed: {}", self.parsed));
        note(format_args!("Speed: {:.2} sentences per second", self.parsed as f64 / seconds));
    }
}
