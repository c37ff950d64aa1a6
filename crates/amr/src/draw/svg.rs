//! A drawing in SVG. The spanning tree grows from left to right with a row for each leaf, so no two labels collide.

use unicode_width::UnicodeWidthStr;

use super::label::{printable, shown};
use crate::graph::{Graph, NodeId, Target};
use crate::penman::variables;

// Sizes are in pixels. The font is monospaced, so that widths are known whichever one the viewer picks.
const CHARACTER: usize = 8;
const ROW: usize = 34;
const BOX: usize = 24;
const PADDING: usize = 8;
/// The room in which edges fan out from a node.
const FAN: usize = 28;
const MARGIN: usize = 16;
const CAPTION_LINE: usize = 18;
const MIN_COLUMNS: usize = 72;

const HEAD: &str = "<defs><marker id=\"tip\" markerWidth=\"7\" markerHeight=\"6\" refX=\"7\" refY=\"3\" \
    orient=\"auto\"><path d=\"M0 0L7 3L0 6z\" fill=\"#56606e\"/></marker></defs>\n\
    <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n";
const FONT: &str = r#"font-family="Menlo,Consolas,'DejaVu Sans Mono',monospace" font-size="13""#;
const EDGE: &str = r##"fill="none" stroke="#56606e" marker-end="url(#tip)""##;
const LINK: &str = r##"fill="none" stroke="#d9a066" stroke-dasharray="4 3""##;
const CONCEPT: &str = r##"rx="6" fill="#e8f0fa" stroke="#17508c""##;
const SHARED: &str = r##"rx="6" fill="#fdf0e0" stroke="#b8651b""##;
const CONSTANT: &str = r##"fill="#e9f6ee" stroke="#1b6b45""##;

/// One SVG file with each graph under its caption, one below the other.
///
/// A re-entrancy is drawn as a box with the variable alone, tied by a dashed line to the node that it names.
pub fn svg<'a>(graphs: impl IntoIterator<Item = (&'a str, &'a Graph)>) -> String {
    let mut canvas = Canvas::default();
    for (caption, graph) in graphs {
        canvas.graph(caption, graph);
    }
    canvas.finish()
}

/// Makes one file of pictures that were drawn apart, and of notes between them.
#[derive(Default)]
pub struct Sheet(Canvas);

impl Sheet {
    /// Adds a paragraph of text.
    pub fn note(&mut self, text: &str) {
        self.0.caption(text, MIN_COLUMNS);
    }

    /// Adds a file that [`svg`] made. Any other text is added as a note.
    pub fn picture(&mut self, file: &str) {
        let parts = file.trim_end().strip_suffix("</svg>").and_then(|open| open.split_once(HEAD));
        let size = |tag: &str, name| tag.split_once(name)?.1.split('"').nth(1)?.parse::<usize>().ok();
        let measured = parts.and_then(|(tag, body)| Some((size(tag, "width=")?, size(tag, "height=")?, body)));
        let Some((width, height, body)) = measured else { return self.note(file) };
        let canvas = &mut self.0;
        canvas.body += &format!("<g transform=\"translate(0 {})\">\n{body}</g>\n", canvas.y - MARGIN);
        canvas.width = canvas.width.max(width.saturating_sub(MARGIN));
        canvas.y += height.saturating_sub(MARGIN);
    }

    /// The SVG file.
    pub fn finish(self) -> String {
        self.0.finish()
    }
}

/// A box of the tree.
struct Cell {
    text: String,
    target: Target,
    /// The cell that it hangs from, and the role.
    parent: Option<(usize, String)>,
    x: usize,
    /// The first and the last row of the leaves under it.
    rows: (usize, usize),
}

impl Cell {
    fn right(&self) -> usize {
        self.x + width(&self.text) + 2 * PADDING
    }
}

fn width(text: &str) -> usize {
    text.width() * CHARACTER
}

/// The cells in pre-order.
fn layout(graph: &Graph) -> Vec<Cell> {
    let names = variables(graph);
    let mut cells: Vec<Cell> = Vec::new();
    let mut row = 0;
    let mut pending = vec![(Target::Child(Graph::ROOT), None::<(usize, String)>, MARGIN)];
    while let Some((target, parent, x)) = pending.pop() {
        let (text, edges) = match &target {
            Target::Child(node) => (format!("{} / {}", names[node.0], graph.concept(*node)), graph.edges(*node)),
            Target::Reference(node) => (names[node.0].clone(), &[][..]),
            Target::Value(value) => (shown(value), &[][..]),
        };
        let cell = Cell { text, target, parent, x, rows: (row, row) };
        row += usize::from(edges.is_empty());
        let labels = edges.iter().map(|edge| width(&edge.role)).max().unwrap_or(0);
        for edge in edges.iter().rev() {
            let role = format!(":{}", edge.role);
            pending.push((edge.target.clone(), Some((cells.len(), role)), cell.right() + FAN + labels + 2 * PADDING));
        }
        cells.push(cell);
    }
    for index in (0..cells.len()).rev() {
        if let Some((parent, _)) = cells[index].parent {
            cells[parent].rows.1 = cells[parent].rows.1.max(cells[index].rows.1);
        }
    }
    cells
}

struct Canvas {
    body: String,
    width: usize,
    y: usize,
}

impl Default for Canvas {
    fn default() -> Self {
        Canvas { body: String::new(), width: 0, y: MARGIN }
    }
}

impl Canvas {
    fn finish(self) -> String {
        let (width, height) = (self.width + MARGIN, self.y);
        let size = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size} {FONT}>\n{HEAD}{}</svg>\n", self.body)
    }

    fn graph(&mut self, caption: &str, graph: &Graph) {
        let cells = layout(graph);
        let right = cells.iter().map(Cell::right).max().unwrap_or(0);
        self.width = self.width.max(right);
        self.caption(caption, (right / CHARACTER).max(MIN_COLUMNS));
        let top = self.y + ROW / 2 + PADDING;
        let middle = |cell: &Cell| top + (cell.rows.0 + cell.rows.1) * ROW / 2;
        let cell_of = |node: NodeId| cells.iter().find(|cell| cell.target == Target::Child(node));

        // Lines come first, so that boxes and labels cover them.
        for cell in &cells {
            let (x, y) = (cell.x, middle(cell));
            if let Target::Reference(node) = cell.target
                && let Some(named) = cell_of(node)
            {
                let (from, to, level) = ((x + cell.right()) / 2, (named.x + named.right()) / 2, middle(named));
                let bend = (y + level) / 2;
                self.body += &format!("<path d=\"M{from} {y}C{from} {bend} {to} {bend} {to} {level}\" {LINK}/>\n");
            }
            if let Some((parent, _)) = cell.parent {
                let (from, level) = (cells[parent].right(), middle(&cells[parent]));
                let (bend, flat) = (from + FAN / 2, from + FAN);
                self.body +=
                    &format!("<path d=\"M{from} {level}C{bend} {level} {bend} {y} {flat} {y}H{x}\" {EDGE}/>\n");
            }
        }
        for cell in &cells {
            let style = match cell.target {
                Target::Child(node) if cells.iter().all(|other| other.target != Target::Reference(node)) => CONCEPT,
                Target::Child(_) | Target::Reference(_) => SHARED,
                Target::Value(_) => CONSTANT,
            };
            let (x, y, width) = (cell.x, middle(cell), cell.right() - cell.x);
            self.body +=
                &format!("<rect x=\"{x}\" y=\"{}\" width=\"{width}\" height=\"{BOX}\" {style}/>\n", y - BOX / 2);
            self.text(x + PADDING, y + 4, r##"fill="#1c2430""##, &cell.text);
            if let Some((parent, role)) = &cell.parent {
                self.text(cells[*parent].right() + FAN, y - 5, r##"fill="#56606e" font-size="11""##, role);
            }
        }
        self.y = top + cells[0].rows.1 * ROW + ROW / 2 + MARGIN;
    }

    fn caption(&mut self, caption: &str, columns: usize) {
        let mut lines: Vec<String> = Vec::new();
        for word in caption.split_whitespace() {
            match lines.last_mut() {
                Some(line) if line.width() + word.width() < columns => line.extend([" ", word]),
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.y += CAPTION_LINE;
            self.width = self.width.max(MARGIN + width(&line));
            self.text(MARGIN, self.y - 4, r##"fill="#1c2430" font-weight="bold""##, &line);
        }
    }

    fn text(&mut self, x: usize, y: usize, style: &str, text: &str) {
        self.body += &format!("<text x=\"{x}\" y=\"{y}\" {style}>");
        for c in printable(text) {
            match c {
                '&' => self.body += "&amp;",
                '<' => self.body += "&lt;",
                '>' => self.body += "&gt;",
                _ => self.body.push(c),
            }
        }
        self.body += "</text>\n";
    }
}
