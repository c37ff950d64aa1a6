//! The sentences of a run, split into those to learn from and those to score.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use rustc_hash::FxHasher;
use starling_treebank::corpora::{self, Example, OpenData, Source};

use crate::Error;
use crate::job::Data;

/// CCGbank's standard training sections.
const CCGBANK_TRAINING: std::ops::RangeInclusive<u32> = 2..=21;
/// CCGbank's standard development section.
const CCGBANK_DEVELOPMENT: u32 = 0;
/// The cut-off that leaves CCGbank's standard 425 categories.
const CCGBANK_MIN_COUNT: usize = 10;
/// Without a dev set, a tenth of the sentences are held out, or about this many if that is fewer.
const HELD_OUT_SENTENCES: usize = 600;
/// What counts as a treebank inside a folder.
const EXTENSIONS: [&str; 4] = ["auto", "stagged", "conllu", "conll"];

pub struct Corpus {
    pub training: Vec<Example>,
    /// Decides which weights are kept, and when to stop.
    pub development: Vec<Example>,
    /// Scored at the end, by name. Nothing is chosen by them.
    pub tests: Vec<(String, Vec<Example>)>,
    /// The occurrences that earn a category its place in the model.
    pub min_count: usize,
}

impl Corpus {
    pub fn read(data: &Data, seed: u64) -> Result<Self, Error> {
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
            let open = OpenData::new(folder);
            training.extend(open.training(seed)?);
            tests.push(("EWT dev".into(), open.ewt_dev()?));
            tests.push(("GUM dev".into(), open.gum_dev()?));
            tests.push(("GMB 80-99".into(), open.gmb_held_out()?));
        }
        training.retain(|example| !example.words.is_empty());
        let labelled = categorised_words(&training);
        if labelled == 0 {
            return Err(Error::Setup("the training data has no word with a category".into()));
        }
        if development.is_empty() && data.dev.is_empty() {
            development = hold_out(&mut training);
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
        Ok(Self { training, development, tests, min_count: data.min_count.unwrap_or(by_size) })
    }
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

/// Moves some sentences out of `training`, and returns those that people labelled.
///
/// The choice goes by a sentence's letters and digits alone, so that its variants in case, punctuation and
/// tokenisation leave with it.
fn hold_out(training: &mut Vec<Example>) -> Vec<Example> {
    let is_natural = |example: &Example| !matches!(example.source, Source::Generated | Source::ModelLabelled);
    let key = |example: &Example| {
        let mut hasher = FxHasher::default();
        let letters = example.words.iter().flat_map(|word| word.text.chars()).filter(|c| c.is_alphanumeric());
        letters.flat_map(char::to_lowercase).for_each(|letter| letter.hash(&mut hasher));
        hasher.finish().wrapping_mul(0x9E37_79B9_7F4A_7C15)
    };
    let mut keys: Vec<u64> = training.iter().filter(|example| is_natural(example)).map(key).collect();
    keys.sort_unstable();
    keys.dedup();
    // The highest keys, since every sentence without a letter has key 0.
    let Some(&lowest) = keys.get(keys.len() - keys.len().div_ceil(10).min(HELD_OUT_SENTENCES)) else {
        return Vec::new();
    };
    training.extract_if(.., |example| key(example) >= lowest).filter(is_natural).collect()
}
