//! The ways of writing logic down, and how each spells a symbol.

use std::fmt::Write;
use std::str::FromStr;

use crate::{Connective, Quantifier};

/// A way of writing formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// What `nltk.sem.logic` reads: `exists x1.(dog(x1) & -bark(x1))`.
    #[default]
    Nltk,
    /// For people: `∃x1(dog(x1) ∧ ¬bark(x1))`.
    Unicode,
    /// LaTeX's math mode, without the dollar signs.
    Latex,
    /// What theorem provers read: `?[X1]: (dog(X1) & ~bark(X1))`.
    Tptp,
}

/// A name that is not that of a [`Notation`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown notation `{0}`; the notations are nltk, unicode, latex and tptp")]
pub struct UnknownNotation(String);

impl FromStr for Notation {
    type Err = UnknownNotation;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "nltk" => Ok(Self::Nltk),
            "unicode" => Ok(Self::Unicode),
            "latex" => Ok(Self::Latex),
            "tptp" => Ok(Self::Tptp),
            _ => Err(UnknownNotation(name.to_owned())),
        }
    }
}

impl Notation {
    /// How a predicate or a constant is written.
    pub fn spell(self, name: &str) -> String {
        let mut spelling = String::new();
        self.write_symbol(name, &mut spelling);
        spelling
    }

    /// Picks from spellings listed in the order of the enum.
    fn pick<T: Copy>(self, spellings: [T; 4]) -> T {
        spellings[self as usize]
    }

    pub(crate) fn connective(self, connective: Connective) -> &'static str {
        self.pick(match connective {
            Connective::And => [" & ", " ∧ ", r" \land ", " & "],
            Connective::Or => [" | ", " ∨ ", r" \lor ", " | "],
            Connective::Implies => [" -> ", " → ", r" \rightarrow ", " => "],
            Connective::Iff => [" <-> ", " ↔ ", r" \leftrightarrow ", " <=> "],
        })
    }

    pub(crate) fn negation(self) -> &'static str {
        self.pick(["-", "¬", r"\lnot ", "~"])
    }

    /// What stands before and after a quantifier's variable.
    pub(crate) fn quantifier(self, quantifier: Quantifier) -> (&'static str, &'static str) {
        self.pick(match quantifier {
            Quantifier::Exists => [("exists ", "."), ("∃", ""), (r"\exists ", r"\,"), ("?[", "]: ")],
            Quantifier::Forall => [("all ", "."), ("∀", ""), (r"\forall ", r"\,"), ("![", "]: ")],
        })
    }

    /// What stands before and after a λ's variable.
    pub(crate) fn lambda(self) -> (&'static str, &'static str) {
        self.pick([("\\", "."), ("λ", "."), (r"\lambda ", "."), ("^[", "]: ")])
    }

    /// NLTK has no truth constants, so it gets formulas that have those values.
    pub(crate) fn truth(self, value: bool) -> &'static str {
        self.pick(if value {
            ["all x.(x = x)", "⊤", r"\top", "$true"]
        } else {
            ["-all x.(x = x)", "⊥", r"\bot", "$false"]
        })
    }

    pub(crate) fn write_variable(self, letter: char, index: u32, out: &mut String) {
        out.push(if self == Self::Tptp { letter.to_ascii_uppercase() } else { letter });
        // Writing to a string cannot fail.
        let _ = match (self, char::from_digit(index, 10)) {
            (Self::Latex, _) => write!(out, "_{{{index}}}"),
            (_, Some(digit)) => out.write_char(digit),
            (_, None) => write!(out, "{index}"),
        };
    }

    pub(crate) fn write_symbol(self, name: &str, out: &mut String) {
        match self {
            Self::Nltk | Self::Unicode => write_identifier(name, out),
            Self::Tptp => write_tptp_word(name, None, out),
            Self::Latex => {
                let mut identifier = String::new();
                write_identifier(name, &mut identifier);
                // Text mode, unlike `\mathit`, takes accented letters.
                out.extend([r"\textit{", &identifier.replace('_', r"\_"), "}"]);
            }
        }
    }
}

/// Whether NLTK would take `name` for a variable: a letter and then only digits.
pub(crate) fn looks_like_variable(name: &str) -> bool {
    let mut characters = name.chars();
    characters.next().is_some_and(|first| first.is_ascii_alphabetic()) && characters.all(char::is_numeric)
}

/// Writes `name` with nothing but letters, digits and underscores, and never as a keyword or a variable.
fn write_identifier(name: &str, out: &mut String) {
    let start = out.len();
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        out.push_str(name);
    } else {
        let mut characters = name.chars().peekable();
        while let Some(character) = characters.next() {
            let inside = out.len() > start && characters.peek().is_some();
            match character {
                _ if character.is_alphanumeric() || character == '_' => out.push(character),
                '-' | '.' | ',' | ':' | '/' | ' ' | '\'' | '’' if inside => out.push('_'),
                '.' | '\'' | '’' if name.chars().any(char::is_alphabetic) => {}
                _ => {
                    if out.len() > start && !out.ends_with('_') {
                        out.push('_');
                    }
                    write_sign(character, out);
                    out.extend(characters.peek().map(|_| '_'));
                }
            }
        }
    }
    let written = &out[start..];
    let keyword = matches!(
        written,
        "" | "all" | "and" | "exist" | "exists" | "forall" | "iff" | "implies" | "iota" | "not" | "or" | "some"
    );
    if keyword || looks_like_variable(written) {
        out.push('_');
    }
}

fn write_sign(sign: char, out: &mut String) {
    out.push_str(match sign {
        '$' => "dollar",
        '£' => "pound",
        '€' => "euro",
        '%' => "percent",
        '&' => "ampersand",
        '+' => "plus",
        '-' => "minus",
        '@' => "at",
        '#' => "hash",
        '.' => "dot",
        '/' => "slash",
        '=' => "equals",
        '<' => "below",
        '>' => "above",
        '°' => "degree",
        _ => return out.push_str(&format!("u{:04x}", u32::from(sign))),
    });
}

/// Writes a TPTP atomic word, different for each name and `arity`. Quoted words may hold only printable ASCII.
pub(crate) fn write_tptp_word(name: &str, arity: Option<usize>, out: &mut String) {
    let plain = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if plain && arity.is_none() {
        return out.push_str(name);
    }
    out.push('\'');
    for character in name.chars() {
        if character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '.') {
            out.push(character);
        } else {
            out.push_str(&format!("+{:x};", u32::from(character)));
        }
    }
    out.extend(name.is_empty().then_some('+'));
    out.extend(arity.map(|arity| format!("/{arity}")));
    out.push('\'');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nltk_symbols_are_never_keywords_variables_or_operators() {
        let cases = [
            ("dog", "dog"),
            ("all", "all_"),
            ("x", "x_"),
            ("e1", "e1_"),
            ("x٣", "x٣_"),
            ("a.", "a_"),
            ("-", "minus"),
            ("-3.5", "minus_3_5"),
            ("school-board", "school_board"),
            ("u.s.", "u_s"),
            ("at&t", "at_ampersand_t"),
            ("café", "café"),
            ("(:", "u0028_u003a"),
            ("", "_"),
        ];
        for (name, expected) in cases {
            assert_eq!(Notation::Nltk.spell(name), expected);
        }
    }

    #[test]
    fn tptp_and_latex_symbols_cannot_end_their_quotes() {
        assert_eq!(Notation::Tptp.spell("o'neil\\é"), "'o+27;neil+5c;+e9;'");
        assert_eq!(Notation::Tptp.spell("3"), "'3'");
        assert_eq!(Notation::Latex.spell("a}_b"), r"\textit{a\_u007d\_\_b}");
    }
}
