//! The open treebank: every corpus that may train a model that ships, in one convention.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};

use super::attested::Attested;
use super::generate::generate;
use super::held_out::HeldOut;
use super::{CorpusError, Example, files, gmb, read_conllu, read_gmb, read_pmb, variants, web_questions};
use crate::ud;

const UD_TRAINING: [&str; 2] = ["ud/en_ewt-train.conllu", "ud/en_gum-train.conllu"];
const PMB_TRAINING: &str = "ccg/pmb-4.0.0/en/train.conll";
const GMB_ARCHIVE: &str = "ccg/gmb-1.0.0.tar.xz";
const GMB_FOLDER: &str = "ccg/gmb-1.0.0";
const GMB_HELD_OUT: RangeInclusive<u32> = 80..=99;
const QUESTIONS: &str = "text/questions.txt.gz";
const WIKIPEDIA: &str = "text/wikipedia-tokenized.txt.gz";
/// Each file of unlabelled text, and whether it is tokenised.
const TEXTS: [(&str, bool); 4] =
    [("text/news.txt.gz", false), (QUESTIONS, false), ("text/tatoeba.txt.gz", false), (WIKIPEDIA, true)];
/// UD splits words at hyphens and Starling's tokeniser does not, so a model must know both.
const WHOLE_HYPHENATED: f64 = 0.55;

/// A paragraph or sentence without labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unlabelled {
    /// The text.
    pub text: String,
    /// Whether it is one sentence with spaces between its tokens.
    pub tokenized: bool,
}

/// A data folder, laid out as the manual's page on corpora describes.
#[derive(Clone, Debug)]
pub struct OpenData {
    folder: PathBuf,
}

impl OpenData {
    /// Names the folder. Nothing is read yet.
    pub fn new(folder: impl Into<PathBuf>) -> OpenData {
        OpenData { folder: folder.into() }
    }

    /// The training treebank, less every sentence that an evaluation set in the folder holds.
    /// The seed decides the generated sentences and each sentence's style.
    pub fn training(&self, seed: u64) -> Result<Vec<Example>, CorpusError> {
        let mut rng = StdRng::seed_from_u64(seed);
        let mut held_out = HeldOut::read(&self.folder)?;
        // Unpacking GMB takes as long as all the rest.
        let (news, converted) = std::thread::scope(|scope| {
            let news = scope.spawn(|| gmb::read_parts(&self.gmb(), 0..=99));
            let converted = self.converted(&mut rng);
            (news.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), converted)
        });
        let mut examples = converted?;
        let mut banks = read_pmb(self.folder.join(PMB_TRAINING))?;
        for (part, example) in news? {
            if GMB_HELD_OUT.contains(&part) { held_out.add(&example) } else { banks.push(example) }
        }
        examples.retain(|example| !held_out.holds(example));

        let mut generated = generate(&examples, &mut rng);
        let mut attested = Attested::default();
        attested.add(&examples);
        attested.add(&generated);
        banks.iter_mut().for_each(|example| attested.vet(example));
        attested.add(&banks);
        let text = |name| starling_corpus::read_text(&self.folder.join(name));
        let mut questions = web_questions::label(&text(QUESTIONS)?, &text(WIKIPEDIA)?, &attested);
        for more in [&mut banks, &mut generated, &mut questions] {
            examples.append(more);
        }

        examples.retain(|example| example.has_labels() && !held_out.holds(example));
        examples.iter_mut().for_each(|example| variants::restyle(example, &mut rng));
        Ok(examples)
    }

    /// The development set of the English Web Treebank, converted.
    pub fn ewt_dev(&self) -> Result<Vec<Example>, CorpusError> {
        read_conllu(self.folder.join("ud/en_ewt-dev.conllu"))
    }

    /// The development set of GUM, converted.
    pub fn gum_dev(&self) -> Result<Vec<Example>, CorpusError> {
        read_conllu(self.folder.join("ud/en_gum-dev.conllu"))
    }

    /// Parts 80 to 99 of GMB, on which entities are scored.
    pub fn gmb_held_out(&self) -> Result<Vec<Example>, CorpusError> {
        read_gmb(self.gmb(), GMB_HELD_OUT)
    }

    /// The text for distillation, less the lines that an evaluation set holds.
    pub fn unlabelled(&self) -> Result<Vec<Unlabelled>, CorpusError> {
        let held_out = HeldOut::read(&self.folder)?;
        let mut texts = Vec::new();
        for (name, tokenized) in TEXTS {
            let text = starling_corpus::read_text(&self.folder.join(name))?;
            let lines = text.lines().filter(|line| !line.trim().is_empty() && !held_out.holds_text(line));
            texts.extend(lines.map(|line| Unlabelled { text: line.to_owned(), tokenized }));
        }
        Ok(texts)
    }

    fn gmb(&self) -> PathBuf {
        let unpacked = self.folder.join(GMB_FOLDER);
        if unpacked.is_dir() { unpacked } else { self.folder.join(GMB_ARCHIVE) }
    }

    fn converted(&self, rng: &mut StdRng) -> Result<Vec<Example>, CorpusError> {
        let converter = ud::Converter::new();
        let mut examples = Vec::new();
        for name in UD_TRAINING {
            let path = self.folder.join(name);
            for tree in files::trees(&path, &starling_corpus::read_text(&path)?)? {
                let merged = rng.random_bool(WHOLE_HYPHENATED).then(|| tree.merge_hyphens()).flatten();
                examples.push(files::convert(&converter, merged.as_ref().unwrap_or(&tree)));
            }
        }
        Ok(examples)
    }
}
