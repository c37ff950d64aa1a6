//! Learning a parser of DRS graphs.

use starling_descog::corpus::{self, Example};
use starling_descog::notation::Notation;
use starling_descog::{Event, FORMAT, MAX_TOKENS, Names, Parser, Settings};
use starling_folder::{Draft, read_text};
use starling_pipeline::Error;

use super::Job;
use crate::interpreter::graphs::Syntax;
use crate::{Analyser, Progress, invalid, thread_pool};

/// Where the names for a file of queries are looked for.
const DATABASE: &str = "geobase.pl";
/// How many sentences are parsed between two steps of progress.
const BATCH: usize = 256;

impl Job {
    /// Learns from the Parallel or the Groningen Meaning Bank's DRSs, or from Geoquery's Prolog queries.
    pub fn learn_graphs(&self, settings: Settings, progress: &dyn Progress) -> Result<(), Error> {
        let mut draft = Draft::create(&self.output, FORMAT)?;
        draft.reserve(Parser::FILES, self.train.iter().chain(&self.names).chain(&self.trees))?;
        let pool = thread_pool(self.threads)?;
        let (notation, examples) = pool.install(|| self.graph_examples())?;
        let names = self.graph_names(notation, progress)?;

        let syntax = Syntax::new(self.trees.as_deref(), Analyser::new(self.threads)?)?;
        progress.start("parsing", examples.len());
        let mut inputs = Vec::with_capacity(examples.len());
        for batch in examples.chunks(BATCH) {
            inputs.extend(syntax.analyse(&batch.iter().map(|example| example.text.as_str()).collect::<Vec<_>>())?);
            progress.advance(batch.len());
        }
        progress.report(&format_args!("parsed {} sentences", inputs.len()));

        let observe = |event| match event {
            Event::Aligning { skipped, steps } => {
                if skipped > 0 {
                    progress.report(&format_args!("left out {skipped} with no token or more than {MAX_TOKENS}"));
                }
                progress.start("aligning", steps);
            }
            Event::Estimating { templates, steps } => {
                progress.report(&format_args!("split their graphs into {templates} templates"));
                progress.start("training", steps);
            }
            _ => progress.advance(1),
        };
        let examples: Vec<_> = inputs.into_iter().zip(examples).collect();
        Ok(pool.install(|| Parser::learn(&examples, notation, names, settings, &observe).save(draft))?)
    }

    fn graph_examples(&self) -> Result<(Notation, Vec<Example>), Error> {
        let (mut notation, mut examples) = (None, Vec::new());
        for path in &self.train {
            let (name, has_parts) = (path.display(), self.parts.is_none() || corpus::is_gmb(path));
            ensure!(has_parts, "{name}: --parts is for the archive or folder of the Groningen Meaning Bank");
            let corpus = corpus::read(path, &self.parts.clone().unwrap_or_default()).map_err(invalid)?;
            let (first, next) = (*notation.get_or_insert(corpus.notation), corpus.notation);
            ensure!(first == next, "{name}: one parser cannot learn both {first} and {next}");
            examples.extend(corpus.examples);
        }
        ensure!(!examples.is_empty(), "there is no file to learn from");
        Ok((notation.unwrap_or(Notation::Clauses), examples))
    }

    /// Those that are given, or for queries those of a database beside the first file.
    fn graph_names(&self, notation: Notation, progress: &dyn Progress) -> Result<Names, Error> {
        let beside = self.train.first().map(|train| train.with_file_name(DATABASE));
        let beside = beside.filter(|path| notation == Notation::Prolog && path.is_file());
        let Some(path) = self.names.clone().or(beside) else { return Ok(Names::default()) };
        let names = Names::read(&read_text(&path)?);
        ensure!(
            !names.is_empty() || self.names.is_none(),
            "{}: there is no name in here; expected facts as in {DATABASE}, or lines such as `ohio :- NP : ohio:s`",
            path.display()
        );
        progress.report(&format_args!("read {} names from {}", names.len(), path.display()));
        Ok(names)
    }
}
