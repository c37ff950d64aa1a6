//! Pipes, full disks, kills and `--resume`.

mod common;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use common::{BINARY, Folder, corpus, failure, fixture, run, stderr, stdout};
use starling_ccg::input::Source;

fn spawn(args: &[&str]) -> Child {
    Command::new(BINARY).args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Feeds a run the start of its input, and kills it once it has a checkpoint past its first sentence.
fn kill_midway(args: &[&str], start: &str, checkpoint: &str) {
    let mut child = run_until(args, start, checkpoint, |state| !state.contains("\"sentences\":0"));
    child.kill().unwrap();
    child.wait().unwrap();
}

/// Feeds a run the start of its input, and waits until `file` is ready.
fn run_until(args: &[&str], start: &str, file: &str, is_ready: fn(&str) -> bool) -> Child {
    let mut child = spawn(args);
    child.stdin.as_mut().unwrap().write_all(start.as_bytes()).unwrap();
    while !fs::read_to_string(file).is_ok_and(|text| is_ready(&text)) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

#[test]
fn a_resumed_run_equals_an_unbroken_one() {
    let text = corpus(300).replace("rained.\n", "rained.\n\n");
    let runs = [("parse", "json", "a.gz"), ("parse", "xml", "a.zst"), ("parse", "drs", "a"), ("tag", "stagged", "a")];
    for (command, format, name) in runs {
        let folder = Folder::new();
        let (output, checkpoint) = (folder.path(name), folder.path(&format!(".{name}.resume")));
        let flags = [
            command,
            "--model",
            "fast",
            "--device",
            "cpu",
            "--input",
            "lines",
            "--format",
            format,
            "--batch-tokens",
            "9",
        ];
        let to_file = [&flags[..], &["--output", &output]].concat();
        kill_midway(&to_file, &text[..text.len() / 2], &checkpoint);
        fs::File::options().append(true).open(&output).unwrap().write_all(b"half a rec").unwrap();

        let resume = [&to_file[..], &["--resume", "--threads", "3"]].concat();
        let expected = stdout(&flags, &*text);
        for _ in 0..2 {
            stdout(&resume, &*text);
            assert!(Source::File(output.clone().into()).read_text().unwrap() == expected, "{format}");
            assert_eq!(fs::read_to_string(&output).is_err(), name.contains('.'));
        }
    }
}

#[test]
fn resuming_is_refused_after_any_change() {
    let folder = Folder::new();
    let (input, output) = (folder.write("in.txt", corpus(20)), folder.path("out"));
    let flags = ["parse", "--model", "fast", "--output", &output];
    let resume = |more: &[&str], text: String| failure(&[&flags[..], &["--resume"], more].concat(), text);

    kill_midway(&flags, &corpus(200), &folder.path(".out.resume"));
    let before = fs::read(&output).unwrap();
    assert!(resume(&["--format", "fol"], corpus(200)).contains("options"));
    assert!(resume(&[], corpus(200).replace("farmer", "former")).contains("input has changed"));
    assert!(fs::read(&output).unwrap() == before);
    folder.write("out", [b"X", &before[1..]].concat());
    assert!(resume(&[], corpus(200)).contains("edited or replaced"));

    stdout(&[&flags[..], &[&input]].concat(), "");
    assert!(!Path::new(&folder.path(".out.resume")).exists());
    assert!(resume(&[&input], String::new()).contains("no checkpoint"));

    fs::remove_file(&output).unwrap();
    stdout(&[&flags[..], &["--resume", &input]].concat(), "");
    folder.write("in.txt", corpus(21));
    assert!(resume(&[&input], String::new()).contains("input has changed"));
}

#[test]
fn the_output_never_overwrites_an_input() {
    let folder = Folder::new();
    let input = folder.write("in/a.txt", "Keep me.");
    fs::hard_link(&input, folder.path("alias")).unwrap();
    for (source, output) in [(&input, &input), (&input, &folder.path("alias")), (&folder.path("in"), &input)] {
        assert!(failure(&["parse", source, "--output", output], "").contains("also an input"));
    }
    assert!(failure(&["tag", &input, "--embeddings", &input], "").contains("also an input"));
    assert_eq!(fs::read_to_string(input).unwrap(), "Keep me.");
}

#[test]
fn the_output_never_overwrites_what_a_flag_names() {
    let folder = Folder::new();
    let copy = |name: &str| folder.write(name, fs::read(fixture(name)).unwrap());
    let lexicon = copy("lexicon-1/words.lexicon");
    let [config, _] = ["window-1/config.json", "window-1/weights.safetensors"].map(copy);
    let [_, words] = ["ubl-1/model.json", "ubl-1/words.txt"].map(copy);
    let (tagger, learned, alias) = (folder.path("window-1"), folder.path("ubl-1"), folder.path("alias"));
    fs::hard_link(&words, &alias).unwrap();
    let commands = [
        ["parse", "--lexicon", &lexicon, "--output", &lexicon],
        ["convert", "--lexicon", &lexicon, "--output", &lexicon],
        ["entail", "--events", &lexicon, "--output", &lexicon],
        ["eval", "--parsed", &lexicon, "--output", &lexicon],
        ["tag", "--model", &tagger, "--embeddings", &config],
        ["interpret", "--model", &learned, "--output", &alias],
    ];
    for command in commands {
        let before = fs::read(command[4]).unwrap();
        assert!(failure(&[&command[..], &["-"]].concat(), "").contains("also an input"), "{command:?}");
        assert!(fs::read(command[4]).unwrap() == before);
    }
    // Results may be kept beside a model.
    let beside = folder.write("window-1/results", "old");
    stdout(&["tag", "--model", &tagger, "--output", &beside], "fish");
}

#[test]
fn a_second_run_on_one_output_is_refused_and_harms_nothing() {
    let folder = Folder::new();
    let output = folder.path("out");
    let flags = ["parse", "--model", "fast", "--format", "fol", "--output", &output];
    let first = run_until(&flags, "Owls hunt.\n", &folder.path(".out.resume"), |_| true);
    for second in [&flags[..], &[&flags[..], &["--resume"]].concat(), &["convert", "--output", &output]] {
        assert!(failure(second, "").contains("another run is writing"));
    }
    assert!(first.wait_with_output().unwrap().status.success());
    assert_eq!(fs::read_to_string(&output).unwrap(), stdout(&flags[..5], "Owls hunt.\n"));
}

#[test]
fn a_name_that_suggests_another_format_gets_a_warning() {
    let folder = Folder::new();
    let warning = |name, flags: &[&str]| {
        stderr(&run(
            &[&["parse", "--model", "fast", "--text", "Go.", "--output", &folder.path(name)], flags].concat(),
            "",
        ))
    };
    assert!(warning("a.html", &[]).contains("--format html") && warning("a.jsonl.gz", &[]).contains("--format json"));
    assert!(!fs::read_to_string(folder.path("a.html")).unwrap().contains("<html"));
    assert_eq!(warning("a.html", &["--format", "deriv"]) + &warning("a.txt", &[]), "");
}

#[test]
fn a_line_on_a_pipe_is_answered_at_once_and_a_closed_pipe_is_quiet() {
    let mut child = spawn(&["parse", "--model", "fast", "--format", "json"]);
    let (mut input, mut answers) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for sentence in ["She slept.", "We left early."] {
        writeln!(input, "{sentence}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains(sentence));
    }
    drop(answers);
    writeln!(input, "Nobody reads this.").unwrap();
    // The input stays open, so the run must end by itself.
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), stderr(&output)), (Some(0), String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    assert!(failure(&["parse", "--text", "Hello.", "--output", "/dev/full"], "").contains("cannot write /dev/full"));
}

#[test]
fn the_summary_counts_each_status() {
    let input = format!("a X 1 NP 1\na X 1 NP 1|b X 1 PP 1|c X 1 NP 1\n{} X 1 NP 1\n", "x".repeat(5000));
    let summary = stderr(&run(&["parse", "--input", "supertags"], &*input));
    assert!(summary.contains("3 sentences") && summary.contains("1 complete, 1 fragments, 1 skipped"), "{summary}");
    assert_eq!(stderr(&run(&["parse", "--input", "supertags", "--quiet"], input)), "");
}
