//! Rules, conditions, focus, binding, control and hedges: what follows from them, and what they own up to.

mod common;

use starling_semantics::inference::{Prover, Reasoner};
use starling_semantics::{Discourse, Lexicon, Meaning, Options};

fn meaning(sentence: &str, options: Options) -> Meaning {
    Lexicon::builtin().interpret(&common::parse(sentence), options)
}

/// Each caveat as its kind and its tokens.
fn caveats(sentence: &str) -> Vec<String> {
    let caveats = meaning(sentence, Options::default()).caveats();
    caveats.iter().map(|caveat| format!("{} {:?}", caveat.kind, caveat.tokens)).collect()
}

#[test]
fn clauses_give_their_inferences_and_no_others() {
    let prover = Prover::e().ok();
    common::available("eprover", prover.is_some());
    let Some(reasoner) = prover.map(Reasoner::new) else { return };
    let table = "\
        A dog must sleep. Bob is a dog | Bob must sleep | yes
        A dog barked. Bob is a dog | Bob barked | unknown
        No dog shall bark. Bob is a dog | Bob must not bark | yes
        Ann will see any dog. Bob is a dog | Ann will see Bob | yes
        Bob must leave if Ann sings. Ann sings | Bob must leave | yes
        Bob does not leave if Ann sings. Ann sings | Bob does not leave | yes
        Bob dances only if Ann sings. Ann sings | Bob dances | unknown
        Bob dances only if Ann sings. Bob dances | Ann sings | yes
        Bob dances when Ann sings | Ann sings | unknown
        Bob danced when Ann sang | Ann sang | yes
        Bob must leave because Ann sang | Ann sang | yes
        Bob left because Ann did not sing | Ann sang | no
        However, Ann did not leave | Ann left | no
        Ann is no longer happy | Ann is happy | no
        Everyone but Bob left | Bob left | no
        Ann bought a car instead of a hat | Ann bought a hat | no
        Ann saw only dogs. Ann saw Bob | Bob is a dog | yes
        Ann and Bob love each other | Bob loves Ann | yes
        Ann and Bob love each other | Bob loves Bob | unknown
        Ann and Bob bought a car and a hat respectively | Ann bought a hat | unknown
        Ann sang and Bob did | Bob sang | yes
        Ann prevented Bob from leaving | Bob left | no
        Ann succeeded in chasing a cat | Ann chased a cat | yes
        Ann likely left | Ann left | unknown
        Ann died before she finished a book | Ann finished a book | unknown
        Ann needed a hat | There is a hat | unknown";
    let is_wrong = |row: &&str| {
        let fields: Vec<&str> = row.trim().split(" | ").collect();
        let parses = |text: &str| text.split(". ").map(|sentence| vec![common::parse(sentence)]).collect::<Vec<_>>();
        reasoner.decide(&parses(fields[0]), &parses(fields[1])).unwrap().answer.to_string() != fields[2]
    };
    assert_eq!(table.lines().filter(is_wrong).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_guess_has_a_caveat_with_its_tokens() {
    assert_eq!(caveats("A dog barked"), [""; 0]);
    assert_eq!(caveats("Black dogs bark"), ["generic-reading [1]"]);
    assert_eq!(caveats("Bob dances when Ann sings"), ["conditional-reading [2]"]);
    assert_eq!(caveats("Bob saw him"), ["unresolved-pronoun [2]"]);
    assert_eq!(caveats("Bob saw his dog"), ["guessed-antecedent [2, 0]"]);
    assert_eq!(caveats("Bob did"), ["unresolved-ellipsis [1]"]);
    assert_eq!(caveats("Otherwise Bob left"), ["unresolved-condition [0]"]);
}

#[test]
fn the_generic_reading_can_be_turned_off() {
    let particular = meaning("Dogs bark", Options::default().with_particular(true));
    assert_eq!(particular.formula().to_string(), "exists x1.(dog(x1) & exists e1.(bark(e1) & agent(e1,x1)))");
    assert!(particular.caveats().is_empty());
}

#[test]
fn the_formula_and_the_drs_bind_the_same_pronouns() {
    let cases = [
        ("If a farmer owns a donkey, he beats it", false),
        ("Every man who owns a donkey feeds it", false),
        ("Every man loves himself", false),
        ("There is no man chasing his dog", false),
        ("Bob and Carl sang and he left", true),
        ("Ann did not see a dog and it barked", true),
    ];
    for (sentence, is_free) in cases {
        let meaning = meaning(sentence, Options::default());
        for formula in [meaning.formula(), Discourse::new().add(&meaning).to_formula()] {
            let has_pronoun = formula.atoms().any(|atom| matches!(&*atom.predicate, "male" | "neuter"));
            assert!(formula.is_closed() && has_pronoun == is_free, "{sentence}: {formula}");
        }
    }
}

#[test]
fn a_doubtful_antecedent_is_not_guessed() {
    assert_eq!(caveats("Macbeth is a book of Bob in his garden"), ["unresolved-pronoun [7]"]);
    assert_eq!(caveats("If Ann and Bob sing, they dance"), ["unresolved-pronoun [6]"]);
    let quoted = r#""|``|S/S Bob left "|''|S\S he wrote|VBD|(S[dcl]\S[dcl])\NP"#;
    assert!(caveats(quoted).contains(&"unresolved-pronoun [4]".to_owned()));
}

#[test]
fn a_display_or_a_share_is_no_rule() {
    let is_rule = |sentence: &str| common::formula(sentence).starts_with("all ");
    assert!(is_rule("Dogs love cats"));
    assert!(!is_rule(r"Dogs be|VBP|VP/(S[pss]\NP) depict|VBN|S[pss]\NP"));
    assert!(!is_rule("Dogs represent|VBP|VP/NP the majority|NN|N"));
}

#[test]
fn an_infinitive_takes_no_subject_that_is_not_its_own() {
    let agents = |sentence: &str| common::formula(sentence).matches("agent(").count();
    assert_eq!(agents("Ann wanted to leave"), 2);
    assert_eq!(agents(r"Ann say|VBD|VP/(S[to]\NP) to leave"), 1);
    assert_eq!(agents(r"It is|VBZ|(VP/(S[to]\NP))/NP a crime|NN|N to leave"), 0);
}

#[test]
fn each_after_a_preposition_outscopes_an_indefinite_subject() {
    assert!(common::formula("A dog slept in|IN|ADV/NP each barn").starts_with("all x1.(barn(x1)"));
    let complement = common::formula("A dog stood|VBD|VP/PP in each barn");
    assert!(complement.starts_with("all "), "{complement}");
}
