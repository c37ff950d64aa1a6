//! `starling learn ubl`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use starling_folder::Draft;
use starling_induction::LineError;
use starling_induction::ubl::{Data, Example, FORMAT, Fault, LexiconKind, Name, Ontology, Options, Report, learn};
use starling_input::Source;

use super::CommonArgs;
use crate::progress::Progress;

const EXAMPLES: &str = r#"Examples:
  starling learn ubl examples/library/train.txt --output my-parser
  starling learn ubl train --names names.txt --types my.types --lang my.lang --output my-parser
  starling interpret --model my-parser --text "Who wrote Emma?"

TRAIN has each sentence on one line and its meaning on the next:
  who wrote emma
  (lambda $0 e (wrote:t $0 emma:b))"#;

/// How many warnings are shown one by one.
const MAX_WARNINGS: usize = 5;

/// Learn a grammar for any language from sentences and their λ-terms or FunQL queries
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    pub common: CommonArgs,
    /// The hierarchy of types [default: the one .types file beside TRAIN, or up to two folders above]
    #[arg(long, value_name = "FILE")]
    types: Option<PathBuf>,
    /// The signatures of functions [default: the one .lang file, found likewise]
    #[arg(long, value_name = "FILE")]
    lang: Option<PathBuf>,
    /// Read only the files that are named here
    #[arg(long)]
    no_side_files: bool,
    /// The kind of lexicon
    #[arg(long, value_enum, default_value = "factored")]
    lexicon: Lexicon,
    /// Passes of gradient steps over the examples [default: 4, or 20 for a whole lexicon]
    #[arg(long, value_name = "N")]
    epochs: Option<NonZeroUsize>,
    /// The most items for each span of the chart [default: 20, or 200 for a whole lexicon]
    #[arg(long, value_name = "N")]
    beam: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Lexicon {
    /// Lexemes and templates
    Factored,
    /// Whole entries, with the settings of Kwiatkowski et al. 2010
    Whole,
}

pub fn run(args: Args) -> Result<()> {
    let progress = Progress::new(args.common.quiet);
    let data = read(&args, &progress)?;
    let draft = Draft::create(&args.common.output, FORMAT)?;
    let mut options = Options::default();
    (options.epochs, options.beam, options.seed) = (args.epochs, args.beam, args.common.seed);
    options.lexicon = match args.lexicon {
        Lexicon::Factored => LexiconKind::Factored,
        Lexicon::Whole => LexiconKind::Whole,
    };
    let model = learn(&data, &options, |report| match report {
        Report::Started { stage, steps } => progress.start(stage.to_string(), steps),
        Report::Advanced(steps) => progress.advance(steps),
        Report::Ended { stage, summary } => progress.report(format_args!("{stage}: {summary}")),
        _ => {}
    });
    model.save(draft)?;
    progress.report(format_args!("wrote the model to {}", args.common.output.display()));
    Ok(())
}

fn read(args: &Args, progress: &Progress) -> Result<Data> {
    let sources = Source::list(&args.common.train)?;
    let files = sources.iter().map(|source| parse(source, Example::read_all)).collect::<Result<Vec<_>>>()?;
    let count: usize = files.iter().map(Vec::len).sum();
    let listed: Vec<_> = args.common.train.iter().map(|path| path.display().to_string()).collect();
    ensure!(count > 0, "{}: there is no example to learn from", listed.join(", "));

    let train = sources.first().and_then(Source::path).filter(|_| !args.no_side_files);
    let side = |given: &Option<PathBuf>, fits: &dyn Fn(&str, &[&str]) -> bool| {
        let found = || beside(train?, fits).inspect(|path| progress.report(format_args!("using {}", path.display())));
        given.clone().or_else(found).map(Source::File)
    };
    let mut ontology = Ontology::default();
    if let Some(source) = side(&args.types, &|name, _| name.ends_with(".types")) {
        parse(&source, |text| ontology.read_types(text))?;
    }
    if let Some(source) = side(&args.lang, &|name, _| name.ends_with(".lang")) {
        parse(&source, |text| ontology.read_signatures(text))?;
    }
    let list = side(&args.common.names, &is_list_of_names);
    let names = list.as_ref().map(|source| parse(source, Name::read_all)).transpose()?.unwrap_or_default();
    let known = names.len();

    let locate = |fault: &Fault| match fault.file.map(|file| &sources[file]).or(list.as_ref()) {
        Some(source) => format!("{source}: {fault}"),
        None => fault.to_string(),
    };
    let data = Data::new(&files, names, ontology).map_err(|fault| anyhow!(locate(&fault)))?;
    let (shown, rest) = data.warnings().split_at(data.warnings().len().min(MAX_WARNINGS));
    shown.iter().for_each(|fault| crate::note(format_args!("warning: {}", locate(fault))));
    if !rest.is_empty() {
        let lines: Vec<_> = rest.iter().map(|fault| fault.error.line.to_string()).collect();
        crate::note(format_args!("warning: more such faults are on lines {}", lines.join(", ")));
    }
    progress.report(format_args!("{count} examples and {known} names"));
    Ok(data)
}

fn parse<T>(source: &Source, read: impl FnOnce(&str) -> Result<T, LineError>) -> Result<T> {
    read(&source.read_text()?).map_err(|error| anyhow!("{source}: {error}"))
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
