//! The sentences of the evaluation sets, which training must not see.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::{CorpusError, Example, files};

/// How the sentences of a file are found.
enum Layout {
    /// Any field between tabs, on any line.
    Fields,
    /// The lines that start with this.
    Comments(&'static str),
    /// Any corpus that [`files::read`] takes.
    Corpus,
}

const EVALUATION_SETS: [(&str, Layout); 12] = [
    ("ud/en_ewt-dev.conllu", Layout::Comments("# text = ")),
    ("ud/en_gum-dev.conllu", Layout::Comments("# text = ")),
    ("ccg/pmb-4.0.0/en/dev.conll", Layout::Comments("# raw sent = ")),
    ("ccg/checks/questions.stagged", Layout::Corpus),
    ("ccg/checks/genia.stagged", Layout::Corpus),
    ("ccg/checks/geometry.auto", Layout::Corpus),
    ("ccg/checks/dependencies.auto", Layout::Corpus),
    ("drs/pmb-2.2.0/dev.txt.raw", Layout::Fields),
    ("inference/SICK_train.txt", Layout::Fields),
    ("inference/SICK_trial.txt", Layout::Fields),
    ("inference/fracas.xml", Layout::Fields),
    ("../cases/constructions.tsv", Layout::Fields),
];

/// Sentences reduced to their letters and digits, so that case, punctuation and tokenisation hide no match.
#[derive(Default)]
pub(super) struct HeldOut(FxHashSet<String>);

impl HeldOut {
    /// The sentences of the evaluation sets that the data folder has.
    pub fn read(folder: &Path) -> Result<HeldOut, CorpusError> {
        let mut held_out = HeldOut::default();
        for (name, layout) in EVALUATION_SETS {
            let path = folder.join(name);
            match layout {
                _ if !path.exists() => {}
                Layout::Fields => {
                    held_out.0.extend(starling_corpus::read_text(&path)?.split(['\t', '\n', '<', '>']).map(key))
                }
                Layout::Comments(prefix) => {
                    let text = starling_corpus::read_text(&path)?;
                    held_out.0.extend(text.lines().filter_map(|line| line.strip_prefix(prefix)).map(key));
                }
                Layout::Corpus => files::read(&path)?.iter().for_each(|example| held_out.add(example)),
            }
        }
        // A line of punctuation alone is no sentence of any set.
        held_out.0.remove("");
        Ok(held_out)
    }

    pub fn add(&mut self, example: &Example) {
        self.0.insert(key_of(example));
    }

    pub fn holds(&self, example: &Example) -> bool {
        self.0.contains(&key_of(example))
    }

    pub fn holds_text(&self, text: &str) -> bool {
        self.0.contains(&key(text))
    }
}

fn key(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn key_of(example: &Example) -> String {
    example.words.iter().map(|word| key(&word.text)).collect()
}
