//! Learning a parser of AMR.

use std::path::Path;

use starling_amr::lists::WordLists;
use starling_amr::{Event, LearnOptions, Parser};
use starling_folder::{Draft, read_text};
use starling_input::Source;
use starling_pipeline::Error;

use super::Job;
use crate::interpreter::amr::{analyse, read_entries};
use crate::{Analyser, Progress, invalid, paths, thread_pool};

impl Job {
    /// Learns from PENMAN graphs, each after a `# ::snt` line. Unless `options` has AMR's word lists, those beside the
    /// first file are used. Each line of [`names`](Self::names) is a name, a tab and its entity type.
    pub fn learn_amr(&self, mut options: LearnOptions, progress: &dyn Progress) -> Result<(), Error> {
        let sources = Source::list(&self.train)?;
        let (mut sentences, mut graphs) = (Vec::new(), Vec::new());
        for source in &sources {
            let before = graphs.len();
            for entry in read_entries(source)? {
                let Some(graph) = entry.graph else { continue };
                let missing = format!("{source}:{}: this graph has no `# ::snt` line with its sentence", entry.line);
                sentences.push(entry.sentence.ok_or(Error::Invalid(missing))?);
                graphs.push(graph);
            }
            ensure!(graphs.len() > before, "{source}: it holds no graph");
        }
        if let Some(first) = self.train.first().filter(|_| options.lists.is_empty()) {
            options.lists = WordLists::beside(first)?;
        }
        options.names.extend(self.names.as_deref().map(read_names).transpose()?.unwrap_or_default());
        let mut draft = Draft::create(&self.output, Parser::FORMAT)?;
        draft.reserve(Parser::FILES, paths(&sources).chain(self.names.as_deref()))?;

        let lists = if options.lists.is_empty() { "without" } else { "with" };
        progress.report(&format_args!("learning from {} examples, {lists} AMR's word lists", sentences.len()));
        let sentences: Vec<&str> = sentences.iter().map(String::as_str).collect();
        let examples: Vec<_> = analyse(&Analyser::new(self.threads)?, &sentences)?.into_iter().zip(graphs).collect();
        let observe = |event| match event {
            Event::Stage(name, steps) => progress.start(name, steps),
            Event::Note(note) => progress.report(&note),
            _ => progress.advance(1),
        };
        let parser = thread_pool(self.threads)?.install(|| starling_amr::learn(&examples, &options, observe));
        Ok(parser.map_err(invalid)?.save(draft)?)
    }
}

fn read_names(path: &Path) -> Result<Vec<(String, String)>, Error> {
    let text = read_text(path)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
    let name = |(number, line): (usize, &str)| {
        let mut cells = starling_text::cells(line);
        // People line up the types with more tabs.
        cells.retain(|cell| !cell.is_empty());
        match &cells[..] {
            [name, kind] if kind.split_whitespace().count() == 1 => Ok((name.clone(), kind.clone())),
            _ => Err(invalid(format_args!("{}:{number}: expected a name, a tab and an entity type", path.display()))),
        }
    };
    lines.map(name).collect()
}
