//! Constructions of everyday text, from raw words to their formulas, through the default model.

mod common;

#[test]
fn everyday_constructions_get_their_formulas() {
    let lines: Vec<&str> = include_str!("real_text.txt").lines().collect();
    let sentences: String = lines.iter().step_by(2).map(|sentence| format!("{sentence}\n")).collect();
    let formulas = common::stdout(&["parse", "--input", "lines", "--format", "fol"], sentences);
    assert_eq!(formulas.lines().count() * 2, lines.len());
    for (case, formula) in lines.chunks(2).zip(formulas.lines()) {
        assert_eq!(formula, case[1].trim(), "{}", case[0]);
    }
}
