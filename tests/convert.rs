//! `starling convert`, `starling completions` and `starling man`.

mod common;

use common::{Folder, column, failure, json_lines, run, stderr, stdout};
use starling_ccg::formats::{Format, MAX_DEPTH};

const OWLS: &str = r"(<T S[dcl] 1 2> (<T NP 0 1> (<L N POS POS Owls N>) ) (<L S[dcl]\NP POS POS hunt S[dcl]\NP>) )";

const CONLLU: &str = "# sent_id = good
# text = Owls hunt.
1\tOwls\towl\tNOUN\tNNS\tNumber=Plur\t2\tnsubj\t_\t_
2\thunt\thunt\tVERB\tVBP\tVerbForm=Fin\t0\troot\t_\tSpaceAfter=No
3\t.\t.\tPUNCT\t.\t_\t2\tpunct\t_\t_

# sent_id = cycle
1\tMice\tmouse\tNOUN\tNNS\t_\t2\tnsubj\t_\t_
2\thide\thide\tVERB\tVBP\t_\t1\tacl\t_\t_
";

fn convert(format: &str, input: impl Into<Vec<u8>>) -> String {
    stdout(&["convert", "--format", format], input)
}

#[test]
fn another_parsers_tree_gets_dependencies_and_a_formula() {
    let record = json_lines(convert("json", OWLS)).remove(0);
    assert_eq!((&record["text"], &record["tree"]["rule"]), (&"Owls hunt".into(), &"ba".into()));
    assert_eq!((&record["dependencies"][0]["head"], &record["dependencies"][0]["argument"]), (&1.into(), &0.into()));
    assert!(record["fol"].as_str().unwrap().contains("hunt("));
    for format in Format::ALL {
        assert!(convert(format.name(), OWLS).contains("hunt"), "{format}");
    }
}

#[test]
fn every_tree_format_is_recognised_and_keeps_numbers_and_readings() {
    let auto = format!("ID=2\n{OWLS}\nID=2\n{OWLS}\nID=5\n{OWLS}\n");
    for format in "auto auto-extended xml jigg prolog easyccg-prolog json depccg-json conll ptb".split(' ') {
        let records = json_lines(convert("json", convert(format, &*auto)));
        let found: Vec<_> = records.iter().map(|record| (record["id"].as_u64(), record["rank"].as_u64())).collect();
        assert_eq!(found, [(Some(2), Some(1)), (Some(2), Some(2)), (Some(5), None)], "{format}");
        assert_eq!(records[2]["tree"], json_lines(convert("json", OWLS))[0]["tree"], "{format}");
    }
}

#[test]
fn several_files_in_any_encoding_are_numbered_as_one() {
    let folder = Folder::new();
    let utf16: Vec<u8> = format!("\u{feff}ID=1\r\n{OWLS}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files = [folder.write("a.auto", utf16), folder.write("b.xml", convert("xml", OWLS))];
    let records = json_lines(stdout(&["convert", "--format", "json", &files[0], &files[1]], ""));
    assert!(records.iter().map(|record| &record["id"]).eq(&[1, 2]));
}

#[test]
fn the_tagger_fills_in_only_what_is_missing() {
    let record =
        json_lines(stdout(&["convert", "--annotate", "-f", "json"], OWLS.replace("POS POS", "FW FW"))).remove(0);
    assert_eq!(column(&record, "pos"), ["FW", "FW"]);
    assert!(column(&record, "lemma").iter().all(|lemma| !lemma.is_empty()));
}

#[test]
fn a_dependency_tree_that_fails_is_reported_and_kept() {
    let output = run(&["convert", "--input", "conllu", "--format", "json"], CONLLU);
    let (records, report) = (json_lines(&output.stdout), stderr(&output));
    assert!(output.status.success());
    assert_eq!(column(&records[0], "category"), ["N", r"S[dcl]\NP", "."]);
    assert_eq!((&records[1]["status"], column(&records[1], "word")), (&"skipped".into(), vec!["Mice", "hide"]));
    for expected in ["line 7: sentence cycle does not convert: not a tree", "converted 1 of 2 trees", "1  not a tree"] {
        assert!(report.contains(expected), "{report}");
    }
    assert_eq!(convert("json", CONLLU).into_bytes(), output.stdout);
}

#[test]
fn a_broken_file_is_named_with_its_line_and_what_came_before_is_well_formed() {
    let folder = Folder::new();
    let file = folder.write("cut.auto", format!("ID=1\n{OWLS}\nID=2\n{}", &OWLS[..40]));
    assert!(failure(&["convert", &file], "").contains("cut.auto: line 4: expected"));
    let xml = run(&["convert", &file, "--format", "xml"], "").stdout;
    assert_eq!(json_lines(convert("json", xml)).len(), 1);
    assert!(failure(&["convert"], "\nOwls hunt.\n").contains("line 2: this is no tree format"));
}

#[test]
fn the_deepest_tree_has_a_meaning_and_a_deeper_one_is_refused() {
    let nested =
        |depth| "(<T N 1 2> (<L N/N JJ JJ old N/N>) ".repeat(depth) + "(<L N NN NN owl N>)" + &" )".repeat(depth);
    for format in ["json", "html", "clauses"] {
        assert!(convert(format, nested(MAX_DEPTH)).contains("owl"));
    }
    assert!(failure(&["convert"], nested(MAX_DEPTH + 1)).contains("line 1: the tree is nested more than 1000 levels"));
}

#[test]
fn a_drawing_has_no_colour_in_a_pipe_and_fits_the_width_asked_for() {
    let drawing = stdout(&["convert", "--terms", "--width", "30"], OWLS);
    assert!(drawing.lines().all(|line| line.chars().count() <= 30 && !line.contains('\x1b')), "{drawing}");
}

#[test]
fn every_command_has_examples_completions_and_a_part_of_the_man_page() {
    let (help, man) = (stdout(&["--help"], ""), stdout(&["man"], ""));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"convert") && man.contains(".TH starling 1"));
    let scripts = ["bash", "zsh", "fish"].map(|shell| stdout(&["completions", shell], ""));
    for command in commands.into_iter().filter(|command| !["", "help"].contains(command)) {
        assert!(stdout(&[command, "--help"], "").contains("Example"), "{command}");
        assert!(man.contains(&format!(".SH \"STARLING {}\"", command.to_uppercase())), "{command}");
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
    }
}
