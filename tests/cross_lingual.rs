//! `starling relations align`, and `ask`, `list` and `rerank` with its model, on the examples of Lewis and Steedman (2013).

mod common;

use common::{Folder, failure, fixture, json_lines, run, stderr, stdout};

const NAMES: &str = "Shakespeare\tShakespeare\tperson
Dickens\tDickens\tperson
Hugo\tHugo\tperson
Camus\tCamus\tperson
Macbeth\tMacbeth\tbook
Hard Times\tLes Temps difficiles\tbook
The Man Who Laughs\tL'Homme qui rit\tbook
The Stranger\tL'Étranger\tbook
Princess Elizabeth\tPrincess Elizabeth\tship
Queen Mary\tQueen Mary\tship
Dunkirk\tDunkerque\tplace
London\tLondres\tplace
Dover\tDouvres\tplace
";

const ENGLISH: &str = "Shakespeare wrote Macbeth.
Hard Times was written by Dickens.
Hard Times is a novel by Dickens.
Hugo, who wrote The Man Who Laughs, died in 1885.
The Man Who Laughs is a novel by Hugo.
Camus did not write Macbeth.
The Queen Mary arrived at Dover.
The Queen Mary left London.
";

const FRENCH: &str = "Dickens a écrit Les Temps difficiles.
Hugo a écrit L’Homme qui rit.
L'Homme qui rit est un roman de Hugo.
L'Étranger est un roman de Camus.
Hugo n'a pas écrit L'Étranger.
Hugo est mort en 1885.
Le Queen Mary arrive à Douvres.
Le Queen Mary quitte Londres.
";

/// Learns a model in `folder` from the English sentences and a French file.
fn align(folder: &Folder, french: &str, names: &str) -> String {
    let (model, names) = (folder.path("model"), folder.write("names.tsv", names));
    stdout(&["relations", "align", "--foreign", french, "--names", &names, "--output", &model], ENGLISH);
    model
}

/// Each answer with its sentence.
fn ask(model: &str, flags: &[&str], question: &str) -> Vec<String> {
    let replies =
        json_lines(stdout(&[&["relations", "ask", "--model", model, "--format", "json"], flags].concat(), question));
    let show =
        |answer: &serde_json::Value| ["answer", "sentence"].map(|field| answer[field].as_str().unwrap()).join(": ");
    replies[0]["answers"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn questions_are_answered_from_the_other_language() {
    let folder = Folder::new();
    let model = align(&folder, &folder.write("french.txt", FRENCH), NAMES);
    let from_french = |question| ask(&model, &["--from", "fr"], question);
    assert_eq!(from_french("Who wrote The Stranger?"), ["Camus: L'Étranger est un roman de Camus."]);
    assert_eq!(from_french("What did Camus write?"), ["The Stranger: L'Étranger est un roman de Camus."]);
    assert_eq!(from_french("The Queen Mary arrived at X?"), ["Dover: Le Queen Mary arrive à Douvres."]);
    assert_eq!(from_french("When did Hugo die?"), ["1885: Hugo est mort en 1885."]);
    assert_eq!(from_french("Did Camus write The Stranger?"), ["yes: L'Étranger est un roman de Camus."]);
    assert_eq!(from_french("Did Hugo write The Stranger?"), [""; 0]);
    assert_eq!(from_french("Who wrote Macbeth?"), [""; 0]);
    assert_eq!(
        ask(&model, &["--language", "fr"], "Qui a écrit Macbeth ?"),
        ["Shakespeare: Shakespeare wrote Macbeth."]
    );

    let listed = stdout(&["relations", "list", "--model", &model, "roman"], "");
    assert!(
        ["write(agent,patient)", "novel.n(be,by)", "X écrit Y", "X roman de Y"].iter().all(|own| listed.contains(own))
    );
    assert!(!listed.contains("arrive"));
    assert_eq!(run(&["relations", "ask", "--model", &model, "--from", "de", "Who?"], "").status.code(), Some(2));
}

#[test]
fn trees_give_paths_which_the_words_of_a_question_lead_to() {
    let tree = |author: &str, work: &str| {
        let rows = [
            format!("1 {author} {author} PROPN _ _ 3 nsubj _ _"),
            "2 a avoir AUX _ _ 3 aux:tense _ _".to_owned(),
            "3 écrit écrire VERB _ _ 0 root _ _".to_owned(),
            format!("4 {work} {work} PROPN _ _ 3 obj _ _"),
        ];
        rows.join("\n").replace(' ', "\t") + "\n\n"
    };
    let folder = Folder::new();
    let french = folder.write("french.conllu", tree("Shakespeare", "Macbeth") + &tree("Zola", "Germinal"));
    let model = align(&folder, &french, NAMES);
    assert!(stdout(&["relations", "list", "--model", &model], "").contains("écrire(subj,obj)"));
    assert_eq!(ask(&model, &[], "Who wrote Germinal?"), ["Zola: Zola a écrit Germinal"]);
    let answers = ask(&model, &["--language", "fr"], "Qui a écrit Les Temps difficiles ?");
    assert_eq!(answers, ["Dickens: Hard Times was written by Dickens."]);
}

#[test]
fn a_sentence_and_its_translation_have_one_meaning() {
    let model = fixture("bilingual-1");
    let meaning = |language, text: &str| {
        let replies = json_lines(stdout(&["relations", "extract", "--model", &model, "--language", language], text));
        ["cluster", "subject", "object"].map(|field| replies[0]["relations"][0][field].as_str().unwrap().to_owned())
    };
    let english = meaning("en", "Camus wrote The Stranger.");
    assert_eq!(english, ["relation0", "The Stranger", "Camus"]);
    assert_eq!(meaning("fr", "Camus a écrit L'Étranger."), english);
    assert_eq!(meaning("fr", "Il pleut. L'Étranger est un roman de Camus."), english);
}

const SOURCES: &str = "Le Princess Elizabeth arrive à Dunkerque le 3 août 1999
Il pleut.
Rien.
Camus a écrit L&apos; Étranger .
";

const LISTS: &str = "0 ||| The Princess Elizabeth is to manage to Dunkirk on 3 August 1999 ||| LM0= -1 ||| -1
0 ||| The Princess Elizabeth left Dunkirk on 3 August 1999 ||| LM0= -2 ||| -2
0 ||| The Princess Elizabeth arrives at Dunkirk on 3 August 1999 ||| LM0= -3 ||| -3
1 ||| it rains . ||| LM0= -1 ||| -1
1 ||| he rains . ||| LM0= -2 ||| -2
3 ||| the stranger wrote camus . ||| LM0= -1 ||| -1
3 ||| camus did not write the stranger . ||| LM0= -2 ||| -2
3 ||| the stranger is a novel by camus . ||| LM0= -3 ||| -3
3 ||| camus wrote the stranger . ||| LM0= -4 ||| -4
";

#[test]
fn the_translation_with_the_source_s_relation_comes_first() {
    let folder = Folder::new();
    let (model, source) = (fixture("bilingual-1"), folder.write("source.fr", SOURCES));
    let rerank = ["relations", "rerank", "--model", &model, "--source", &source];
    let output = stdout(&rerank, LISTS);
    let scores: Vec<&str> = output.lines().map(|line| line.rsplit(' ').next().unwrap()).collect();
    assert_eq!(scores, ["-3", "-1", "-2", "-1", "-2", "-3", "-4", "-1", "-2"]);
    assert!(output.starts_with(
        "0 ||| The Princess Elizabeth arrives at Dunkirk on 3 August 1999 ||| LM0= -3 Meaning0= 1.000 |||"
    ));
    let best = stdout(&[&rerank[..], &["--best"]].concat(), LISTS);
    assert_eq!(best.lines().skip(1).collect::<Vec<_>>(), ["it rains .", "", "the stranger is a novel by camus ."]);

    assert!(failure(&rerank, "0 ||| a\nplain text\n").contains("line 2: expected `SENTENCE ||| TRANSLATION"));
    assert!(failure(&rerank, "4 ||| a\n").contains("line 1: there is no sentence 4"));
    assert!(failure(&rerank, "1 ||| a\n0 ||| b\n").contains("line 2: sentence 0 comes after sentence 1"));
}

#[test]
fn translations_into_french_are_reranked_too() {
    let folder = Folder::new();
    let (model, source) = (fixture("bilingual-1"), folder.write("source.en", "The Queen Mary left Dunkirk.\n"));
    let lists = "0 ||| le queen mary arrive à dunkerque .\n0 ||| le queen mary quitte dunkerque .\n";
    let best =
        stdout(&["relations", "rerank", "--model", &model, "--source", &source, "--language", "en", "--best"], lists);
    assert_eq!(best, "le queen mary quitte dunkerque .\n");
}

#[test]
fn what_cannot_be_aligned_is_reported_and_leaves_no_model() {
    let folder = Folder::new();
    let model = folder.path("model");
    let attempt = |name: &str, french: &str, names: &str| {
        let (french, names) = (folder.write(name, french), folder.write("names.tsv", names));
        run(&["relations", "align", "--foreign", &french, "--names", &names, "--output", &model], ENGLISH)
    };
    for (output, expected) in [
        (attempt("french.txt", "", NAMES), "the `fr` corpus is empty"),
        (attempt("french.txt", "Camus a écrit L'Étranger.", NAMES), "they share 0 entity pairs"),
        (attempt("french.txt", FRENCH, "Paris, Paris\n"), "names.tsv: line 1: expected an English name"),
        (attempt("french.conllu", "1\tHugo\n", NAMES), "french.conllu:1: expected 10 columns"),
    ] {
        assert!(output.status.code() == Some(1) && stderr(&output).contains(expected), "{}", stderr(&output));
    }
    assert!(!std::path::Path::new(&model).exists());
    assert!(stderr(&attempt("french.txt", FRENCH, NAMES)).contains("too small to align well"));
}
