//! The open treebank: every corpus that may train a model that ships, in one convention.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};

use super::attested::Attested;
use super::generate::generate;
use super::{
    CorpusError, Example, HeldOut, files, gmb, read_conllu, read_gmb, read_pmb, split_development, variants,
    web_questions,
};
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
/// The evaluation sets that are held out even if nobody names them. A recipe names its own, so this list need not grow;
/// if it did, the checkpoints of earlier runs would no longer fit their data.
const USUAL_EVALUATION_SETS: [&str; 11] = [
    "ud/en_ewt-dev.conllu",
    "ud/en_gum-dev.conllu",
    "ccg/pmb-4.0.0/en/dev.conll",
    "ccg/checks/questions.stagged",
    "ccg/checks/genia.stagged",
    "ccg/checks/geometry.auto",
    "ccg/checks/dependencies.auto",
    "drs/pmb-2.2.0/dev.txt.raw",
    "inference/SICK_train.txt",
    "inference/SICK_trial.txt",
    "inference/fracas.xml",
];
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
    also_held_out: HeldOut,
}

impl OpenData {
    /// Names the folder. Nothing is read yet.
    pub fn new(folder: impl Into<PathBuf>) -> OpenData {
        OpenData { folder: folder.into(), also_held_out: HeldOut::default() }
    }

    /// Keeps these sentences out too, beside those of the [`evaluation_sets`](Self::evaluation_sets).
    pub fn holding_out(self, sentences: HeldOut) -> OpenData {
        OpenData { also_held_out: sentences, ..self }
    }

    /// The evaluation sets that are always kept out of training, of which the folder may lack some.
    pub fn evaluation_sets(&self) -> Vec<PathBuf> {
        USUAL_EVALUATION_SETS.iter().map(|name| self.folder.join(name)).collect()
    }

    /// The training treebank, less every sentence that an evaluation set in the folder holds.
    /// The seed decides the generated sentences and each sentence's style.
    pub fn training(&self, seed: u64) -> Result<Vec<Example>, CorpusError> {
        let mut rng = StdRng::seed_from_u64(seed);
        let mut held_out = self.held_out()?;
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

    /// The UD trees, in CoNLL-U, that [`split_development`] takes out of [`training`](Self::training).
    pub fn development_trees(&self, seed: u64) -> Result<String, CorpusError> {
        let mut development = HeldOut::default();
        split_development(&mut self.training(seed)?).iter().for_each(|example| development.add(example));
        let mut conllu = String::new();
        for name in UD_TRAINING {
            let path = self.folder.join(name);
            let text = starling_corpus::read_text(&path)?;
            let lines: Vec<&str> = text.lines().collect();
            for tree in files::trees(&path, &text)? {
                if development.holds_text(&tree.words.iter().map(|word| word.form.as_str()).collect::<String>()) {
                    let block = lines[tree.line - 1..].iter().take_while(|line| !line.trim().is_empty());
                    conllu.extend(block.chain([&""]).flat_map(|line| [line, "\n"]));
                }
            }
        }
        Ok(conllu)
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
        let held_out = self.held_out()?;
        let mut texts = Vec::new();
        for (name, tokenized) in TEXTS {
            let text = starling_corpus::read_text(&self.folder.join(name))?;
            let lines = text.lines().filter(|line| !line.trim().is_empty() && !held_out.holds_text(line));
            texts.extend(lines.map(|line| Unlabelled { text: line.to_owned(), tokenized }));
        }
        Ok(texts)
    }

    fn held_out(&self) -> Result<HeldOut, CorpusError> {
        let present: Vec<PathBuf> = self.evaluation_sets().into_iter().filter(|path| path.exists()).collect();
        let mut held_out = HeldOut::read(&present)?;
        held_out.extend(&self.also_held_out);
        Ok(held_out)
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
