//! A verdict's account of itself: what its proof used, in English, or else a countermodel.

use rustc_hash::{FxHashMap, FxHashSet};
use starling_logic::{Argument, Atom, Formula, Notation, Symbol};

use super::arithmetic::is_constraint;
use super::axioms::{Axiom, constant, name_of};
use super::case::Case;
use super::readings::{Reading, Sentence};
use super::trial::{Finding, Grounds};
use super::{Answer, Reason, Verdict};

/// A countermodel with more facts than this explains nothing.
const MAX_FACTS: usize = 200;

pub(super) fn verdict(finding: Finding, case: &Case, reading: &Reading) -> Verdict {
    match finding {
        Finding::Proved(answer, grounds) => {
            let mut verdict = Verdict { answer, reason: None, ..Verdict::unknown(Reason::NoProof) };
            account(&mut verdict, &grounds, case, reading);
            let hypothesis = &reading.sentences[reading.premises..];
            let texts: Vec<&str> = hypothesis.iter().map(|sentence| sentence.statement.text.as_str()).collect();
            let value = if answer == Answer::Yes { "true" } else { "false" };
            verdict.steps.push(format!("So this is {value}: {}", texts.join(" ")));
            verdict
        }
        Finding::Contradictory(grounds) => {
            let mut verdict = Verdict::unknown(Reason::Contradictory);
            account(&mut verdict, &grounds, case, reading);
            verdict.steps.push("These cannot all be true.".to_owned());
            verdict
        }
        Finding::Open(reason, model) => {
            Verdict { countermodel: model.and_then(|model| countermodel(&model, case)), ..Verdict::unknown(reason) }
        }
    }
}

fn account(verdict: &mut Verdict, grounds: &Grounds, case: &Case, reading: &Reading) {
    let axioms = || grounds.axioms.iter().map(|place| &case.axioms[*place]);
    let mut places: Vec<usize> = axioms().filter_map(|axiom| axiom.premise).chain(grounds.premises.clone()).collect();
    places.sort_unstable();
    places.dedup();
    let premises: Vec<&Sentence> = places.iter().map(|place| &reading.sentences[*place]).collect();
    verdict.used = premises.iter().map(|premise| premise.statement.source).collect();
    verdict.used.dedup();
    let quote = |premise: &&Sentence| format!("Premise {}: {}", premise.statement.source, premise.statement.text);
    verdict.steps = premises.iter().map(quote).collect();

    let hypothesis = &reading.sentences[reading.premises..];
    for sentence in premises.into_iter().chain(hypothesis.iter().filter(|_| !verdict.contradictory)) {
        for assumption in &sentence.assumptions {
            let (text, description) = (&sentence.statement.text, assumption.description());
            verdict.steps.push(format!("Assumed ({assumption}): in \"{text}\", {description}."));
            verdict.assumptions.push(*assumption);
        }
    }
    for axiom in axioms() {
        let step = step(axiom);
        if !verdict.steps.contains(&step) {
            verdict.steps.push(step);
        }
        verdict.assumptions.extend(axiom.assumption);
        if !axiom.formula.atoms().any(is_constraint) {
            verdict.axioms.push(axiom.formula.clone());
        }
    }
    verdict.assumptions.sort_unstable();
    verdict.assumptions.dedup();
}

fn step(axiom: &Axiom) -> String {
    let is_rule = matches!(axiom.formula, Formula::Forall(..));
    let text = match (&axiom.gloss, axiom.assumption) {
        (Some(gloss), _) => gloss.clone(),
        (None, Some(assumption)) if !is_rule => assumption.description().to_owned(),
        (None, _) => english(&axiom.formula),
    };
    match axiom.assumption {
        Some(assumption) => format!("Assumed ({assumption}): {text}."),
        None => format!("Known: {text}."),
    }
}

/// A formula in words. Its variables stay, as in a textbook.
fn english(formula: &Formula) -> String {
    let joined = |word: &str| formula.children().map(english).collect::<Vec<_>>().join(word);
    match formula {
        Formula::Atom(atom) => predication(atom, "is"),
        Formula::Equal(left, right) => format!("{} is {}", noun(left), noun(right)),
        Formula::Not(body) => match &**body {
            Formula::Atom(atom) => predication(atom, "is not"),
            other => format!("it is false that {}", english(other)),
        },
        Formula::Or(_) => format!("either {}", joined(" or ")),
        Formula::Implies(..) => format!("if {}", joined(", then ")),
        Formula::Iff(..) => joined(" just if "),
        Formula::Exists(bound, body) => format!("for some {}, {}", noun(&Argument::Variable(*bound)), english(body)),
        Formula::Within(world, body) => format!("in {}, {}", noun(&Argument::Variable(*world)), english(body)),
        _ => joined(" and "),
    }
}

fn predication(atom: &Atom, is: &str) -> String {
    let word = atom.predicate.replace('_', " ");
    match (&*atom.predicate, &atom.arguments().iter().map(noun).collect::<Vec<_>>()[..]) {
        _ if is_constraint(atom) => "the numbers agree".to_owned(),
        ("card", [plural, numeral]) => format!("the number of {plural} {is} at least {numeral}"),
        ("more_than", [plural, numeral]) => format!("the number of {plural} {is} more than {numeral}"),
        ("exceeds", [one, other, scale]) => format!("{one} {is} more {scale} than {other}"),
        ("reaches", [one, other, scale]) => format!("{one} {is} at least as {scale} as {other}"),
        ("agent" | "patient" | "recipient" | "theme" | "goal", [event, filler]) => {
            format!("{filler} {is} the {word} of {event}")
        }
        ("member" | "most", [part, whole]) => format!("{part} {is} {word} of {whole}"),
        (_, [one]) => format!("{one} {is} \"{word}\""),
        (_, [one, others @ ..]) => format!("{one} {is} {word} {}", others.join(" and ")),
        _ => word,
    }
}

fn noun(argument: &Argument) -> String {
    match argument {
        Argument::Constant(name) => name.replace('_', " "),
        Argument::Variable(_) => {
            let identity = Formula::Equal(argument.clone(), argument.clone()).display(Notation::Nltk).to_string();
            identity.trim_start_matches('(').split(' ').next().unwrap_or_default().to_owned()
        }
    }
}

/// The facts of `model` that are in the problem's own terms, with its individuals numbered in order.
fn countermodel(model: &[Atom], case: &Case) -> Option<Vec<Formula>> {
    let spoken: FxHashSet<&Symbol> = case.formulas().flat_map(Formula::atoms).map(|atom| &atom.predicate).collect();
    let mut numbers: FxHashMap<Symbol, usize> = FxHashMap::default();
    let mut renamed = |argument: &Argument| match name_of(argument) {
        Some(name) if name.starts_with(char::is_uppercase) => {
            let next = numbers.len() + 1;
            constant(&format!("obj{}", numbers.entry(name.clone()).or_insert(next)))
        }
        _ => argument.clone(),
    };
    let facts: Vec<Formula> = (model.iter().filter(|atom| spoken.contains(&atom.predicate)))
        .map(|atom| Formula::Atom(Atom::new(atom.predicate.clone(), atom.arguments().iter().map(&mut renamed))))
        .collect();
    (facts.len() <= MAX_FACTS).then_some(facts)
}
