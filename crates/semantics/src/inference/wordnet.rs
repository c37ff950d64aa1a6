//! Reading WordNet's database files (Miller 1995), as wndb(5) describes them.

use std::path::{Path, PathBuf};

use super::InferenceError;

const SYSTEM_FOLDERS: [&str; 3] = ["/usr/share/wordnet", "/usr/local/WordNet-3.0/dict", "/usr/share/wordnet-3.0/dict"];

/// A part of speech that WordNet covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Class {
    Noun,
    Verb,
    Adjective,
    Adverb,
}

impl Class {
    pub fn of(pos: &str) -> Option<Class> {
        match pos.get(..2)? {
            "NN" => Some(Class::Noun),
            "VB" => Some(Class::Verb),
            "JJ" => Some(Class::Adjective),
            "RB" => Some(Class::Adverb),
            _ => None,
        }
    }

    /// The regular endings, each with what replaces it in the lemma.
    fn endings(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Class::Noun => &[("ies", "y"), ("s", ""), ("es", ""), ("men", "man")],
            Class::Verb => &[("ies", "y"), ("s", ""), ("es", ""), ("ed", "e"), ("ed", ""), ("ing", "e"), ("ing", "")],
            Class::Adjective => &[("er", ""), ("est", ""), ("er", "e"), ("est", "e")],
            Class::Adverb => &[],
        }
    }
}

/// A set of synonyms, named by its place in a data file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Synset(Class, usize);

/// Princeton WordNet, for hypernyms, synonyms and antonyms.
pub struct WordNet {
    folder: PathBuf,
    /// In the order of [`Class`].
    files: Vec<Files>,
}

struct Files {
    index: String,
    data: String,
    exceptions: String,
}

impl std::fmt::Debug for WordNet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("WordNet").field(&self.folder).finish()
    }
}

impl WordNet {
    /// The database in `folder`, or in its subfolder `dict`.
    pub fn open(folder: impl AsRef<Path>) -> Result<WordNet, InferenceError> {
        let folder = Some(folder.as_ref().join("dict")).filter(|dict| dict.is_dir()).unwrap_or(folder.as_ref().to_owned());
        let read = |name: String| {
            let path = folder.join(name);
            std::fs::read_to_string(&path).map_err(InferenceError::unreadable(&path))
        };
        let files = ["noun", "verb", "adj", "adv"].map(|class| {
            let (index, data) = (read(format!("index.{class}"))?, read(format!("data.{class}"))?);
            Ok(Files { index, data, exceptions: read(format!("{class}.exc")).unwrap_or_default() })
        });
        Ok(WordNet { files: files.into_iter().collect::<Result<_, _>>()?, folder })
    }

    /// Where WordNet is installed, if it is: in `$WNSEARCHDIR`, or where Debian's `wordnet-base` puts it.
    pub fn installed() -> Option<PathBuf> {
        let folders = std::env::var_os("WNSEARCHDIR").map(PathBuf::from).into_iter();
        folders.chain(SYSTEM_FOLDERS.map(PathBuf::from)).find(|folder| folder.join("index.noun").is_file())
    }

    /// The senses of `lemma`, commonest first, and how many of them were seen in a sense-tagged corpus.
    pub(super) fn senses(&self, lemma: &str, class: Class) -> (Vec<Synset>, usize) {
        let line = look_up(&self.files[class as usize].index, lemma).unwrap_or_default();
        let mut fields = line.split_whitespace().rev().peekable();
        let offsets = std::iter::from_fn(|| fields.next_if(|field| field.len() == 8)?.parse().ok());
        let mut senses: Vec<_> = offsets.map(|offset| Synset(class, offset)).collect();
        senses.reverse();
        (senses, fields.next().and_then(|count| count.parse().ok()).unwrap_or(0))
    }

    pub(super) fn knows(&self, lemma: &str, class: Class) -> bool {
        look_up(&self.files[class as usize].index, lemma).is_some()
    }

    /// The lemma of an inflected word.
    pub(super) fn lemma(&self, word: &str, class: Class) -> Option<String> {
        let irregular = look_up(&self.files[class as usize].exceptions, word).and_then(|line| line.split(' ').nth(1));
        let regular = class.endings().iter().filter_map(|(ending, new)| Some(word.strip_suffix(ending)?.to_owned() + new));
        irregular.map(str::to_owned).into_iter().chain(regular).find(|lemma| self.knows(lemma, class))
    }

    /// The synsets that `synset` points to with one of `symbols`, such as `@` for hypernyms.
    pub(super) fn related(&self, Synset(class, offset): Synset, symbols: &[&str]) -> Vec<Synset> {
        let line = self.files[class as usize].data.get(offset..).and_then(|rest| rest.lines().next());
        let fields: Vec<&str> = line.unwrap_or_default().split(' ').take_while(|field| *field != "|").collect();
        let pointer = |fields: &[&str]| {
            let class = match fields[2] {
                "n" => Class::Noun,
                "v" => Class::Verb,
                "a" | "s" => Class::Adjective,
                "r" => Class::Adverb,
                _ => return None,
            };
            Some(Synset(class, fields[1].parse().ok()?))
        };
        fields.windows(3).filter(|fields| symbols.contains(&fields[0])).filter_map(pointer).collect()
    }

    /// Whether `synset` is a satellite adjective, which is a special case of the one that it is similar to.
    pub(super) fn is_satellite(&self, Synset(class, offset): Synset) -> bool {
        self.files[class as usize].data.get(offset..).is_some_and(|line| line.split(' ').nth(2) == Some("s"))
    }
}

/// The line whose first field is `key`, by binary search. The licence at the top is indented, so it sorts first.
fn look_up<'t>(mut text: &'t str, key: &str) -> Option<&'t str> {
    while !text.is_empty() && !key.is_empty() {
        let middle = text.len() / 2;
        let start = text.as_bytes()[..middle].iter().rposition(|byte| *byte == b'\n').map_or(0, |newline| newline + 1);
        let (line, after) = text[start..].split_once('\n').unwrap_or((&text[start..], ""));
        text = match line.split(' ').next()?.cmp(key) {
            std::cmp::Ordering::Equal => return Some(line),
            std::cmp::Ordering::Less => after,
            std::cmp::Ordering::Greater => &text[..start],
        };
    }
    None
}
