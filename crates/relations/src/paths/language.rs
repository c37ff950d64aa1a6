//! The few closed word classes that reading predicates off a sentence needs.

/// Function words of one language, in lower case. An elided word is listed without its apostrophe.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vocabulary {
    /// Words that never tell two relations apart: articles, copulas, auxiliaries and relative pronouns.
    silent: &'static str,
    /// Prepositions and conjunctions, which do, but which are not enough for a predicate.
    links: &'static str,
    /// `contraction=preposition`.
    contractions: &'static str,
    /// Words that make a clause no statement of fact: negations, and verbs of trying, wanting and being able.
    denials: &'static str,
    /// The preposition of "the capital of".
    genitive: &'static str,
    months: &'static str,
    /// Question words that stand where their answer would, as "who" does in "Who wrote Macbeth?".
    in_place: &'static str,
    /// `word=prepositions`, for question words that invert the clause: *Où est né Hugo ?* asks *Hugo est né à X*.
    fronted: &'static str,
    /// The question word that wants a date.
    when: &'static str,
    /// Those that want anything else.
    timeless: &'static str,
}

const ENGLISH: Vocabulary = Vocabulary {
    silent: "a an the is are was were be been being has have had which who that",
    links: "of in on at to by for from with as into and or s its his her their",
    contractions: "",
    denials: "not t never no neither nor try tries tried trying attempt attempts attempted fail fails failed \
              want wants wanted hope hopes hoped refuse refuses refused may might could would if whether",
    genitive: "of",
    months: "january february march april may june july august september october november december",
    in_place: "who what",
    // The parser reads these.
    fronted: "",
    when: "when",
    timeless: "who whom where",
};

const FRENCH: Vocabulary = Vocabulary {
    silent: "le la les l un une est sont était étaient été fut furent a ont avait avaient qui que qu se s",
    links: "de à en dans sur par pour avec chez comme et ou dont son sa ses leur leurs",
    contractions: "du=de des=de d=de au=à aux=à",
    denials: "ne n pas jamais ni aucun aucune tenter tente tentent tenta tenté essayer essaie essaient essaya essayé \
              échouer échoue échoua échoué vouloir veut veulent voulait voulut voulu espérer espère espérait \
              refuser refuse refusa refusé faillir failli faillit pouvoir pourrait aurait serait si",
    genitive: "de",
    months: "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    in_place: "qui quel quelle quels quelles",
    fronted: "où=à/en/dans quand=en/ que= qu=",
    when: "quand",
    timeless: "qui où",
};

impl Vocabulary {
    /// The words of the language with this ISO 639-1 code. In an unknown one, every word is a content word.
    pub fn of(language: &str) -> Self {
        match language {
            "en" => ENGLISH,
            "fr" => FRENCH,
            _ => Self::default(),
        }
    }

    pub fn is_silent(&self, word: &str) -> bool {
        lists(self.silent, word)
    }

    pub fn is_content(&self, word: &str) -> bool {
        !self.is_silent(word) && !lists(self.links, self.expand(word))
    }

    pub fn is_denial(&self, word: &str) -> bool {
        lists(self.denials, word)
    }

    pub fn is_genitive(&self, word: &str) -> bool {
        self.expand(word) == self.genitive
    }

    pub fn is_month(&self, word: &str) -> bool {
        lists(self.months, word)
    }

    pub fn asks_in_place(&self, word: &str) -> bool {
        lists(self.in_place, word)
    }

    /// Whether a question word wants a date, if it says.
    pub fn wants_date(&self, word: &str) -> Option<bool> {
        (word == self.when || lists(self.timeless, word)).then_some(word == self.when)
    }

    /// The prepositions that the answer to a fronted question word may take; an empty one is none.
    pub fn prepositions_for(&self, word: &str) -> impl Iterator<Item = &'static str> + use<> {
        look_up(self.fronted, word).into_iter().flat_map(|prepositions| prepositions.split('/'))
    }

    /// The preposition in a contraction such as *du*, or else the word itself.
    pub fn expand<'w>(&self, word: &'w str) -> &'w str {
        look_up(self.contractions, word).unwrap_or(word)
    }
}

fn lists(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn look_up(list: &'static str, word: &str) -> Option<&'static str> {
    list.split(' ').find_map(|pair| pair.strip_prefix(word)?.strip_prefix('='))
}
