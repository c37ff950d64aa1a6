//! Trying the readings of a question in turn.

use starling_grammar::{Analysis, Parse};
use starling_logic::Formula;

use super::case::Case;
use super::readings::{self, Reader, Reading, Sentence};
use super::trial::{self, Budget};
use super::{Answer, Assumption, InferenceError, Question, Reason, Reasoner, Statement, Verdict};
use super::{explanation, repair, theory, words};
use crate::Meaning;

/// More sentences than this are read in only one way.
const MAX_REREAD: usize = 40;

impl Reasoner {
    /// Whether the sentences of `hypothesis` follow from those of `premises`.
    ///
    /// Each sentence is given as its parses, best first. Another is used only if it is nearly as likely, or makes the
    /// same words parse alike across the problem.
    pub fn decide(&self, premises: &[Vec<Parse>], hypothesis: &[Vec<Parse>]) -> Result<Verdict, InferenceError> {
        self.decide_with(premises, hypothesis, |_| Vec::new())
    }

    /// The same as [`decide`](Self::decide), with more to try where that proves nothing: `others` gives the best parse
    /// of each sentence other meanings, likeliest first, with their probabilities.
    pub fn decide_with(
        &self,
        premises: &[Vec<Parse>],
        hypothesis: &[Vec<Parse>],
        others: impl Fn(&Parse) -> Vec<(Meaning, f32)>,
    ) -> Result<Verdict, InferenceError> {
        let statement = |(source, parses): (usize, &Vec<Parse>)| Statement::new(source, parses.clone());
        let [premises, hypothesis] = [premises, hypothesis].map(|all| all.iter().enumerate().map(statement).collect());
        self.answer(Question { clusters: Some(&others), ..Question::new(premises, hypothesis) })
    }

    /// Like [`decide`](Self::decide), with a closed logical form given for each sentence, as a learned parser may
    /// make it. The parse beside it only tells its words, for agreement and for WordNet.
    pub fn decide_forms(
        &self,
        premises: &[(&Parse, Formula)],
        hypothesis: &[(&Parse, Formula)],
    ) -> Result<Verdict, InferenceError> {
        let statement = |(source, (parse, form)): (usize, &(&Parse, Formula))| Statement {
            form: Some(form.clone()),
            ..Statement::new(source, vec![(*parse).clone()])
        };
        let [premises, hypothesis] = [premises, hypothesis].map(|all| all.iter().enumerate().map(statement).collect());
        self.answer(Question::new(premises, hypothesis))
    }

    /// The answer to `question`, with its grounds.
    pub fn answer(&self, question: Question) -> Result<Verdict, InferenceError> {
        let deadline = question.deadline.unwrap_or_else(|| self.deadline());
        let budget = Budget { effort: self.effort(), deadline };
        let mut statements = question.premises;
        statements.retain(|statement| !statement.parses.is_empty());
        let premises = statements.len();
        statements.extend(question.hypothesis.into_iter().filter(|statement| !statement.parses.is_empty()));
        words::mend(&mut statements, self.wordnet.as_ref());

        let reader = Reader::new(self, &statements, premises);
        let first = reader.first();
        let mut verdict = self.try_reading(&first, budget)?;
        if verdict.assumptions.contains(&Assumption::Generic)
            && let Some(particular) = reader.particular(&first)
        {
            // A rule that the premises contradict is given up, and one that the proof does not need is not named.
            let weaker = self.try_reading(&particular, budget)?;
            let assumes_less = weaker.answer == verdict.answer && weaker.assumptions.len() < verdict.assumptions.len();
            return Ok(if verdict.contradictory || assumes_less { weaker } else { verdict });
        }
        if !is_open(&verdict) || statements.len() > MAX_REREAD {
            return Ok(verdict);
        }
        if let Some(timeless) = reader.timeless(&first) {
            let other = self.try_reading(&timeless, budget)?;
            if other.answer != Answer::Unknown && other.assumptions.contains(&Assumption::TimelessRule) {
                return Ok(other);
            }
        }
        let mut others = reader.stronger(&first);
        others.extend(reader.close_to(&first));
        if let Some(clusters) = question.clusters.filter(|_| self.allows(Assumption::RelationClusters)) {
            others.extend(readings::with_clusters(&first, clusters));
        }
        for reading in &others {
            // A contradiction in an unlikely reading shows only that it is the wrong one.
            let other = self.try_reading(reading, budget)?;
            if other.answer != Answer::Unknown {
                return Ok(other);
            }
            if other.timed_out {
                (verdict.timed_out, verdict.reason) = (true, other.reason);
                break;
            }
        }
        Ok(verdict)
    }

    fn try_reading(&self, reading: &Reading, budget: Budget) -> Result<Verdict, InferenceError> {
        let (premises, hypothesis) = reading.sentences.split_at(reading.premises);
        // A bag of words proves nothing, and a hypothesis that was given no meaning would follow from anything.
        // A word whose logic was lost does no harm only if both sides lost it.
        let misread = |sentence: &Sentence| repair::misread_words(sentence.parse, &sentence.meaning);
        let [in_premises, in_hypothesis] =
            [premises, hypothesis].map(|side| side.iter().flat_map(misread).collect::<Vec<_>>());
        let is_unparsed = |sentence: &Sentence| {
            let is_shared =
                |word: &&str| premises.len() == 1 && in_premises.contains(word) && in_hypothesis.contains(word);
            matches!(sentence.parse.analysis, Analysis::Skipped(_))
                || *sentence.meaning.form() == Formula::TRUE
                || sentence.statement.form.is_none() && !misread(sentence).iter().all(is_shared)
        };
        let mut verdict = if hypothesis.is_empty() {
            Verdict::unknown(Reason::NoHypothesis)
        } else if hypothesis.iter().any(is_unparsed) {
            Verdict::unknown(Reason::Unparsed)
        } else {
            let mut case = Case::new(reading);
            let unparsed: Vec<usize> = (0..premises.len()).filter(|place| is_unparsed(&premises[*place])).collect();
            unparsed.iter().for_each(|place| case.premises[*place] = Formula::TRUE);
            case.axioms.retain(|axiom| axiom.premise.is_none_or(|premise| !unparsed.contains(&premise)));
            let lacks_arithmetic = theory::complete(&mut case, reading, self);
            let mut verdict = explanation::verdict(trial::judge(&self.prover, &case, budget)?, &case, reading);
            if is_open(&verdict) && (lacks_arithmetic || !unparsed.is_empty()) {
                verdict.reason = Some(if lacks_arithmetic { Reason::NeedsArithmetic } else { Reason::Unparsed });
                verdict.countermodel = None;
            }
            verdict
        };
        [verdict.premises, verdict.hypothesis] =
            [premises, hypothesis].map(|sentences| sentences.iter().map(|one| one.meaning.formula()).collect());
        Ok(verdict)
    }
}

/// Whether more could be tried.
fn is_open(verdict: &Verdict) -> bool {
    verdict.answer == Answer::Unknown && !verdict.contradictory && !verdict.timed_out
}
