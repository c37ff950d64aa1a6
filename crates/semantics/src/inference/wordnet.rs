//! Reading WordNet's database files (Miller 1995), as wndb(5) describes them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use starling_logic::Symbol;

use super::InferenceError;

const SYSTEM_FOLDERS: [&str; 3] = ["/usr/share/wordnet", "/usr/local/WordNet-3.0/dict", "/usr/share/wordnet-3.0/dict"];

/// A part of speech that WordNet covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Class {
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
pub(crate) struct Synset(Class, usize);

/// Princeton WordNet, for hypernyms, synonyms and antonyms.
pub struct WordNet {
    folder: PathBuf,
    /// In the order of [`Class`].
    files: Vec<Files>,
    /// How often each sense was seen in a tagged corpus.
    counts: String,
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
        let folder =
            Some(folder.as_ref().join("dict")).filter(|dict| dict.is_dir()).unwrap_or(folder.as_ref().to_owned());
        let read = |name: String| {
            let path = folder.join(name);
            std::fs::read_to_string(&path).map_err(InferenceError::unreadable(&path))
        };
        let files = ["noun", "verb", "adj", "adv"].map(|class| {
            let (index, data) = (read(format!("index.{class}"))?, read(format!("data.{class}"))?);
            Ok(Files { index, data, exceptions: read(format!("{class}.exc")).unwrap_or_default() })
        });
        let counts = read("cntlist.rev".to_owned()).unwrap_or_default();
        Ok(WordNet { files: files.into_iter().collect::<Result<_, _>>()?, counts, folder })
    }

    /// Where WordNet is installed, if it is: in `$WNSEARCHDIR`, or where Debian's `wordnet-base` puts it.
    pub fn installed() -> Option<PathBuf> {
        let folders = std::env::var_os("WNSEARCHDIR").map(PathBuf::from).into_iter();
        folders.chain(SYSTEM_FOLDERS.map(PathBuf::from)).find(|folder| folder.join("index.noun").is_file())
    }

    /// The installed database, if there is one that can be read. It is opened on first use.
    pub fn shared() -> Option<&'static WordNet> {
        static SHARED: LazyLock<Option<WordNet>> = LazyLock::new(|| WordNet::open(WordNet::installed()?).ok());
        SHARED.as_ref()
    }

    /// The senses of `lemma`, commonest first, each with how often it was seen in a tagged corpus.
    pub(crate) fn senses(&self, lemma: &str, class: Class) -> Vec<(Synset, usize)> {
        let line = look_up(&self.files[class as usize].index, lemma).unwrap_or_default();
        let offsets = line.split(' ').skip(1).filter(|field| field.len() == 8).filter_map(|field| field.parse().ok());
        let mut senses: Vec<_> = offsets.map(|offset| (Synset(class, offset), 0)).collect();
        // A line is `lemma%kind:... sense count`. The kinds are the classes from 1, and then satellite adjectives.
        for fields in lines_starting(&self.counts, &format!("{lemma}%")).map(|line| line[lemma.len() + 1..].split(' '))
        {
            let numbers: Vec<usize> = fields.filter_map(|field| field.split(':').next()?.parse().ok()).collect();
            if let [kind, sense @ (1..), count] = numbers[..]
                && (kind == class as usize + 1 || kind == 5 && class == Class::Adjective)
                && let Some(sense) = senses.get_mut(sense - 1)
            {
                sense.1 = count;
            }
        }
        senses
    }

    /// The commonest lemma that the inflected `word` could have, if it is commoner than `guess`.
    pub(super) fn better_lemma(&self, word: &str, guess: &str, class: Class) -> Option<String> {
        let frequency =
            |lemma: &str| self.senses(lemma, class).iter().map(|sense| sense.1).reduce(usize::saturating_add);
        let irregular = look_up(&self.files[class as usize].exceptions, word).and_then(|line| line.split(' ').nth(1));
        let regular =
            class.endings().iter().filter_map(|(ending, new)| Some(word.strip_suffix(ending)?.to_owned() + new));
        let best = irregular.map(str::to_owned).or_else(|| regular.rev().max_by_key(|lemma| frequency(lemma)))?;
        let to_beat = if guess == word { None } else { frequency(guess) };
        (frequency(&best) > to_beat).then_some(best)
    }

    /// The last words of the compounds in `synset`: "child", where it holds "male child".
    pub(super) fn compound_heads(&self, synset: Synset) -> impl Iterator<Item = &str> {
        self.words(synset).filter_map(|word| Some(word.rsplit_once('_')?.1))
    }

    fn words(&self, synset: Synset) -> impl Iterator<Item = &str> {
        let fields = self.fields(synset);
        let count = fields.get(3).and_then(|count| usize::from_str_radix(count, 16).ok()).unwrap_or(0);
        fields.into_iter().skip(4).step_by(2).take(count)
    }

    /// The fields of a synset's line, up to its gloss.
    fn fields(&self, Synset(class, offset): Synset) -> Vec<&str> {
        let line = self.files[class as usize].data.get(offset..).and_then(|rest| rest.lines().next());
        line.unwrap_or_default().split(' ').take_while(|field| *field != "|").collect()
    }

    /// The synsets that `synset` points to with one of `symbols`, such as `@` for hypernyms.
    pub(super) fn related(&self, synset: Synset, symbols: &[&str]) -> Vec<Synset> {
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
        self.fields(synset).windows(3).filter(|fields| symbols.contains(&fields[0])).filter_map(pointer).collect()
    }

    /// `synsets`, and then all that they are kinds of.
    pub(super) fn generalised(&self, mut synsets: Vec<Synset>) -> Vec<Synset> {
        let mut next = 0;
        while let Some(&synset) = synsets.get(next) {
            for parent in self.related(synset, if self.is_satellite(synset) { &["&"] } else { &["@", "@i"] }) {
                if !synsets.contains(&parent) {
                    synsets.push(parent);
                }
            }
            next += 1;
        }
        synsets
    }

    /// Whether the first sense of `noun` is a kind or an instance of the sense of `kind` with this `number`, counted from 1.
    pub(crate) fn is_kind_of(&self, noun: &str, kind: &str, number: usize) -> bool {
        let sense = |noun: &str, sense: usize| Some(self.senses(noun, Class::Noun).get(sense - 1)?.0);
        sense(noun, 1).zip(sense(kind, number)).is_some_and(|(noun, kind)| self.generalised(vec![noun]).contains(&kind))
    }

    /// The words that `word`, which is in lower case and may be inflected, implies in its commonest sense as a noun and
    /// as a verb: its lemma, its synonyms and its hypernyms.
    pub fn implied_words(&self, word: &str) -> Vec<String> {
        let first_sense = |class: Class| {
            let lemma = self.better_lemma(word, word, class).unwrap_or_else(|| word.to_owned());
            Some(self.senses(&lemma, class).first()?.0)
        };
        let synsets = self.generalised([Class::Noun, Class::Verb].into_iter().filter_map(first_sense).collect());
        synsets.into_iter().flat_map(|synset| self.words(synset)).map(str::to_lowercase).collect()
    }

    /// The verbs from which `noun` is derived, if its commonest sense is an act, an event or a process.
    pub(super) fn verbs_of(&self, noun: &str) -> Vec<Symbol> {
        const EVENT_FILES: [&str; 3] = ["04", "11", "22"];
        const SHARED_LETTERS: usize = 4;
        let senses = self.senses(noun, Class::Noun);
        let is_event = |sense: &Synset| self.fields(*sense).get(1).is_some_and(|file| EVENT_FILES.contains(file));
        let derived = senses.first().map(|first| first.0).filter(is_event).map(|sense| self.related(sense, &["+"]));
        let verbs = derived
            .into_iter()
            .flatten()
            .filter(|synset| synset.0 == Class::Verb)
            .flat_map(|synset| self.words(synset));
        let is_cognate =
            |verb: &&str| verb.get(..SHARED_LETTERS.min(verb.len() - 1)).is_some_and(|stem| noun.starts_with(stem));
        let distinct: BTreeSet<Symbol> =
            verbs.filter(|verb| !verb.is_empty()).filter(is_cognate).map(Symbol::new).collect();
        distinct.into_iter().collect()
    }

    /// Whether `noun`, in its commonest sense, is written with a capital: "Rome" and "Italian", but not "bob".
    pub(crate) fn is_name(&self, noun: &str) -> bool {
        let Some((synset, _)) = self.senses(noun, Class::Noun).first().copied() else { return false };
        self.words(synset).any(|word| word.eq_ignore_ascii_case(noun) && word.starts_with(char::is_uppercase))
    }

    /// The first of `synsets` that is a group of animals in biology's taxonomy, where groups never overlap in part.
    /// "Pet" and "predator" are not.
    pub(super) fn species(&self, synsets: &[Synset]) -> Option<Synset> {
        const ANIMALS_FILE: &str = "05";
        let is_taxon = |group: &Synset| self.fields(*group).get(1) == Some(&ANIMALS_FILE);
        synsets.iter().copied().find(|synset| is_taxon(synset) && self.related(*synset, &["#m"]).iter().any(is_taxon))
    }

    /// Whether `synset` is a satellite adjective, which is a special case of the one that it is similar to.
    fn is_satellite(&self, synset: Synset) -> bool {
        self.fields(synset).get(2) == Some(&"s")
    }
}

/// The line whose first field is `key`.
fn look_up<'t>(text: &'t str, key: &str) -> Option<&'t str> {
    lines_starting(text, &format!("{key} ")).next().filter(|_| !key.is_empty())
}

/// The lines of a sorted file that start with `prefix`, by binary search. The licence is indented, so it sorts first.
fn lines_starting<'t>(text: &'t str, prefix: &str) -> impl Iterator<Item = &'t str> {
    let (mut low, mut high) = (0, text.len());
    while low < high {
        let before_middle = &text.as_bytes()[low..low.midpoint(high)];
        let start = before_middle.iter().rposition(|byte| *byte == b'\n').map_or(low, |newline| low + newline + 1);
        let line = text[start..].split_inclusive('\n').next().unwrap_or_default();
        if line < prefix { low = start + line.len() } else { high = start }
    }
    text[low..].lines().take_while(move |line| line.starts_with(prefix))
}
