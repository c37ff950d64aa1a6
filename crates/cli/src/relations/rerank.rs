//! `starling relations rerank`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use starling_input::Source;
use starling_learned::relations::Reranker;
use starling_learned::relations::alignment::{Bilingual, Candidate};
use starling_learned::relations::paths::Side;

use super::ParserArgs;
use crate::messages::note;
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

    fn print(&mut self, list: &mut [(&Candidate, f32)]) -> Result<()> {
        let (first, its_agreement) = list[0];
        list.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        let (best, agreement) = list[0];
        self.skip_to(first.sentence())?;
        (self.next, self.lists) = (first.sentence() + 1, self.lists + 1);
        self.changed += usize::from(agreement > its_agreement);
        if self.is_best_only {
            return Ok(writeln!(self.out, "{}", best.translation())?);
        }
        Ok(list.iter().try_for_each(|(own, agreement)| writeln!(self.out, "{}", own.with_agreement(*agreement)))?)
    }
}

pub fn run(args: Args) -> Result<()> {
    let inputs = Source::list(&[args.source, args.lists.unwrap_or_else(|| "-".into())])?;
    let [source @ (Source::File(_) | Source::Stdin), lists] = &inputs[..] else {
        anyhow::bail!("the source and the lists must each be one file")
    };
    let model = Bilingual::open(&args.model)?;
    let side = args.language.map_or(Ok(Side::Foreign), |code| model.side(&code))?;
    let reader = args.parser.reader()?;
    let reranker = Reranker::new(&model, &reader, source, side)?;
    let mut printer =
        Printer { out: args.output.create(&inputs)?, is_best_only: args.best, next: 0, lists: 0, changed: 0 };
    reranker.score(lists, |list| printer.print(list))?;
    printer.skip_to(reranker.sentences())?;
    printer.out.flush()?;
    if !args.quiet {
        note(format_args!("{} of {} lists have a new best translation", printer.changed, printer.lists));
    }
    Ok(())
}
