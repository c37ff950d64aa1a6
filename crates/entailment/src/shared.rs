//! Parsing a sentence as another sentence of the problem parses the words that they share.
//!
//! A long sentence has too many parses for a short list of the best to hold the one that matches its neighbour.

use std::ops::Range;

use starling_grammar::{Analysis, Category, Derivation, Parse, Token};
use starling_input::Constraints;

/// Fewer shared words than this say little of how they should be parsed.
const MIN_RUN: usize = 4;

/// What other sentences suggest for the parse of one.
#[derive(Default)]
pub(crate) struct Pattern {
    pub categories: Vec<(usize, Category)>,
    constituents: Vec<Range<usize>>,
}

/// The words `own` are those of `parse` from `start` on.
struct Run<'a> {
    own: Range<usize>,
    parse: &'a Parse,
    start: usize,
}

fn runs<'a>(tokens: &[Token], parse: &'a Parse) -> Vec<Run<'a>> {
    let is_same = |own: usize, other: usize| {
        tokens
            .get(own)
            .zip(parse.tokens.get(other))
            .is_some_and(|(own, other)| own.word.eq_ignore_ascii_case(&other.word))
    };
    let mut runs = Vec::new();
    for own in 0..tokens.len() {
        for start in (0..parse.tokens.len()).filter(|start| own == 0 || *start == 0 || !is_same(own - 1, start - 1)) {
            let length = (0_usize..).take_while(|step| is_same(own + step, start + step)).count();
            runs.extend((length >= MIN_RUN).then_some(Run { own: own..own + length, parse, start }));
        }
    }
    runs
}

impl Pattern {
    /// The categories and constituents that `others` have inside the longest runs of words that are also in `tokens`.
    pub fn new<'a>(tokens: &[Token], others: impl Iterator<Item = &'a Parse>) -> Self {
        let complete = others.filter(|parse| matches!(parse.analysis, Analysis::Complete(_)));
        let mut runs: Vec<Run> = complete.flat_map(|parse| runs(tokens, parse)).collect();
        runs.sort_by_key(|run| std::cmp::Reverse(run.own.len()));
        let (mut pattern, mut is_taken) = (Pattern::default(), vec![false; tokens.len()]);
        for Run { own, parse, start } in runs {
            if is_taken[own.clone()].contains(&true) {
                continue;
            }
            is_taken[own.clone()].fill(true);
            // A word at the edge of a run has another neighbour, and may need another category.
            let end = start + own.len();
            let is_at_start = own.start == 0 && start == 0;
            let is_at_end = own.end == tokens.len() && end == parse.tokens.len();
            let inner = start + usize::from(!is_at_start)..end - usize::from(!is_at_end);
            let moved = |at: usize| at - start + own.start;
            let tree = &parse.analysis.derivations()[0];
            let leaves = tree.leaves().filter(|(at, _)| inner.contains(at));
            pattern.categories.extend(leaves.map(|(at, category)| (moved(at), category.clone())));
            let stop = parse.tokens.iter().rposition(|token| token.pos != ".").map_or(0, |last| last + 1);
            let spans = tree.nodes().map(Derivation::span).map(|span| span.start..span.end);
            let inside =
                spans.filter(|span| span.len() > 1 && span.start >= inner.start && span.end <= inner.end.min(stop));
            pattern.constituents.extend(inside.map(|span| moved(span.start)..moved(span.end)));
        }
        pattern
    }

    pub fn fits(&self, parse: &Parse) -> bool {
        let Analysis::Complete(tree) = &parse.analysis else { return self.categories.is_empty() };
        let spans: Vec<Range<usize>> = tree.nodes().map(Derivation::span).map(|span| span.start..span.end).collect();
        self.categories.iter().all(|(at, category)| parse.tokens[*at].category.as_ref() == Some(category))
            && self.constituents.iter().all(|span| spans.contains(span))
    }

    pub fn constraints(&self) -> Constraints {
        let fix =
            |constraints: Constraints, (at, category): &(usize, Category)| constraints.category(*at, category.clone());
        let fixed = self.categories.iter().fold(Constraints::default(), fix);
        self.constituents.iter().cloned().fold(fixed, Constraints::constituent)
    }
}
