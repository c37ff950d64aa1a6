//! From sources to the sentences that a run is to work on: those of its shard, and in its language.

use std::collections::HashSet;
use std::io::Read;
use std::sync::{Arc, Mutex, PoisonError};

use starling_text::Lines;

use crate::language::{Census, Verdict};
use crate::reader::{Contents, Documents, Entries, MAX_DOCUMENT_BYTES, Reader, over_limit};
use crate::{Bytes, Document, Error, Observer, Options, Sentence, Source, Unit};

/// How much of a running text tells its language.
const OPENING_BYTES: usize = 4096;

/// The sentences of `sources`. Ids run on from one file to the next, as if the files were joined.
///
/// Nothing in the input ends the stream: what cannot be read goes to `observer`, and the rest goes on.
pub fn sentences(
    sources: Vec<Source>,
    options: Options,
    observer: Arc<dyn Observer>,
) -> impl Iterator<Item = Sentence> + Send {
    let run = Run::new(options, observer);
    let ending = run.ending();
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
    entries.chain(ending).zip(1..).filter_map(|(entry, id)| entry.map(|sentence| Sentence { id, ..sentence }))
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
    let ending = reader.run.ending();
    let is_wanted = move |document: &Document| {
        if document.is_cut {
            reader.problem(document.position, over_limit(MAX_DOCUMENT_BYTES));
        }
        !document.is_cut && reader.run.keeps_document(document)
    };
    Box::new(documents.filter(is_wanted).map(Document::into_running_text).chain(ending))
}

/// What the sources of one run share.
pub(crate) struct Run {
    pub options: Options,
    pub observer: Arc<dyn Observer>,
    topics: Mutex<HashSet<String>>,
    census: Mutex<Census>,
}

impl Run {
    fn new(options: Options, observer: Arc<dyn Observer>) -> Arc<Self> {
        Arc::new(Run { options, observer, topics: Mutex::default(), census: Mutex::default() })
    }

    /// Whether this is the first notice on `topic`.
    pub fn is_new(&self, topic: &str) -> bool {
        let mut topics = self.topics.lock().unwrap_or_else(PoisonError::into_inner);
        !topics.contains(topic) && topics.insert(topic.to_owned())
    }

    /// An empty stream that, when it is reached, gives any notice that waits for the end of the input.
    fn ending<T>(self: &Arc<Self>) -> impl Iterator<Item = T> + use<T> {
        let run = self.clone();
        std::iter::once_with(move || run.count(Census::close)).filter_map(|()| None)
    }

    fn count(&self, update: impl FnOnce(&mut Census) -> Option<String>) {
        let notice = update(&mut self.census.lock().unwrap_or_else(PoisonError::into_inner));
        notice.iter().for_each(|notice| self.observer.note(notice));
    }

    fn keeps_document(&self, document: &Document) -> bool {
        let declared = self.options.language.and_then(|language| document.is_declared(language));
        let verdict = || match declared {
            Some(true) => Verdict::Expected,
            Some(false) => Verdict::Other(document.language.as_ref().and_then(|code| code.parse().ok())),
            None => self.verdict(&document.text),
        };
        self.keeps(Unit::Document, document.text.len(), verdict)
    }

    fn verdict(&self, text: &str) -> Verdict {
        self.options.language.map_or(Verdict::Expected, |language| language.judge(text))
    }

    /// Whether a text of this many bytes is kept. Unless it could be left out, it is judged only now and then.
    fn keeps(&self, unit: Unit, bytes: usize, verdict: impl FnOnce() -> Verdict) -> bool {
        let Some(language) = self.options.language else { return true };
        if !self.options.skip_other_languages {
            self.count(|census| census.add(language, bytes, verdict));
            return true;
        }
        let is_other = matches!(verdict(), Verdict::Other(_));
        if is_other {
            self.observer.other_language(unit);
        }
        !is_other
    }
}

impl Reader {
    fn entries(self, contents: Contents) -> Entries {
        let (run, shard, edition) = (self.run.clone(), self.shard, self.options().edition);
        let entries: Entries = match contents {
            Contents::Documents(documents) => {
                let kept = documents.filter(move |document| run.keeps_document(document));
                return Box::new(kept.flat_map(move |document| document.into_sentences(edition)));
            }
            Contents::RunningText(lines) => self.wanted_text(lines),
            Contents::Sentences(entries) => {
                let mut places = 0..;
                let mut is_wanted = move |Sentence { text, .. }: &Sentence| {
                    places.next().is_some_and(|place| shard.owns(place))
                        && run.keeps(Unit::Sentence, text.len(), || run.verdict(text))
                };
                Box::new(entries.map(move |entry| entry.filter(&mut is_wanted)))
            }
        };
        match self.kept(|_| None) {
            None => entries,
            source => Box::new(entries.map(move |entry| Some(Sentence { source: source.clone(), ..entry? }))),
        }
    }

    /// A file found in a folder is a document, and is kept or left out whole. Any other is dealt to shards by its
    /// lines, and each sentence that is too short to show its language is taken to be in that of the one before.
    fn wanted_text(&self, lines: Lines<Bytes>) -> Entries {
        let (run, shard, is_found) = (self.run.clone(), self.shard, self.is_found);
        if is_found && !shard.owns(0) {
            return Box::new(std::iter::empty());
        }
        let mut sentences = self.running_sentences(lines).fuse();
        let (mut opening, mut text) = (Vec::new(), String::new());
        while run.options.skip_other_languages
            && text.len() < OPENING_BYTES
            && let Some(sentence) = sentences.next()
        {
            text.extend([&sentence.text, " "]);
            opening.push(sentence);
        }
        let mut latest = run.verdict(&text);
        let is_judged_whole = is_found && run.options.skip_other_languages;
        if is_judged_whole && !run.keeps(Unit::Document, text.len(), || latest) {
            return Box::new(std::iter::empty());
        }
        let (mut place, mut passages) = (self.placer(), 0_usize);
        Box::new(opening.into_iter().chain(sentences).map(move |found| {
            passages += usize::from(found.starts_line);
            let sentence = place(found);
            let verdict = || {
                latest =
                    Some(run.verdict(&sentence.text)).filter(|verdict| *verdict != Verdict::Unsure).unwrap_or(latest);
                latest
            };
            let is_own = is_found || shard.owns(passages.saturating_sub(1));
            (is_own && (is_judged_whole || run.keeps(Unit::Sentence, sentence.text.len(), verdict))).then_some(sentence)
        }))
    }
}
