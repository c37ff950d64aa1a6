//! A sentence as the learner sees it: words on a dependency tree, with tense split from verbs.

mod tree;

use std::ops::Range;

use starling_induction::Analysed;
use starling_logic::Symbol;

use crate::notation::Notation;
pub use tree::Tree;

/// A longer sentence is given no meaning, and is not learned from. The work grows with the square of the length.
pub const MAX_TOKENS: usize = 1000;

/// A sentence for the learner or the parser.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) analysed: Analysed,
    tree: Tree,
    /// Whether the tree is another parser's.
    pub(crate) outside_tree: bool,
}

impl Input {
    /// A sentence with the tree of its own derivation.
    pub fn new(analysed: Analysed) -> Self {
        Input { tree: Tree::of(&analysed.parse), analysed, outside_tree: false }
    }

    /// A sentence with another parser's tree. `None` unless the tree has a node for each token.
    pub fn with_tree(analysed: Analysed, tree: Tree) -> Option<Self> {
        (tree.heads.len() == analysed.parse.tokens.len()).then_some(Input { analysed, tree, outside_tree: true })
    }

    /// Whether it has some tokens, and no more than [`MAX_TOKENS`].
    pub(crate) fn is_workable(&self) -> bool {
        (1..=MAX_TOKENS).contains(&self.analysed.parse.tokens.len())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Token,
    /// The tense and aspect of a verb, as a dependent of it.
    Tense,
    /// What makes the sentence a query, as a dependent of its first token.
    Query,
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub kind: Kind,
    /// The token that it is, or was split from.
    pub token: usize,
    pub characters: Range<usize>,
    /// In lower case, as the lemma is.
    pub form: Symbol,
    pub lemma: Symbol,
    pub capitalised: bool,
    pub pos: Symbol,
    pub entity: Symbol,
    pub category: Symbol,
    pub head: Option<usize>,
    pub relation: Symbol,
    pub dependents: Vec<usize>,
    pub depth: usize,
}

/// The tokens come first among the words, so that a token's index is its word's.
pub(crate) struct Sentence<'a> {
    pub analysed: &'a Analysed,
    pub words: Vec<Word>,
    /// That of the meanings which it is to have.
    pub notation: Notation,
}

impl<'a> Sentence<'a> {
    pub fn new(Input { analysed, tree, .. }: &'a Input, notation: Notation) -> Self {
        let word = |(index, token): (usize, &starling_grammar::Token)| Word {
            kind: Kind::Token,
            token: index,
            characters: token.start..token.end,
            form: Symbol::lowercase(&token.word),
            lemma: Symbol::lowercase(if token.lemma.is_empty() { &token.word } else { &token.lemma }),
            capitalised: token.word.starts_with(char::is_uppercase),
            pos: Symbol::new(&token.pos),
            entity: Symbol::new(&token.entity),
            category: Symbol::new(token.category.as_ref().map_or("", |category| category.as_str())),
            head: tree.heads[index],
            relation: tree.relations[index].clone(),
            dependents: Vec::new(),
            depth: 0,
        };
        let mut words: Vec<Word> = analysed.parse.tokens.iter().enumerate().map(word).collect();
        let split: Vec<Word> = match notation {
            Notation::Prolog => words.first().map(Word::query).into_iter().collect(),
            _ => words.iter().filter(|word| word.is_verb()).map(Word::tense).collect(),
        };
        words.extend(split);
        for index in 0..words.len() {
            if let Some(head) = words[index].head {
                words[head].dependents.push(index);
            }
        }
        let mut sentence = Sentence { analysed, words, notation };
        for index in sentence.bottom_up().into_iter().rev() {
            sentence.words[index].depth = sentence.words[index].head.map_or(0, |head| sentence.words[head].depth + 1);
        }
        sentence
    }

    pub fn tokens(&self) -> &[Word] {
        &self.words[..self.analysed.parse.tokens.len()]
    }

    /// The token `offset` places from a word's own.
    pub fn neighbour(&self, word: usize, offset: isize) -> Option<&Word> {
        self.tokens().get(self.words[word].token.checked_add_signed(offset)?)
    }

    /// The words from left to right, but each after all its dependents.
    pub fn bottom_up(&self) -> Vec<usize> {
        let mut pending: Vec<usize> = self.words.iter().position(|word| word.head.is_none()).into_iter().collect();
        let mut order = Vec::with_capacity(self.words.len());
        while let Some(word) = pending.pop() {
            order.push(word);
            pending.extend(&self.words[word].dependents);
        }
        order.reverse();
        order
    }

    /// The shortest way through the tree: the words left on the way up, the highest word, and the words entered on
    /// the way down, last first.
    pub fn path(&self, mut from: usize, mut to: usize) -> (Steps, usize, Steps) {
        let (mut up, mut down) = (Steps::new(), Steps::new());
        while from != to {
            let (word, steps) = match self.words[from].depth >= self.words[to].depth {
                true => (&mut from, &mut up),
                false => (&mut to, &mut down),
            };
            steps.push(*word);
            *word = self.words[*word].head.expect("only the root has no head, and all words are under it");
        }
        (up, from, down)
    }

    /// The word that holds the tense of this one.
    pub fn tense_of(&self, word: usize) -> Option<usize> {
        self.words[word].dependents.iter().copied().find(|&dependent| self.words[dependent].kind == Kind::Tense)
    }

    /// The highest of these tokens in the tree, and the last of those that tie.
    pub fn head_among(&self, tokens: impl DoubleEndedIterator<Item = usize>) -> Option<usize> {
        tokens.rev().min_by_key(|&token| self.words[token].depth)
    }
}

pub(crate) type Steps = smallvec::SmallVec<[usize; 8]>;

impl Word {
    fn is_verb(&self) -> bool {
        self.pos.starts_with("VB")
            || &*self.pos == "MD"
            || self.category.trim_start_matches('(').starts_with("S[dcl]\\")
    }

    /// An auxiliary's tense keeps its lemma, since *will* and *can* share a tag but not a time.
    fn tense(&self) -> Word {
        let is_auxiliary = &*self.pos == "MD" || matches!(&*self.lemma, "be" | "have" | "do");
        let tag = Symbol::new(&format!("-{}", self.pos));
        let form = if is_auxiliary { Symbol::new(&format!("{}{tag}", self.lemma)) } else { tag.clone() };
        Word { lemma: form.clone(), form, pos: tag, ..self.satellite(Kind::Tense, "tense") }
    }

    fn query(&self) -> Word {
        let form = Symbol::new(&format!("{}-?", self.form));
        Word { lemma: form.clone(), form, pos: Symbol::new("-?"), ..self.satellite(Kind::Query, "query") }
    }

    fn satellite(&self, kind: Kind, relation: &str) -> Word {
        let category = Symbol::new(&format!("{relation} {}", self.category));
        Word { kind, category, head: Some(self.token), relation: Symbol::new(relation), ..self.clone() }
    }
}
