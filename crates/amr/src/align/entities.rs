//! What kind of thing a name in the life sciences stands for, and the notations of those sciences.
//!
//! A corpus of a few papers names few of the proteins and drugs that the next paper will, so the parser is given
//! classes, under which what it learns of one name carries over to the others.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use starling_grammar::Token;

use super::cues::unit;
use super::names::{name_parts, squashed};
use crate::graph::{Graph, Value};

static CLASSES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("entities.txt").lines().filter(|line| !line.starts_with('#'));
    let entries = lines.filter_map(|line| line.split_once(": "));
    entries.flat_map(|(class, names)| names.split(' ').map(move |name| (name, class))).collect()
});

/// The endings that nomenclature gives to each class.
const ENDINGS: [(&str, &[&str]); 6] = [
    ("kinase", &["kinase"]),
    (
        "molecule",
        &[
            "nib", "mib", "sib", "lib", "rib", "xib", "mab", "mycin", "platin", "taxel", "bicin", "statin", "limus",
            "stat",
        ],
    ),
    ("tumour", &["noma", "coma", "homa", "toma", "ioma", "loma", "itis", "emia"]),
    ("enzyme", &["tase", "rase", "dase", "lase", "nase", "pase", "clease", "tease", "ligase", "thase", "licase"]),
    (
        "protein",
        &[
            "ctin", "erin", "ulin", "enin", "grin", "ilin", "llin", "exin", "osin", "ntin", "inin", "olin", "atin",
            "agen",
        ],
    ),
    ("receptor", &["receptor"]),
];

/// The class of the name that `tokens` spell, such as `kinase`, `molecule` or `cell-line`, if its spelling tells.
///
/// ```
/// let class = |name: &str| starling_amr::align::name_class(&starling_grammar::Token::from_words(name.split(' ')));
/// assert_eq!([class("JNK2"), class("imatinib"), class("table")], [Some("kinase"), Some("molecule"), None]);
/// ```
pub fn name_class(tokens: &[Token]) -> Option<&'static str> {
    let parts = name_parts(tokens);
    match &parts[..] {
        [_] if tokens.len() > 2 => {
            let mut members = tokens.iter().step_by(2).map(|token| word_class(&token.word));
            if members.all(|class| class.is_some()) { Some("cascade") } else { word_class(&parts[0]) }
        }
        [word] => word_class(word).or_else(|| word_class(word.split_once('-')?.0)),
        // The head of "cyclin D1" is its first word, and that of "breast cancer" its last.
        [first, .., last] if last.len() <= 2 || last.starts_with(char::is_numeric) => word_class(first),
        [.., last] => word_class(last),
        [] => None,
    }
}

/// Whether `word` is one of the listed names.
pub(super) fn is_listed(word: &str) -> bool {
    CLASSES.contains_key(squashed(word).as_str())
}

pub(super) fn word_class(word: &str) -> Option<&'static str> {
    let letters = squashed(word);
    let family = letters.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
    let digits = letters.bytes().filter(u8::is_ascii_digit).count();
    // "bad", "rock" and "camp" are names only with a capital inside or a number.
    let is_marked = digits > 0 || word.chars().skip(1).any(char::is_uppercase);
    let is_name = is_marked || letters.len() > 5 || (letters.len() > 2 && word.starts_with(char::is_uppercase));
    let listed = |name: &str| CLASSES.get(name).copied().filter(|_| is_name);
    let lettered =
        || ["alpha", "beta", "gamma", "delta", "a", "b", "r"].iter().find_map(|end| listed(family.strip_suffix(end)?));
    let singular = letters.strip_suffix('s').unwrap_or(&letters);
    let has_ending = |endings: &[&str]| {
        letters.len() >= 6 && endings.iter().any(|ending| letters.ends_with(ending) || singular.ends_with(ending))
    };
    if let Some(class) = listed(&letters).or_else(|| listed(singular).filter(|_| singular.len() > 5)) {
        Some(class)
    } else if digits >= 4 && (2..=4).contains(&family.len()) && listed(family) != Some("cell-line") {
        // A maker's letters and a long serial number.
        Some("molecule")
    } else if let Some(class) = listed(family).or_else(|| lettered().filter(|_| is_marked && family.len() > 3)) {
        Some(class)
    } else if let Some((class, _)) = ENDINGS.iter().find(|(_, endings)| has_ending(endings)) {
        Some(class)
    } else {
        (digits >= 3 && !family.is_empty() && letters.ends_with(|c: char| c.is_ascii_digit())).then_some("serial")
    }
}

/// Each amino acid with its three-letter code, and its one letter if it is one that is often modified.
const RESIDUES: [(&str, &str, &str); 20] = [
    ("alanine", "Ala", ""),
    ("arginine", "Arg", ""),
    ("asparagine", "Asn", ""),
    ("aspartic acid", "Asp", ""),
    ("cysteine", "Cys", ""),
    ("glutamic acid", "Glu", ""),
    ("glutamine", "Gln", ""),
    ("glycine", "Gly", ""),
    ("histidine", "His", ""),
    ("isoleucine", "Ile", ""),
    ("leucine", "Leu", ""),
    ("lysine", "Lys", "K"),
    ("methionine", "Met", ""),
    ("phenylalanine", "Phe", ""),
    ("proline", "Pro", ""),
    ("serine", "Ser", "S"),
    ("threonine", "Thr", "T"),
    ("tryptophan", "Trp", ""),
    ("tyrosine", "Tyr", "Y"),
    ("valine", "Val", ""),
];

/// The meaning of a scientific notation that `tokens` begin with, and how many of them it takes: a residue such as
/// `Ser473`, or a unit such as `nM`, `ng / ml` or `mg kg −1`.
///
/// ```
/// let (length, graph) = starling_amr::align::notation(&starling_grammar::Token::from_words(["mg", "/", "l"])).unwrap();
/// assert_eq!(length, 3);
/// assert_eq!(format!("{graph:#}"), "(c / concentration-quantity :unit (m / milligram-per-liter))");
/// ```
pub fn notation(tokens: &[Token]) -> Option<(usize, Graph)> {
    let word = |index: usize| tokens.get(index).map_or("", |token| token.word.as_str());
    let Some((quantity, name)) = unit(word(0)) else { return residue(word(0)).map(|graph| (1, graph)) };
    let divisor = match (word(1), word(2), word(3)) {
        ("/" | "per", divisor, _) | (divisor, "−1" | "-1", _) => unit(divisor).zip(Some(3)),
        (divisor, "−" | "-" | "–", "1") => unit(divisor).zip(Some(4)),
        _ => None,
    };
    let (length, quantity, name) = match divisor {
        Some(((_, divisor), length)) if quantity == "mass-quantity" => {
            (length, "concentration-quantity", format!("{name}-per-{divisor}"))
        }
        _ => (1, quantity, name.to_owned()),
    };
    let mut graph = Graph::new(quantity);
    graph.add_child(Graph::ROOT, if quantity == "temperature-quantity" { "scale" } else { "unit" }, &name);
    Some((length, graph))
}

fn residue(word: &str) -> Option<Graph> {
    let code = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let (position, code) = (&word[code.len()..], code.trim_end_matches('-'));
    let is_it = |(name, three, one): &&(&str, &str, &str)| match position.len() {
        // "His" and "Met" alone are other words.
        0 => code == *three && !one.is_empty(),
        digits => code.eq_ignore_ascii_case(three) || code == *name || (digits > 1 && !one.is_empty() && code == *one),
    };
    let (name, ..) = RESIDUES.iter().find(is_it)?;
    let mut graph = Graph::new("amino-acid");
    if !position.is_empty() {
        graph.add_attribute(Graph::ROOT, "mod", Value::Symbol(position.into()));
    }
    let node = graph.add_child(Graph::ROOT, "name", "name");
    for (number, part) in (1..).zip(name.split(' ')) {
        graph.add_attribute(node, &format!("op{number}"), Value::Text(part.into()));
    }
    Some(graph)
}
