//! A drawing in characters.

use unicode_width::UnicodeWidthStr;

use super::layout::{Cell, Metrics, Panel, panels};
use super::node::Node;
use super::{heading, wrap};
use crate::escape::visible;
use crate::{Options, Record};

/// ANSI styles, all from the terminal's own palette so that they suit a light or a dark background.
const PLAIN: &str = "";
const BOLD: &str = "1";
const FAINT: &str = "2";
const GREEN: &str = "32";
const CYAN: &str = "36";

pub(crate) fn write(record: &Record, options: Options, out: &mut Vec<u8>) {
    let mut screen = Screen { out, color: options.color, width: options.width.unwrap_or(usize::MAX).max(2) };
    screen.paragraph(&heading(record), PLAIN);
    let mut forest = Node::forest(record);
    for panel in panels(&mut forest, Metrics::CHARACTERS, options.width) {
        screen.out.push(b'\n');
        if let Some(number) = panel.number {
            screen.paragraph(&format!("[{number}]"), FAINT);
        }
        if panel.width <= screen.width {
            screen.panel(&panel);
        } else {
            screen.list(&panel);
        }
    }
    for formula in record.formulas() {
        screen.out.push(b'\n');
        screen.paragraph(formula, GREEN);
    }
    record.relations.iter().for_each(|relation| screen.paragraph(&relation.to_string(), PLAIN));
    screen.out.push(b'\n');
}

struct Screen<'a> {
    out: &'a mut Vec<u8>,
    color: bool,
    width: usize,
}

impl Screen<'_> {
    fn styled(&mut self, text: &str, style: &str) {
        if self.color && style != PLAIN {
            put!(self.out, "\x1b[{style}m{text}\x1b[0m");
        } else {
            put!(self.out, "{text}");
        }
    }

    fn paragraph(&mut self, text: &str, style: &str) {
        for line in wrap(&visible(text), self.width) {
            self.styled(line, style);
            self.out.push(b'\n');
        }
    }

    /// One line, with what `text` gives for each cell centred in it.
    fn line(&mut self, cells: &[Cell], style: &str, text: impl Fn(&Cell) -> String) {
        let mut column = 0;
        for cell in cells {
            let text = text(cell);
            if !text.is_empty() {
                let start = column.max(cell.x + cell.width.saturating_sub(text.width()) / 2);
                self.out.resize(self.out.len() + start - column, b' ');
                self.styled(&text, style);
                column = start + text.width();
            }
        }
        self.out.push(b'\n');
    }

    fn panel(&mut self, panel: &Panel) {
        self.line(&panel.rows[0], BOLD, |cell| cell.word.clone());
        for row in &panel.rows {
            self.line(row, FAINT, |cell| "─".repeat(cell.width - cell.symbol.width()) + cell.symbol);
            self.line(row, CYAN, |cell| cell.node.category.to_string());
            let height = row.iter().map(|cell| cell.term_lines(Metrics::CHARACTERS).len()).max().unwrap_or(0);
            for index in 0..height {
                let term = |cell: &Cell| visible(cell.term_lines(Metrics::CHARACTERS).get(index).unwrap_or(&"")).into();
                self.line(row, GREEN, term);
            }
        }
    }

    /// A node a line, for a panel whose words or categories are too long to stand side by side.
    fn list(&mut self, panel: &Panel) {
        for Cell { node, word, symbol, .. } in panel.rows.iter().flatten() {
            self.paragraph(&format!("{word}{symbol} ⊢ {}", node.category), PLAIN);
            self.paragraph(node.term, GREEN);
        }
    }
}
