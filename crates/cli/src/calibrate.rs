//! `starling calibrate`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use starling_formats::Needs;
use starling_input::Source;
use starling_learned::confidence::{Reliability, calibrate};
use starling_output::refuse_overwrite;
use starling_pipeline::{Calibration, ModelSource, Pipeline};
use starling_treebank::ud;

use crate::settings::ModelArgs;

const EXAMPLES: &str = "Examples:
  starling calibrate unseen.conllu --model my-model
  starling calibrate --test dev.conllu --nbest 5";

/// Fit a model's confidence to dependency trees, or measure how reliable it is
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// CoNLL-U trees that the model was not trained on
    #[arg(value_name = "FILE", required_unless_present = "test")]
    files: Vec<PathBuf>,
    /// Where to write the calibration [default: confidence.json in the model's folder]
    #[arg(short, long, value_name = "FILE", requires = "files")]
    output: Option<PathBuf>,
    /// Other trees, on which to print the reliability curve; repeatable
    #[arg(long, value_name = "FILE")]
    test: Vec<PathBuf>,
    /// Also say how often a right reading is among the best K
    #[arg(short, long, value_name = "K", requires = "test")]
    nbest: Option<NonZeroUsize>,
    #[command(flatten)]
    model: ModelArgs,
}

pub fn run(args: Args) -> Result<()> {
    let mut options = args.model.options();
    (options.nbest, options.annotator.needs) = (args.nbest.map(usize::from), Needs::default());
    let mut pipeline = Pipeline::with_options(options)?;
    if !args.files.is_empty() {
        let output = match (args.output, &args.model.model) {
            (Some(output), _) => output,
            (None, ModelSource::Folder(folder)) => folder.join(Calibration::FILE),
            (None, model) => bail!("{model} is built in and has no folder; give --output"),
        };
        refuse_overwrite(&output, &Source::list(&[&args.files[..], &args.test].concat())?)?;
        let calibration = calibrate(&pipeline, &read_trees(&args.files)?)?;
        calibration.save(&output)?;
        pipeline = pipeline.with_calibration(calibration);
    }
    for path in &args.test {
        let trees = read_trees(std::slice::from_ref(path))?;
        let reliability = Reliability::measure(&pipeline, &trees).with_context(|| path.display().to_string())?;
        write!(std::io::stdout(), "{}: {reliability}", path.display())?;
    }
    Ok(())
}

fn read_trees(paths: &[PathBuf]) -> Result<Vec<ud::Sentence>> {
    let mut trees = Vec::new();
    for source in Source::list(paths)? {
        for tree in ud::Reader::new(source.open_text()?, source.to_string()) {
            trees.push(tree?);
        }
    }
    Ok(trees)
}
