//! Meanings in the terms of the Parallel Meaning Bank.

mod common;

use starling_semantics::inference::WordNet;
use starling_semantics::{Lexicon, Options};

/// Each row is a sentence, a bar and its SBN.
fn assert_sbn(wordnet: Option<&WordNet>, table: &str) {
    let (lexicon, mut faults) = (Lexicon::builtin(), String::new());
    for (sentence, expected) in table.lines().filter_map(|row| row.trim().split_once(" | ")) {
        let sbn = lexicon.sbn(&common::parse(sentence), Options::default(), wordnet);
        assert_eq!((sbn.fault(), sbn.unknown_label()), (None, None), "{sbn}");
        if sbn.to_string() != expected {
            faults += &format!("{sentence} | {sbn}\n");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn words_become_concepts_and_roles() {
    assert_sbn(
        None,
        r#"
        A dog chased a cat | dog.n.01 chase.v.01 Agent -1 Theme +2 Time +1 time.n.08 TPR now cat.n.01
        Ann Lee smiled | female.n.02 Name "Ann Lee" smile.v.01 Agent -1 Time +1 time.n.08 TPR now
        Ann slept in a barn | female.n.02 Name "Ann" sleep.v.01 Agent -1 Time +1 Location +2 time.n.08 TPR now barn.n.01
        Three dogs barked | quantity.n.01 EQU 3 dog.n.01 Quantity -1 bark.v.01 Agent -1 Time +1 time.n.08 TPR now
        Who left | person.n.01 Name ? leave.v.01 Agent -1 Time +1 time.n.08 TPR now
        Ann is taller than Bob | female.n.02 Name "Ann" more.r.01 Theme -1 Co-Theme +3 tall.a.01 AttributeOf -2 Time +1 Degree -1 time.n.08 EQU now male.n.02 Name "Bob"
        Ann left without a hat | female.n.02 Name "Ann" leave.v.01 Agent -1 Time +1 time.n.08 TPR now NEGATION <1 hat.n.01 entity.n.01 EQU -3 Instrument -1
    "#,
    );
}

#[test]
fn quantifiers_modals_and_attitudes_become_boxes() {
    assert_sbn(
        None,
        r#"
        She did not see the dog | female.n.02 dog.n.01 NEGATION <1 see.v.01 Agent -2 Theme -1 Time +1 time.n.08 TPR now
        Every man who owns a donkey feeds it | NEGATION <1 man.n.01 own.v.01 Agent -1 Theme +2 Time +1 time.n.08 EQU now donkey.n.01 NEGATION <1 feed.v.01 Agent -4 Theme -1 Time +1 time.n.08 EQU now
        Ann may leave | female.n.02 Name "Ann" POSSIBILITY <1 leave.v.01 Agent -1
        Ann must leave | female.n.02 Name "Ann" NECESSITY <1 leave.v.01 Agent -1
        Ann believes that a dog barked | female.n.02 Name "Ann" believe.v.01 Agent -1 Time +1 Proposition >1 time.n.08 EQU now CONTINUATION <0 dog.n.01 bark.v.01 Agent -1 Time +1 time.n.08 TPR now
        Did Ann leave | female.n.02 Name "Ann" leave.v.01 Agent -1 Time +1 time.n.08 TPR now
    "#,
    );
}

#[test]
fn a_state_has_its_tense() {
    assert_sbn(
        None,
        r#"
        Ann is happy | female.n.02 Name "Ann" happy.a.01 AttributeOf -1 Time +1 time.n.08 EQU now
        Ann was happy | female.n.02 Name "Ann" time.n.08 TPR now happy.a.01 AttributeOf -2 Time -1
        Ann was not a surgeon | female.n.02 Name "Ann" NEGATION <1 time.n.08 TPR now be.v.01 Theme -2 Time -1 Co-Theme +1 surgeon.n.01
    "#,
    );
}

#[test]
fn wordnet_knows_the_roles_of_people() {
    if common::available("WordNet", WordNet::shared().is_some()) {
        assert_sbn(
            WordNet::shared(),
            r#"
            A farmer met a man | person.n.01 Role +1 farmer.n.01 meet.v.01 Agent -2 Theme +2 Time +1 time.n.08 TPR now man.n.01
        "#,
        );
    }
}
