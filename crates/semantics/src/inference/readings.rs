//! The order in which the readings of a problem are tried.

use starling_grammar::{Analysis, Parse, Token};
use starling_logic::{Argument, Formula};

use super::{Reasoner, scene};
use crate::{Meaning, Options};

/// The most combinations of parses that are tried.
const MAX_READINGS: usize = 12;
/// How far, in log-probability, a combination may fall short of the best. Less likely ones prove falsehoods.
const MAX_LOSS: f32 = 7.0;

/// A parse and its meaning, for each sentence.
pub(super) type Reading<'a> = Vec<(&'a Parse, Meaning)>;

/// The readings of `sentences`, of which the first `premises` are premises, likeliest first. There is at least one.
pub(super) fn readings<'a>(reasoner: &Reasoner, sentences: &'a [Vec<Parse>], premises: usize) -> Vec<Reading<'a>> {
    let options = Options::default().with_tense(reasoner.events.is_temporal || tenses_differ(reasoner, sentences));
    let options = options.with_particular(reasoner.strict);
    let interpret = |parses: &'a Vec<Parse>, options| {
        let mut distinct: Vec<(&Parse, Meaning)> = Vec::new();
        for parse in parses {
            let meaning = reasoner.lexicon.interpret(parse, options);
            let is_complete = matches!(parse.analysis, Analysis::Complete(_));
            if distinct.is_empty() || is_complete && distinct.iter().all(|(_, known)| known.form != meaning.form) {
                distinct.push((parse, meaning));
            }
        }
        distinct
    };
    let scored = |(parse, meaning): (&'a Parse, Meaning)| (parse, meaning, parse.score);
    let mut readings =
        likeliest(sentences.iter().map(|parses| interpret(parses, options).into_iter().map(scored).collect()));

    // Alone, "dogs bark" is too weak to state a rule, but "the dogs bark" is still about all of them.
    let is_definite = |parses: &Vec<Parse>| has_definite_plural_subject(&parses[0].tokens);
    let is_scene = scene::is_scene(&sentences.iter().map(|parses| &parses[0]).collect::<Vec<_>>());
    if !reasoner.strict && !is_scene && (premises > 1 || sentences[..premises].iter().any(is_definite)) {
        let mut generic = readings[0].clone();
        for (parse, meaning) in &mut generic[..premises] {
            *meaning = reasoner.lexicon.interpret(parse, options.with_generic(true));
        }
        if generic != readings[0] {
            readings.insert(1, generic);
        }
    }
    readings
}

/// The readings that `meanings` gives the best parses of `sentences`, likeliest first.
pub(super) fn others<'a>(
    sentences: &'a [Vec<Parse>],
    meanings: impl Fn(&Parse) -> Vec<(Meaning, f32)>,
) -> Vec<Reading<'a>> {
    let choices = |parse: &'a Parse| {
        meanings(parse).into_iter().map(|(meaning, probability)| (parse, meaning, probability.ln())).collect()
    };
    likeliest(sentences.iter().map(|parses| choices(&parses[0])))
}

/// The likeliest combinations of one choice for each sentence. Choices come best first, with their log-probabilities.
fn likeliest<'a>(sentences: impl Iterator<Item = Vec<(&'a Parse, Meaning, f32)>>) -> Vec<Reading<'a>> {
    // They are built up sentence by sentence, each with how far it falls short of the best.
    let mut combinations: Vec<(f32, Reading)> = vec![(0.0, Vec::new())];
    for choices in sentences {
        let extend = |(loss, reading): &(f32, Reading<'a>), (parse, meaning, score): &(&'a Parse, Meaning, f32)| {
            (loss + choices[0].2 - score, reading.iter().cloned().chain([(*parse, meaning.clone())]).collect())
        };
        combinations =
            combinations.iter().flat_map(|so_far| choices.iter().map(move |choice| extend(so_far, choice))).collect();
        combinations.sort_by(|one, other| one.0.total_cmp(&other.0));
        let likely = combinations.iter().take_while(|(loss, _)| *loss <= MAX_LOSS).count();
        combinations.truncate(likely.clamp(1, MAX_READINGS));
    }
    combinations.into_iter().map(|(_, reading)| reading).collect()
}

fn has_definite_plural_subject(tokens: &[Token]) -> bool {
    let Some((article, rest)) = tokens.split_first() else { return false };
    let noun = rest.iter().take_while(|token| token.pos.starts_with(['N', 'J'])).last();
    article.word.eq_ignore_ascii_case("the") && noun.is_some_and(|noun| noun.pos == "NNS")
}

/// Sentences that are all in one tense are read at that time, and so need no tense at all.
fn tenses_differ(reasoner: &Reasoner, sentences: &[Vec<Parse>]) -> bool {
    let now = Argument::Constant("now".into());
    let mut relations = Vec::new();
    for parses in sentences {
        let form: Formula = reasoner.lexicon.interpret(&parses[0], Options::default().with_tense(true)).form;
        let count = relations.len();
        relations
            .extend(form.atoms().filter(|atom| atom.arguments().contains(&now)).map(|atom| atom.predicate.clone()));
        // A present state has no mark.
        if relations.len() == count {
            relations.push("during".into());
        }
    }
    relations.iter().any(|relation| *relation != relations[0])
}
