//! The chart, against an enumeration of every parse.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use starling_grammar::Span;
use starling_induction::chart::{Beam, Chart, Event, Grammar, Proposal, Proposals};

const WORDS: usize = 5;

/// Items are numbers below 3, which any two make by a table. Steps are numbered, and have random scores.
struct Table {
    scores: Vec<f32>,
    skips: Vec<Option<f32>>,
}

impl Table {
    fn entries(span: Span) -> Vec<(usize, usize)> {
        match span.end - span.start {
            1 => vec![(span.start % 3, span.start), ((span.start + 1) % 3, WORDS + span.start)],
            2 => vec![(0, 2 * WORDS + span.start)],
            _ => Vec::new(),
        }
    }

    fn rule(left: usize, right: usize) -> Option<(usize, usize)> {
        (left != right).then_some(((2 * left + right) % 3, 3 * WORDS + 3 * left + right))
    }

    fn skipped(&self, start: usize, end: usize) -> Option<f32> {
        self.skips[start..end].iter().copied().sum()
    }

    /// Every derivation of the span: its item, score and steps.
    fn enumerate(&self, start: usize, end: usize) -> Vec<(usize, f32, Vec<usize>)> {
        let entries = Self::entries(Span { start, end }).into_iter();
        let mut all: Vec<_> = entries.map(|(item, step)| (item, self.scores[step], vec![step])).collect();
        for (cut, resume) in (start + 1..end).flat_map(|cut| (cut..end).map(move |resume| (cut, resume))) {
            let Some(skipped) = self.skipped(cut, resume) else { continue };
            for left in self.enumerate(start, cut) {
                for right in self.enumerate(resume, end) {
                    all.extend(Self::rule(left.0, right.0).map(|(item, step)| {
                        (
                            item,
                            left.1 + right.1 + skipped + self.scores[step],
                            [&left.2[..], &right.2, &[step]].concat(),
                        )
                    }));
                }
            }
        }
        all
    }

    /// Every parse's score and steps, best first.
    fn parses(&self) -> Vec<(f32, Vec<usize>)> {
        let mut all = Vec::new();
        for (start, end) in (0..WORDS).flat_map(|start| (start + 1..=WORDS).map(move |end| (start, end))) {
            let Some((before, after)) = self.skipped(0, start).zip(self.skipped(end, WORDS)) else { continue };
            all.extend(
                self.enumerate(start, end)
                    .into_iter()
                    .map(|(item, score, steps)| (score + before + after + item as f32, steps)),
            );
        }
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all
    }
}

impl Grammar for Table {
    type Item = usize;
    type Step = usize;

    fn lexical(&mut self, span: Span, out: &mut Proposals<Self>) {
        out.extend(Self::entries(span).into_iter().map(|(item, step)| Proposal {
            item,
            step,
            score: self.scores[step],
        }));
    }

    fn class(&mut self, item: &usize) -> u32 {
        u32::from(*item == 0)
    }

    fn combines(&mut self, left: u32, right: u32) -> bool {
        left + right < 2
    }

    fn binary(&mut self, left: &usize, right: &usize, _: [Span; 2], out: &mut Proposals<Self>) {
        out.extend(Self::rule(*left, *right).map(|(item, step)| Proposal { item, step, score: self.scores[step] }));
    }

    fn skip(&mut self, word: usize) -> Option<f32> {
        self.skips[word]
    }

    fn root(&mut self, item: &usize, _: Span) -> Option<f32> {
        Some(*item as f32)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_wide_beam_gives_the_exact_best_parses_sums_and_expectations(
        scores in vec(-2.0..2_f32, 3 * WORDS + 9),
        skips in vec(proptest::option::of(-2.0..0_f32), WORDS),
    ) {
        let close = |a: f32, b: f32| assert!((a - b).abs() < 2e-3, "{a} is not {b}");
        let mut table = Table { scores, skips };
        let (parses, chart) = (table.parses(), Chart::parse(&mut table, WORDS, Beam::new(1000)));
        let total: f32 = parses.iter().map(|(score, _)| score.exp()).sum();
        close(chart.log_sum(chart.roots()), total.ln());
        close(chart.score(chart.best(chart.roots()).unwrap()), parses[0].0);
        close(chart.readings(|item| *item).iter().map(|reading| reading.probability).sum(), 1.0);
        let best = chart.derivations(chart.roots(), 5, |_, _| 0.0);
        assert_eq!(best.len(), 5);
        best.iter().zip(&parses).for_each(|(found, wanted)| close(found.0, wanted.0));

        let (mut found, mut wanted, mut words) = (vec![0.0; table.scores.len()], vec![0.0; table.scores.len()], 0.0);
        chart.expectations(chart.roots(), |event, probability| match event {
            Event::Step { step, parent, children } => {
                found[*step] += probability;
                words += if children[0].is_none() {
                    probability * (parent.span.end - parent.span.start) as f32
                } else {
                    0.0
                };
            }
            Event::Skip(_) => words += probability,
            Event::Root(_) => {}
        });
        parses.iter().for_each(|(score, steps)| steps.iter().for_each(|&step| wanted[step] += score.exp() / total));
        found.into_iter().zip(wanted).for_each(|(found, wanted)| close(found, wanted));
        close(words, WORDS as f32);

        let narrow = Chart::parse(&mut table, WORDS, Beam::new(1));
        assert!(narrow.cell(Span { start: 0, end: 1 }).len() == 1 && narrow.log_sum(narrow.roots()) < total.ln());
    }
}
