//! The constants that words spell out, from which lexemes are made on the fly.

use std::collections::BTreeMap;
use std::ops::Range;

use starling_induction::Feature;

use super::{Fragment, Label};
use crate::align::{date, name_class, name_parts, notation, number, ordinal, stems, without_negation};
use crate::graph::{is_frame, stem};
use crate::lists::WordLists;
use crate::syntax::Sentence;

/// The most senses of one word that are tried, and the most words of a name.
const MOST_SENSES: usize = 5;
const LONGEST_NAME: usize = 5;

/// How words give a constant. Of two ways to explain a lexeme, the earlier is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// They are the operands of a `name`.
    Name,
    Number,
    Ordinal,
    /// A frame of the lemma: `run-02` for "ran".
    Frame,
    /// The lemma, or the word itself, or several words with hyphens.
    Concept,
    /// A frame of a verb and its particle: `give-up-07`.
    PhrasalFrame,
    /// What a suffix was added to: `activate-01` for "activation", `quick` for "quickly".
    StemFrame,
    Stem,
    /// The same without a negative affix.
    NegatedFrame,
    Negated,
    /// A first sense that is in no list.
    GuessedFrame,
    /// The word, quoted.
    Text,
}

pub struct Filler {
    pub source: Source,
    /// One constant, or the words of a name.
    pub labels: Vec<Label>,
    /// Where it stands among the fillers of its source.
    pub rank: Feature,
    /// Fillers of one class take the same patterns.
    pub class: Feature,
}

impl Filler {
    /// The pattern that this filler would turn into `fragment`.
    pub fn pattern_of(&self, fragment: &Fragment) -> Option<Fragment> {
        let pattern = fragment.without(&self.labels)?;
        let is_name = pattern.nodes().any(|(_, node)| node.is_open_name());
        (is_name == (self.source == Source::Name)).then_some(pattern)
    }

    /// The pattern to try even if none was seen: the constant alone.
    pub fn plain_pattern(&self) -> Option<Fragment> {
        use Source::{Concept, Frame, GuessedFrame, Number, PhrasalFrame, StemFrame};
        matches!(self.source, Number | Frame | Concept | PhrasalFrame | StemFrame | GuessedFrame)
            .then(|| Fragment::leaf(Label::Hole))
    }
}

/// The concepts that are known to exist.
pub struct Frames<'a> {
    pub lists: &'a WordLists,
    /// Those of the training graphs, with their counts.
    pub concepts: &'a BTreeMap<String, u32>,
}

impl Frames<'_> {
    /// The frames of a lemma: the commonest first, and then in the order of their numbers.
    fn senses(&self, lemma: &str) -> Vec<&str> {
        let numbered = self.concepts.range(format!("{lemma}-00")..=format!("{lemma}-99"));
        let mut seen: Vec<_> = numbered.filter(|(frame, _)| is_frame(frame) && stem(frame) == lemma).collect();
        seen.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        let mut senses: Vec<&str> = seen.into_iter().map(|(frame, _)| frame.as_str()).collect();
        senses.extend(self.lists.senses(lemma).filter(|frame| !self.concepts.contains_key(*frame)));
        senses.truncate(MOST_SENSES);
        senses
    }
}

struct Collector<'a> {
    frames: &'a Frames<'a>,
    class: Feature,
    fillers: Vec<Filler>,
}

impl Collector<'_> {
    fn push(&mut self, source: Source, labels: Vec<Label>, detail: Feature) {
        let earlier = self.fillers.iter().filter(|filler| filler.source == source).count();
        let is_new =
            source == Source::Name || self.fillers.iter().all(|it| it.source == Source::Name || it.labels != labels);
        if is_new && earlier < MOST_SENSES {
            // A frame that was seen is no longer a guess, so guesses would never get patterns of their own.
            let kin = if source == Source::GuessedFrame { Source::Frame } else { source };
            let (rank, class) = (detail.with_number(earlier as u64), self.class.with_number(kin as u64));
            self.fillers.push(Filler { source, labels, rank, class });
        }
    }

    fn concept(&mut self, source: Source, name: &str, detail: &str) {
        self.push(source, vec![Label::Concept(name.to_owned())], Feature::named(detail));
    }

    /// Adds the frames of `lemma`, and says whether it has any.
    fn senses(&mut self, source: Source, lemma: &str, detail: &str) -> bool {
        let senses = self.frames.senses(lemma);
        for frame in &senses {
            let detail = Feature::named(detail).with_text(&frame[lemma.len().min(frame.len())..]);
            self.push(source, vec![Label::Concept((*frame).to_owned())], detail.with_number((senses.len() > 1).into()));
        }
        !senses.is_empty()
    }

    /// Adds what `word` may be derived from, and says whether a frame is among that.
    fn stems(&mut self, word: &str, [frame, plain]: [Source; 2]) -> bool {
        let lists = self.frames.lists;
        let mut has_frame = false;
        for verb in lists.verbs_of_act(word).iter().chain(lists.verbs_of_actor(word)) {
            has_frame |= self.senses(frame, verb, "listed");
        }
        for stem in stems(word).iter().filter(|stem| stem.len() > 2) {
            let shared = word.chars().zip(stem.chars()).take_while(|(a, b)| a == b).map(|it| it.0.len_utf8()).sum();
            let change = format!("{} {}", &word[shared..], &stem[shared..]);
            has_frame |= self.senses(frame, stem, &change);
            if self.frames.concepts.contains_key(stem) || matches!(&*change, "ly " | "ily y" | "ally " | "s " | " ") {
                self.concept(plain, stem, &change);
            }
        }
        has_frame
    }

    fn word(&mut self, sentence: &Sentence, index: usize) {
        let word = &sentence.words[index];
        let mut has_frame =
            self.senses(Source::Frame, &word.lemma, "lemma") | self.senses(Source::Frame, &word.lower, "form");
        self.concept(Source::Concept, &word.lemma, "lemma");
        self.concept(Source::Concept, &word.lower, "form");
        for (distance, particle) in sentence.words[index + 1..].iter().take(4).enumerate() {
            let detail = if distance == 0 { "next" } else { "later" };
            self.senses(Source::PhrasalFrame, &format!("{}-{}", word.lemma, particle.lower), detail);
        }
        has_frame |= self.stems(&word.lemma, [Source::StemFrame, Source::Stem]);
        has_frame |= self.stems(&word.lower, [Source::StemFrame, Source::Stem]);
        if let Some(positive) = without_negation(&word.lower) {
            self.stems(positive, [Source::NegatedFrame, Source::Negated]);
        }
        if !has_frame && (sentence.tokens[index].pos.starts_with("VB") || word.lemma.ends_with("ion")) {
            let verb = match word.lemma.strip_suffix("ion") {
                Some(base) if base.ends_with("at") => format!("{base}e"),
                base => base.unwrap_or(&word.lemma).to_owned(),
            };
            self.concept(Source::GuessedFrame, &format!("{verb}-01"), if verb == word.lemma { "lemma" } else { "act" });
        }
    }
}

/// What the words of `span` can fill a pattern with, in the order of their [`Source`]s.
pub fn fillers(sentence: &Sentence, span: &Range<usize>, frames: &Frames) -> Vec<Filler> {
    let (tokens, words) = (&sentence.tokens[span.clone()], &sentence.words[span.clone()]);
    let (first, last) = (&words[0], &words[words.len() - 1]);
    let is_word = |word: &str| word.contains(char::is_alphanumeric);
    let mut found = Collector { frames, class: Feature::named("any"), fillers: Vec::new() };
    if !is_word(&last.lower) {
        return found.fillers;
    }
    let is_joint = |word: &str| matches!(word, "-" | "/");
    let is_marked = |word: &str| word.contains(|letter: char| letter.is_uppercase() || letter.is_numeric());
    // A capital says little at the start of a sentence.
    let look = |index: usize| match &*tokens[index].word {
        word if is_marked(word.get(1..).unwrap_or(word)) => Feature::named("code"),
        word if is_marked(word) && span.start + index > 0 => {
            Feature::named("capital").with_number(word.parse::<f64>().is_ok().into())
        }
        _ => words[index].class,
    };
    let is_nominal = |token: &starling_grammar::Token| {
        is_joint(&token.word) || is_marked(&token.word) || ["NN", "JJ", "FW"].iter().any(|it| token.pos.starts_with(it))
    };
    if is_word(&first.lower)
        && tokens.len() <= LONGEST_NAME
        && (tokens.iter().all(is_nominal) || name_class(tokens).is_some())
    {
        found.class = look(0).with(look(tokens.len() - 1)).with_number(tokens.len().min(3) as u64);
        let entity = Feature::named(&tokens[0].entity).with_text(&tokens[tokens.len() - 1].entity);
        found.push(Source::Name, name_parts(tokens).into_iter().map(Label::Text).collect(), entity);
    }
    found.class = Feature::named("any");
    if let Some((_, value)) = number(tokens).filter(|(length, _)| *length == tokens.len()) {
        let is_longest = number(&sentence.tokens[span.start..]).is_some_and(|(length, _)| length == tokens.len());
        found.push(
            Source::Number,
            vec![Label::Symbol(value)],
            Feature::named("longest").with_number(is_longest.into()),
        );
    }
    if let [word] = words {
        if let Some(rank) = ordinal(&word.lower) {
            found.push(Source::Ordinal, vec![Label::Symbol(rank.to_string())], Feature::named(""));
        }
        if word.lower.contains(char::is_alphabetic) {
            found.class = word.pos;
            found.word(sentence, span.start);
        }
    } else if words.len() <= 3 && is_word(&first.lower) {
        let joined = words.iter().map(|word| &*word.lower).filter(|word| is_word(word)).collect::<Vec<_>>().join("-");
        found.class = Feature::named("compound");
        if frames.concepts.contains_key(&joined) || (words.len() == 3 && words[1].lower == "-") {
            found.concept(Source::Concept, &joined, "compound");
        }
        found.senses(Source::Frame, &joined.replace('-', ""), "compound");
    }
    if let [text] = &name_parts(tokens)[..]
        && is_marked(text)
        && is_word(&first.lower)
    {
        found.class = look(0).with(first.shape).with_number(tokens.len() as u64);
        found.push(Source::Text, vec![Label::Text(text.clone())], Feature::named(""));
    }
    found.fillers
}

/// The whole meanings that the word lists, the calendar and scientific notation give to `span`, with their sources.
pub fn listed(sentence: &Sentence, span: &Range<usize>, lists: &WordLists) -> Vec<(&'static str, Fragment)> {
    let is_whole = |(length, _): &(usize, _)| *length == span.len();
    let rest = &sentence.tokens[span.start..];
    let read = [("date", date(rest)), ("notation", notation(rest))].into_iter();
    let mut found: Vec<_> =
        read.filter_map(|(name, it)| Some((name, Fragment::from_graph(&it.filter(is_whole)?.1)))).collect();
    let [word] = &sentence.words[span.clone()] else { return found };
    let over =
        |concept: &str, role: &str, child| Fragment::new(Label::Concept(concept.into()), vec![(role.into(), child)]);
    found.extend(lists.verbalisations(&word.lemma).iter().map(|graph| ("verbalisation", Fragment::from_graph(graph))));
    if let Some(frame) = lists.role_frame(&word.lemma) {
        found.push(("role", over("person", "ARG0-of", over(frame, "ARG2", Fragment::concept(&word.lemma)))));
    }
    found
}
