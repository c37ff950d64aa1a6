//! From texts to a verdict.

use std::time::{Duration, Instant};

use starling_pipeline::stream::{Intake, Plan};
use starling_pipeline::{Error, Options, Pipeline, thread_count};
use starling_semantics::inference::{Answer, Question, Reason, Reasoner, Statement, Verdict};

use crate::names::Names;
use crate::parser::Parser;
use crate::{EntailerOptions, Entry, selection};

/// More provers at once than this would only use up memory.
const MAX_PROVERS: usize = 256;
/// With more sentences than this, it takes too long to parse each again in the light of the others.
const MAX_ALIKE: usize = 64;

/// A parser and a theorem prover, which together say whether a hypothesis follows. Threads may share one.
pub struct Entailer {
    parser: Parser,
    reasoner: Reasoner,
    threads: usize,
    #[cfg(feature = "learned")]
    learned: crate::learned::Learned,
}

impl Entailer {
    /// Finds the prover and loads the model and the knowledge. The lexicon and the relation clusters are
    /// those of [`Options::annotator`].
    pub fn new(options: Options, settings: EntailerOptions) -> Result<Self, Error> {
        Self::build(options, settings, Pipeline::with_options)
    }

    /// Like [`new`](Self::new), with the options and the loaded model of `pipeline`.
    pub fn sharing(pipeline: &Pipeline, settings: EntailerOptions) -> Result<Self, Error> {
        Self::build(pipeline.options().clone(), settings, |options| pipeline.reconfigured(options))
    }

    fn build(
        mut options: Options,
        settings: EntailerOptions,
        load: impl FnOnce(Options) -> Result<Pipeline, Error>,
    ) -> Result<Self, Error> {
        let mut reasoner = settings.reasoner()?;
        let has_own_lexicon = options.annotator.lexicon.is_some();
        let load = |options| {
            let pipeline = load(options)?;
            if !has_own_lexicon {
                pipeline.require_english("entailment with the built-in lexicon")?;
            }
            Ok::<_, Error>(pipeline)
        };
        reasoner.lexicon = options.annotator.lexicon.take().unwrap_or_default();
        Ok(Entailer {
            #[cfg(feature = "learned")]
            learned: crate::learned::Learned::new(&mut options, &settings)?,
            threads: thread_count(options.threads).min(MAX_PROVERS),
            parser: Parser::new(options, settings.assumptions, load)?,
            reasoner,
        })
    }

    /// Whether `hypothesis` follows from `premises`. Each text may hold several sentences.
    ///
    /// Of a long document, only the sentences that bear most on the hypothesis are read.
    pub fn entail(&self, premises: &[impl AsRef<str>], hypothesis: &str) -> Result<Verdict, Error> {
        let deadline = self.reasoner.deadline();
        let numbered = premises.iter().enumerate();
        let (sources, texts): (Vec<usize>, Vec<String>) =
            numbered.flat_map(|(source, text)| sentences(text.as_ref()).map(move |text| (source, text))).unzip();
        let mut names = Names::new(texts.iter().map(String::as_str).chain([hypothesis]));
        let mut parsed: Vec<Option<Vec<Statement>>> = vec![None; texts.len()];
        let mut verdict = Verdict::unknown(Reason::TimedOut);
        for chosen in selection::rounds(&texts, hypothesis, self.reasoner.wordnet.as_ref(), deadline) {
            let mut read: Vec<Statement> = Vec::new();
            let mut next = 0;
            for &place in &chosen {
                if Instant::now() >= deadline {
                    return Ok(timed_out(verdict));
                }
                let previous = read.last().filter(|_| place == next);
                let statements = match &mut parsed[place] {
                    Some(statements) => statements,
                    unread => unread.insert(self.parser.read(sources[place], &texts[place], previous, &mut names)?),
                };
                statements[0].gap = place - next;
                read.extend(statements.iter().cloned());
                next = place + 1;
            }
            let count = read.len();
            for text in sentences(hypothesis) {
                if Instant::now() >= deadline {
                    return Ok(timed_out(verdict));
                }
                let previous = read.last().filter(|_| next == texts.len());
                let mut statements = self.parser.read(0, &text, previous, &mut names)?;
                statements[0].gap = texts.len() - std::mem::replace(&mut next, texts.len());
                read.extend(statements);
            }
            if read.len() <= MAX_ALIKE {
                self.parser.add_alike_parses(&mut read, deadline)?;
            }
            let asked = read.split_off(count);
            let mut question = Question::new(read, asked);
            question.deadline = Some(deadline);
            verdict = self.answer(question)?;
            if verdict.answer != Answer::Unknown || verdict.contradictory || verdict.timed_out {
                break;
            }
            if chosen.len() < texts.len() && matches!(verdict.reason, Some(Reason::Independent | Reason::Unparsed)) {
                (verdict.reason, verdict.countermodel) = (Some(Reason::PartlyRead), None);
            }
        }
        Ok(verdict)
    }

    /// Answers any number of problems on all the worker threads, in bounded memory.
    ///
    /// `sink` is given each entry in order, with its verdict if it could be read. The first error ends the run.
    pub fn entail_stream<E: From<Error> + Send + 'static>(
        &self,
        entries: impl Iterator<Item = Result<Entry, E>> + Send + 'static,
        mut sink: impl FnMut(Entry, Option<Verdict>) -> Result<(), E>,
    ) -> Result<(), E> {
        let answer = |entry: Entry| {
            let problem = entry.problem.as_ref().ok();
            let verdict = problem.map(|problem| self.entail(&problem.premises, &problem.hypothesis)).transpose()?;
            Ok((entry, verdict))
        };
        let work = |entries: Vec<Entry>| entries.into_iter().map(answer).collect::<Result<Vec<_>, Error>>();
        let plan = Plan { threads: self.threads, chunk_words: 1, patience: Duration::ZERO };
        let deliver = |answers: Vec<_>| answers.into_iter().try_for_each(|(entry, verdict)| sink(entry, verdict));
        Intake::start(entries)?.run(plan, work, deliver)
    }

    fn answer(&self, question: Question) -> Result<Verdict, Error> {
        #[cfg(feature = "learned")]
        return self.learned.answer(&self.reasoner, question);
        #[cfg(not(feature = "learned"))]
        Ok(self.reasoner.answer(question)?)
    }
}

fn sentences(text: &str) -> impl Iterator<Item = String> {
    starling_text::sentences(text).into_iter().map(|sentence| sentence.text)
}

fn timed_out(mut verdict: Verdict) -> Verdict {
    (verdict.timed_out, verdict.reason, verdict.countermodel) = (true, Some(Reason::TimedOut), None);
    verdict
}
