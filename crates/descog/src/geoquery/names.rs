//! The names of things, so that a parser can know those that its examples lack.

use starling_formats::syntax::prolog::Term;

use super::facts::facts;
use crate::notation::content_lines;

/// The columns of the database that hold names: the table, the column from 0, and the kind of thing.
const COLUMNS: [(&str, usize, &str); 9] = [
    ("state", 0, "stateid"),
    ("state", 2, "cityid"),
    ("city", 2, "cityid"),
    ("river", 0, "riverid"),
    ("lake", 0, "lakeid"),
    ("highlow", 2, "placeid"),
    ("highlow", 4, "placeid"),
    ("mountain", 2, "placeid"),
    ("country", 0, "countryid"),
];

/// Each name with its kind, such as `new mexico` with `stateid`, in order and once.
///
/// `text` is a database such as `geobase.pl`, or a list of names for UBL, in FunQL or the λ-calculus. Any other text
/// has none.
pub fn names(text: &str) -> Vec<(String, String)> {
    let mut names: Vec<(String, String)> = match facts(text) {
        Ok(facts) => facts.iter().flat_map(in_fact).collect(),
        Err(_) => content_lines(text).filter_map(|(_, line)| in_entry(line)).collect(),
    };
    names.sort();
    names.dedup();
    names
}

/// Each state of a database with its abbreviation, which tells its cities from others of the same name.
pub(crate) fn abbreviations(text: &str) -> Vec<(String, String)> {
    let pair = |fact: &Term| match fact {
        Term::Compound(table, row, _) if table == "state" => match &row[..] {
            [Term::Atomic(name), Term::Atomic(short), ..] => Some((name.clone(), short.clone())),
            _ => None,
        },
        _ => None,
    };
    facts(text).iter().flatten().filter_map(pair).collect()
}

fn in_fact(fact: &Term) -> impl Iterator<Item = (String, String)> + '_ {
    COLUMNS.iter().filter_map(move |&(table, column, kind)| match fact {
        Term::Compound(name, row, _) if name == table => match row.get(column)? {
            Term::Atomic(name) => Some((name.clone(), kind.to_owned())),
            _ => None,
        },
        _ => None,
    })
}

/// The thing of `texas :- NP : (stateid texas:e)`, or of `texas :- NP : texas:s`.
fn in_entry(line: &str) -> Option<(String, String)> {
    let meaning = line.split_once(":- NP :")?.1.trim();
    let (name, kind) = if let Some(inner) = meaning.strip_prefix('(') {
        let (kind, rest) = inner.split_once(' ').filter(|(kind, _)| kind.ends_with("id"))?;
        (rest.split_once(':')?.0, kind)
    } else {
        match meaning.split_once(':')? {
            (name, "s") => (name, "stateid"),
            (name, "c") => (name.rsplit_once('_')?.0, "cityid"),
            (name, "r") => (name.trim_end_matches("_river"), "riverid"),
            (name, "l") => (name, "lakeid"),
            (name, "m" | "p") => (name, "placeid"),
            (name, "co") => (name, "countryid"),
            _ => return None,
        }
    };
    Some((name.replace('_', " "), kind.to_owned()))
}
