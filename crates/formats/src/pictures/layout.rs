//! Gives each node its place, and cuts a drawing that is too wide into panels.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::node::Node;
use super::{fitting, wrap};

/// A λ-term makes its node no wider than this many characters; a longer one wraps.
const TERM_COLUMNS: usize = 28;
/// The characters that a panel's stand-in keeps of its first and last word.
const STAND_IN_COLUMNS: usize = 9;

/// The sizes of a medium, in its own unit.
#[derive(Clone, Copy)]
pub(super) struct Metrics {
    /// The width of a word or a category.
    pub(super) text: fn(&str) -> usize,
    /// The width of one character of a λ-term.
    pub(super) term_character: usize,
    /// The space between neighbours.
    pub(super) gap: usize,
}

impl Metrics {
    /// Columns of a terminal.
    pub(super) const CHARACTERS: Metrics = Metrics { text: |text| text.width(), term_character: 1, gap: 2 };

    /// The room that a node needs for what it says itself.
    fn own(self, node: &Node, word: &str) -> usize {
        let term = node.term.width().min(TERM_COLUMNS) * self.term_character;
        let line = (self.text)(node.symbol) + self.gap;
        (self.text)(word).max((self.text)(node.category.as_str())).max(term).max(if word.is_empty() { line } else { 1 })
    }

    /// The room that a node needs with everything above it.
    fn width(self, node: &Node) -> usize {
        if node.apart {
            return self.own(node, &stand_in(node, 99));
        }
        self.own(node, &node.word).max(self.across(node.children.iter().map(|child| self.width(child))))
    }

    fn across(self, widths: impl Iterator<Item = usize>) -> usize {
        widths.map(|width| width + self.gap).sum::<usize>().saturating_sub(self.gap)
    }

    /// Sets steps apart, from the words down, until `node` fits or nothing more can be gained.
    fn narrow(self, node: &mut Node, limit: usize) {
        // Leaving room for a final stop saves a panel that would show nothing else.
        let stop = node.children.get(1).filter(|last| last.category.as_str() == "." && node.token == 0);
        let room = limit.saturating_sub(stop.map_or(0, |stop| self.width(stop) + self.gap));
        node.children.iter_mut().for_each(|child| self.narrow(child, room));
        while self.width(node) > limit {
            let gain = |child: &Node| self.width(child).saturating_sub(self.own(child, &stand_in(child, 99)));
            let steps = node.children.iter_mut().filter(|child| !child.children.is_empty() && gain(child) > 0);
            let Some(widest) = steps.max_by_key(|child| gain(child)) else { break };
            widest.apart = true;
        }
    }
}

/// The words that stand for a step which panel `number` shows.
fn stand_in(node: &Node, number: usize) -> String {
    let clip = |word: &'_ str| word[..fitting(word, STAND_IN_COLUMNS)].to_owned();
    format!("[{number}] {}…{}", clip(node.first_word()), clip(node.last_word()))
}

/// A node in its place.
pub(super) struct Cell<'a> {
    pub(super) node: &'a Node<'a>,
    /// The text on top, in the first row.
    pub(super) word: String,
    /// The label of the line, in the later rows.
    pub(super) symbol: &'static str,
    pub(super) x: usize,
    pub(super) width: usize,
    /// The words of the panel that it covers.
    pub(super) columns: Range<usize>,
}

impl Cell<'_> {
    /// The node's λ-term, wrapped to the cell.
    pub(super) fn term_lines(&self, metrics: Metrics) -> Vec<&str> {
        wrap(self.node.term, self.width / metrics.term_character)
    }
}

/// One drawing.
#[derive(Default)]
pub(super) struct Panel<'a> {
    /// The number by which another panel refers to this one.
    pub(super) number: Option<usize>,
    /// The words first. Each step is in the row below its lower child, and each row runs from left to right.
    pub(super) rows: Vec<Vec<Cell<'a>>>,
    pub(super) width: usize,
}

/// Lays out a sentence's derivations in panels that are no wider than `limit`, as far as single steps allow.
pub(super) fn panels<'a>(forest: &'a mut [Node<'a>], metrics: Metrics, limit: Option<usize>) -> Vec<Panel<'a>> {
    if let Some(limit) = limit {
        forest.iter_mut().for_each(|root| metrics.narrow(root, limit));
    }
    let mut layout = Layout { metrics, apart: Vec::new() };
    let mut panels: Vec<Panel> = Vec::new();
    for root in &*forest {
        let width = metrics.width(root);
        // Fragments share a panel while there is room.
        match panels.last_mut() {
            Some(panel) if limit.is_none_or(|limit| panel.width + metrics.gap + width <= limit) => {
                layout.place(root, panel.width + metrics.gap, width, false, panel);
            }
            _ => panels.push(layout.panel(root, None)),
        }
    }
    let mut drawn = 0;
    while let Some(&node) = layout.apart.get(drawn) {
        drawn += 1;
        panels.push(layout.panel(node, Some(drawn)));
    }
    panels
}

struct Layout<'a> {
    metrics: Metrics,
    /// The steps that have a stand-in so far, in the order of their numbers.
    apart: Vec<&'a Node<'a>>,
}

impl<'a> Layout<'a> {
    fn panel(&mut self, root: &'a Node<'a>, number: Option<usize>) -> Panel<'a> {
        let children = self.metrics.across(root.children.iter().map(|child| self.metrics.width(child)));
        let mut panel = Panel { number, ..Panel::default() };
        self.place(root, 0, self.metrics.own(root, &root.word).max(children), false, &mut panel);
        panel
    }

    /// Places `node` and all above it, or only its stand-in, and returns its row.
    fn place(&mut self, node: &'a Node<'a>, x: usize, width: usize, apart: bool, panel: &mut Panel<'a>) -> usize {
        let first = panel.rows.first().map_or(0, Vec::len);
        let mut cell = Cell { node, word: node.word.clone(), symbol: "", x, width, columns: first..first + 1 };
        let mut row = 0;
        if apart {
            self.apart.push(node);
            cell.word = stand_in(node, self.apart.len());
        } else if !node.children.is_empty() {
            let widths: Vec<usize> = node.children.iter().map(|child| self.metrics.width(child)).collect();
            // The children share any spare room, so that their lines end where this one does.
            let mut spare = width - self.metrics.across(widths.iter().copied());
            let mut x = x;
            for (index, child) in node.children.iter().enumerate() {
                let share = spare / (widths.len() - index);
                row = row.max(1 + self.place(child, x, widths[index] + share, child.apart, panel));
                x += widths[index] + share + self.metrics.gap;
                spare -= share;
            }
            (cell.symbol, cell.columns.end) = (node.symbol, panel.rows[0].len());
        }
        panel.width = panel.width.max(x + width);
        panel.rows.resize_with(panel.rows.len().max(row + 1), Vec::new);
        panel.rows[row].push(cell);
        row
    }
}
