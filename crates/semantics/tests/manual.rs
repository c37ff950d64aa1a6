//! The examples in the manual are what the code gives.

mod common;

use starling_logic::Notation;
use starling_semantics::{Discourse, Lexicon, Meaning, Options};

fn meaning(lexicon: &str, sentence: &str, tense: bool) -> Meaning {
    let lexicon = if lexicon == "plain" { Lexicon::open(lexicon).unwrap() } else { Lexicon::builtin() };
    lexicon.interpret(&common::parse(sentence), Options::default().with_tense(tense))
}

/// What a block marked `kind` shows under `text`.
fn output(kind: &str, text: &str) -> String {
    let sole = || meaning(kind, text, kind == "tense");
    match kind {
        "formulas" | "tense" | "plain" => sole().formula().to_string(),
        "scopes" => sole().scopes(16).iter().map(|formula| format!("{formula}\n")).collect(),
        "notations" => [Notation::Nltk, Notation::Unicode, Notation::Latex, Notation::Tptp]
            .map(|notation| sole().formula().display(notation).to_string())
            .join("\n"),
        "boxes" | "clauses" => {
            let mut discourse = Discourse::new();
            let structures = text.split(". ").map(|sentence| discourse.add(&meaning(kind, sentence, false)));
            structures.map(|drs| if kind == "boxes" { drs.boxes() } else { drs.clauses() }).collect()
        }
        _ => panic!("unknown kind of block: {kind}"),
    }
}

/// In a block fenced as `text KIND`, each sentence is followed by its output, indented.
#[test]
fn the_formulas_in_the_manual_are_current() {
    let pages = [
        ("semantics.md", include_str!("../../../docs/semantics.md")),
        ("noun-phrases.md", include_str!("../../../docs/noun-phrases.md")),
    ];
    let stale: Vec<_> = pages.into_iter().filter_map(|(name, page)| corrected_copy(name, page)).collect();
    assert!(stale.is_empty(), "the manual differs from {stale:?}");
}

/// Where a copy of `page` with the right outputs has been written, unless it has them already.
fn corrected_copy(name: &str, page: &str) -> Option<std::path::PathBuf> {
    let (mut current, mut block, mut examples) = (String::new(), None, 0);
    for line in page.lines() {
        if line.starts_with("```") {
            block = line.strip_prefix("```text ");
        } else if let Some(kind) = block {
            if !line.starts_with(' ') {
                examples += 1;
                current.extend([line, "\n"]);
                current.extend(output(kind, line).lines().map(|line| format!("    {line}\n")));
            }
            continue;
        }
        current.extend([line, "\n"]);
    }
    let copy = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&copy, &current).unwrap();
    assert!(examples > 20, "{name} has lost its examples");
    (current != page).then_some(copy)
}

#[test]
fn the_examples_of_bos_et_al_come_out_as_in_the_paper() {
    assert_eq!(common::formula("A spokesman lied"), "exists x1.(spokesman(x1) & exists e1.(lie(e1) & agent(e1,x1)))");
    // The paper has ∀y(comment(y) → ¬…), which is the same.
    assert_eq!(
        common::formula("A spokesman had no comment"),
        "exists x1.(spokesman(x1) & -exists x2.(comment(x2) & exists e1.(have(e1) & agent(e1,x1) & patient(e1,x2))))"
    );
    // The paper has school_board(x1), as if the hearing were the board.
    assert_eq!(
        common::formula("The school-board hearing at which she was dismissed was crowded with students and teachers"),
        "exists x1.(related(x1,school_board_kind) & hearing(x1) & \
         exists x2.(female(x2) & exists e1.(dismiss(e1) & patient(e1,x2) & at(e1,x1))) & \
         exists e2.(crowd(e2) & patient(e2,x1) & \
         exists x3.(student(x3) & with(e2,x3)) & exists x4.(teacher(x4) & with(e2,x4))))"
    );
}
