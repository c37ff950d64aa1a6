//! The word lists published with AMR: PropBank frames, verbalisations, derivations and role words.
//!
//! They are optional. With the empty default, every look-up finds nothing.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::graph::{Graph, Value, is_frame, stem};

/// What the lists say. Words are looked up in lower case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordLists {
    /// For each stem, its frames, each with a bit for each numbered argument.
    frames: BTreeMap<String, Vec<(String, u16)>>,
    verbalisations: BTreeMap<String, Vec<Graph>>,
    /// The verbs of nouns for acts, and of nouns for those who act.
    acts: BTreeMap<String, Vec<String>>,
    actors: BTreeMap<String, Vec<String>>,
    /// For each word such as "uncle" or "mayor", its frame.
    roles: BTreeMap<String, String>,
}

/// How the names of the published files begin.
const FILES: [&str; 5] =
    ["propbank-amr-frames", "verbalization-list", "morph-verbalization", "have-rel-role-91", "have-org-role-91"];

impl WordLists {
    /// The lists in the folder of the file `corpus` or in its subfolder `lists`, under their published names.
    pub fn beside(corpus: &Path) -> Result<WordLists, starling_folder::Error> {
        let folders = [corpus.with_file_name("lists"), corpus.with_file_name(".")];
        let entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
        let is_list = |name: &str| name.ends_with(".txt") && FILES.iter().any(|start| name.starts_with(start));
        let mut paths: Vec<_> =
            entries.filter(|entry| is_list(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).collect();
        paths.sort();
        let mut lists = WordLists::default();
        for path in paths {
            lists.read(&starling_folder::read_text(path)?);
        }
        Ok(lists)
    }

    /// Adds the lines of any of the lists. Each line shows its own kind, and those of no known kind are passed over.
    pub fn read(&mut self, text: &str) {
        for line in text.lines() {
            let words: Vec<_> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            match words[..] {
                ["VERBALIZE" | "MAYBE-VERBALIZE", word, "TO", top, ref rest @ ..] => {
                    add(&mut self.verbalisations, word, chain(top, rest));
                }
                ["::DERIV-VERB", ..] => self.read_derivations(line),
                [kind, word, ..] if kind.ends_with("-ROLE-91-ARG2") && !kind.starts_with("DO-NOT") => {
                    let frame = if kind.contains("-REL-") { "have-rel-role-91" } else { "have-org-role-91" };
                    self.roles.insert(word.to_lowercase(), frame.to_owned());
                }
                [frame, ref rest @ ..] if is_frame(frame) => {
                    let number = |word: &&str| word.strip_prefix("ARG")?.strip_suffix(':')?.parse::<u8>().ok();
                    let arguments = rest.iter().filter_map(number).filter(|&n| n < 10).fold(0, |bits, n| bits | 1 << n);
                    add(&mut self.frames, stem(frame), (frame.to_owned(), arguments));
                }
                _ => {}
            }
        }
    }

    /// `::DERIV-VERB "teach" ::DERIV-NOUN-ACTOR "teacher"`
    fn read_derivations(&mut self, line: &str) {
        let fields: Vec<_> = line.split('"').map(str::trim).collect();
        let [_, verb, nouns @ ..] = &fields[..] else { return };
        for pair in nouns.chunks_exact(2) {
            let table = if pair[0].ends_with("ACTOR") { &mut self.actors } else { &mut self.acts };
            add(table, pair[1], verb.replace(' ', "-"));
        }
    }

    /// Whether no list was read.
    pub fn is_empty(&self) -> bool {
        *self == WordLists::default()
    }

    /// The frames of a lemma, in the order of their numbers: `go-01`, `go-02` and so on for `go`.
    pub fn senses(&self, lemma: &str) -> impl Iterator<Item = &str> + use<'_> {
        find(&self.frames, lemma).iter().map(|(frame, _)| frame.as_str())
    }

    /// Whether `frame` has the argument `ARGn`; `None` if the frame is not listed.
    pub fn has_argument(&self, frame: &str, n: usize) -> Option<bool> {
        let (_, arguments) = find(&self.frames, stem(frame)).iter().find(|(name, _)| name == frame)?;
        Some(n < 10 && arguments >> n & 1 == 1)
    }

    /// The graphs that a word stands for: `(person :ARG0-of steal-01)` for `thief`.
    pub fn verbalisations(&self, word: &str) -> &[Graph] {
        find(&self.verbalisations, word)
    }

    /// The verbs whose act a noun names: `destroy` for `destruction`.
    pub fn verbs_of_act(&self, noun: &str) -> &[String] {
        find(&self.acts, noun)
    }

    /// The verbs whose agent a noun names: `teach` for `teacher`.
    pub fn verbs_of_actor(&self, noun: &str) -> &[String] {
        find(&self.actors, noun)
    }

    /// `have-rel-role-91` for a word such as `uncle`, and `have-org-role-91` for one such as `mayor`.
    pub fn role_frame(&self, word: &str) -> Option<&str> {
        self.roles.get(word).map(String::as_str)
    }
}

fn add<T: PartialEq>(table: &mut BTreeMap<String, Vec<T>>, word: &str, item: T) {
    let items = table.entry(word.to_lowercase()).or_default();
    if !items.contains(&item) {
        items.push(item);
    }
}

fn find<'a, T>(table: &'a BTreeMap<String, Vec<T>>, word: &str) -> &'a [T] {
    table.get(word).map_or(&[], Vec::as_slice)
}

/// The graph of `person :ARG0-of keep-01 :ARG1 bee`, in which each role belongs to the last frame before it.
fn chain(top: &str, rest: &[&str]) -> Graph {
    let mut graph = Graph::new(top);
    let mut node = Graph::ROOT;
    for pair in rest.chunks_exact(2) {
        let (role, concept) = (pair[0].trim_start_matches(':'), pair[1]);
        if concept == "-" {
            graph.add_attribute(node, role, Value::Symbol(concept.into()));
        } else {
            let child = graph.add_child(node, role, concept);
            node = if is_frame(concept) { child } else { node };
        }
    }
    graph
}
