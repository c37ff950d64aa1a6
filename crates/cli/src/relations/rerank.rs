//! `starling relations rerank`.

use std::io::{BufRead, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, ensure};
use starling_input::Source;
use starling_learned::relations::Reader;
use starling_learned::relations::alignment::{Bilingual, Candidate};
use starling_learned::relations::paths::{Side, Statement};

use super::ParserArgs;
use super::bilingual::{self, BATCH};
use crate::note;
use crate::output::OutputArgs;

const EXAMPLES: &str = "Examples:
  starling relations rerank --model both --source input.fr output.nbest
  starling relations rerank --model both --source input.conllu --best < output.nbest > output.en

A line of a list is `SENTENCE ||| TRANSLATION ||| FEATURES ||| SCORE`, and sentences count from 0. Each line gains the
feature Meaning0: how many of the source's relations it has. Translations that tie keep their order.";

/// Reorder a translation system's n-best lists by agreement of meaning with the source
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The n-best lists, in Moses's format [default: standard input]
    #[arg(value_name = "FILE")]
    lists: Option<PathBuf>,
    /// The folder that `relations align` wrote
    #[arg(short, long, value_name = "DIR")]
    model: PathBuf,
    /// The sentences that were translated: one on each line, or trees in a .conllu file
    #[arg(short, long, value_name = "FILE")]
    source: PathBuf,
    /// The language of those sentences [default: the model's foreign one]
    #[arg(short, long, value_name = "CODE")]
    language: Option<String>,
    /// Print only the best translation of each source sentence, or an empty line if it has none
    #[arg(long)]
    best: bool,
    /// Show no summary
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    parser: ParserArgs,
}

struct Reranker {
    model: Bilingual,
    reader: Reader,
    /// The language of the sources.
    side: Side,
    sources: Vec<Vec<Statement>>,
}

impl Reranker {
    fn read_sources(&self, source: &Source) -> Result<Vec<Vec<Statement>>> {
        let extractor = self.model.extractor();
        let texts: Vec<String> = if source.extension() == "conllu" {
            let trees = bilingual::trees(source)?;
            if self.side == Side::Foreign {
                return trees.map(|tree| tree.map(|(text, words)| extractor.by_tree(&text, &words))).collect();
            }
            trees.map(|tree| Ok(tree?.0)).collect::<Result<_>>()?
        } else {
            let lines = starling_input::lines(vec![source.clone()]);
            lines.map(|line| Ok(Candidate::plain(&line?))).collect::<Result<_>>()?
        };
        let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
        Ok(extractor.statements(self.side, &texts, &self.reader)?)
    }

    /// How far each candidate agrees with its source.
    fn agreements(&self, candidates: &[Candidate]) -> Result<Vec<f32>> {
        let texts: Vec<String> = candidates.iter().map(|own| Candidate::plain(own.translation())).collect();
        let sources = candidates.iter().map(|candidate| &self.sources[candidate.sentence()][..]);
        let pairs: Vec<(&str, &[Statement])> = texts.iter().map(String::as_str).zip(sources).collect();
        let statements = match self.side {
            Side::Foreign => self.model.extractor().by_parser_like(&pairs, &self.reader)?,
            Side::English => {
                pairs.iter().map(|(text, source)| self.model.extractor().by_words_like(text, source)).collect()
            }
        };
        Ok(pairs
            .iter()
            .zip(statements)
            .map(|((_, source), own)| self.model.agreement(self.side, source, &own))
            .collect())
    }
}

/// Writes lists in their new order, and counts them.
struct Printer<W> {
    out: W,
    is_best_only: bool,
    /// The number of the next source sentence.
    next: usize,
    lists: usize,
    changed: usize,
}

impl<W: Write> Printer<W> {
    /// With only the best of each list, line numbers must stay those of the source.
    fn skip_to(&mut self, sentence: usize) -> Result<()> {
        let missing = if self.is_best_only { sentence - self.next } else { 0 };
        Ok((0..missing).try_for_each(|_| writeln!(self.out))?)
    }

    fn print(&mut self, candidates: &[Candidate], agreements: Vec<f32>) -> Result<()> {
        let mut scored: Vec<(&Candidate, f32)> = candidates.iter().zip(agreements).collect();
        for list in scored.chunk_by_mut(|one, other| one.0.sentence() == other.0.sentence()) {
            let first = list[0];
            list.sort_by(|one, other| other.1.total_cmp(&one.1));
            self.skip_to(first.0.sentence())?;
            (self.next, self.lists) = (first.0.sentence() + 1, self.lists + 1);
            self.changed += usize::from(list[0].1 > first.1);
            if self.is_best_only {
                writeln!(self.out, "{}", list[0].0.translation())?;
            } else {
                list.iter()
                    .try_for_each(|(own, agreement)| writeln!(self.out, "{}", own.with_agreement(*agreement)))?;
            }
        }
        Ok(())
    }
}

pub fn run(args: Args) -> Result<()> {
    let inputs = Source::list(&[args.source, args.lists.unwrap_or_else(|| "-".into())])?;
    let [source @ (Source::File(_) | Source::Stdin), lists] = &inputs[..] else {
        anyhow::bail!("the source and the lists must each be one file")
    };
    let model = Bilingual::open(&args.model)?;
    let side = args.language.map_or(Ok(Side::Foreign), |code| bilingual::side(&model, &code))?;
    let mut reranker = Reranker { model, reader: args.parser.reader()?, side, sources: Vec::new() };
    reranker.sources = reranker.read_sources(source)?;
    let count = reranker.sources.len();

    let mut printer =
        Printer { out: args.output.create(&inputs)?, is_best_only: args.best, next: 0, lists: 0, changed: 0 };
    let mut batch: Vec<Candidate> = Vec::new();
    for (line, number) in lists.open_text()?.lines().zip(1..) {
        let previous = batch.last().map_or(0, Candidate::sentence);
        let read = || {
            let Some(line) = Some(line?).filter(|line| !line.trim().is_empty()) else { return Ok(None) };
            let candidate: Candidate = line.parse().map_err(|cause: String| anyhow!(cause))?;
            let sentence = candidate.sentence();
            ensure!(sentence < count, "there is no sentence {sentence}: {source} has {count}, which count from 0");
            ensure!(
                sentence >= previous,
                "sentence {sentence} comes after sentence {previous}; the lists must be in order"
            );
            Ok(Some(candidate))
        };
        let Some(candidate) = read().with_context(|| format!("{lists}: line {number}"))? else { continue };
        if batch.len() >= BATCH && candidate.sentence() > previous {
            printer.print(&batch, reranker.agreements(&batch)?)?;
            batch.clear();
        }
        batch.push(candidate);
    }
    printer.print(&batch, reranker.agreements(&batch)?)?;
    printer.skip_to(count)?;
    printer.out.flush()?;
    if !args.quiet {
        note(format_args!("{} of {} lists have a new best translation", printer.changed, printer.lists));
    }
    Ok(())
}
