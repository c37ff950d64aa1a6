//! A rebanked tree means what the same tree means in CCGbank's conventions.

mod common;

use common::stdout;

/// The formula of a tree written `2{CATEGORY child child }` or `1{CATEGORY child }`, with `CATEGORY|word|POS` for a leaf.
fn formula(tree: &str) -> String {
    let part = |part: &str| {
        let part = part.replace("VP", r"(S[dcl]\NP)").replace("ADV", r"((S\NP)\(S\NP))");
        match part.split('|').collect::<Vec<_>>()[..] {
            [category, word, pos] => format!("(<L {category} {pos} {pos} {word} {category}>)"),
            ["}"] => ")".to_owned(),
            _ => format!("(<T {} 0 {}>", &part[2..], &part[..1]),
        }
    };
    let auto: Vec<String> = tree.split_whitespace().map(part).collect();
    stdout(&["convert", "--format", "fol"], auto.join(" "))
}

fn assert_same_objects(rebanked: &str, plain: &str) {
    let sentence = |object| format!("2{{S[dcl] NP|we|PRP 2{{VP VP/NP|met|VBD {object} }} }}");
    assert_eq!(formula(&sentence(rebanked)), formula(&sentence(plain)), "{rebanked}");
}

#[test]
fn a_possessor_fills_its_nouns_slot() {
    assert_same_objects("2{NP NP/(N/PP)|her|PRP$ N/PP|aunt|NN }", "2{NP NP/N|her|PRP$ N|aunt|NN }");
    assert_same_objects(
        r"2{NP 2{NP/(N/PP) 1{NP N|Ivo|NNP } (NP/(N/PP))\NP|'s|POS } 2{N/PP (N/PP)/PP|model|NN 2{PP PP/NP|of|IN NP|it|PRP } } }",
        r"2{NP 2{NP/N 1{NP N|Ivo|NNP } (NP/N)\NP|'s|POS } 2{N N/PP|model|NN 2{PP PP/NP|of|IN NP|it|PRP } } }",
    );
    assert_same_objects(
        r"2{NP NP/(N/PP)|my|PRP$ 2{N/PP N/PP|aunt|NN 2{(N/PP)\(N/PP) conj|and|CC N/PP|uncle|NN } } }",
        r"2{NP NP/N|my|PRP$ 2{N N|aunt|NN 2{N\N conj|and|CC N|uncle|NN } } }",
    );
}

#[test]
fn adjectives_of_relational_nouns_are_adjectives() {
    let plain = "2{NP NP/N|my|PRP$ 2{N N/N|former|JJ N|coach|NN } }";
    for (adjective, noun) in [("N/N", "N/PP"), ("(N/PP)/(N/PP)", "N/PP"), ("(N/PP)/N", "N")] {
        let rebanked = format!("2{{NP NP/(N/PP)|my|PRP$ 2{{N/PP {adjective}|former|JJ {noun}|coach|NN }} }}");
        assert_same_objects(&rebanked, plain);
    }
    assert_same_objects("2{NP NP/N|a|DT 2{N N/(N/PP)|former|JJ N/PP|coach|NN } }", &plain.replace("my|PRP$", "a|DT"));
    assert_same_objects(
        "2{NP NP/N|an|DT 2{N 2{N/PP (N/PP)/(N/PP)|old|JJ N/PP|map|NN } 2{PP PP/NP|of|IN NP|it|PRP } } }",
        "2{NP NP/N|an|DT 2{N N/N|old|JJ 2{N N/PP|map|NN 2{PP PP/NP|of|IN NP|it|PRP } } } }",
    );
}

#[test]
fn a_particle_modifies_its_verb() {
    let plain = formula("2{S[dcl] NP|we|PRP 2{VP 2{VP VP/NP|woke|VBD NP|him|PRP } ADV|up|RP } }");
    assert_eq!(formula("2{S[dcl] NP|we|PRP 2{VP 2{VP/PR (VP/PR)/NP|woke|VBD NP|him|PRP } PR|up|RP } }"), plain);
    assert_eq!(formula("2{S[dcl] NP|we|PRP 2{VP 2{VP/NP (VP/NP)/PR|woke|VBD PR|up|RP } NP|him|PRP } }"), plain);
}

#[test]
fn a_raised_reflexive_is_an_object_and_a_full_stop_says_nothing() {
    let clause = |object: &str| format!("2{{S[dcl] NP|he|PRP 2{{VP VP/NP|hurt|VBD {object}|himself|PRP }} }}");
    let raised = clause(r"VP\(VP/NP)");
    assert_eq!(formula(&format!(r"2{{S[dcl] {raised} S[dcl]\S[dcl]|.|. }}")), formula(&clause("NP")));
}

#[test]
fn a_relative_clause_may_modify_the_noun() {
    let whose = r"2{X\X 2{(X\X)/VP ((X\X)/VP)/N|whose|WP$ N|dog|NN } VP|died|VBD }";
    let piped =
        r"2{X\X 2{(X\X)/S[dcl] (X\X)/NP|with|IN ((X\X)/S[dcl])\((X\X)/NP)|whom|WP } 2{S[dcl] NP|he|PRP VP|ate|VBD } }";
    for clause in [whose, piped] {
        assert_same_objects(
            &format!("2{{NP NP/N|a|DT 2{{N N|boy|NN {} }} }}", clause.replace('X', "N")),
            &format!("2{{NP 2{{NP NP/N|a|DT N|boy|NN }} {} }}", clause.replace('X', "NP")),
        );
    }
}
