//! The search: beside the other stages, on given scores, and with its parts taken away.

use anyhow::Result;
use starling_ccg::formats::{Format, Writer, lines};
use starling_ccg::grammar::{Analysis, Beam, Lattice, LogProb, Tag};
use starling_ccg::search::{Options, Outcome, Searcher};
use starling_ccg::tagger::Request;
use starling_ccg::{Error, ParsedSentence, Sentence};

use crate::{Bench, once, sample, seconds};

/// Exhaustive CKY is cubic, so the ablations keep to sentences of at most this many words.
const ABLATION_WORDS: usize = 25;
const ABLATION_SENTENCES: usize = 200;

impl Bench<'_> {
    fn searcher(&self, options: Options) -> Searcher {
        let config = self.pipeline.model().config();
        Searcher::new(config.grammar.clone(), config.categories.iter().cloned().collect(), options)
    }

    fn lattices(&self, words: &[Vec<&str>]) -> Result<Vec<Lattice>> {
        let tagged = self.pipeline.tagger().tag(words, &Request::new(Beam::default()))?;
        Ok(tagged.into_iter().map(|tagged| tagged.lattice).collect())
    }
}

fn rate(searcher: &mut Searcher, lattices: &[Lattice]) -> f64 {
    lattices.len() as f64 / seconds(|| lattices.iter().for_each(|lattice| drop(searcher.search(lattice))))
}

pub fn stages(bench: &Bench<'_>) -> Result<()> {
    let count = bench.lines.len() as f64;
    bench.report("tagger, sentences/s", count / seconds(|| bench.lattices(&bench.words)));
    bench.report("search, sentences/s", rate(&mut bench.searcher(Options::default()), &bench.lattices(&bench.words)?));
    let writer = Writer::new(Format::Json, Default::default());
    let render = |chunk: Vec<ParsedSentence>| chunk.iter().for_each(|s| writer.write(&s.readings, &mut Vec::new()));
    let whole = || {
        let sentences: Vec<_> = bench.lines.iter().map(|&line| Ok::<_, Error>(Sentence::raw(1, line))).collect();
        bench.pipeline.parse_stream(sentences.into_iter(), render, Ok)
    };
    bench.report("whole, sentences/s", count / seconds(whole));
    Ok(())
}

pub fn supertags(bench: &Bench<'_>) -> Result<()> {
    let mut searcher = bench.searcher(Options::default());
    let mut lattices = vec![Lattice::default(); bench.lines.len()];
    for (line, lattice) in bench.lines.iter().zip(&mut lattices) {
        for word in lines::supertags(line)? {
            lattice.push_word(word.tags.iter().map(|tag| Tag {
                category: searcher.intern(&tag.category),
                score: LogProb::from_probability(tag.probability),
            }));
        }
    }
    bench.report("search on given scores, sentences/s", rate(&mut searcher, &lattices));
    Ok(())
}

pub fn ablations(bench: &Bench<'_>) -> Result<()> {
    let short: Vec<_> = bench.words.iter().filter(|words| words.len() <= ABLATION_WORDS).cloned().collect();
    let lattices = bench.lattices(&sample(&short, ABLATION_SENTENCES))?;
    let mut plain = lattices.clone();
    plain.iter_mut().for_each(Lattice::clear_attachments);
    let options = |change: fn(&mut Options)| {
        let mut options = Options::default();
        // A search that gave up early would look cheap.
        options.max_steps = usize::MAX;
        change(&mut options);
        options
    };
    let astar: fn(&mut Searcher, &Lattice) -> Outcome = Searcher::search;
    let variants = [
        ("A*", options(|_| {}), &lattices, astar),
        ("no attachment scores", options(|_| {}), &plain, astar),
        ("no seen rules", options(|options| options.seen_rules = false), &lattices, astar),
        ("no heuristic", options(|options| options.heuristic = false), &lattices, astar),
        ("exhaustive CKY", options(|_| {}), &lattices, |searcher, lattice| searcher.search_exhaustively(lattice, 1)),
    ];
    for (name, options, lattices, search) in variants {
        let mut searcher = bench.searcher(options);
        let (mut items, mut complete, mut time) = (0, 0, 0.0);
        for lattice in lattices {
            let outcome = search(&mut searcher, lattice);
            items += outcome.effort.explored;
            complete += usize::from(matches!(outcome.readings[0].analysis, Analysis::Complete(_)));
        }
        lattices.iter().for_each(|lattice| time += once(|| search(&mut searcher, lattice)));
        let count = lattices.len() as f64;
        bench.report(&format!("{name}, items a sentence"), items as f64 / count);
        bench.report(&format!("{name}, µs a sentence"), 1e6 * time / count);
        bench.report(&format!("{name}, % complete"), 100.0 * complete as f64 / count);
    }
    Ok(())
}
