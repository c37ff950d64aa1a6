//! Determiners, whatever syntax the parser gives them.
//!
//! CCGbank makes "few" an adjective, "at most three" a stack of modifiers and "none of" a noun with a preposition.
//! None of those can take scope. So their words are taken out of the tree, and one determiner is applied to the noun
//! phrase that is left.

use starling_grammar::{Category, Derivation, Rule, Span};
use starling_logic::{Handle, Symbol};

use super::combine::{is, maps};
use super::pending::Determiner;
use super::{BASICS, Composer, Nouns, Phrase, Value};
use crate::expression::{self, Captures, MEASURE, NUMBER};
use crate::lexicon::Kind;

impl<'a> Composer<'a> {
    /// Marks the words that are silent or part of a determiner or a fixed phrase.
    pub(super) fn absorb_words(&mut self, trees: &'a [Derivation]) {
        self.determiners.clear();
        self.phrases.clear();
        self.attachments.clear();
        let mut at = 0;
        while at < self.sentence.words.len() {
            if self.sentence.words[at].expression.is_some() {
                let determiner = self.determiner_at(at, trees);
                let end = determiner.as_ref().map_or(self.sentence.extent(at).end, |determiner| determiner.words.end);
                if let Some(determiner) = determiner {
                    self.sentence.words[at..end].iter_mut().for_each(|word| word.absorbed = true);
                    self.determiners.push(determiner);
                }
                at = end;
                continue;
            }
            let word = &self.sentence.words[at];
            if !word.is_number() && self.lexicon.closed_class(&word.form).next().is_none() {
                at += 1;
                continue;
            }
            if let Some(end) = self.absorb_phrase(at, trees) {
                at = end;
                continue;
            }
            let end = if let Some(entry) = self.closed_class(Kind::Silent, &self.sentence.words[at], at) {
                self.report(entry, at);
                at + 1
            } else if let Some(determiner) = self.determiner_at(at, trees) {
                self.determiners.push(determiner);
                self.determiners[self.determiners.len() - 1].words.end
            } else {
                at += 1;
                continue;
            };
            self.sentence.words[at..end].iter_mut().for_each(|word| word.absorbed = true);
            at = end;
        }
    }

    /// The longest determiner that starts at `start` and opens a noun phrase, unless it is an ordinary one-word one.
    fn determiner_at(&self, start: usize, trees: &[Derivation]) -> Option<Determiner<'a>> {
        let word = &self.sentence.words[start];
        let entries =
            self.lexicon.closed_class(if word.is_number() || word.expression.is_some() { NUMBER } else { &word.form });
        // In "all I know" and "those of Ann" the word is a whole noun phrase, unless another article follows it.
        let is_pronoun = word.has_category("NP")
            && self.sentence.words.get(start + 1).is_none_or(|next| !matches!(next.pos, "DT" | "PRP$"))
            && self.closed_class(Kind::Pronoun, word, start).is_some();
        let is_ordinary = is_pronoun || word.category.is_some_and(|category| maps(category, "N", "NP"));
        let mut best: Option<Determiner> = None;
        for entry in entries.filter(|entry| entry.kind == Kind::Determiner) {
            for (end, key) in entry.phrases.iter().filter_map(|phrase| self.match_phrase(phrase, start)) {
                let words = Span { start, end };
                if end > best.as_ref().map_or(start + usize::from(is_ordinary), |best| best.words.end)
                    && self.choose([entry].into_iter(), start).is_some()
                    && trees.iter().any(|tree| opens_noun_phrase(tree, words))
                {
                    best = Some(Determiner { entry, words, key });
                }
            }
        }
        best
    }

    /// Where `phrase` ends if it starts at `start`, and its key word.
    fn match_phrase(&self, phrase: &[Symbol], start: usize) -> Option<(usize, usize)> {
        let words = &self.sentence.words;
        phrase.iter().try_fold((start, start), |(at, key), wanted| {
            let word = words.get(at)?;
            if word.expression.is_some() || &**wanted == MEASURE {
                let is_measure = &**wanted == MEASURE && &*word.expression.as_ref()?.class == "measure";
                return is_measure.then(|| (self.sentence.extent(at).end, at));
            }
            if &**wanted != NUMBER {
                return expression::is_word(wanted, word)
                    .then_some((at + 1, if word.form == *wanted { key } else { at }));
            }
            let last = (at..words.len()).find(|at| !words[*at].absorbed)?;
            words[last].is_number().then_some((last + 1, last))
        })
    }

    /// The meaning of a one-word determiner, or of a pronoun that quantifies.
    pub(super) fn determiner_leaf(&mut self, category: &'a Category, at: usize) -> Option<Phrase<'a>> {
        let word = &self.sentence.words[at];
        let (category, value) = if maps(category, "N", "NP") {
            let entry = self.closed_class(Kind::Determiner, word, at)?;
            (category, Value::Whole(self.load(entry, at)))
        } else if is(category, "NP") || is(category, "N") {
            let entry = self.closed_class(Kind::Pronoun, word, at)?;
            let anything = self.machine.load(self.lexicon.vacuous_noun(), []);
            (&BASICS.noun_phrase, Value::Determined(self.load(entry, at), Nouns::from_elem(anything, 1)))
        } else {
            return None;
        };
        Some(Phrase { category, value, head: at, first: at })
    }

    /// The determiner that is waiting for a noun phrase that starts at `first`.
    fn waiting(&self, first: usize) -> Option<usize> {
        let words = &self.sentence.words;
        self.determiners.iter().rposition(|determiner| {
            words.get(determiner.words.end..first).is_some_and(|between| between.iter().all(|word| word.absorbed))
        })
    }

    /// Gives a noun phrase the determiner that its absorbed words spell.
    pub(super) fn apply_determiner(&mut self, mut phrase: Phrase<'a>, node: &'a Derivation) -> Phrase<'a> {
        let category = node.category();
        while is(category, "NP")
            && let Some(place) = self.waiting(phrase.first)
            && !self.is_possessor(node, &self.determiners[place])
        {
            phrase = self.determine(phrase, place, category);
        }
        phrase
    }

    fn determine(&mut self, phrase: Phrase<'a>, place: usize, category: &'a Category) -> Phrase<'a> {
        let Determiner { entry, key, words } = self.determiners.remove(place);
        let (head, first) = (phrase.head, phrase.first);
        let nouns = match phrase.value {
            // "most of the dogs" ranges over dogs, and "most of his dogs" over those that are his.
            Value::Determined(inner, nouns) => {
                let from = [&BASICS.determiner, &BASICS.noun];
                nouns.iter().map(|noun: &Handle| self.by_rule(&from, &BASICS.noun, head, &[inner, *noun])).collect()
            }
            _ => {
                let noun = self.change(phrase, &BASICS.noun);
                self.nouns(noun)
            }
        };
        let mut determiner = self.load_for(entry, key, words, &Captures::default());
        if let Some(measure) = self.expression_noun(key) {
            determiner = self.machine.apply(determiner, measure);
        }
        Phrase { category, value: Value::Determined(determiner, nouns), head, first }
    }

    /// A determiner is still waiting if the derivation gave it no noun phrase.
    pub(super) fn report_unused_determiners(&mut self) {
        // Those in the members that "respectively" passes over are used in their turn.
        for Determiner { words, .. } in std::mem::take(&mut self.determiners) {
            if self.selected.is_empty() {
                self.caveat("left-out", words.start..words.end);
            }
        }
    }

    /// Whether two nouns that the parser joined cannot share a determiner, as in "exactly two cats and three dogs".
    pub(super) fn have_own_determiners(&self, left: &Phrase, right: &Phrase) -> bool {
        let is_counted = self.sentence.words[right.first].is_number() || is(right.category, "NP");
        self.waiting(right.first).is_some() || is_counted && self.waiting(left.first).is_some()
    }

    /// A noun as a noun phrase, with any determiner that is waiting for it.
    pub(super) fn with_own_determiner(&mut self, noun: Phrase<'a>) -> Phrase<'a> {
        match self.waiting(noun.first) {
            Some(place) => self.determine(noun, place, &BASICS.noun_phrase),
            None => self.change(noun, &BASICS.noun_phrase),
        }
    }

    /// Whether `node` is only the possessor: in "most of Ann's dogs" the determiner belongs to the dogs.
    fn is_possessor(&self, node: &Derivation, determiner: &Determiner) -> bool {
        let words = &self.sentence.words;
        matches!(&*words[determiner.words.end - 1].form, "of" | "all" | "both")
            && words.get(node.span().end).is_some_and(|next| next.pos == "POS")
    }
}

/// Whether a noun phrase starts among `words` and runs on past them.
fn opens_noun_phrase(tree: &Derivation, words: Span) -> bool {
    let span = tree.span();
    let runs_past = span.start < words.end && span.end > words.end;
    // The parser may join the noun to another before either has its determiner.
    let is_conjunct = || match tree {
        Derivation::Binary { rule: Rule::Conjunction, right, .. } => {
            is(right.category(), "N") && right.span().start == words.start
        }
        _ => false,
    };
    runs_past
        && (span.start >= words.start && is(tree.category(), "NP")
            || is_conjunct()
            || tree.children().any(|child| opens_noun_phrase(child, words)))
}
