//! The time of single sentences: against their length, and the worst against the median.

use anyhow::Result;
use rand::SeedableRng;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use starling_ccg::formats::{Format, Writer};
use starling_ccg::{Options, Sentence};

use crate::{Bench, median, once, sample};

const NATURAL_SENTENCES: usize = 1000;
/// How many sentences are made up for each length.
const MADE_SENTENCES: usize = 7;

pub fn run(bench: &Bench<'_>) -> Result<()> {
    let writer = Writer::new(Format::Json, Default::default());
    let milliseconds = |words: &[&str]| {
        let parse = || {
            let readings = bench.pipeline.parse_sentence(Sentence::tokenized(1, words.join(" ")));
            readings.map(|readings| writer.write(&readings, &mut Vec::new()))
        };
        parse().map(|()| 1e3 * once(parse).min(once(parse)))
    };
    let limit = Options::default().max_length;
    let within: Vec<_> = bench.words.iter().filter(|words| (1..=limit).contains(&words.len())).cloned().collect();
    anyhow::ensure!(!within.is_empty(), "the input holds no sentence of 1 to {limit} tokens");
    let natural = sample(&within, NATURAL_SENTENCES);
    let times = natural.iter().map(|words| milliseconds(words)).collect::<Result<Vec<_>, _>>()?;
    for (shortest, longest) in [(1, 10), (11, 20), (21, 40), (41, 80)] {
        let band = natural.iter().zip(&times).filter(|(words, _)| (shortest..=longest).contains(&words.len()));
        let band: Vec<f64> = band.map(|(_, &time)| time).collect();
        if !band.is_empty() {
            bench.report(&format!("{shortest}-{longest} words, median ms"), median(band));
        }
    }
    let worst = |times: &[f64]| times.iter().copied().fold(0.0, f64::max);
    let typical = median(times.clone());
    bench.report("median sentence, ms", typical);
    bench.report("worst natural sentence against the median", worst(&times) / typical);

    // Real sentences this long are rare. Shuffled words, which seldom parse at all, are the search's hardest case.
    let (mut rng, mut made) = (StdRng::seed_from_u64(1), Vec::new());
    for length in [100, 175, limit] {
        let mut times = Vec::new();
        for _ in 0..MADE_SENTENCES {
            let mut words = join(&natural, length, &mut rng);
            times.push(milliseconds(&words)?);
            words.shuffle(&mut rng);
            made.push(milliseconds(&words)?);
        }
        made.extend(&times);
        bench.report(&format!("{length} words of joined sentences, median ms"), median(times));
    }
    bench.report("worst joined or shuffled sentence, ms", worst(&made));
    bench.report("worst joined or shuffled sentence against the median", worst(&made) / typical);
    Ok(())
}

/// Random sentences joined by ", and", and cut off at `length` words.
fn join<'a>(sentences: &[Vec<&'a str>], length: usize, rng: &mut StdRng) -> Vec<&'a str> {
    let mut words = Vec::new();
    while words.len() < length {
        let sentence = sentences.choose(rng).map_or(&[][..], |words| words);
        words.extend(sentence.strip_suffix(&["."]).unwrap_or(sentence));
        words.extend([",", "and"]);
    }
    words.truncate(length);
    words
}
