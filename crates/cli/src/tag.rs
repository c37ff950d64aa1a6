//! `starling tag`.

use std::io::Write;
use std::path::{PathBuf, absolute};

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use starling_formats::TagFormat;
use starling_output::{EmbeddingFile, Tally, refuse_overwrite};
use starling_pipeline::{Pipeline, TaggedSentence};

use crate::input::InputArgs;
use crate::job::{Job, JobArgs, Recipe, needs_json};
use crate::output::OutputArgs;
use crate::settings::{BeamArgs, ModelArgs};

const EXAMPLES: &str = r#"Examples:
  starling tag --text "Dogs chase cats." --format stagged
  starling tag article.txt --embeddings article.safetensors
  starling tag article.txt --format supertags | starling parse --input supertags"#;

/// Give each word a category, part of speech, lemma and entity, without parsing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// What to print
    #[arg(short, long, default_value = "json", value_parser = format_parser(), help_heading = "Output")]
    format: TagFormat,
    #[command(flatten, next_help_heading = "Output")]
    output: OutputArgs,
    /// Also write each word's vector to this safetensors file
    #[arg(long, value_name = "FILE", conflicts_with = "resume")]
    embeddings: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArgs,
    #[command(flatten)]
    beam: BeamArgs,
    #[command(flatten)]
    job: JobArgs,
}

fn format_parser() -> impl TypedValueParser<Value = TagFormat> {
    PossibleValuesParser::new(TagFormat::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<TagFormat>())
}

pub fn run(args: Args, recipe: &Recipe) -> Result<()> {
    ensure!(args.job.keep_fields.is_empty() || args.format == TagFormat::Json, needs_json("--keep-field"));
    let sources = args.input.sources()?;
    let mut options = args.model.options();
    args.beam.apply(&mut options);
    options.embeddings = args.embeddings.is_some();
    let pipeline = Pipeline::with_options(options)?;

    let create = |path: &PathBuf| {
        refuse_overwrite(path, &sources)?;
        let is_output = args.output.path().is_some_and(|output| absolute(output).ok() == absolute(path).ok());
        ensure!(!is_output, "--output and --embeddings both name {}", path.display());
        Ok(EmbeddingFile::create(path, pipeline.model().config().architecture.width())?)
    };
    let mut embeddings = args.embeddings.as_ref().map(create).transpose()?;
    let (mut job, mut output, sentences) =
        Job::start(&args.job, (&args.input, sources), &args.output, recipe, pipeline.model())?;
    let render = |mut chunk: Vec<TaggedSentence>| {
        let (mut text, mut tally) = (Vec::new(), Tally::default());
        for TaggedSentence { id, provenance, source, text: sentence, tokens, tags, .. } in &chunk {
            args.format.write_with_source(
                *id,
                (provenance.as_ref(), source.as_ref()),
                sentence,
                tokens,
                tags,
                &mut text,
            );
            tally.count(*id, sentence, tokens.len());
        }
        if args.embeddings.is_none() {
            chunk.clear();
        }
        (text, tally, chunk)
    };
    pipeline.tag_stream(sentences, render, |(text, tally, chunk)| {
        if let Some(file) = &mut embeddings {
            chunk.iter().try_for_each(|sentence| file.push(sentence.id, &sentence.embeddings))?;
        }
        output.write_all(&text)?;
        output.deliver()?;
        job.advance(&tally);
        Ok(output.checkpoint_if_due(&job.done)?)
    })?;
    output.checkpoint(&job.done)?;
    embeddings.map_or(Ok(()), EmbeddingFile::finish)?;
    job.finish(output)
}
