//! A sentence of a Universal Dependencies treebank.

use starling_grammar::Token;

/// A row of a CoNLL-U file. A column that holds `_` is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The word as written.
    pub form: String,
    /// Its dictionary form.
    pub lemma: String,
    /// Its universal part of speech.
    pub upos: String,
    /// Its part of speech in the treebank's own set, which for English is mostly the Penn Treebank's.
    pub xpos: String,
    /// Its morphological features, as in `Number=Sing|Person=3`.
    pub features: String,
    /// The index of its head, from 0; `None` for the root.
    pub head: Option<usize>,
    /// Its relation to that head.
    pub relation: String,
    /// Its heads and relations in the enhanced graph.
    pub enhanced: Vec<(usize, String)>,
    /// Its relation in the enhanced graph to a word that is left out, such as the verb of a gapped clause.
    pub elided_relation: String,
    /// Whether a space follows it in the text.
    pub space_after: bool,
}

/// A dependency tree with its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sentence {
    /// Its `sent_id`.
    pub id: Option<String>,
    /// Its `text`, or else its words with their spacing.
    pub text: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Its syntactic words.
    pub words: Vec<Word>,
}

impl Sentence {
    /// The words with their lemmas, Penn tags and offsets in the text.
    ///
    /// A word that the text does not spell out, like the parts of French *du*, gets an empty range.
    pub fn tokens(&self) -> Vec<Token> {
        /// How far a word is looked for past such a contraction, in bytes.
        const REACH: usize = 24;
        let (mut rest, mut offset) = (self.text.as_str(), 0);
        let token = |(word, tag): (&Word, &str)| {
            let next = rest.trim_start();
            let skipped = next.char_indices().map(|(at, _)| at).take_while(|&at| at <= REACH).find(|&at| {
                next[at..].starts_with(&word.form) && (at == 0 || next[..at].ends_with(char::is_whitespace))
            });
            let mut start = offset;
            if let Some(skipped) = skipped {
                let at = rest.len() - next.len() + skipped;
                start += rest[..at].chars().count();
                offset = start + word.form.chars().count();
                rest = &rest[at + word.form.len()..];
            }
            let (lemma, pos) = (word.lemma.clone(), tag.to_owned());
            Token { word: word.form.clone(), start, end: offset, lemma, pos, ..Token::default() }
        };
        self.words.iter().zip(self.penn_tags()).map(token).collect()
    }

    pub(super) fn spelled_out(&self) -> String {
        let pieces = self.words.iter().flat_map(|word| [word.form.as_str(), if word.space_after { " " } else { "" }]);
        pieces.collect::<String>().trim_end().to_owned()
    }

    /// The sentence with words such as *well - known* made one, as in CCGbank; `None` if it has no such word.
    pub fn merge_hyphens(&self) -> Option<Sentence> {
        let mut groups: Vec<std::ops::Range<usize>> = Vec::new();
        for index in 0..self.words.len() {
            match groups.last_mut() {
                Some(group) if self.is_joint(index) || self.is_joint(index - 1) => group.end += 1,
                _ => groups.push(index..index + 1),
            }
        }
        if groups.len() == self.words.len() {
            return None;
        }
        let group_of = |word: usize| groups.partition_point(|group| group.end <= word);
        let words = groups.iter().enumerate().map(|(place, group)| {
            // The highest part speaks for the whole, which keeps the result a tree.
            let parts = group.clone().filter(|&part| !self.is_joint(part) || self.is_ancestor(part, group));
            let top = parts.rev().min_by_key(|&part| self.ancestors(part).count()).unwrap_or(group.start);
            let mut word = self.merge(group.clone(), top);
            word.head = word.head.map(group_of);
            word.enhanced.iter_mut().for_each(|(head, _)| *head = group_of(*head));
            word.enhanced.retain(|&(head, _)| head != place);
            word
        });
        Some(Sentence { words: words.collect(), id: self.id.clone(), text: self.text.clone(), line: self.line })
    }

    /// Whether this word is a hyphen with a letter or digit hard against it on each side.
    fn is_joint(&self, index: usize) -> bool {
        let Some([before, hyphen, after]) = index.checked_sub(1).and_then(|first| self.words.get(first..index + 2))
        else {
            return false;
        };
        matches!(hyphen.form.as_str(), "-" | "‐" | "‑")
            && !before.space_after
            && !hyphen.space_after
            && before.form.trim_end_matches('.').ends_with(char::is_alphanumeric)
            && after.form.starts_with(char::is_alphanumeric)
    }

    fn is_ancestor(&self, word: usize, of: &std::ops::Range<usize>) -> bool {
        of.clone().any(|part| self.ancestors(part).any(|ancestor| ancestor == word))
    }

    /// The heads above a word. A cycle is cut off at the length of the sentence.
    pub(super) fn ancestors(&self, word: usize) -> impl Iterator<Item = usize> {
        let head = |&word: &usize| self.words.get(word)?.head;
        std::iter::successors(head(&word), head).take(self.words.len())
    }

    fn merge(&self, group: std::ops::Range<usize>, top: usize) -> Word {
        let mut word = self.words[top].clone();
        if let [start @ .., last] = &self.words[group]
            && !start.is_empty()
        {
            word.form = start.iter().chain([last]).map(|part| part.form.as_str()).collect();
            word.space_after = last.space_after;
            let is_attribute = word.relation == "amod" || word.relation == "compound" && word.upos != "PROPN";
            if is_attribute && word.upos != "NUM" {
                word.upos = "ADJ".to_owned();
                word.xpos = if self.has_penn_tags() { "JJ" } else { "" }.to_owned();
            }
            let inflects = matches!(word.upos.as_str(), "NOUN" | "VERB") && !last.lemma.is_empty();
            let stem: String = start.iter().map(|part| part.form.as_str()).collect();
            let lemma = stem + if inflects { &last.lemma } else { &last.form };
            word.lemma = if word.upos == "PROPN" { lemma } else { lemma.to_lowercase() };
        }
        word
    }
}
