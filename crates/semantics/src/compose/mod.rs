//! From a derivation to a logical form: a term for each word, an application for each rule, and one reduction.

mod attached;
mod combine;
mod coordination;
mod determiners;
mod ellipsis;
mod expressions;
mod gapping;
mod lists;
mod pending;
mod phrases;
mod respectively;
mod slots;
mod symbols;

use std::sync::LazyLock;

use starling_grammar::{Category, Derivation, Parse, Span};
use starling_logic::{Argument, Atom, Caveat, Formula, Handle, Machine, Notation, Sort, Symbol, Term, Variable};

use crate::lexicon::{self, Entry, Kind};
use crate::sentence::Sentence;
use crate::word::Word;
use crate::{Lexicon, Meaning, Options, binding, comparison};
use pending::{Attachment, Determiner, FixedPhrase, Found, Stray};

/// Reduction steps allowed for each word, and for a sentence besides. An ordinary word takes about 30, so this leaves
/// room for coordination to copy a few times over; past that, the sentence is composed again without copying.
const STEPS_PER_WORD: usize = 150;
const SPARE_STEPS: usize = 1500;

/// The most derivation nodes that are composed, which bounds the recursion. It allows for about 500 words.
const MAX_NODES: usize = 1200;

/// The categories and combinators that composition itself needs.
struct Basics {
    noun: Category,
    noun_phrase: Category,
    determiner: Category,
    /// A verb phrase that has been made a command, but still lacks its subject.
    command: Category,
    /// Composition of degree 1 and 2.
    composition: [Term; 2],
    flip: Term,
    and: Term,
}

static BASICS: LazyLock<Basics> = LazyLock::new(|| {
    let term = |source: &str| source.parse::<Term>().expect("a closed term");
    let (noun, noun_phrase) = (Category::atom("N", None), Category::atom("NP", None));
    Basics {
        determiner: Category::forward(noun_phrase.clone(), noun.clone()),
        command: Category::backward(Category::atom("S", Some("imp")), noun_phrase.clone()),
        noun,
        noun_phrase,
        composition: [1, 2].map(lexicon::composition),
        flip: term(r"\F A B. F(B, A)"),
        and: term(r"\A B. A & B"),
    }
});

impl Lexicon {
    /// The meaning of a parse. Fragments are conjoined, and a sentence with no usable derivation is a bag of words.
    pub fn interpret(&self, parse: &Parse, options: Options) -> Meaning {
        let parse = &*crate::rebanked::restate(parse);
        let mut composer = Composer::new(self, parse, options);
        let form = composer.logical_form(parse).filter(|form| form.atoms().next().is_some());
        let Composer { sentence, machine, mut caveats, .. } = composer;
        let nouns = sentence.nouns();
        let Some(mut form) = form else {
            let caveats = vec![Caveat::new(Caveat::BAG_OF_WORDS, 0..sentence.words.len())];
            return Meaning { form: bag_of_words(&sentence), nouns, anaphors: None, caveats };
        };
        if sentence.words.iter().any(|word| matches!(&*word.form, "than" | "many" | "much")) {
            comparison::compare_counts(&mut form);
        }
        let anaphors = Some(binding::anaphors(&sentence, &form, machine.origins(), &mut caveats));
        Meaning { form, nouns, anaphors, caveats }
    }

    /// The closed first-order formula of a parse.
    pub fn formula(&self, parse: &Parse, options: Options) -> Formula {
        self.interpret(parse, options).into_formula()
    }

    /// The reduced λ-term of each node of the derivation, in pre-order, fragment after fragment.
    ///
    /// It is empty for punctuation and for a word that is part of a longer name or determiner.
    pub fn terms(&self, parse: &Parse, options: Options, notation: Notation) -> Vec<String> {
        let parse = &*crate::rebanked::restate(parse);
        let mut composer = Composer::new(self, parse, options);
        composer.trace = Some(Vec::new());
        composer.logical_form(parse);
        let steps = composer.steps();
        let trace = composer.trace.take().unwrap_or_default();
        let show =
            |handle: Option<Handle>| Some(composer.machine.term(handle?, steps).ok()?.display(notation).to_string());
        let mut terms: Vec<String> = trace.into_iter().map(show).map(Option::unwrap_or_default).collect();
        terms.resize(parse.analysis.derivations().iter().flat_map(Derivation::nodes).count(), String::new());
        terms
    }
}

/// One referent of which every word holds.
fn bag_of_words(sentence: &Sentence) -> Formula {
    let referent = Variable { sort: Sort::Entity, index: 1 };
    let atom = |predicate| Formula::Atom(Atom::new(predicate, [Argument::Variable(referent)]));
    let words = sentence.words.iter().filter(|word| word.form.chars().any(char::is_alphanumeric));
    let atoms: Vec<_> = words.map(|word| atom(word.symbol.clone())).collect();
    Formula::Exists(referent, Box::new(if atoms.is_empty() { atom("entity".into()) } else { Formula::all(atoms) }))
}

/// A constituent that has a meaning.
#[derive(Clone)]
struct Phrase<'a> {
    /// The category whose type the value has. It is not its node's where the words that made it so are absorbed.
    category: &'a Category,
    value: Value<'a>,
    /// Its head word.
    head: usize,
    /// Its first word that has a meaning.
    first: usize,
}

/// A meaning, kept in parts for as long as a later step may need to get between them.
#[derive(Clone)]
enum Value<'a> {
    Whole(Handle),
    /// Nouns joined by "and", which each get their own copy of the determiner.
    Nouns(Nouns),
    /// A determiner and its noun. CCGbank attaches modifiers above the determiner, but they restrict the noun.
    Determined(Handle, Nouns),
    /// A verb phrase and its wide modifiers. CCGbank puts "if…" under "must" and "not", which it outscopes.
    Adjoined(Handle, Nouns),
    /// A conjunction and its right conjunct. Without a connective, it is an apposition.
    Conjunct(Option<&'a Term>, Box<Phrase<'a>>),
}

type Nouns = smallvec::SmallVec<[Handle; 4]>;

struct Composer<'a> {
    lexicon: &'a Lexicon,
    sentence: Sentence<'a>,
    machine: Machine<'a>,
    /// The determiners of several words or of an unusual category, each waiting for its noun phrase.
    determiners: Vec<Determiner<'a>>,
    phrases: Vec<FixedPhrase<'a>>,
    attachments: Vec<Attachment<'a>>,
    /// The verb phrases so far, each with its head, for an ellipsis to take up.
    verb_phrases: Vec<(usize, Handle)>,
    /// The measures, dates and the like.
    expressions: Vec<Found<'a>>,
    strays: Vec<Stray<'a>>,
    /// The words whose entries are wide.
    wide: Vec<usize>,
    /// The lists that "respectively" pairs, each with the member that stands for it this time.
    selected: Vec<(&'a Derivation, &'a Derivation)>,
    caveats: Vec<Caveat>,
    /// Whether to use only terms that copy no argument.
    affine: bool,
    /// The meaning of each node so far, in pre-order, if that is wanted.
    trace: Option<Vec<Option<Handle>>>,
    /// Each symbol that has been loaded, with its words, if that is wanted.
    sources: Option<Vec<(Symbol, Span)>>,
}

impl<'a> Composer<'a> {
    fn new(lexicon: &'a Lexicon, parse: &'a Parse, options: Options) -> Self {
        let sentence = Sentence::new(parse, options);
        Self {
            lexicon,
            sentence,
            machine: Machine::new(),
            determiners: Vec::new(),
            phrases: Vec::new(),
            attachments: Vec::new(),
            verb_phrases: Vec::new(),
            expressions: Vec::new(),
            strays: Vec::new(),
            wide: Vec::new(),
            selected: Vec::new(),
            caveats: Vec::new(),
            affine: false,
            trace: None,
            sources: None,
        }
    }

    fn steps(&self) -> usize {
        (SPARE_STEPS + STEPS_PER_WORD * self.sentence.words.len()) * if self.affine { 20 } else { 1 }
    }

    fn logical_form(&mut self, parse: &'a Parse) -> Option<Formula> {
        let trees = parse.analysis.derivations();
        if trees.iter().any(|tree| tree.nodes().nth(MAX_NODES).is_some()) {
            return None;
        }
        self.attempt(parse).or_else(|| {
            self.affine = true;
            self.caveats = vec![Caveat::new(Caveat::GROUPED_CONJUNCTS, [])];
            self.restart(parse);
            self.attempt(parse)
        })
    }

    fn restart(&mut self, parse: &'a Parse) {
        self.sentence = Sentence::new(parse, self.sentence.options);
        self.trace.iter_mut().for_each(Vec::clear);
        self.selected.clear();
        self.wide.clear();
        self.verb_phrases.clear();
    }

    /// The logical form, unless it is too large. It is reduced in one run, so that no two variables are alike.
    fn attempt(&mut self, parse: &'a Parse) -> Option<Formula> {
        let trees = parse.analysis.derivations();
        let mut pieces = Nouns::new();
        match respectively::paired_lists(&self.sentence, trees).filter(|_| !self.affine) {
            None => self.compose_roots(trees, &mut pieces),
            Some((word, lists)) => {
                for place in 0..lists[0].members.len() {
                    self.restart(parse);
                    self.sentence.words[word].absorbed = true;
                    self.selected.extend(lists.iter().map(|list| (list.node, list.members[place])));
                    self.compose_roots(trees, &mut pieces);
                }
            }
        }
        if trees.len() > 1 {
            self.caveat(Caveat::FRAGMENTS, trees.iter().map(|tree| tree.span().start));
        }
        let whole = self.conjoin_formulas(&pieces)?;
        self.machine.formula(whole, self.steps()).ok()
    }

    fn compose_roots(&mut self, trees: &'a [Derivation], pieces: &mut Nouns) {
        self.absorb_expressions(trees);
        self.absorb_words(trees);
        self.find_strays(trees);
        for tree in trees {
            if let Some(phrase) = self.compose(tree, None) {
                pieces.push(self.root(phrase, tree.category()));
            }
        }
        self.report_unused_determiners();
    }

    /// Joins them by halves, so that many fragments do not nest deeply.
    fn conjoin_formulas(&mut self, formulas: &[Handle]) -> Option<Handle> {
        if formulas.len() < 2 {
            return formulas.first().copied();
        }
        let (left, right) = formulas.split_at(formulas.len() / 2);
        let halves = [self.conjoin_formulas(left)?, self.conjoin_formulas(right)?];
        Some(self.call(&BASICS.and, &halves))
    }

    fn caveat(&mut self, kind: &str, tokens: impl IntoIterator<Item = usize>) {
        self.caveats.push(Caveat::new(kind, tokens));
    }

    /// Gives the caveat, if any, that comes with using `entry` for the word at `at`.
    fn report(&mut self, entry: &Entry, at: usize) {
        if let Some(kind) = &entry.caveat {
            self.caveat(kind, [at]);
        }
    }

    /// The meaning of a `part` of `node`, whose other nodes have none.
    fn compose_part(&mut self, node: &'a Derivation, part: &'a Derivation) -> Option<Phrase<'a>> {
        if let Some(trace) = &mut self.trace {
            let skipped = node.nodes().skip(1).take_while(|other| !std::ptr::eq(*other, part));
            trace.extend(skipped.map(|_| None));
        }
        self.compose(part, None)
    }

    /// The meaning of a node, if any of its words has one. `list` is the conjunction of a list that it may be part of.
    fn compose(&mut self, node: &'a Derivation, list: Option<usize>) -> Option<Phrase<'a>> {
        let place = self.trace.as_mut().map(|trace| {
            trace.push(None);
            trace.len() - 1
        });
        let member = self.selected.iter().find(|(list, _)| std::ptr::eq(*list, node)).map(|(_, member)| *member);
        let phrase = match node {
            _ if member.is_some() => member.and_then(|member| self.compose_part(node, member)),
            _ if self.is_detached(node) => None,
            _ if self.phrase_at(node).is_some() => self.phrase_at(node).and_then(|phrase| self.fixed_phrase(phrase)),
            _ if self.expression_at(node).is_some() => {
                self.expression_at(node).map(|place| self.expression(place, node))
            }
            Derivation::Leaf { category, token } => self.leaf(category, *token),
            Derivation::Unary { category, child, .. } => {
                self.compose(child, list).map(|phrase| self.change(phrase, category))
            }
            Derivation::Binary { category, rule, left, right } => self.binary(category, *rule, [left, right], list),
        };
        if let (Some(place), Some(trace)) = (place, &mut self.trace) {
            trace.resize(place + node.nodes().count(), None);
        }
        let mut phrase = self.apply_determiner(phrase?, node);
        if !self.attachments.is_empty() {
            phrase = self.attach(phrase, node);
        }
        self.remember(&phrase);
        if let Some(place) = place {
            let whole = self.whole(phrase.clone());
            self.trace.as_mut()?[place] = Some(whole);
        }
        if self.strays.is_empty() { Some(phrase) } else { self.gather_strays(phrase, node) }
    }

    /// The first of `entries` that may be used at the word `at`.
    fn choose(&self, mut entries: impl Iterator<Item = &'a Entry>, at: usize) -> Option<&'a Entry> {
        entries.find(|entry| (entry.affine || !self.affine) && entry.applies(&self.sentence, at))
    }

    fn closed_class(&self, kind: Kind, word: &Word, at: usize) -> Option<&'a Entry> {
        let is_for_word =
            |entry: &&Entry| entry.phrases.iter().any(|phrase| matches!(&phrase[..], [only] if *only == word.form));
        self.choose(self.lexicon.closed_class(&word.form).filter(|entry| entry.kind == kind).filter(is_for_word), at)
    }

    fn call(&mut self, function: &'a Term, arguments: &[Handle]) -> Handle {
        let function = self.machine.load(function, []);
        self.apply(function, arguments)
    }

    fn apply(&mut self, function: Handle, arguments: &[Handle]) -> Handle {
        arguments.iter().fold(function, |function, argument| self.machine.apply(function, *argument))
    }

    fn leaf(&mut self, category: &'a Category, at: usize) -> Option<Phrase<'a>> {
        self.sentence.words.get(at).filter(|word| !word.absorbed)?;
        let terms = self.lexicon.terms_for(category);
        if terms.is_vacuous {
            return None;
        }
        if let Some(phrase) = self.gapping_leaf(category, at).or_else(|| self.determiner_leaf(category, at)) {
            return Some(phrase);
        }
        if terms.may_be_elliptical
            && let Some(meaning) = self.elliptical_leaf(category, at)
        {
            return Some(Phrase { category, value: Value::Whole(meaning), head: at, first: at });
        }
        let word = &self.sentence.words[at];
        let meaning = match self.choose(self.lexicon.word_entries(terms, &word.form, &word.symbol), at) {
            Some(entry) => self.load(entry, at),
            None => {
                // A modifier has no roles to guess.
                if !category.is_modifier() {
                    self.caveat(Caveat::FALLBACK_TERM, [at]);
                }
                self.load_fallback(self.lexicon.word_fallback(terms), at)
            }
        };
        Some(Phrase { category, value: Value::Whole(self.inflect(meaning, category, at)), head: at, first: at })
    }

    fn inflect(&mut self, meaning: Handle, category: &Category, at: usize) -> Handle {
        if !self.sentence.options.tense || !self.sentence.words[at].is_verb() {
            return meaning;
        }
        let inflections = self.lexicon.general(Kind::Inflection).filter(|entry| entry.covers(category.target()));
        let Some(entry) = self.choose(inflections, at) else { return meaning };
        let inflection = self.load(entry, at);
        self.call(self.lexicon.inflector(self.lexicon.terms_for(category)), &[inflection, meaning])
    }

    fn root(&mut self, phrase: Phrase<'a>, category: &'a Category) -> Handle {
        // A fragment such as "and Mary left" has nothing to be joined to.
        if let Value::Conjunct(_, conjunct) = phrase.value {
            let category = conjunct.category;
            return self.root(*conjunct, category);
        }
        let head = phrase.head;
        let (phrase, category) = self.command_under_modifiers(&phrase).unwrap_or((phrase, category));
        let meaning = self.meaning_as(phrase, category);
        match self.choose(self.lexicon.general(Kind::Root).filter(|entry| entry.covers(category)), head) {
            Some(entry) => {
                let root = self.load(entry, head);
                self.apply(root, &[meaning])
            }
            None => self.call(self.lexicon.root_fallback(self.lexicon.terms_for(category)), &[meaning]),
        }
    }
}
