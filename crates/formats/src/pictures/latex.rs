//! A LaTeX document, with each derivation a table.

use std::borrow::Cow;

use super::layout::{Cell, Metrics, Panel, panels};
use super::node::Node;
use super::remark;
use crate::Record;
use crate::escape::{replace, visible};

pub(crate) const HEADER: &str = include_str!("preamble.tex");
pub(crate) const FOOTER: &str = "\\end{document}\n";

/// About as many characters as fit across the page. A wider derivation is cut into panels rather than shrunk.
const PAGE_COLUMNS: usize = 190;
/// A λ-term whose source is longer than this is set as a paragraph.
const ONE_LINE_TERM: usize = 60;
/// TeX's lines and boxes have limits, so text may break after this many characters.
const RUN: usize = 60;

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let remark = remark(record).map_or_else(String::new, |remark| format!("({})", text(&remark)));
    put!(out, "\n\\ccgsentence{{{}}}{{{}}}{{{remark}}}\n", record.id, text(&record.text));
    let mut forest = Node::forest(record);
    for panel in panels(&mut forest, Metrics::CHARACTERS, Some(PAGE_COLUMNS)) {
        table(&panel, out);
    }
    for formula in record.formulas() {
        put!(out, "\\ccgformula{{{}}}\n", math(formula));
    }
}

fn table(panel: &Panel, out: &mut Vec<u8>) {
    let number = panel.number.map_or_else(String::new, |number| format!("[{number}]"));
    put!(out, "\\ccgderivation{{{number}}}{{{}}}{{%\n", panel.rows[0].len());
    line(&panel.rows[0], |cell| format!(r"\ccgword{{{}}}", text(&cell.word)), out);
    for row in &panel.rows {
        line(row, |cell| format!(r"\ccgrule{{{}}}", symbol(cell.symbol)), out);
        line(row, |cell| format!(r"\ccgcat{{{}}}", category(cell.node.category.as_str())), out);
        if row.iter().any(|cell| !cell.node.term.is_empty()) {
            line(row, term, out);
        }
    }
    put!(out, "}}\n");
}

/// One line of the table, with each cell under the words that it covers.
fn line(cells: &[Cell], content: impl Fn(&Cell) -> String, out: &mut Vec<u8>) {
    let mut column = 0;
    for cell in cells {
        put!(out, "{}", " & ".repeat(cell.columns.start - column));
        match cell.columns.len() {
            1 => put!(out, "{}", content(cell)),
            columns => put!(out, r"\multicolumn{{{columns}}}{{c}}{{{}}}", content(cell)),
        }
        column = cell.columns.end - 1;
    }
    put!(out, " \\\\\n");
}

fn term(cell: &Cell) -> String {
    match cell.node.term {
        "" => String::new(),
        term if term.len() <= ONE_LINE_TERM => format!(r"\ccgterm{{{}}}", math(term)),
        term => {
            // TeX breaks mathematics only at operators, and a run of binders has none.
            let term = math(term).replace(r"\lambda", r"\allowbreak\lambda");
            format!(r"\ccglongterm{{{}}}{{{term}}}", cell.width.min(PAGE_COLUMNS))
        }
    }
}

fn symbol(symbol: &str) -> Cow<'_, str> {
    replace(symbol, |c| match c {
        '<' | '>' => Some(format!("{{{c}}}")),
        'B' | 'T' => Some(format!(r"\mathbf{{{c}}}")),
        '×' => Some(r"_\times".into()),
        '²' => Some("^2".into()),
        'Φ' => Some(r"\Phi".into()),
        _ => None,
    })
}

/// Features become subscripts.
fn category(category: &str) -> Cow<'_, str> {
    replace(category, |c| match c {
        '\\' => Some(r"\backslash "),
        '[' => Some("_{"),
        ']' => Some("}"),
        _ => None,
    })
}

/// Whether pdfLaTeX's default fonts have this character from beyond ASCII.
fn is_in_fonts(c: char) -> bool {
    matches!(c, 'À'..='ÿ' | 'ı' | 'Ł' | 'ł' | 'Œ' | 'œ' | '‘' | '’' | '“' | '”' | '–' | '—' | '…')
        && !"ÐðÞþ×÷".contains(c)
        || "ĆćČčĎďĚěĞğİŃńŇňŐőŘřŚśŞşŠšŤťŮůŰűŹźŻżŽžĀāĒēĪīŌōŪū".contains(c)
}

fn beyond_ascii(c: char) -> Option<String> {
    (!c.is_ascii() && !is_in_fonts(c)).then(|| format!(r"\ccgchar{{{:04X}}}{{{c}}}", c as u32))
}

/// Users' text, with nothing left in it that TeX would act on.
fn text(text: &str) -> String {
    let (mut escaped, mut run) = (String::new(), 0);
    for c in visible(text).chars() {
        match c {
            '#' | '%' | '&' | '_' => escaped.extend(['\\', c]),
            // The text font has other shapes in these places; the typewriter font has all of ASCII.
            '\\' | '{' | '}' | '$' | '^' | '~' | '"' | '<' | '>' | '|' | '`' => {
                escaped.push_str(&format!(r"\ccgascii{{{}}}", c as u32));
            }
            _ => escaped.push_str(&beyond_ascii(c).unwrap_or_else(|| c.into())),
        }
        run += 1;
        if run >= 2 * RUN || (run >= RUN && c == ' ') {
            escaped.push_str(if c == ' ' { "\n" } else { "\\allowbreak%\n{}" });
            run = 0;
        }
    }
    escaped
}

/// A formula that is already LaTeX, with the letters of its names made safe for math mode.
fn math(formula: &str) -> String {
    let boxed = |c: char| (!c.is_ascii()).then(|| format!(r"\mbox{{{}}}", text(c.encode_utf8(&mut [0; 4]))));
    replace(&visible(formula), boxed).into_owned()
}
