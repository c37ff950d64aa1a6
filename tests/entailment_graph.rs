//! `starling relations graph`, on texts that state the examples of Lewis and Steedman (2014).

mod common;

use std::sync::LazyLock;

use common::{Folder, failure, fixture, json_lines, run, stderr, stdout};
use starling_ccg::semantics::inference::Prover;

const PEOPLE: [&str; 8] = ["Ann", "Bob", "Carla", "David", "Emma", "Frank", "Grace", "Henry"];
const CITIES: [&str; 8] = ["Baltimore", "Boston", "Chicago", "Denver", "Dallas", "Seattle", "Houston", "Miami"];
const POWERS: [&str; 12] = [
    "Rome", "Persia", "Spain", "France", "Sweden", "Japan", "Austria", "Russia", "Britain", "Prussia", "Chile", "Siam",
];
const LANDS: [&str; 12] =
    ["Gaul", "Egypt", "Peru", "Algeria", "Finland", "Korea", "Bosnia", "Crimea", "Burma", "Saxony", "Bolivia", "Laos"];
const WORKS: [&str; 4] = ["Macbeth", "Ulysses", "Ivanhoe", "Dracula"];
const FIRMS: [&str; 4] = ["Acme", "Globex", "Initech", "Hooli"];

/// A line for each of the first `count` pairs, whose names stand for `{A}` and `{B}`.
fn lines(template: &str, first: &[&str], second: &[&str], count: usize) -> String {
    let line = |(one, other): (&&str, &&str)| template.replace("{A}", one).replace("{B}", other) + "\n";
    first.iter().zip(second).take(count).map(line).collect()
}

fn corpus() -> String {
    [
        lines("{A} has arrived in {B}. {A} is visiting {B}. {A} will leave {B}.", &PEOPLE, &CITIES, 3),
        lines("{A} arrived in {B}.\n{A} left {B}.", &PEOPLE[3..], &CITIES[3..], 5),
        lines("{A} conquered {B}.\n{A} annexed {B}.", &POWERS, &LANDS, 3),
        lines("{A} invaded {B}.", &POWERS, &LANDS, 6),
        lines("{A} attacked {B}.", &POWERS, &LANDS, 12),
        lines("{A} bombed {B}.", &POWERS[9..], &LANDS[9..], 3),
        lines("{A} sailed to {B} to reach it.", &PEOPLE, &LANDS, 2),
        lines("{A} headed for {B}. {A} tried to reach {B}.", &PEOPLE[2..], &LANDS[2..], 2),
        lines("{A} studied in {B} while working in {B}.", &PEOPLE, &POWERS, 2),
        lines("After buying {B}, {A} sold it.", &PEOPLE, &FIRMS, 1),
        lines("{A} bought {B} and later sold it.", &PEOPLE[1..], &FIRMS[1..], 1),
        lines("{A} bought {B}.", &PEOPLE[2..], &FIRMS, 4),
        lines("{A} wrote {B}.\n{A} is the author of {B}.", &PEOPLE, &WORKS, 4),
        lines("{A} did not praise {B}.\n{A} wanted to burn {B}.", &PEOPLE, &WORKS, 4),
    ]
    .concat()
}

/// The output of `graph` in each format. So few names have no types to speak of, so there is one.
static GRAPH: LazyLock<[String; 5]> = LazyLock::new(|| {
    let folder = Folder::new();
    let model = folder.path("model");
    stdout(&["relations", "learn", "--types", "1", "--output", &model], corpus());
    let flags: [&[&str]; 5] = [&[], &["-f", "json"], &["-f", "lexicon"], &["-f", "dot"], &["-f", "dot", "visit"]];
    flags.map(|flags| stdout(&[&["relations", "graph", "--model", &model], flags].concat(), ""))
});

/// The edges from a predicate, without their usual roles or their scores.
fn edges(source: &str) -> Vec<String> {
    let lines = GRAPH[0].lines().map(|line| line.replace("(agent,patient)", ""));
    let from =
        |line: String| Some(line.strip_prefix(source)?.strip_prefix("  ")?.split("  #").next()?.replace("  ", " "));
    lines.filter_map(from).collect()
}

#[test]
fn entailment_has_a_direction() {
    assert_eq!(edges("conquer"), ["entails annex", "entails attack", "entails invade"]);
    assert_eq!(edges("invade"), ["entails attack"]);
    assert_eq!(edges("bomb"), ["entails attack"]);
    assert_eq!(edges("attack"), [""; 0]);
}

#[test]
fn tense_and_aspect_order_events() {
    assert_eq!(edges("visit"), ["before arrive(agent,in)", "after leave"]);
    // Most arrivals have no visit, and an arrival is no departure although each has one.
    assert_eq!(edges("arrive(agent,in)"), ["after leave"]);
    assert_eq!(edges("author.n(be,of)"), ["entails write", "before write"]);
}

#[test]
fn connectives_order_events_and_give_goals() {
    assert_eq!(edges("sell"), ["before buy"]);
    assert_eq!(edges("buy"), [""; 0]);
    assert_eq!(edges("study(agent,in)"), ["during work(agent,in)"]);
    assert_eq!(edges("sail(agent,to)"), ["goal reach"]);
    assert_eq!(edges("head(agent,for)"), ["goal reach"]);
}

#[test]
fn what_did_not_happen_is_no_evidence() {
    assert!(!GRAPH[0].contains("praise") && !GRAPH[0].contains("burn"));
}

#[test]
fn learned_edges_change_what_entail_answers() {
    if Prover::e().is_err() {
        assert!(std::env::var_os("CI").is_none(), "eprover is missing");
        return eprintln!("skipped: eprover is missing");
    }
    let problems = [
        ("Athens conquered Sparta.", "Athens attacked Sparta.", "yes"),
        ("Athens did not invade Sparta.", "Athens conquered Sparta.", "no"),
        ("Athens invaded Sparta.", "Athens conquered Sparta.", "unknown"),
        ("John is visiting Paris.", "John has arrived in Paris.", "yes"),
        ("John is visiting Paris.", "John will leave Paris.", "yes"),
        ("John is visiting Paris.", "John has left Paris.", "unknown"),
        ("Columbus sailed to India.", "Columbus tried to reach India.", "yes"),
        ("Columbus sailed to India.", "Columbus reached India.", "unknown"),
        ("Dickens wrote Hamlet.", "Dickens is the author of Hamlet.", "yes"),
        ("Dickens is the author of Hamlet.", "Dickens wrote Hamlet.", "yes"),
    ];
    let line = |(premise, hypothesis, _)| {
        format!("{}\n", serde_json::json!({"premises": [premise], "hypothesis": hypothesis}))
    };
    let answers = |flags: &[&str]| -> Vec<serde_json::Value> {
        let output = stdout(&[&["entail", "--no-wordnet"], flags].concat(), problems.map(line).concat());
        json_lines(output).iter().map(|reply| reply["answer"].clone()).collect()
    };
    let folder = Folder::new();
    assert_eq!(answers(&["--events", &folder.write("learned.edges", &GRAPH[0])]), problems.map(|problem| problem.2));
    assert_eq!(answers(&[]), ["unknown"; 10]);
}

#[test]
fn json_gives_each_edge_with_its_evidence() {
    let edges = json_lines(&GRAPH[1]);
    let evidence = |source: &str, label: &str| {
        let is_wanted = |edge: &&serde_json::Value| edge["source"] == source && edge["label"] == label;
        edges.iter().find(is_wanted).unwrap()["evidence"].clone()
    };
    assert_eq!(evidence("bomb(agent,patient)", "entails"), "arguments");
    assert_eq!(evidence("visit(agent,patient)", "after"), "cues");
    assert_eq!(evidence("author.n(be,of)", "before"), "tense");
}

#[test]
fn a_lexical_entry_is_the_conjunction_of_what_the_word_implies() {
    let entry = |word: &str| GRAPH[2].lines().find(|line| line.starts_with(word)).unwrap();
    let relations = |word| entry(word).matches("(x,y,e)").count();
    assert_eq!(["attack", "bomb", "invade", "conquer"].map(relations), [1, 2, 2, 3]);
    assert_eq!(entry("conquer").split_once('⊢').unwrap().1, entry("annex").split_once('⊢').unwrap().1);
    assert!(entry("sail").contains("⊢ (S\\NP)/PP[to] : ") && entry("sail").contains("◇∃e′[goal(e,e′) ∧ rel"));
}

#[test]
fn the_drawing_has_a_box_for_each_class_and_no_implied_edge() {
    let class =
        |word: &str| GRAPH[3].lines().find(|line| line.contains(word)).unwrap().split_whitespace().next().unwrap();
    let has_edge = |source, target| GRAPH[3].contains(&format!("{} -> {};", class(source), class(target)));
    assert_eq!(class("conquer"), class("annex"));
    assert!(has_edge("conquer", "invade") && has_edge("invade", "attack") && !has_edge("conquer", "attack"));
    assert!(GRAPH[4].contains("[label=after") && GRAPH[4].contains("arrive") && !GRAPH[4].contains("conquer"));
}

#[test]
fn a_corpus_without_edges_and_a_damaged_model_are_reported() {
    let folder = Folder::new();
    let model = folder.path("model");
    stdout(&["relations", "learn", "--output", &model], "Ann met Bob.");
    let output = run(&["relations", "graph", "--model", &model], "");
    assert!(output.status.success() && stderr(&output).contains("the corpus is too small"));
    folder.write("model/cues.json", "[");
    assert!(failure(&["relations", "graph", "--model", &model], "").contains("cues.json"));
}

#[test]
fn stored_cues_of_each_order_still_give_their_edges() {
    let edges = stdout(&["relations", "graph", "--model", &fixture("cues-1")], "");
    let expected =
        ["visit(agent,patient)  before  arrive(agent,in)", "during  work(agent,in)", "goal  reach(agent,patient)"];
    assert!(expected.iter().all(|edge| edges.contains(edge)), "{edges}");
}
