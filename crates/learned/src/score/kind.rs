//! Telling which kind of meanings there are to score.

use std::io::BufRead;
use std::path::Path;

use starling_descog::notation::Notation;
use starling_folder::Folder;
use starling_input::Source;
use starling_pipeline::Error;

use crate::invalid;

/// A learner, with the meanings that it takes and the way that they are scored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Kind {
    /// λ-calculus or FunQL, by exact match
    Ubl,
    /// PENMAN graphs, by Smatch
    Amr,
    /// DRSs or Prolog queries
    Graphs,
}

impl Kind {
    /// That of the learned model in a folder.
    pub fn of_model(path: &Path) -> Result<Kind, Error> {
        match Folder::open(path)?.kind() {
            "ubl" => Ok(Kind::Ubl),
            "amr" => Ok(Kind::Amr),
            "graphs" => Ok(Kind::Graphs),
            kind => Err(invalid(format_args!("{}: `eval` cannot score a model of kind `{kind}`", path.display()))),
        }
    }

    /// That of a file, by its first few lines that are not comments; `None` if it holds no meanings.
    /// A pipe can be read only once, and is not looked into.
    pub fn of_gold(source: &Source) -> Result<Option<Kind>, Error> {
        if !source.path().is_some_and(Path::is_file) {
            return Ok(None);
        }
        let is_content =
            |line: &String| !line.trim().is_empty() && !["#", "%", "//"].iter().any(|mark| line.starts_with(mark));
        let lines: Vec<_> = source.open_text()?.lines().map_while(Result::ok).filter(is_content).take(4).collect();
        Ok(sniff(&lines))
    }
}

fn sniff(lines: &[String]) -> Option<Kind> {
    // A gold query has its sentence on its own line. On the next, it is FunQL for UBL.
    let is_graphs =
        |notation| notation != Notation::Prolog || lines.iter().take(2).any(|line| line.contains("\tanswer("));
    if opens_penman(&lines.join(" ")) {
        Some(Kind::Amr)
    } else if Notation::detect(&lines.join("\n")).is_some_and(is_graphs) {
        Some(Kind::Graphs)
    } else {
        let is_tree = |line: &str| line.starts_with("(<") || line.starts_with("(ROOT ");
        let is_meaning = |line: &String| line.starts_with('(') && !is_tree(line) && !line.contains('|');
        lines.get(1).filter(|line| is_meaning(line)).map(|_| Kind::Ubl)
    }
}

/// Whether a bracket, a variable and a slash come first, however they are spaced.
fn opens_penman(text: &str) -> bool {
    let Some((head, _)) = text.trim_start().strip_prefix('(').and_then(|rest| rest.split_once('/')) else {
        return false;
    };
    // A bracketed derivation may open with a category, such as `(S/NP`.
    let is_category = head.starts_with(|c: char| c.is_uppercase()) && !head.ends_with(char::is_whitespace);
    head.split_whitespace().count() == 1 && !head.contains(['(', '<', '|']) && !is_category
}
