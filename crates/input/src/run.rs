//! From sources to the sentences that a run is to work on: those of its shard.

use std::collections::HashSet;
use std::io::Read;
use std::sync::{Arc, Mutex, PoisonError};

use starling_text::Lines;

use crate::reader::{Contents, Documents, Entries, MAX_DOCUMENT_BYTES, Reader, over_limit};
use crate::{Bytes, Document, Error, Observer, Options, Sentence, Source};

/// The sentences of `sources`. Ids run on from one file to the next, as if the files were joined.
///
/// Nothing in the input ends the stream: what cannot be read goes to `observer`, and the rest goes on.
pub fn sentences(
    sources: Vec<Source>,
    options: Options,
    observer: Arc<dyn Observer>,
) -> impl Iterator<Item = Sentence> + Send {
    let run = Run::new(options, observer);
    let entries = run.options.shard.divide(sources.into_iter()).flat_map(move |(source, shard)| {
        let is_found = matches!(source, Source::Found(_));
        let reader = Reader { name: source.to_string().into(), is_found, shard, run: run.clone() };
        let is_typed = matches!(source, Source::Argument(_));
        let open = |stored| reader.clone().open(stored, is_typed).map_err(|cause| Error::unreadable(&source, cause));
        let contents = source.open_raw().and_then(open);
        let entries = contents.map(|contents| reader.entries(contents)).map_err(|error| run.observer.problem(&error));
        entries.into_iter().flatten().scan(true, |starts_document, entry| {
            let is_first = std::mem::replace(starts_document, entry.is_none());
            Some(entry.map(|sentence| if is_first { sentence.starting_document() } else { sentence }))
        })
    });
    entries.zip(1..).filter_map(|(entry, id)| entry.map(|sentence| Sentence { id, ..sentence }))
}

/// The documents of one file, for a program that opens its files itself and hands their texts out to be parsed.
///
/// `name` stands in messages, and its extension tells the kind. Running text gives a document for each paragraph, and a
/// list of sentences one for each sentence. Each text is to be split as running text.
pub fn documents(
    name: &str,
    file: impl Read + Send + 'static,
    options: Options,
    observer: Arc<dyn Observer>,
) -> Box<dyn Iterator<Item = Document> + Send> {
    let reader = Reader { name: name.into(), is_found: false, shard: options.shard, run: Run::new(options, observer) };
    let documents: Documents = match reader.clone().open(Box::new(file), false) {
        Ok(Contents::Documents(documents)) => documents,
        Ok(Contents::RunningText(lines)) => Box::new(reader.shard.deal(reader.paragraphs(lines))),
        Ok(Contents::Sentences(entries)) => Box::new(reader.shard.deal(reader.listed_documents(entries))),
        Err(cause) => {
            reader.run.observer.problem(&format_args!("{name}: {cause}"));
            Box::new(std::iter::empty())
        }
    };
    let is_wanted = move |document: &Document| {
        if document.is_cut {
            reader.problem(document.position, over_limit(MAX_DOCUMENT_BYTES));
        }
        !document.is_cut
    };
    Box::new(documents.filter(is_wanted).map(Document::into_running_text))
}

/// What the sources of one run share.
pub(crate) struct Run {
    pub options: Options,
    pub observer: Arc<dyn Observer>,
    topics: Mutex<HashSet<String>>,
}

impl Run {
    fn new(options: Options, observer: Arc<dyn Observer>) -> Arc<Self> {
        Arc::new(Run { options, observer, topics: Mutex::default() })
    }

    /// Whether this is the first notice on `topic`.
    pub fn is_new(&self, topic: &str) -> bool {
        let mut topics = self.topics.lock().unwrap_or_else(PoisonError::into_inner);
        !topics.contains(topic) && topics.insert(topic.to_owned())
    }
}

impl Reader {
    fn entries(self, contents: Contents) -> Entries {
        let (shard, edition) = (self.shard, self.options().edition);
        let entries: Entries = match contents {
            Contents::Documents(documents) => {
                return Box::new(documents.flat_map(move |document| document.into_sentences(edition)));
            }
            Contents::RunningText(lines) => self.wanted_text(lines),
            Contents::Sentences(entries) => {
                let mut places = 0..;
                Box::new(
                    entries.map(move |entry| entry.filter(|_| places.next().is_some_and(|place| shard.owns(place)))),
                )
            }
        };
        match self.kept(|_| None) {
            None => entries,
            source => Box::new(entries.map(move |entry| Some(Sentence { source: source.clone(), ..entry? }))),
        }
    }

    /// A file found in a folder is a document, and goes to one shard whole. Any other is dealt by its lines.
    fn wanted_text(&self, lines: Lines<Bytes>) -> Entries {
        let (shard, is_found) = (self.shard, self.is_found);
        if is_found && !shard.owns(0) {
            return Box::new(std::iter::empty());
        }
        let (mut place, mut passages) = (self.placer(), 0_usize);
        Box::new(self.running_sentences(lines).map(move |found| {
            passages += usize::from(found.starts_line);
            let sentence = place(found);
            (is_found || shard.owns(passages.saturating_sub(1))).then_some(sentence)
        }))
    }
}
