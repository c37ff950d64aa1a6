//! What a real prover concludes from the formulas.

mod common;

use starling_grammar::Parse;
use starling_semantics::inference::{Answer, EventKnowledge, Prover, Reasoner, Verdict, WordNet};

fn reasoner() -> Option<Reasoner> {
    let prover = Prover::e().ok();
    common::available("eprover", prover.is_some());
    prover.map(Reasoner::new)
}

fn decide(reasoner: &Reasoner, premises: &str, hypothesis: &str) -> Verdict {
    let premises: Vec<Vec<Parse>> = premises.split(". ").map(|sentence| vec![common::parse(sentence)]).collect();
    reasoner.decide(&premises, &[vec![common::parse(hypothesis)]]).unwrap()
}

/// Each line is `premises | hypothesis | answer`, as in a Markdown table.
fn assert_answers<'a>(reasoner: &Reasoner, table: impl IntoIterator<Item = &'a str>) {
    let rows: Vec<Vec<&str>> =
        table.into_iter().map(|row| row.trim_matches(['|', ' ']).split(" | ").collect()).collect();
    let wrong: Vec<_> =
        rows.iter().filter(|row| decide(reasoner, row[0], row[1]).answer.to_string() != row[2]).collect();
    assert!(!rows.is_empty() && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_manual_is_right() {
    let Some(mut reasoner) = reasoner() else { return };
    let manual = include_str!("../../../docs/inference.md");
    let edges = manual.split("```text edges\n").nth(1).unwrap().split("```").next().unwrap();
    let is_example = |line: &&str| ["| yes |", "| no |", "| unknown |"].iter().any(|end| line.ends_with(end));
    let (plain, with_events) = manual.split_once("## Event knowledge").unwrap();
    assert_answers(&reasoner, plain.lines().filter(is_example));
    reasoner.events = EventKnowledge::from_text(edges, "manual").unwrap();
    assert_answers(&reasoner, with_events.lines().filter(is_example));
}

#[test]
fn quantifiers_are_monotone_only_where_they_should_be() {
    let Some(reasoner) = reasoner() else { return };
    // Whether the noun may be narrowed, the noun widened, the verb narrowed, and the verb widened.
    let determiners = [
        ("Some", [false, true, false, true]),
        ("All", [true, false, false, true]),
        ("No", [true, false, true, false]),
        ("Most", [false, false, false, true]),
        ("Few", [true, false, true, false]),
        ("At least two", [false, true, false, true]),
        ("At most two", [true, false, true, false]),
        ("Exactly two", [false, false, false, false]),
    ];
    for (determiner, expected) in determiners {
        let [plain, noun, verb] =
            ["dogs bark", "black dogs bark", "dogs bark loudly"].map(|rest| format!("{determiner} {rest}"));
        let follows = [(&plain, &noun), (&noun, &plain), (&plain, &verb), (&verb, &plain)];
        assert_eq!(
            follows.map(|(from, to)| decide(&reasoner, from, to).answer == Answer::Yes),
            expected,
            "{determiner}"
        );
    }
}

#[test]
fn constructions_give_their_inferences_and_no_others() {
    let Some(reasoner) = reasoner() else { return };
    let table = "\
        Ann saw Bob | Bob saw Ann | unknown
        Some dogs bark | Some dogs do not bark | unknown
        Some dogs are barking | Some dogs are not barking | unknown
        All dogs bark | No dogs bark | no
        All dogs bark | Most dogs bark | yes
        Most dogs bark. Most dogs sleep | Some dogs bark and sleep | yes
        Three dogs bark | At most two dogs bark | no
        Two dogs bark | Three dogs bark | unknown
        Both dogs bark | Two dogs bark | yes
        Neither dog barks | A dog barks | no
        Neither Ann nor Bob left | Bob left | no
        Ann or Bob left. Ann did not leave | Bob left | yes
        Ann or Bob left | Bob left | unknown
        Every man sings or dances | Every man sings | unknown
        Ann never sang | Ann sang loudly | no
        Ann left without a hat | Ann left without a black hat | yes
        There is no dog in the park | A black dog is in the park | no
        Ann gave Bob a book | Ann gave a book to Bob | yes
        Ann's dog barked | Ann had a dog | yes
        Ann is a skilful surgeon. Ann is a pianist | Ann is a skilful pianist | unknown
        Bob is a big dog. Bob is an animal | Bob is a big animal | unknown
        Bob is a big dog | Bob is a dog | yes
        Ann is a former surgeon | Ann was a surgeon | yes
        Ann had a dog | Ann owns a dog | unknown
        Carl left. Bob saw his dog | Bob saw Bob's dog | yes
        Ann is an alleged thief | Ann is a thief | unknown
        Ann is taller than Bob | Ann is tall | unknown
        The dogs bark | Every dog barks | yes
        Dogs bark | Every dog barks | yes
        Ann left in 1991. Bob left in 1995 | Ann left before Bob left | yes
        Ann left in 1995. Bob left in 1991 | Ann left before Bob left | unknown
        Ann left in three hours | Ann left in two hours | unknown
        Ann is taller than Bob. Bob is tall | Ann is tall | yes
        Ann is taller than Bob | Bob is taller than Ann | no
        If Ann sings, Bob dances | Bob dances | unknown
        Ann believes that Bob left. Carl sang | Ann believes that Carl sang | unknown
        Ann believes that a black dog left | Ann believes that a dog left | yes
        Ann asked Bob to leave | Bob left | unknown
        Ann forced Bob to leave | Bob left | yes
        Ann did not manage to leave | Ann left | no
        Ann did not fail to leave | Ann left | yes
        Ann left | Ann managed to leave | unknown
        Ann must leave | Ann can not leave | no
        Ann will leave | Ann left | unknown
        Ann has left | Ann left | yes
        Ann was president | Ann is president | unknown
        Ann used to be the president | Ann is the president | no
        Did Ann leave | Ann left | unknown
        Only Ann left. Bob left | Bob is Ann | yes";
    assert_answers(&reasoner, table.lines());
}

#[test]
fn contradictory_premises_prove_nothing() {
    let Some(reasoner) = reasoner() else { return };
    for hypothesis in ["Bob sang", "Ann left", "Bob did not sing"] {
        let verdict = decide(&reasoner, "Ann left. Nobody left. Ann is someone", hypothesis);
        assert_eq!((verdict.answer, verdict.contradictory), (Answer::Unknown, true), "{hypothesis}");
    }
}

#[test]
fn strict_reasoning_assumes_neither_a_scene_nor_a_rule() {
    let Some(mut reasoner) = reasoner() else { return };
    reasoner.strict = true;
    let table = ["A dog is barking | A dog is not barking | unknown", "Dogs bark. Bob is a dog | Bob barks | unknown"];
    assert_answers(&reasoner, table);
}

#[test]
fn a_second_parse_is_tried_where_the_best_proves_nothing() {
    let Some(reasoner) = reasoner() else { return };
    let second = |score| vec![common::parse("A cat barked"), Parse { score, ..common::parse("A dog barked") }];
    let answer = |score| reasoner.decide(&[second(score)], &[vec![common::parse("A dog barked")]]).unwrap().answer;
    assert_eq!((answer(-1.0), answer(-30.0)), (Answer::Yes, Answer::Unknown));
}

#[test]
fn no_word_breaks_the_problem() {
    let Some(reasoner) = reasoner() else { return };
    for word in ["'). fof(x,axiom,$false). %", "$true", "X", "agent", "\\", "naïve 犬", "3", "--version", "a\nb", "now"]
    {
        let mut parse = common::parse("A black dog barked");
        (parse.tokens[2].word, parse.tokens[2].lemma) = (word.to_owned(), word.to_owned());
        let verdict = reasoner.decide(&[vec![parse.clone()]], &[vec![parse]]).unwrap();
        assert_eq!((verdict.answer, verdict.contradictory), (Answer::Yes, false), "{word}");
    }
}

#[test]
fn wordnet_gives_hypernyms_synonyms_and_antonyms() {
    let Some(mut reasoner) = reasoner() else { return };
    assert_answers(&reasoner, ["A poodle barked | An animal barked | unknown"]);
    if !common::available("WordNet", WordNet::installed().is_some()) {
        return;
    }
    reasoner.wordnet = Some(WordNet::open(WordNet::installed().unwrap()).unwrap());
    let table = "\
        An animal barked | A poodle barked | unknown
        No animal barked | No poodle barked | yes
        Ann bought a sofa | Ann bought a couch | yes
        Ann is asleep | Ann is awake | no
        Ann is taller than Bob | Bob is shorter than Ann | yes
        A black and white dog barked | A white dog barked | yes
        A cat slept | A man slept | unknown
        A man left | Nobody left | no";
    assert_answers(&reasoner, table.lines());
    let verdict = decide(&reasoner, "A poodle barked", "An animal barked");
    assert_eq!(
        verdict.axioms.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["all x1.(poodle(x1) -> animal(x1))"]
    );
}

#[test]
fn bad_knowledge_is_reported_with_its_place() {
    let error = |text| EventKnowledge::from_text(text, "edges").unwrap_err().to_string();
    assert!(error("# note\nvisit leave").starts_with("edges:2: expected `SOURCE LABEL TARGET`"));
    assert!(error("visit near leave").starts_with("edges:1: `near` is not one of"));
    assert!(error("visit(agent after leave").starts_with("edges:1: `visit(agent` is not a predicate"));
    assert!(error("write before author.n(be,of)").starts_with("edges:1: the target of `before` must be a verb"));
    assert!(error("author.n entails write").starts_with("edges:1: `author.n` is not a predicate"));
    assert!(error("see(agent,patient.dog) entails meet").contains("is not a predicate"));
    assert!(error("version 9").starts_with("edges:1: this is version 9"));
    assert!(WordNet::open("no/such").unwrap_err().to_string().contains("index.noun"));
}

#[test]
fn edges_may_have_states_and_roles_that_go_through_nouns() {
    let Some(mut reasoner) = reasoner() else { return };
    let edges = "meet(agent,patient.president.of) entails in.p(be,object)
        president.n(be,of) entails conquer(agent,patient.garden.in)
        chase(agent,patient) entails author.n(of,be)";
    reasoner.events = EventKnowledge::from_text(edges, "edges").unwrap();
    let table = [
        "Ann met a president of Gaul | Ann is in Gaul | yes",
        "Ann met a farmer of Gaul | Ann is in Gaul | unknown",
        "Ann chased Bob | Bob is an author of Ann | yes",
        "Ann chased Bob | Ann is an author of Bob | unknown",
        "Ann met a president of Gaul | A president conquered a garden | yes",
    ];
    assert_answers(&reasoner, table);
}
