//! Pronouns, names and definites across the sentences of a document.

mod common;

use starling_semantics::{Discourse, Lexicon, Options};

/// The last sentence's DRS as a formula, in which the referents that it picks up are free.
fn last(document: &str) -> String {
    let (lexicon, mut discourse) = (Lexicon::builtin(), Discourse::new());
    let sentences =
        document.split(". ").map(|sentence| lexicon.interpret(&common::parse(sentence), Options::default()));
    sentences.map(|meaning| discourse.add(&meaning)).collect::<Vec<_>>().pop().unwrap().to_formula().to_string()
}

#[test]
fn a_pronoun_takes_the_one_antecedent_that_agrees() {
    assert_eq!(last("Ann met Bob. He smiled"), "exists e2.(smile(e2) & agent(e2,x2))");
    assert_eq!(last("Ann met Bob. She smiled"), "exists e2.(smile(e2) & agent(e2,x1))");
    assert_eq!(last("A man bought a dog. It barked"), "exists e2.(bark(e2) & agent(e2,x2))");
    assert_eq!(last("A man saw two dogs. They barked"), "exists e2.(bark(e2) & agent(e2,x2))");
}

#[test]
fn a_pronoun_with_two_antecedents_or_none_gets_its_own_referent() {
    let own = "exists x3.exists e2.(male(x3) & smile(e2) & agent(e2,x3))";
    assert_eq!(last("Bob met Carl. He smiled"), own);
    assert_eq!(last("Ann saw a cat. He smiled"), own);
}

#[test]
fn referents_under_negation_or_a_universal_are_out_of_reach() {
    assert!(last("Ann did not see a dog. It barked").contains("neuter"));
    assert!(last("Every man left. He smiled").contains("male"));
    assert!(!last("Ann did not see Bob. He smiled").contains("male"));
}

#[test]
fn only_a_reflexive_is_another_argument_of_its_verb() {
    assert_eq!(last("Bob saw himself"), "exists x1.exists e1.(bob(x1) & see(e1) & agent(e1,x1) & patient(e1,x1))");
    assert!(last("Bob saw him").contains("patient(e1,x2)"));
}

#[test]
fn a_quantifier_binds_a_possessive() {
    assert!(last("Every man loves his dog").starts_with("all x1.(man(x1) -> exists x2.exists e1.(dog(x2) & of(x2,x1)"));
}

#[test]
fn a_name_is_picked_up_whole_or_in_part() {
    assert_eq!(last("Ann Lee left. Lee smiled"), "exists e2.(smile(e2) & agent(e2,x1))");
    assert_eq!(last("Bob left. Ann sang. Carl danced. Bob smiled"), "exists e4.(smile(e4) & agent(e4,x1))");
    assert!(last("Mr Lee left. Mrs Lee smiled").contains("agent(e2,x2)"));
}

#[test]
fn a_definite_needs_an_antecedent_with_its_whole_description() {
    assert_eq!(last("A black dog left. The dog barked"), "exists e2.(bark(e2) & agent(e2,x1))");
    assert!(last("A black dog left. The white dog barked").contains("white(x2)"));
    assert!(last("A man in the park left. The park slept").contains("agent(e2,x2)"));
    assert!(last("There is no man in the park").contains("park(x2)"));
}
