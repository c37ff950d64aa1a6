//! What `starling entail` concludes from raw text, and how it accounts for it.

mod common;

use common::{json_lines, stdout};
use serde_json::{Value, json};
use starling_ccg::semantics::inference::{Prover, WordNet};

/// Under CI nothing may be missing.
fn has_tools() -> bool {
    let found = Prover::e().is_ok() && Prover::command("z3").is_ok() && WordNet::installed().is_some();
    if !found {
        assert!(std::env::var_os("CI").is_none(), "eprover, z3 or WordNet is missing");
        eprintln!("skipped: eprover, z3 or WordNet is missing");
    }
    found
}

fn ask(premises: &[impl AsRef<str>], hypothesis: &str, flags: &[&str]) -> Value {
    let premises: Vec<&str> = premises.iter().map(AsRef::as_ref).collect();
    let problem = json!({"premises": premises, "hypothesis": hypothesis}).to_string();
    json_lines(stdout(&[&["entail", "--timeout", "120"], flags].concat(), problem)).remove(0)
}

/// Each line is `premises => hypothesis => answer`, and then any assumptions that must be named.
fn assert_answers(table: &str, flags: &[&str]) {
    let rows: Vec<Vec<&str>> = table.lines().map(|row| row.trim().split(" => ").collect()).collect();
    let problems: String =
        rows.iter().map(|row| format!("{}\n", json!({"premise": row[0], "hypothesis": row[1]}))).collect();
    let replies = json_lines(stdout(&[&["entail", "--timeout", "120"], flags].concat(), problems));
    let is_wrong = |(row, reply): &(&Vec<&str>, Value)| {
        let named = reply["assumptions"].as_array().unwrap();
        reply["answer"] != row[2] || row[3..].iter().any(|name| !named.contains(&json!(name)))
    };
    let wrong: Vec<String> =
        rows.iter().zip(replies).filter(is_wrong).map(|(row, reply)| format!("{row:?} {reply}")).collect();
    assert!(!rows.is_empty() && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_manual_is_right_about_numbers() {
    let manual = include_str!("../docs/inference.md");
    if has_tools() {
        assert_answers(manual.split("```text numbers\n").nth(1).unwrap().split("```").next().unwrap(), &[]);
    }
}

const DEFAULTS: &str = "\
    Otters swim. Pip is an otter. => Pip swims. => yes => generic
    A goose is honking. => A goose is not honking. => no => scene
    Ann saw a wall of stone. => Ann saw a stone wall. => yes => compound
    A man in a coat is running. => A man is wearing a coat. => yes => scene
    Anyone who sings is happy. Ann sang. => Ann was happy. => yes => timeless-rule
    A poodle slept. => An animal slept. => yes => wordnet
    Ann bought a hat. Bob did too. => Bob bought a hat. => yes => ellipsis
    Ann and Bob arrived. They sang. => Bob sang. => yes => pronoun
    Ann has only visited Peru. => Ann did not visit Norway. => yes => distinct-names
    Everyone sang. => Mary sang. => yes => name-sorts
    Every swan is white. => Some swan is white. => yes => existential-import
    The lamp costs $12. => The lamp costs $15. => no => one-value
    Ann was born in 1970. => Ann was born in 1971. => no => once-only
    Ann is taller than Bob. Bob is tall. => Ann is tall. => yes => one-standard
    Ann is taller than Bob. Ann is as tall as Carl. => Carl is taller than Bob. => yes => exact-equative
    Ann visited Peru, Chile, Brazil and Cuba. => Ann visited more than six places. => no => complete-list";

#[test]
fn each_default_is_named_and_can_be_dropped() {
    if has_tools() {
        assert_answers(DEFAULTS, &[]);
        let unknown =
            |row: &str| format!("{} => unknown\n", row.split(" => ").take(2).collect::<Vec<_>>().join(" => "));
        assert_answers(&DEFAULTS.lines().map(unknown).collect::<String>(), &["--no-assumptions"]);
    }
}

#[test]
fn knowledge_proves_only_what_it_should() {
    let table = "\
        A girl sang. => A little girl sang. => unknown
        Tom is a cat. => Tom is a horse. => no
        Tom is a cat. => Tom is a pet. => unknown
        Ann sold a bicycle to Bob. => Bob bought a bicycle from Ann. => yes
        Ann sold a bicycle to Bob. => Ann bought a bicycle. => unknown
        Ann broke the plate. => The plate broke. => yes
        Ann broke the plate. => Ann broke. => unknown
        The army's destruction of the bridge angered Bob. => The army destroyed the bridge. => yes
        The army prevented the destruction of the bridge. => The bridge was destroyed. => unknown
        Ann is as tall as Bob. => Ann is taller than Bob. => unknown
        Ann ran 5 km. => Ann ran 3 km. => unknown
        A box weighs 2 kg. => A box weighs 5 kg. => unknown
        Ann left Rome, Bob stayed in Paris, Carl visited Oslo. => Bob stayed in Paris. => yes
        Pip is either small and a bird, or neither small nor a bird. Pip is a bird. => Pip is small. => yes
        Pip is either small and a bird, or neither small nor a bird. => Pip is small. => unknown
        Pip is not a goose and also not a swan. => Pip is a swan. => no
        All planes are loud. Zed is a plane. => Zed is loud. => yes
        If you smoke, you cough. John smokes. => John coughs. => yes => generic
        Ann is taller than any student. Bob is a student. => Ann is taller than Bob. => yes
        Mary drank tea and John coffee. => John drank coffee. => yes => ellipsis
        Mary drank tea and John coffee. => Mary drank coffee. => unknown
        Ann has lived in Oslo since 2001. It is now 2009. => Ann lived in Oslo in 2004. => yes
        Ann has married since 2001. It is now 2009. => Ann married in 2004. => unknown
        Twain wrote a novel. Clemens wrote a novel. => Twain is Clemens. => unknown
        The villagers voted for Ann. => Every villager voted for Ann. => unknown
        Bob is round. Tom is soft. All round, soft things are cheap. => Tom is cheap. => unknown
        Birds fly. Pip is a bird. Pip does not fly. => Pip is a bird. => yes";
    if has_tools() {
        assert_answers(table, &[]);
    }
}

#[test]
fn an_answer_is_explained_by_steps_or_a_countermodel() {
    if !has_tools() {
        return;
    }
    let premises = ["Ann left. Every animal sleeps.", "Bob sang.", "Rex is a poodle."];
    let proved = ask(&premises, "Rex sleeps.", &["--explain"]);
    let steps = [
        "Premise 0: Every animal sleeps.",
        "Premise 2: Rex is a poodle.",
        "Assumed (wordnet): \"poodle\" implies \"animal\".",
        "So this is true: Rex sleeps.",
    ];
    assert_eq!((&proved["used"], &proved["steps"]), (&json!([0, 2]), &json!(steps)));
    let open = ask(&["Every dog sleeps.", "Rex is a cat."], "Rex sleeps.", &["--explain", "--no-wordnet"]);
    assert_eq!(open["countermodel"], json!(["dog(obj1)", "sleep(obj2)", "agent(obj2,obj1)", "rex(obj3)", "cat(obj3)"]));
}

#[test]
fn either_prover_works_alone_and_a_lack_of_arithmetic_is_named() {
    if has_tools() {
        for prover in ["eprover", "z3"] {
            let table = "Five dogs slept. => At most three dogs slept. => no
                         Ann is taller than Bob. Bob is taller than Carl. => Carl is shorter than Ann. => yes";
            assert_answers(table, &["--prover", prover]);
        }
        let reply = ask(&["The crate weighs 3 kg."], "The crate weighs 3,000 grams.", &["--prover", "eprover"]);
        assert!(reply["reason"].as_str().unwrap().contains("z3"), "{reply}");
    }
}

#[test]
fn a_chain_is_found_in_a_long_document() {
    let mut premises: Vec<String> = (0..1000).map(|number| format!("The clerk filed report {number}.")).collect();
    let chain =
        [(40, "Pip is an otter."), (500, "Every otter is playful."), (900, "Everything that is playful sleeps.")];
    chain.iter().for_each(|(place, text)| premises[*place] = (*text).to_owned());
    if has_tools() {
        assert_eq!(ask(&premises, "Pip sleeps.", &[])["used"], json!([40, 500, 900]));
        assert!(ask(&premises, "Pip sings.", &[])["reason"].as_str().unwrap().contains("not read"));
    }
}
