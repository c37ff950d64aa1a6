//! The sentences of a run, split into those to learn from and those to score.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use starling_tagger::Language;
use starling_treebank::corpora::{self, Example, HeldOut, OpenData, Source};

use crate::Error;
use crate::job::Data;
use crate::progress::warn;

/// CCGbank's standard training sections.
const CCGBANK_TRAINING: std::ops::RangeInclusive<u32> = 2..=21;
/// CCGbank's standard development section.
const CCGBANK_DEVELOPMENT: u32 = 0;
/// The cut-off that leaves CCGbank's standard 425 categories.
const CCGBANK_MIN_COUNT: usize = 10;
/// What counts as a treebank inside a folder.
const EXTENSIONS: [&str; 4] = ["auto", "stagged", "conllu", "conll"];

pub struct Corpus {
    pub training: Vec<Example>,
    /// Decides which weights are kept, and when to stop.
    pub development: Vec<Example>,
    /// Scored at the end, by name. Nothing is chosen by them.
    pub tests: Vec<(String, Vec<Example>)>,
    /// The sentences of the sets that `--held-out` names.
    pub held_out: HeldOut,
    /// The occurrences that earn a category its place in the model.
    pub min_count: usize,
}

impl Corpus {
    pub fn read(data: &Data, seed: u64) -> Result<Self, Error> {
        let held_out = read_held_out(data)?;
        let (mut training, mut development) = (read_all(&data.files)?, read_all(&data.dev)?);
        let mut tests = Vec::new();
        for path in &data.test {
            tests.push((path.display().to_string(), read_all(std::slice::from_ref(path))?));
        }
        if let Some(folder) = &data.ccgbank {
            let sections = ccgbank_sections(folder)?;
            let section = |number: u32| sections.join(format!("{number:02}"));
            training.extend(read_all(&CCGBANK_TRAINING.map(section).collect::<Vec<_>>())?);
            if data.dev.is_empty() {
                development = read_all(&[section(CCGBANK_DEVELOPMENT)])?;
            }
        }
        if let Some(folder) = &data.open {
            let open = OpenData::new(folder).holding_out(held_out.clone());
            training.extend(open.training(seed)?);
            tests.push(("EWT dev".into(), open.ewt_dev()?));
            tests.push(("GUM dev".into(), open.gum_dev()?));
            tests.push(("GMB 80-99".into(), open.gmb_held_out()?));
        }
        training.retain(|example| !example.words.is_empty() && !held_out.holds(example));
        let labelled = categorised_words(&training);
        if labelled == 0 {
            return Err(Error::Setup("the training data has no word with a category".into()));
        }
        if development.is_empty() && data.dev.is_empty() {
            development = corpora::split_development(&mut training);
        }
        if categorised_words(&development) == 0 || categorised_words(&training) == 0 {
            let cause = if data.dev.is_empty() {
                "there are too few sentences to hold some out; name a dev set with --dev"
            } else {
                "the dev set has no word with a category"
            };
            return Err(Error::Setup(cause.into()));
        }
        let by_size = if data.ccgbank.is_some() { CCGBANK_MIN_COUNT } else { (1 + labelled / 100_000).min(3) };
        Ok(Self { training, development, tests, held_out, min_count: data.min_count.unwrap_or(by_size) })
    }

    /// Refuses to train a model of another language on trees that were converted as English.
    pub fn check_language(&self, language: &Language) -> Result<(), Error> {
        if !language.is_english() && self.training.iter().any(|example| example.source == Source::Ud) {
            return Err(Error::Setup(format!(
                "CoNLL-U trees can be converted only as English, but the language is {language}; use AUTO, .stagged or PMB"
            )));
        }
        Ok(())
    }
}

/// Reads the sets that `--held-out` names, and warns of every evaluation set that is missing.
fn read_held_out(data: &Data) -> Result<HeldOut, Error> {
    let usual = data.open.iter().flat_map(|folder| OpenData::new(folder).evaluation_sets());
    let missing: BTreeSet<PathBuf> = usual.chain(data.held_out.iter().cloned()).filter(|set| !set.exists()).collect();
    for set in &missing {
        warn(&format!("{} is missing, so training may see its sentences", set.display()));
    }
    let present: Vec<PathBuf> = data.held_out.iter().filter(|&set| !missing.contains(set)).cloned().collect();
    Ok(HeldOut::read(&present)?)
}

fn categorised_words(examples: &[Example]) -> usize {
    examples.iter().flat_map(|example| &example.words).filter(|word| word.category.is_some()).count()
}

/// The words of a sentence.
pub fn words(example: &Example) -> Vec<&str> {
    example.words.iter().map(|word| word.text.as_str()).collect()
}

/// The folder that holds the sections `00` to `24`, at or under `folder`.
fn ccgbank_sections(folder: &Path) -> Result<PathBuf, Error> {
    let mut candidates = ["", "AUTO", "data/AUTO"].into_iter().map(|inner| folder.join(inner));
    let sections = candidates.find(|sections| sections.join(format!("{:02}", CCGBANK_TRAINING.start())).is_dir());
    sections.ok_or_else(|| Error::file(folder)("not CCGbank: it has no section folders such as data/AUTO/02"))
}

fn read_all(paths: &[PathBuf]) -> Result<Vec<Example>, Error> {
    let mut examples = Vec::new();
    for path in paths {
        let mut files = Vec::new();
        if path.is_dir() {
            find_treebanks(path, &mut files)?;
            if files.is_empty() {
                return Err(Error::file(path)(format!("the folder holds no .{} file", EXTENSIONS.join(", ."))));
            }
            files.sort();
        } else {
            files.push(path.clone());
        }
        for file in files {
            examples.extend(corpora::read(&file)?);
        }
    }
    Ok(examples)
}

fn find_treebanks(folder: &Path, files: &mut Vec<PathBuf>) -> Result<(), Error> {
    for entry in folder.read_dir().map_err(Error::file(folder))? {
        let entry = entry.map_err(Error::file(folder))?;
        let path = entry.path();
        if entry.file_type().map_err(Error::file(&path))?.is_dir() {
            find_treebanks(&path, files)?;
        } else if path.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
        {
            files.push(path);
        }
    }
    Ok(())
}
