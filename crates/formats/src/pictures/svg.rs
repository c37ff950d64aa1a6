//! A drawing in SVG.

use std::io::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::layout::{Cell, Metrics, Panel, panels};
use super::node::Node;
use super::{heading, wrap};
use crate::Record;
use crate::escape::{markup, visible};

/// Sizes are in pixels, for text of 14 and λ-terms of 11.
const METRICS: Metrics = Metrics { text: text_width, term_character: 7, gap: 14 };
const MARGIN: usize = 16;
const LINE: usize = 19;
const TERM_LINE: usize = 14;
/// A heading or a formula may be this many characters long however narrow the drawing is.
const MIN_COLUMNS: usize = 64;

const STYLE: &str = "text{font:14px Helvetica,Arial,sans-serif;fill:#1c2430;text-anchor:middle;white-space:pre}\
    .w{font-weight:bold}.c{fill:#17508c}.r{font-size:11px;text-anchor:end;fill:#56606e}\
    .t,.f,.h{font:11px Menlo,Consolas,'DejaVu Sans Mono',monospace;fill:#1b6b45}\
    .f,.h{text-anchor:start}.h{fill:#56606e}path{stroke:#1c2430}";

/// A generous guess at the width of 14-pixel text, since the viewer chooses the font.
pub(super) fn text_width(text: &str) -> usize {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '!' | '|' | ' ' | '/' | '\\' => 5,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' => 6,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' | '—' => 14,
        'a'..='z' | '0'..='9' => 9,
        _ => [0, 11, 18][c.width().unwrap_or(0).min(2)],
    };
    text.chars().map(width).sum()
}

/// Writes one reading as an `<svg>` element that starts a line, for [`stack`] to place.
pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let mut forest = Node::forest(record);
    let panels = panels(&mut forest, METRICS, None);
    let mut canvas = Canvas { body: Vec::new(), width: panels.first().map_or(0, |panel| panel.width), y: MARGIN / 2 };
    canvas.paragraph(&heading(record), "h");
    panels.iter().for_each(|panel| canvas.panel(panel));
    record.formulas().iter().for_each(|formula| canvas.paragraph(formula, "f"));
    put!(out, "<svg width=\"{}\" height=\"{}\">\n", canvas.width + 2 * MARGIN, canvas.y + MARGIN / 2);
    out.append(&mut canvas.body);
    put!(out, "</svg>\n");
}

/// Writes a whole file, with the pictures that [`write`] made one below the other.
pub(crate) fn stack(pictures: &str, out: &mut impl Write) -> io::Result<()> {
    let size = |line: &str| {
        let mut values = line.strip_prefix("<svg ")?.split('"').filter_map(|value| value.parse::<usize>().ok());
        values.next().zip(values.next())
    };
    let (width, height) = pictures.lines().filter_map(size).fold((1, 1), |(w, h), next| (w.max(next.0), h + next.1));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>")?;
    let mut y = 0;
    for line in pictures.lines() {
        match size(line) {
            Some((_, height)) => {
                writeln!(out, r#"<g transform="translate({MARGIN} {y})">"#)?;
                y += height;
            }
            None => writeln!(out, "{}", if line == "</svg>" { "</g>" } else { line })?,
        }
    }
    writeln!(out, "</svg>")
}

/// Draws from the top down.
struct Canvas {
    body: Vec<u8>,
    width: usize,
    y: usize,
}

impl Canvas {
    fn text(&mut self, class: &str, x: usize, y: usize, text: &str) {
        put!(&mut self.body, "<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{}</text>\n", markup(text));
    }

    fn paragraph(&mut self, text: &str, class: &str) {
        for line in wrap(&visible(text), MIN_COLUMNS.max(self.width / METRICS.term_character)) {
            self.y += TERM_LINE;
            self.width = self.width.max(line.width() * METRICS.term_character);
            self.text(class, 0, self.y, line);
        }
        self.y += TERM_LINE / 2;
    }

    fn panel(&mut self, panel: &Panel) {
        let middle = |cell: &Cell| cell.x + cell.width / 2;
        self.y += LINE;
        panel.rows[0].iter().for_each(|cell| self.text("w", middle(cell), self.y, &cell.word));
        for row in &panel.rows {
            let rule = self.y + 9;
            for cell in row {
                let label = if cell.symbol.is_empty() { 0 } else { text_width(cell.symbol) * 3 / 4 + 2 };
                put!(&mut self.body, "<path d=\"M{} {rule}.5h{}\"/>\n", cell.x, cell.width - label);
                if label > 0 {
                    self.text("r", cell.x + cell.width, rule + 4, cell.symbol);
                }
                let mut y = rule + LINE - 2;
                self.text("c", middle(cell), y, cell.node.category.as_str());
                for line in cell.term_lines(METRICS) {
                    y += TERM_LINE;
                    self.text("t", middle(cell), y, line);
                }
                self.y = self.y.max(y);
            }
        }
        self.y += TERM_LINE;
    }
}
