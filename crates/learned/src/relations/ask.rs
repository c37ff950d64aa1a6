//! Answering questions from the corpus of a model, of one language or two.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use starling_formats::lenient_json::Exact;
use starling_pipeline::{Error, Options};
use starling_relations::alignment::{self, Bilingual};
use starling_relations::paths::Side;
use starling_relations::{Answer, Corpus, Model};

use super::reader::Reader;
use super::rounded;

/// How many parses of a question are tried for one that asks something.
const PARSES: usize = 5;

/// The settings of an [`Answerer`]. Start from the default and set fields.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct AnswerOptions {
    /// The code of the questions' language; by default, English.
    pub language: Option<String>,
    /// The language of the one corpus to answer from; by default, both are.
    pub from: Option<String>,
    /// The folder of another model of English, whose corpus is to answer.
    pub corpus: Option<PathBuf>,
    /// Less likely answers are left out; by default, [`Answerer::LEAST`] or [`Answerer::LEAST_ACROSS`].
    pub min_probability: Option<f32>,
    /// Whether only sentences with the question's own predicate answer it.
    pub literal: bool,
    /// How questions are parsed.
    pub parser: Options,
}

/// An answer, with the sentence that supports it best.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Reply<'a> {
    /// A phrase, or `yes`.
    pub answer: &'a str,
    /// To three places.
    pub probability: f64,
    /// How many sentences give it.
    pub support: usize,
    /// The predicate of the sentence.
    pub predicate: String,
    /// The sentence.
    pub sentence: &'a str,
    /// The id of its document; only from a model of English.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exactly")]
    pub document: Option<&'a serde_json::Value>,
    /// Only from a model of two languages.
    #[serde(flatten)]
    pub origin: Option<Origin<'a>>,
}

fn exactly<S: Serializer>(document: &Option<&serde_json::Value>, serializer: S) -> Result<S::Ok, S::Error> {
    document.map(Exact).serialize(serializer)
}

/// Which corpus a [`Reply`] is from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// The code of its language.
    pub language: &'a str,
    /// What the sentence calls the answer.
    pub mention: Option<&'a str>,
}

/// Answers questions. Threads may share one.
pub struct Answerer {
    knowledge: Knowledge,
    reader: Reader,
    least: Option<f32>,
}

enum Knowledge {
    English { clusters: Option<Box<Model>>, corpus: Corpus },
    Bilingual { model: Box<Bilingual>, asked_in: Side, searched: Vec<Side> },
}

impl Answerer {
    /// The default least probability of an answer.
    pub const LEAST: f32 = 0.15;
    /// The same for a model of two languages.
    pub const LEAST_ACROSS: f32 = 0.5;

    /// Opens a folder that [`CorpusFiles`](super::CorpusFiles) learned or aligned.
    pub fn open(path: impl AsRef<Path>, mut options: AnswerOptions) -> Result<Self, Error> {
        let (path, language) = (path.as_ref(), options.language.as_deref().unwrap_or("en"));
        let knowledge = if Bilingual::is_at(path) {
            ensure!(!options.literal, "--no-clusters needs a model that `relations learn` wrote");
            if options.corpus.is_some() {
                log::warn!("--corpus is ignored: a model of two languages answers from its own corpora");
            }
            let model = Box::new(Bilingual::open(path)?);
            let searched = match &options.from {
                Some(code) => vec![model.side(code)?],
                None => Side::BOTH.to_vec(),
            };
            Knowledge::Bilingual { asked_in: model.side(language)?, model, searched }
        } else {
            let (model, corpus) = (Model::open(path)?, Corpus::open(options.corpus.as_deref().unwrap_or(path))?);
            let is_english = language == "en" && options.from.as_ref().is_none_or(|code| code == "en");
            ensure!(is_english, "{} knows only English; `relations align` learns two languages", path.display());
            Knowledge::English { clusters: (!options.literal).then(|| Box::new(model)), corpus }
        };
        options.parser.nbest = Some(PARSES);
        Ok(Answerer { knowledge, reader: Reader::new(options.parser)?, least: options.min_probability })
    }

    /// The answers, the best first; `None` if no relation is found in the question.
    pub fn answers(&self, question: &str) -> Result<Option<Vec<Reply<'_>>>, Error> {
        match &self.knowledge {
            Knowledge::English { clusters, corpus } => {
                let Some(query) = self.reader.query(question)? else { return Ok(None) };
                let answers = corpus.answers(&query, clusters.as_deref(), self.least.unwrap_or(Self::LEAST));
                Ok(Some(answers.into_iter().map(english_reply).collect()))
            }
            Knowledge::Bilingual { model, asked_in, searched } => {
                let Some(query) = model.extractor().question(*asked_in, question, &self.reader)? else {
                    return Ok(None);
                };
                let mut answers = model.answers(&query, searched);
                answers.retain(|answer| answer.score >= self.least.unwrap_or(Self::LEAST_ACROSS));
                Ok(Some(answers.into_iter().map(|answer| bilingual_reply(answer, model)).collect()))
            }
        }
    }
}

fn english_reply(answer: Answer<'_>) -> Reply<'_> {
    Reply {
        answer: answer.mention.map_or("yes", |mention| &mention.text),
        probability: rounded(answer.probability),
        support: answer.support,
        predicate: answer.fact.predicate.to_string(),
        sentence: &answer.passage.text,
        document: Some(&answer.passage.document),
        origin: None,
    }
}

fn bilingual_reply<'a>(answer: alignment::Answer<'a>, model: &'a Bilingual) -> Reply<'a> {
    Reply {
        answer: answer.name,
        probability: rounded(answer.score),
        support: answer.support,
        predicate: answer.predicate.to_owned(),
        sentence: answer.sentence,
        document: None,
        origin: Some(Origin { language: model.extractor().language(answer.side), mention: answer.mention }),
    }
}
