//! A line of a lexicon, and when it applies.

use std::ops::Range;
use std::sync::Arc;

use starling_grammar::{Category, Span};
use starling_logic::{Symbol, Term};

use crate::number;
use crate::sentence::Sentence;
use crate::syntax::{Relation, Role};
use crate::word::Word;

/// What a line gives a meaning to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    /// A word with one of the entry's categories.
    Word,
    /// Words in a row that have one of the entry's categories together.
    Phrase,
    /// Words that tie the noun phrase after them to one before them, wherever the parser hangs them.
    Attached,
    /// An auxiliary that lacks its verb phrase, which the term takes first.
    Ellipsis,
    /// A word that a wide modifier of its verb phrase outscopes.
    Auxiliary,
    /// The words that open a noun phrase, however the parser brackets them.
    Determiner,
    /// Words in a row that make one noun of this class, such as `measure` or `date`, whatever their categories.
    Expression(Symbol),
    /// A determiner that needs no noun, such as "nobody".
    Pronoun,
    /// A coordinating word, as a connective between formulas.
    Conjunction,
    /// A word that adds nothing.
    Silent,
    /// What the form of a verb adds to the sentence that it heads.
    Inflection,
    /// A step from these categories to the entry's.
    Rule(Vec<Category>),
    /// How a whole derivation becomes a formula.
    Root,
}

pub(crate) struct Entry {
    pub kind: Kind,
    /// The phrases that it is for, word by word. None means any word.
    pub phrases: Vec<Vec<Symbol>>,
    pub categories: Vec<Category>,
    pub conditions: Vec<Condition>,
    /// In normal form.
    pub term: Term,
    /// Whether the term copies no argument, so that it is safe where a formula threatens to grow too large.
    pub affine: bool,
    /// The slots that the term uses, a bit for each.
    pub slots: u16,
    /// Whether it is an expression that adds to the one before it, as "a day" does to "twice".
    pub continues: bool,
    /// What its use is reported as.
    pub caveat: Option<Symbol>,
    /// Whether it makes a modifier that outscopes the auxiliaries and adverbs before its verb.
    pub wide: bool,
    /// What must hold of the first word of the noun phrase that it attaches to.
    pub host_conditions: Vec<Condition>,
    /// Whether that noun phrase must stand just before it.
    pub adjacent: bool,
}

impl Entry {
    pub fn covers(&self, category: &Category) -> bool {
        self.categories.iter().any(|pattern| matches(pattern, category))
    }

    pub fn fits_host(&self, sentence: &Sentence, at: usize) -> bool {
        all_hold(&self.host_conditions, sentence, at)
    }

    /// Whether the conditions hold of the word at `at`.
    pub fn applies(&self, sentence: &Sentence, at: usize) -> bool {
        all_hold(&self.conditions, sentence, at)
    }
}

/// In a pattern, an atom with no feature matches any, `[X]` matches the lack of one, and `|` matches either slash.
pub(crate) fn matches(pattern: &Category, category: &Category) -> bool {
    match (pattern.split(), category.split()) {
        (Some((result, slash, argument)), Some((other_result, other_slash, other_argument))) => {
            slash.matches(other_slash) && matches(result, other_result) && matches(argument, other_argument)
        }
        (None, None) => {
            let feature = category.feature().unwrap_or("X");
            pattern.name() == category.name() && pattern.feature().is_none_or(|wanted| wanted == feature)
        }
        _ => false,
    }
}

pub(crate) struct Condition {
    pub test: Test,
    /// False if the test is negated.
    pub wanted: bool,
}

fn all_hold(conditions: &[Condition], sentence: &Sentence, at: usize) -> bool {
    conditions.iter().all(|condition| condition.test.passes(sentence, at) == condition.wanted)
}

/// A question about a word and its surroundings.
pub(crate) enum Test {
    Tense,
    Generic,
    Particular,
    Exclusive,
    Convertible,
    /// It is a conjunct.
    Conjoined,
    /// It is in apposition to the phrase before it.
    Apposed,
    Role(Role),
    /// A word in this relation to it passes the test.
    Related(Relation, Box<Test>),
    /// All the conditions of one of these alternatives hold.
    Named(Vec<Arc<[Condition]>>),
    /// No verb comes before it.
    Subject,
    /// The last verb before it is passive.
    Passive,
    /// It follows an existential "there".
    Existential,
    /// It opens the complement of a copula, after any article.
    Predicative,
    /// Its verb phrase falls under a negation.
    Negated,
    /// It is a punctuation mark that the parser uses as a word.
    Punctuation,
    /// It starts with a capital.
    Capitalized,
    /// It spells a number.
    Numeral,
    /// It is in the noun phrase after "two of", "most of" or the like.
    Partitive,
    Pos(Vec<Symbol>),
    Entity(Vec<Symbol>),
    /// It is in an expression of one of these classes.
    Class(Vec<Symbol>),
    /// It is in a measure that has one of these units or dimensions.
    Unit(Vec<Symbol>),
    /// A word at this place passes the test.
    At(Place, Box<Test>),
    Category(Vec<Category>),
    /// One of these words stands at this place.
    Word(Place, Vec<Symbol>),
}

#[derive(Clone, Copy)]
pub(crate) enum Place {
    Here,
    /// Anywhere in its expression.
    Within,
    Previous,
    Next,
    Earlier,
    Later,
}

impl Place {
    /// The words at this place. An expression counts as one word.
    fn words(self, sentence: &Sentence, at: usize) -> Range<usize> {
        let (Span { start, end }, length) = (sentence.extent(at), sentence.words.len());
        match self {
            Place::Here => at..at + 1,
            Place::Within => start..end,
            Place::Previous => start.saturating_sub(1)..start,
            Place::Next => end..length.min(end + 1),
            Place::Earlier => 0..start,
            Place::Later => end..length,
        }
    }
}

impl Test {
    /// How many simple tests it is made of, and how many of the relations in them reach several words, at most.
    pub fn cost(&self) -> (usize, usize) {
        match self {
            Test::Related(relation, test) => {
                let (tests, searches) = test.cost();
                (tests + 1, searches + usize::from(matches!(relation, Relation::Above | Relation::Below)))
            }
            Test::At(_, test) => (test.cost().0 + 1, test.cost().1),
            Test::Named(alternatives) => {
                let costs = alternatives.iter().flat_map(|all| all.iter()).map(|condition| condition.test.cost());
                costs.fold((1, 0), |(tests, searches), cost| (tests + cost.0, searches.max(cost.1)))
            }
            _ => (1, 0),
        }
    }

    fn passes(&self, sentence: &Sentence, at: usize) -> bool {
        let (before, word) = (&sentence.words[..at], &sentence.words[at]);
        match self {
            Test::Tense => sentence.options.tense,
            Test::Generic => sentence.options.generic,
            Test::Particular => sentence.options.particular,
            Test::Exclusive => sentence.options.exclusive,
            Test::Convertible => sentence.options.convertible,
            Test::Conjoined => sentence.syntax().is_conjoined(at),
            Test::Apposed => sentence.syntax().is_apposed(at),
            Test::Role(role) => sentence.syntax().role(at) == *role,
            Test::Related(relation, test) => sentence.syntax().any(at, *relation, |other| test.passes(sentence, other)),
            Test::Named(alternatives) => alternatives.iter().any(|conditions| all_hold(conditions, sentence, at)),
            Test::Subject => !before.iter().any(Word::is_verb),
            Test::Passive => (before.iter().rfind(|word| word.is_verb()).and_then(|verb| verb.category))
                .is_some_and(|category| category.target().feature() == Some("pss")),
            Test::Existential => before.iter().any(|word| &*word.form == "there" && word.has_category("NP")),
            Test::Predicative => {
                let head = before.iter().rfind(|word| !matches!(&*word.form, "a" | "an" | "not" | "n't"));
                head.is_some_and(|head| &*head.symbol == "be") && !Test::Existential.passes(sentence, at)
            }
            Test::Negated => word.negated,
            Test::Numeral => number::value(&word.symbol).is_some(),
            Test::Capitalized => word.written.starts_with(char::is_uppercase),
            Test::Punctuation => word.is_punctuation(),
            Test::Partitive => {
                let opens_phrase = |word: &&Word| matches!(word.pos, "DT" | "PRP$" | "JJ" | "POS" | "NNP");
                let mut outside = before.iter().rev().skip_while(opens_phrase);
                let is_part =
                    |word: &Word| word.is_number() || matches!(word.pos, "DT" | "JJ" | "JJS") || &*word.form == "none";
                outside.next().is_some_and(|word| &*word.form == "of") && outside.next().is_some_and(is_part)
            }
            Test::Pos(tags) => tags.iter().any(|tag| &**tag == word.pos),
            Test::Entity(kinds) => kinds.iter().any(|kind| &**kind == word.entity),
            Test::Class(classes) => word.expression.as_ref().is_some_and(|found| classes.contains(&found.class)),
            Test::Unit(kinds) => {
                let unit = word.expression.as_ref().and_then(|expression| expression.unit.as_ref());
                unit.is_some_and(|unit| kinds.iter().any(|kind| unit.is(kind)))
            }
            Test::At(place, test) => place.words(sentence, at).any(|other| test.passes(sentence, other)),
            Test::Category(patterns) => {
                word.category.is_some_and(|category| patterns.iter().any(|pattern| matches(pattern, category)))
            }
            Test::Word(place, wanted) => {
                let candidates = &sentence.words[place.words(sentence, at)];
                candidates.iter().any(|word| wanted.contains(&word.form) || wanted.contains(&word.symbol))
            }
        }
    }
}
