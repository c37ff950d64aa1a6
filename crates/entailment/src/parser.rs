//! From the text of a sentence to the statements that the reasoner is given.

use std::time::Instant;

use starling_formats::Needs;
use starling_grammar::{Analysis, Category, Parse, Token};
use starling_input::Sentence;
use starling_pipeline::{Error, Options, Pipeline};
use starling_semantics::inference::{Assumption, Statement, fill_ellipsis, fill_plural_pronoun};

use crate::clauses::independent_clauses;
use crate::correlatives::spelled_out;
use crate::names::Names;
use crate::shared::Pattern;

/// How many parses of each sentence are considered, unless [`Options::nbest`] says otherwise.
const PARSES: usize = 5;
/// The probability of a category that the tagger did not list.
const UNLISTED: f32 = 1e-4;

pub(crate) struct Parser {
    pipeline: Pipeline,
    /// Finds only parses that are statements. There is none if only the best parse may be used.
    declarative: Option<Pipeline>,
    /// Finds one parse, and gives the probabilities of the categories. Likewise.
    single: Option<Pipeline>,
    fills_ellipsis: bool,
}

impl Parser {
    pub fn new(
        mut options: Options,
        may_assume: bool,
        load: impl FnOnce(Options) -> Result<Pipeline, Error>,
    ) -> Result<Self, Error> {
        let parses = if may_assume { options.nbest.unwrap_or(PARSES) } else { 1 };
        // Other categories can give another formula, and no premise may be left out.
        (options.nbest, options.nbest_by_categories, options.min_confidence) = (Some(parses), true, 0.0);
        (options.annotator.needs, options.embeddings) = (Needs::default(), false);
        let pipeline = load(options.clone())?;
        let mut single = options.clone();
        (single.nbest, single.annotator.needs.tags) = (None, true);
        let single = (parses > 1).then(|| pipeline.reconfigured(single)).transpose()?;
        let has_choice = parses > 1 && options.roots.replace(vec![statement()]).is_none();
        let declarative = has_choice.then(|| pipeline.reconfigured(options)).transpose()?;
        Ok(Parser { pipeline, declarative, single, fills_ellipsis: may_assume })
    }

    /// A statement for each independent clause of a sentence; there is at least one. The `previous` supplies what it
    /// leaves unsaid.
    pub fn read(
        &self,
        source: usize,
        text: &str,
        previous: Option<&Statement>,
        names: &mut Names,
    ) -> Result<Vec<Statement>, Error> {
        let whole = best_parses(&self.pipeline, Sentence::raw(1, text))?;
        let clauses = independent_clauses(&whole[0].tokens);
        if clauses.is_empty() {
            return Ok(vec![self.statement(source, text.to_owned(), whole, previous, names)?]);
        }
        let mut statements: Vec<Statement> = Vec::new();
        for words in clauses {
            let text = words.join(" ");
            let parses = best_parses(&self.pipeline, Sentence::from_words(1, words, None))?;
            statements.push(self.statement(source, text, parses, statements.last().or(previous), names)?);
        }
        Ok(statements)
    }

    fn statement(
        &self,
        source: usize,
        mut text: String,
        mut parses: Vec<Parse>,
        previous: Option<&Statement>,
        names: &mut Names,
    ) -> Result<Statement, Error> {
        let earlier = previous.map_or(&[][..], |previous| &previous.parses[0].tokens);
        let mut assumptions = Vec::new();
        let fillers: [(Filler, _); 2] =
            [(fill_ellipsis, Assumption::Ellipsis), (fill_plural_pronoun, Assumption::Pronoun)];
        for (fill, assumption) in fillers.into_iter().filter(|_| self.fills_ellipsis) {
            if let Some(words) = fill(earlier, &parses[0].tokens) {
                text = words.join(" ");
                parses = best_parses(&self.pipeline, Sentence::from_words(1, words, None))?;
                assumptions.push(assumption);
            }
        }
        if let Some(bracketed) = spelled_out(&parses[0].tokens) {
            let again = best_parses(&self.pipeline, bracketed)?;
            if again.iter().any(is_statement) {
                parses = again;
            }
        }
        let mut sentence = sentence_of(&parses[0]);
        let found = names.find(&parses[0].tokens);
        if let Some(constraints) = found.constraints() {
            let constrained = sentence.clone().with_constraints(constraints);
            let again = best_parses(&self.pipeline, constrained.clone())?;
            if matches!(again[0].analysis, Analysis::Complete(_)) {
                (sentence, parses) = (constrained, again);
            }
        }
        if let Some(declarative) = self.declarative.as_ref().filter(|_| !parses.iter().any(is_statement)) {
            parses.extend(best_parses(declarative, sentence)?.into_iter().filter(is_statement));
        }
        parses.iter_mut().for_each(|parse| found.label(&mut parse.tokens));
        let mut statement = Statement::new(source, parses);
        (statement.text, statement.assumptions) = (text, assumptions);
        Ok(statement)
    }

    /// Offers each statement the parse that is most like the others', unless it has it already. The reasoner chooses.
    pub fn add_alike_parses(&self, statements: &mut [Statement], deadline: Instant) -> Result<(), Error> {
        let Some(single) = &self.single else { return Ok(()) };
        for place in (0..statements.len()).take_while(|_| Instant::now() < deadline) {
            let own = &statements[place].parses;
            let others = statements.iter().enumerate().filter(|(other, _)| *other != place);
            let others = others
                .map(|(_, other)| other.parses.iter().find(|parse| is_statement(parse)).unwrap_or(&other.parses[0]));
            let pattern = Pattern::new(&own[0].tokens, others);
            if own.iter().any(|parse| pattern.fits(parse)) {
                continue;
            }
            let mut alike =
                best_parses(single, sentence_of(&own[0]).with_constraints(pattern.constraints()))?.remove(0);
            if matches!(alike.analysis, Analysis::Complete(_)) {
                // The search took the categories that it was given to be certain.
                let tags = single.parse_sentence(sentence_of(&own[0]))?.remove(0).tags;
                for (at, category) in &pattern.categories {
                    let listed = tags.get(*at).and_then(|tags| tags.iter().find(|tag| tag.category == *category));
                    alike.score += listed.map_or(UNLISTED, |tag| tag.probability.max(UNLISTED)).ln();
                }
                for (new, old) in alike.tokens.iter_mut().zip(&own[0].tokens) {
                    *new = Token { category: new.category.take(), ..old.clone() };
                }
                statements[place].parses.push(alike);
            }
        }
        Ok(())
    }
}

/// Gives the words of a sentence with something filled in from the one before, if anything is missing.
type Filler = fn(&[Token], &[Token]) -> Option<Vec<String>>;

fn sentence_of(parse: &Parse) -> Sentence {
    Sentence::from_words(1, parse.tokens.iter().map(|token| token.word.clone()).collect(), None)
}

fn statement() -> Category {
    Category::atom("S", Some("dcl"))
}

fn is_statement(parse: &Parse) -> bool {
    matches!(&parse.analysis, Analysis::Complete(tree) if *tree.category() == statement())
}

fn best_parses(pipeline: &Pipeline, sentence: Sentence) -> Result<Vec<Parse>, Error> {
    Ok(pipeline.parse_sentence(sentence)?.into_iter().map(|record| record.parse).collect())
}
