//! `starling learn amr`, and `starling interpret` with its models.

mod common;

use std::sync::LazyLock;

use common::{Folder, failure, fixture, json_lines, run, stderr, stdout};
use starling_ccg::amr::graph::Graph;
use starling_ccg::amr::smatch::smatch;
use starling_ccg::formats::syntax::xml::Elements;

const TRAIN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/amr/train.txt");
const SMALL: [&str; 6] = ["--networks", "2", "--width", "16", "--network-epochs", "4"];

/// The model that the tests share.
static MODEL: LazyLock<(Folder, String)> = LazyLock::new(|| {
    let folder = Folder::new();
    let (model, names) = (folder.path("model"), folder.write("names.tsv", "Blue Moon\tship\n"));
    stdout(
        &["learn", "amr", TRAIN, "--output", &model, "--names", &names, "--width", "48", "--network-epochs", "25"],
        "",
    );
    (folder, model)
});

fn interpret(model: &str, flags: &[&str], text: &str) -> String {
    stdout(&[&["interpret", "--model", model], flags].concat(), text)
}

fn graphs(model: &str, text: &str) -> Vec<Graph> {
    interpret(model, &[], text).split_terminator("\n\n").map(|graph| graph.parse().unwrap()).collect()
}

fn assert_means(model: &str, cases: &[(&str, &str)]) {
    let sentences: Vec<_> = cases.iter().map(|(sentence, _)| *sentence).collect();
    let found = graphs(model, &sentences.join("\n"));
    assert_eq!(found.len(), cases.len());
    for (graph, (sentence, expected)) in found.iter().zip(cases) {
        assert_eq!(smatch(graph, &expected.parse().unwrap()).f1(), 1.0, "{sentence} gave {graph:#}");
    }
}

#[test]
fn new_sentences_get_their_meanings() {
    assert_means(
        &MODEL.1,
        &[
            ("The cat did not see the horse.", "(s / see-01 :polarity - :ARG0 (c / cat) :ARG1 (h / horse))"),
            ("The king can swim.", "(p / possible-01 :ARG1 (s / swim-01 :ARG0 (k / king)))"),
            ("The dog and the cat danced.", "(d / dance-01 :ARG0 (a / and :op1 (o / dog) :op2 (c / cat)))"),
        ],
    );
}

#[test]
fn the_factor_graph_resolves_control_and_pronouns() {
    assert_means(
        &MODEL.1,
        &[
            ("The girl wants to sing.", "(w / want-01 :ARG0 (g / girl) :ARG1 (s / sing-01 :ARG0 g))"),
            ("The boy sold his horse.", "(s / sell-01 :ARG0 (b / boy) :ARG1 (h / horse :poss b))"),
        ],
    );
}

#[test]
fn entries_are_made_for_unseen_words_names_and_numbers() {
    assert_means(
        &MODEL.1,
        &[
            ("The boy painted 40 doors.", "(p / paint-01 :ARG0 (b / boy) :ARG1 (d / door :quant 40))"),
            (
                "Robert lives in Madrid.",
                r#"(l / live-01 :ARG0 (p / person :name (n / name :op1 "Robert"))
                    :location (c / city :name (m / name :op1 "Madrid")))"#,
            ),
            (
                "The king saw the Blue Moon.",
                r#"(s / see-01 :ARG0 (k / king) :ARG1 (h / ship :name (n / name :op1 "Blue" :op2 "Moon")))"#,
            ),
        ],
    );
}

#[test]
fn every_line_gets_a_graph() {
    let long = "the dog saw the cat , and ".repeat(75);
    let lines = ["...", "not", "7", "<i></i>", "( \" ) \\ / :ARG0 #", "Zoë 愛 A R ID\u{1}", &long];
    for flags in [&[][..], &["--no-skipping"]] {
        let output = interpret(&MODEL.1, flags, &lines.join("\n"));
        let found: Vec<Graph> = output.split_terminator("\n\n").map(|graph| graph.parse().unwrap()).collect();
        assert_eq!(found.len(), lines.len());
        assert!(found[6].len() > 150, "a long sentence keeps its pieces");
    }
    assert_eq!(interpret(&MODEL.1, &[], "\n"), "()\n\n");
}

#[test]
fn readings_are_ranked_and_explained() {
    let output = interpret(&MODEL.1, &["--nbest", "3", "--derivation", "--format", "json"], "The boy wants to sleep.");
    let record = json_lines(output).remove(0);
    let readings = record["readings"].as_array().unwrap();
    let chances: Vec<_> = readings.iter().map(|reading| reading["probability"].as_f64().unwrap()).collect();
    assert!(chances.len() > 1 && chances.is_sorted_by(|a, b| a >= b) && chances.iter().sum::<f64>() < 1.001);
    let derivation = readings[0]["derivation"].as_str().unwrap();
    assert!(derivation.contains(r"(S\NP)/NP  wants : ") && derivation.contains("R(ID)"), "{derivation}");
}

#[test]
fn a_graph_is_written_as_a_term_or_a_picture() {
    let written = |format| interpret(&MODEL.1, &["--format", format], "The dog sleeps.");
    assert_eq!(written("lambda"), "A1(λx1.sleep-01(x1) ∧ ARG0(x1, A2(λx2.dog(x2))))\n\n");
    assert!(written("dot").starts_with("digraph") && written("svg").contains("<svg"));
}

#[test]
fn several_sentences_and_readings_make_one_picture() {
    let picture = interpret(&MODEL.1, &["--format", "svg", "--nbest", "2"], "The dog sleeps.\n\nThe <cat> sleeps.\n");
    let root = Elements::new(picture.as_bytes(), &[], &["svg"], 5).read().unwrap().unwrap();
    assert!(root.children.iter().filter(|child| child.name == "g").count() >= 2, "{picture}");
    assert!(picture.starts_with("<svg") && picture.ends_with("</svg>\n") && picture.matches("<svg").count() == 1);
    assert!(picture.contains("reading 1, probability") && picture.contains("The &lt;cat&gt; sleeps."), "{picture}");
}

#[test]
fn the_input_cannot_command_the_terminal() {
    let output = interpret(&MODEL.1, &["--probability", "--derivation"], "The dog \x1b]0;x\x07 \u{9b}sleeps.");
    assert!(output.contains("dog") && !output.contains(|c: char| c.is_control() && c != '\n'), "{output:?}");
}

#[test]
fn the_model_does_not_depend_on_the_threads() {
    let folder = Folder::new();
    let files = |threads: &str| {
        let model = folder.path(threads);
        let output =
            run(&[&["learn", "amr", TRAIN, "--output", &model, "--threads", threads], &SMALL[..]].concat(), "");
        assert!(stderr(&output).contains("epoch 1:"), "{}", stderr(&output));
        ["lexicon.json", "guide.json", "guide.bin", "weights.tsv"]
            .map(|name| std::fs::read(format!("{model}/{name}")).unwrap())
    };
    assert!(files("1") == files("3"));
}

#[test]
fn the_ablations_switch_their_parts_off() {
    let folder = Folder::new();
    let model = folder.path("model");
    let flags = ["learn", "amr", TRAIN, "--output", &model, "--no-factor-graph", "--no-early-updates"];
    assert!(stderr(&run(&[&flags[..], &SMALL].concat(), "")).contains(" and 0 early updates"));
    assert!(!interpret(&model, &["--format", "lambda"], "The boy wants to sleep.").contains("R("));
}

#[test]
fn one_example_is_enough_to_run() {
    let folder = Folder::new();
    let (train, model) = (folder.write("train.txt", "# ::snt Rain\n(r / rain-01)"), folder.path("model"));
    stdout(&[&["learn", "amr", &train, "--output", &model, "--quiet"], &SMALL[..]].concat(), "");
    assert_eq!(graphs(&model, "Rain fell on the town.").len(), 1);
}

#[test]
fn faults_in_training_files_name_their_lines_and_leave_no_model() {
    let folder = Folder::new();
    let model = folder.path("model");
    let fault = |text: &str| failure(&["learn", "amr", &folder.write("train.txt", text), "--output", &model, "-q"], "");
    assert!(fault("# ::snt Rain.\n(r / rain-01)\n\n# ::snt Snow.\n(s / snow-01 :time)\n").contains("train.txt:5:"));
    assert!(fault("\n(r / rain-01)\n").contains("train.txt:2: this graph has no `# ::snt`"));
    assert!(fault("").contains("holds no graph"));
    let names = folder.write("names.tsv", "Rome\tcity\nParis\n");
    assert!(failure(&["learn", "amr", TRAIN, "--output", &model, "--names", &names], "").contains("names.tsv:2:"));
    assert!(!std::path::Path::new(&model).exists());
}

#[test]
fn a_model_of_version_1_still_parses() {
    let expected = "(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b))";
    assert_means(&fixture("amr-1"), &[("The boy wants to sleep.", expected)]);
}

#[test]
fn a_damaged_model_is_refused() {
    for name in ["lexicon.json", "guide.json", "guide.bin", "weights.tsv"] {
        let folder = Folder::new();
        for file in std::fs::read_dir(fixture("amr-1")).unwrap().map(Result::unwrap) {
            folder.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
        }
        folder.write(name, "{ damaged");
        assert!(failure(&["interpret", "--model", &folder.path("")], "Rain.").contains(name));
    }
}
