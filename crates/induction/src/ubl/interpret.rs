//! Parses new sentences, in two passes.

use std::fmt::Write;

use starling_logic::Symbol;

use super::entry::VACUOUS;
use super::features::{Sentence, Status, lexemes, stand_in, templates};
use super::grammar::{Choice, Choices, Item, Parser, Step, Workspace};
use super::meaning::MeaningScorer;
use super::model::Model;
use super::words::{MAX_WORDS, segmented};
use crate::chart::{Tree, log_add};

/// With the factored lexicon, a first pass whose best reading is less likely than this is followed by the second.
const CONVINCING: f32 = 0.9;
/// How many times wider the beam is than in training.
const WIDER: usize = 3;

/// What to ask of [`Model::interpret`]. Start from the default and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The most readings.
    pub nbest: usize,
    /// Whether a sentence with no likely parse gets a second pass, which may skip any word or guess at a new one.
    pub skip_words: bool,
    /// A sentence whose best reading is less likely than this gets none; by default, the model's own limit.
    pub min_probability: Option<f32>,
}

impl Default for Request {
    fn default() -> Self {
        Self { nbest: 1, skip_words: true, min_probability: None }
    }
}

/// One meaning of a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScoredTerm {
    /// The meaning, in the notation of the examples.
    pub meaning: String,
    /// The probability of all its parses. What the readings leave over goes to the outcome that none is right.
    pub probability: f32,
    /// Its best parse, with a line for each node.
    pub derivation: String,
    /// The words that the second pass left out.
    pub skipped: Vec<String>,
}

impl Model {
    /// The meanings of a raw sentence, the likeliest first.
    pub fn interpret(&self, text: &str, request: Request) -> Vec<ScoredTerm> {
        let is_word =
            |piece: &str| self.vocabulary.contains(piece) || !self.lexicon.lexemes_for(&[piece.into()]).is_empty();
        let written = segmented((self.tokenizer)(text), is_word);
        if written.len() > MAX_WORDS {
            return Vec::new();
        }
        let pass = |second| {
            let extended = self.with_spelled_names(&written, second && self.settings.guess_names);
            extended.as_ref().unwrap_or(self).readings(&written, second, request.nbest)
        };
        let best = |readings: &[ScoredTerm]| readings.first().map_or(-1.0, |best| best.probability);
        let mut readings = pass(false);
        if request.skip_words && best(&readings) < if self.is_factored() { CONVINCING } else { 0.0 } {
            readings = pass(true);
        }
        if best(&readings) < request.min_probability.unwrap_or(self.settings.min_probability) {
            readings.clear();
        }
        readings
    }

    fn readings(&self, written: &[Symbol], second_pass: bool, count: usize) -> Vec<ScoredTerm> {
        let (sentence, mut workspace) = (self.sentence(written), Workspace::new(&self.settings.roots));
        let (choices, mut beam) = (self.choices(&sentence, second_pass), self.beam());
        (beam.width, beam.tries) = (beam.width.saturating_mul(WIDER), beam.tries.saturating_mul(WIDER));
        beam.margin += 3.0;
        let (semantics, scorer) =
            (&self.semantics, Some(MeaningScorer { model: self, sentence: &sentence, prior: None }));
        let chart = Parser { choices: &choices, semantics, scorer, goal: None, workspace: &mut workspace }.parse(beam);
        let parses = chart.log_sum(chart.roots());
        let covered = (parses - log_add(parses, self.no_parse(&sentence))).exp();
        let readings = chart.readings(|item| item.meaning.clone()).into_iter().take(count).map(|reading| {
            let (tree, mut derivation) = (chart.tree(reading.root.node), String::new());
            let mut skipped: Vec<_> = sentence.words.iter().map(|word| !self.is_vacuous(word)).collect();
            tree.leaves().for_each(|leaf| skipped[leaf.span.start..leaf.span.end].fill(false));
            draw(&tree, written, &workspace, 0, &mut derivation);
            ScoredTerm {
                meaning: self.settings.notation.write(&reading.key),
                probability: covered * reading.probability,
                derivation,
                skipped: written.iter().zip(skipped).filter(|it| it.1).map(|(word, _)| word.to_string()).collect(),
            }
        });
        readings.collect()
    }

    fn is_vacuous(&self, word: &Symbol) -> bool {
        let lexemes = self.lexicon.lexemes_for(std::slice::from_ref(word));
        lexemes.iter().any(|&id| self.lexicon.lexeme(id).sort().as_str() == VACUOUS)
    }

    /// For each word, whether an example has it or a lexeme covers it here.
    pub(super) fn known(&self, written: &[Symbol]) -> Vec<bool> {
        let mut known: Vec<_> = written.iter().map(|word| self.vocabulary.contains(word)).collect();
        lexemes(&self.lexicon, written).for_each(|(span, _)| known[span.start..span.end].fill(true));
        known
    }

    fn sentence(&self, written: &[Symbol]) -> Sentence {
        let word = |(word, known): (&Symbol, bool)| match known {
            true => (word.clone(), Status::Known),
            false if self.is_factored() => stand_in(word, self.vocabulary.iter()),
            false => (word.clone(), Status::Unknown),
        };
        Sentence::new(written.iter().zip(self.known(written)).map(word).collect(), &self.lexicon, self.is_factored())
    }

    fn choices(&self, sentence: &Sentence, second_pass: bool) -> Choices<'_> {
        let mut choices = Choices::default();
        let lexemes = lexemes(&self.lexicon, &sentence.words);
        for (span, lexeme) in
            lexemes.filter(|(span, _)| second_pass || sentence.statuses[span.start] != Status::Unknown)
        {
            let mut base = 0.0;
            sentence.lexeme_features(&self.semantics, span, lexeme, self.sum_into(&mut base));
            for template in templates(&self.lexicon, lexeme) {
                let mut score = base;
                sentence.template_features(&self.semantics, span, (lexeme, template), self.sum_into(&mut score));
                choices.entries.push(Choice { span, lexeme, template, score });
            }
        }
        for (place, word) in sentence.words.iter().enumerate() {
            let (familiar, mut score) = (self.is_vacuous(word), 0.0);
            sentence.skip_features(place, familiar, self.sum_into(&mut score));
            choices.skips.push((familiar || second_pass).then_some(score));
        }
        choices
    }
}

/// Writes a line for each node, above its children: the rule or the words, the category and the meaning.
fn draw(tree: &Tree<Item, Step>, words: &[Symbol], workspace: &Workspace, depth: usize, out: &mut String) {
    let source = match tree.step {
        Step::Rule(rule) => format!("[{}]", rule.name()),
        Step::Entry(_) => format!("{} :-", words[tree.span.start..tree.span.end].join(" ")),
    };
    let category = workspace.combinators.category(tree.item.category);
    let _ = writeln!(out, "{:indent$}{source} {category} : {}", "", tree.item.meaning, indent = 2 * depth);
    tree.children.iter().for_each(|child| draw(child, words, workspace, depth + 1, out));
}
