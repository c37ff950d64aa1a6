//! A whole run, from the options to the model folder.

use std::fmt;
use std::path::Path;

use burn::tensor::Device;
use starling_folder::Targets;
use starling_tagger::{Model, Subwords};

use crate::checkpoint::{self, Checkpoint};
use crate::corpus::Corpus;
use crate::labels::Outputs;
use crate::optimiser::Weights;
use crate::progress::Progress;
use crate::start::Draft;
use crate::trainer::{Position, Trainer, best};
use crate::{Accuracy, Error, Evaluation, Job, distil, samples};

/// What a finished run measured. It displays as a line for each set of sentences.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Every evaluation on the dev set, in order.
    pub history: Vec<Evaluation>,
    /// The saved model's scores on each test set.
    pub tests: Vec<(String, Accuracy)>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Evaluation { epoch, dev, .. }) = best(&self.history).map(|best| &self.history[best]) {
            writeln!(f, "dev, at epoch {epoch:.2}: {dev}")?;
        }
        self.tests.iter().try_for_each(|(name, accuracy)| writeln!(f, "{name}: {accuracy}"))
    }
}

impl Job {
    /// Trains on `device` and writes the model folder. `open_model` finds the models that the options name.
    pub fn run(&self, device: &Device, open_model: impl Fn(&str) -> Result<Model, Error>) -> Result<Report, Error> {
        self.check_output()?;
        let base = self.start.model.as_deref().map(&open_model).transpose()?;
        let teacher = self.start.teacher.as_deref().map(&open_model).transpose()?;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0)).build();
        let pool = pool.map_err(|error| Error::Setup(format!("cannot start the threads: {error}")))?;
        pool.install(|| self.train(device, base.as_ref(), teacher.as_ref()))
    }

    fn starts_from_output(&self) -> bool {
        let start = &self.start;
        let replaced = Targets::new([self.output.join("config.json")]);
        let names = [start.model.as_deref(), start.teacher.as_deref(), Some(&start.encoder)];
        let mut folders = names.into_iter().flatten().filter(|name| !matches!(*name, "accurate" | "fast"));
        folders.any(|folder| replaced.include(&Path::new(folder).join("config.json")))
    }

    fn check_output(&self) -> Result<(), Error> {
        let refuse = Error::file(&self.output);
        let holds = |name: &str| self.output.join(name).exists();
        if self.output.exists() && !self.output.is_dir() {
            Err(refuse("the output must be a folder"))
        } else if self.starts_from_output() {
            Err(refuse("it holds the model that this run reads; choose another output"))
        } else if self.resume && !holds(checkpoint::FILE) {
            Err(refuse("there is no checkpoint to resume: the run finished, or ended before its first evaluation"))
        } else if self.resume || self.overwrite {
            Ok(())
        } else if holds(checkpoint::FILE) {
            Err(refuse("it holds an unfinished run; pass --resume or --overwrite"))
        } else if holds("config.json") {
            Err(refuse("it already holds a model; pass --overwrite to replace it"))
        } else {
            Ok(())
        }
    }

    fn train(&self, device: &Device, base: Option<&Model>, teacher: Option<&Model>) -> Result<Report, Error> {
        let progress = Progress::new(self.quiet);
        let corpus = Corpus::read(&self.data, self.schedule.seed)?;
        let inherited = base.or(teacher).map(|model| &model.config().language);
        corpus.check_language(&self.data.language.as_ref().or(inherited).cloned().unwrap_or_default())?;
        let (draft, tensors) = Draft::new(self, &corpus, base, teacher, &progress)?;
        progress.note(&format!(
            "{} training sentences, {} dev sentences, {} categories",
            corpus.training.len(),
            corpus.development.len(),
            draft.config.categories.len()
        ));
        let (outputs, subwords) =
            (Outputs::new(&draft.config), Subwords::new(&draft.config.architecture, &draft.tokenizer)?);
        std::fs::create_dir_all(&self.output).map_err(Error::file(&self.output))?;
        // An unwritable folder should fail now, not at the first evaluation.
        tempfile::tempfile_in(&self.output).map_err(Error::file(&self.output))?;
        let samples = match teacher {
            None => samples::from_treebank(&corpus.training, &outputs, &subwords),
            Some(teacher) => {
                let mut text = distil::read_text(&self.start.unlabelled, self.data.open.as_deref())?;
                text.retain(|words| !corpus.held_out.holds_text(&words.concat()));
                progress.note(&format!("the teacher is labelling the treebank and {} other sentences", text.len()));
                distil::label(teacher, &corpus.training, &text, &outputs, &subwords)?
            }
        };

        let checkpoint = Checkpoint::new(&self.output, &draft, &self.schedule, &samples);
        let (state, position) = if self.resume {
            checkpoint.load(&draft)?
        } else {
            checkpoint.remove()?;
            ([tensors, Default::default(), Default::default()], Position::default())
        };
        let trainer = Trainer {
            job: self,
            draft: &draft,
            samples: &samples,
            development: &corpus.development,
            checkpoint: &checkpoint,
            progress: &progress,
        };
        let history = trainer.run(Weights::new(&draft, state, device), position, device)?;
        checkpoint.remove()?;

        let model = Model::load(&self.output)?;
        let tests = corpus.tests.into_iter().map(|(name, examples)| Ok((name, Accuracy::measure(&model, &examples)?)));
        Ok(Report { history, tests: tests.collect::<Result<_, Error>>()? })
    }
}
