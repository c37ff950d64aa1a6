//! Learning a grammar by UBL.

use std::path::{Path, PathBuf};

use starling_folder::Draft;
use starling_induction::ubl::{Data, Example, FORMAT, Fault, Model, Name, Ontology, Options, Report, learn};
use starling_input::Source;
use starling_pipeline::Error;

use super::Job;
use crate::{Progress, invalid, parse, paths, thread_pool};

/// How many warnings are given one by one.
const MAX_WARNINGS: usize = 5;

impl Job {
    /// Learns from files that have each sentence on one line, and its λ-term or FunQL query on the next.
    pub fn learn_ubl(&self, options: &Options, progress: &dyn Progress) -> Result<(), Error> {
        let pool = thread_pool(self.threads)?;
        let (data, sources) = pool.install(|| self.ubl_data(progress))?;
        let mut draft = Draft::create(&self.output, FORMAT)?;
        draft.reserve(Model::FILES, paths(&sources))?;
        let observe = |report| match report {
            Report::Started { stage, steps } => progress.start(&stage.to_string(), steps),
            Report::Advanced(steps) => progress.advance(steps),
            Report::Ended { stage, summary } => progress.report(&format_args!("{stage}: {summary}")),
            _ => {}
        };
        Ok(pool.install(|| learn(&data, options, observe).save(draft))?)
    }

    /// The checked data, and all that was read for it.
    fn ubl_data(&self, progress: &dyn Progress) -> Result<(Data, Vec<Source>), Error> {
        let mut sources = Source::list(&self.train)?;
        let files = sources.iter().map(|source| parse(source, Example::read_all)).collect::<Result<Vec<_>, _>>()?;
        let count: usize = files.iter().map(Vec::len).sum();
        let listed: Vec<_> = self.train.iter().map(|path| path.display().to_string()).collect();
        ensure!(count > 0, "{}: there is no example to learn from", listed.join(", "));

        let train = sources.first().and_then(Source::path).filter(|_| self.side_files);
        let side = |given: &Option<PathBuf>, fits: &dyn Fn(&str, &[&str]) -> bool| {
            let announce = |path: &PathBuf| progress.report(&format_args!("using {}", path.display()));
            given.clone().or_else(|| beside(train?, fits).inspect(announce)).map(Source::File)
        };
        let mut ontology = Ontology::default();
        let types = side(&self.types, &|name, _| name.ends_with(".types"));
        types.iter().try_for_each(|source| parse(source, |text| ontology.read_types(text)))?;
        let signatures = side(&self.signatures, &|name, _| name.ends_with(".lang"));
        signatures.iter().try_for_each(|source| parse(source, |text| ontology.read_signatures(text)))?;
        let list = side(&self.names, &is_list_of_names);
        let names = list.as_ref().map(|source| parse(source, Name::read_all)).transpose()?.unwrap_or_default();
        let known = names.len();

        let locate = |fault: &Fault| match fault.file.map(|file| &sources[file]).or(list.as_ref()) {
            Some(source) => format!("{source}: {fault}"),
            None => fault.to_string(),
        };
        let data = Data::new(&files, names, ontology).map_err(|fault| invalid(locate(&fault)))?;
        let (shown, rest) = data.warnings().split_at(data.warnings().len().min(MAX_WARNINGS));
        shown.iter().for_each(|fault| log::warn!("warning: {}", locate(fault)));
        if !rest.is_empty() {
            let lines: Vec<_> = rest.iter().map(|fault| fault.error.line.to_string()).collect();
            log::warn!("warning: more such faults are on lines {}", lines.join(", "));
        }
        progress.report(&format_args!("{count} examples and {known} names"));
        sources.extend([types, signatures, list].into_iter().flatten());
        Ok((data, sources))
    }
}

/// The nearest file that `fits`, in the folder of `train` or the two above it, if it is the only one in its folder.
/// `fits` is given a file's name, and those of the folders between it and `train`.
fn beside(train: &Path, fits: &dyn Fn(&str, &[&str]) -> bool) -> Option<PathBuf> {
    let (train, mut between) = (std::path::absolute(train).ok()?, Vec::new());
    for folder in train.ancestors().skip(1).take(3) {
        let paths = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
        let is_wanted = |path: &PathBuf| path.file_name().is_some_and(|name| fits(&name.to_string_lossy(), &between));
        let found: Vec<_> = paths.filter(is_wanted).filter(|path| path.is_file() && *path != train).collect();
        if !found.is_empty() {
            return <[PathBuf; 1]>::try_from(found).ok().map(|[only]| only);
        }
        between.extend(folder.file_name().and_then(|name| name.to_str()));
    }
    None
}

/// Names belong to a language. So a list further up must be named after a folder on the way, as the UBL
/// distribution's `es-np-fixedlex.geo` is for `es/fold-0/train`.
fn is_list_of_names(name: &str, between: &[&str]) -> bool {
    let prefix = name.strip_suffix(".names").or_else(|| Some(name.split_once("np-fixedlex")?.0.trim_end_matches('-')));
    prefix.is_some_and(|prefix| between.is_empty() || between.contains(&prefix))
}
