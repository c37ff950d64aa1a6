//! Each reader, through the crate's public interface.

mod detection;
mod fuzz;
mod json;
mod pages;
mod selection;
mod tables;

use std::fmt::Display;
use std::sync::{Arc, Mutex};

use starling_input::json::Exact;
use starling_input::{Observer, Options, Sentence, Source, Unit, sentences};

#[derive(Default)]
struct Log {
    problems: Vec<String>,
    notes: Vec<String>,
    left_out: Vec<Unit>,
}

#[derive(Default)]
struct Recorder(Mutex<Log>);

impl Observer for Recorder {
    fn problem(&self, message: &dyn Display) {
        self.0.lock().unwrap().problems.push(message.to_string());
    }

    fn note(&self, message: &dyn Display) {
        self.0.lock().unwrap().notes.push(message.to_string());
    }

    fn other_language(&self, unit: Unit) {
        self.0.lock().unwrap().left_out.push(unit);
    }
}

struct Outcome {
    sentences: Vec<Sentence>,
    log: Log,
}

impl Outcome {
    /// The texts, with `¦` between them, of a reading that must have had no problem.
    #[track_caller]
    fn clean(&self) -> String {
        assert_eq!(self.log.problems, [""; 0]);
        self.texts()
    }

    fn texts(&self) -> String {
        self.sentences.iter().map(|sentence| &*sentence.text).collect::<Vec<_>>().join("¦")
    }

    /// Each sentence's document, as JSON.
    fn ids(&self) -> Vec<String> {
        self.sentences
            .iter()
            .map(|sentence| Exact(&sentence.provenance.as_ref().unwrap().document).to_string())
            .collect()
    }

    /// The values that were kept for the sentence at `index`, as JSON.
    fn kept(&self, index: usize) -> Vec<String> {
        self.sentences[index].source.as_ref().unwrap().iter().map(|(_, value)| Exact(value).to_string()).collect()
    }

    #[track_caller]
    fn assert_problems(&self, parts: &[&str]) {
        let problems = &self.log.problems;
        let is_each_said = problems.iter().zip(parts).all(|(problem, part)| problem.contains(part));
        assert!(problems.len() == parts.len() && is_each_said, "{problems:#?}");
    }
}

fn read_sources(sources: Vec<Source>, set: impl FnOnce(&mut Options)) -> Outcome {
    let (mut options, recorder) = (Options::default(), Arc::new(Recorder::default()));
    set(&mut options);
    let sentences = sentences(sources, options, recorder.clone()).collect();
    Outcome { sentences, log: std::mem::take(&mut recorder.0.lock().unwrap()) }
}

/// Reads `contents` as a file of this name.
fn read_with(name: &str, contents: impl AsRef<[u8]>, set: impl FnOnce(&mut Options)) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    read_sources(vec![Source::File(path)], set)
}

fn read(name: &str, contents: impl AsRef<[u8]>) -> Outcome {
    read_with(name, contents, |_| ())
}

fn keeping(names: &str) -> impl FnOnce(&mut Options) {
    move |options| options.keep_fields = names.split(' ').map(str::to_owned).collect()
}
