//! The derivation as links between words, for the conditions of entries and for binding.
//!
//! Each word but the root has one governor. Determiners modify their nouns, auxiliaries govern their verbs, and a
//! later conjunct has the governor and the role of the first.

use starling_grammar::{Category, Derivation, Rule, Side};

use crate::word::Word;

/// What a word is to its governor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Root,
    Subject,
    /// Any other argument.
    Argument,
    Modifier,
    /// A conjunction or a punctuation mark.
    Marker,
}

/// The words that a condition with a prefix, such as `verb:`, is tested on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Governor,
    Argument,
    Modifier,
    Subject,
    Verb,
    Main,
    Conjunct,
    Above,
    Below,
}

#[derive(Clone, Copy)]
struct Link {
    governor: usize,
    role: Role,
    /// The first conjunct of its coordination, or else the word itself.
    first: usize,
}

pub(crate) struct Links(Vec<Link>);

impl Links {
    pub fn new(trees: &[Derivation], words: &[Word]) -> Self {
        let mut links = Self((0..words.len()).map(|at| Link { governor: at, role: Role::Root, first: at }).collect());
        trees.iter().for_each(|tree| _ = links.attach(tree, words));
        // A first conjunct stands before the others, so it is settled before them.
        for at in 0..words.len() {
            links.0[at] = links.0[links.0[at].first];
        }
        links
    }

    /// Links the words of `node`, and returns its head.
    fn attach(&mut self, node: &Derivation, words: &[Word]) -> usize {
        let (rule, left, right) = match node {
            Derivation::Leaf { token, .. } => return *token,
            Derivation::Unary { child, .. } => return self.attach(child, words),
            Derivation::Binary { rule, left, right, .. } => (*rule, left, right),
        };
        let (one, other) = (self.attach(left, words), self.attach(right, words));
        if one >= other || other >= words.len() {
            return one;
        }
        if rule == Rule::BackwardApplication && right.without_punctuation().rule() == Some(Rule::Conjunction) {
            self.0[other].first = one;
            return one;
        }
        let (head, dependent, role) = match rule.combinator() {
            Some((side, degree)) => {
                let (functor, primary, secondary) =
                    if side == Side::Left { (left.category(), one, other) } else { (right.category(), other, one) };
                if modifies(functor) {
                    (secondary, primary, Role::Modifier)
                } else if functor.is_type_raised() {
                    (secondary, primary, if side == Side::Left { Role::Subject } else { Role::Argument })
                } else if degree == 0 && takes_subject(functor, &words[primary]) {
                    (primary, secondary, Role::Subject)
                } else {
                    (primary, secondary, Role::Argument)
                }
            }
            None if rule.head(left.category(), right.category()) == Side::Right => (other, one, Role::Marker),
            None => (one, other, Role::Marker),
        };
        (self.0[dependent].governor, self.0[dependent].role) = (head, role);
        head
    }
}

fn modifies(functor: &Category) -> bool {
    functor.is_modifier()
        || functor.split().is_some_and(|(result, _, argument)| {
            result.name() == Some("NP") && argument.name() == Some("N")
                || result.target().feature() == Some("adj") && result == argument
        })
}

/// Whether `functor` is a verb's category that takes its last noun phrase.
fn takes_subject(functor: &Category, head: &Word) -> bool {
    let mut rest = std::iter::successors(functor.split(), |(result, ..)| result.split());
    let is_noun_phrase = |(.., argument): (_, _, &Category)| argument.name() == Some("NP");
    let is_verbal = head.is_verb() || head.pos == "MD" || matches!(head.pos, "VBD" | "VBZ" | "VBP");
    is_verbal && rest.next().is_some_and(is_noun_phrase) && !rest.any(is_noun_phrase)
}

/// The words of a sentence with their links.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'s, 'a> {
    pub words: &'s [Word<'a>],
    pub links: &'s Links,
}

impl Syntax<'_, '_> {
    pub fn role(self, at: usize) -> Role {
        self.links.0[at].role
    }

    pub fn governor(self, at: usize) -> Option<usize> {
        let Link { governor, role, .. } = self.links.0[at];
        (role != Role::Root).then_some(governor)
    }

    /// The governor, its governor, and so on.
    pub fn above(self, at: usize) -> impl Iterator<Item = usize> {
        // A malformed tree could make a cycle.
        std::iter::successors(self.governor(at), move |at| self.governor(*at)).take(self.words.len())
    }

    pub fn dependents(self, at: usize, role: Role) -> impl Iterator<Item = usize> {
        (0..self.words.len()).filter(move |other| {
            let link = self.links.0[*other];
            link.governor == at && link.role == role
        })
    }

    /// The heads of the conjuncts of the coordination that `at` is in; itself if it is in none.
    pub fn conjuncts(self, at: usize) -> impl Iterator<Item = usize> {
        let first = self.links.0[at].first;
        (first..self.words.len()).filter(move |other| self.links.0[*other].first == first)
    }

    /// Whether it is one of several conjuncts that a conjunction joins, and not a comma alone.
    pub fn is_conjoined(self, at: usize) -> bool {
        let mut markers = self.conjuncts(at).skip(1).flat_map(|conjunct| self.dependents(conjunct, Role::Marker));
        markers.any(|marker| self.words[marker].has_category("conj"))
    }

    /// Whether a comma alone joins it to the phrase before.
    pub fn is_apposed(self, at: usize) -> bool {
        self.links.0[at].first != at && !self.is_conjoined(at)
    }

    /// The highest verb of the clause that the word is in: "must" for each other word of "dogs must be fed daily".
    pub fn verb(self, at: usize) -> Option<usize> {
        let mut verb = self.above(at).find(|above| self.words[*above].is_verb())?;
        for governor in self.above(verb) {
            let is_complement = self.role(verb) == Role::Argument && self.words[governor].clause_feature().is_some();
            if self.words[verb].is_finite() || !is_complement {
                break;
            }
            verb = governor;
        }
        Some(verb)
    }

    /// The word and, if it is an auxiliary, the verbs or the adjective that it leads to.
    fn auxiliary_chain(self, at: usize) -> impl Iterator<Item = usize> {
        let next = move |at: &usize| {
            let word = &self.words[*at];
            let is_auxiliary = matches!(word.pos, "MD" | "TO") || matches!(&*word.symbol, "be" | "have" | "do");
            let is_verb_phrase = |next: &usize| self.words[*next].clause_feature().is_some();
            is_auxiliary.then(|| self.dependents(*at, Role::Argument).find(is_verb_phrase))?
        };
        std::iter::successors(Some(at), next).take(self.words.len())
    }

    /// The last word of its chain of auxiliaries.
    pub fn main(self, at: usize) -> usize {
        self.auxiliary_chain(at).last().unwrap_or(at)
    }

    /// The noun phrase that a verb takes besides its subject.
    pub fn object(self, verb: usize) -> Option<usize> {
        self.dependents(verb, Role::Argument).find(|argument| self.words[*argument].is_nominal())
    }

    /// The subject of a verb or an adjective, said or understood; for a preposition, that of the gerund after it.
    pub fn subject(self, start: usize) -> Option<usize> {
        let mut at = start;
        for _ in 0..self.words.len() {
            let first = self.links.0[at].first;
            let said = self.dependents(at, Role::Subject).chain(self.dependents(first, Role::Subject)).next();
            if said.is_some() {
                return said;
            }
            let governor = self.governor(at)?;
            let (word, above) = (&self.words[at], &self.words[governor]);
            if above.is_nominal() {
                // A relative is about its noun, but "a tool for cutting" does not say who cuts.
                let is_relative = !matches!(word.pos, "IN" | "TO") || &*word.form == "that";
                return (self.role(at) == Role::Modifier && is_relative).then_some(governor);
            }
            let is_controlled_by_object = match word.pos {
                "IN" => matches!(&*word.form, "from" | "for" | "of" | "into" | "against" | "with"),
                _ => self.role(at) == Role::Argument && &*above.symbol != "promise",
            };
            match self.object(governor) {
                Some(object) if is_controlled_by_object && above.is_verb() => return Some(object),
                _ if self.role(at) == Role::Subject => return None,
                _ => at = governor,
            }
        }
        None
    }

    /// Whether any word in this `relation` to the one at `at` passes the `test`.
    pub fn any(self, at: usize, relation: Relation, test: impl Fn(usize) -> bool) -> bool {
        match relation {
            Relation::Governor => self.governor(at).is_some_and(test),
            Relation::Argument => self.dependents(at, Role::Argument).any(test),
            Relation::Modifier => self.auxiliary_chain(at).any(|verb| self.dependents(verb, Role::Modifier).any(&test)),
            Relation::Subject => self.subject(at).is_some_and(test),
            Relation::Verb => self.verb(at).is_some_and(test),
            Relation::Main => test(self.main(at)),
            Relation::Conjunct => self.conjuncts(at).any(|other| other != at && test(other)),
            Relation::Above => self.above(at).any(test),
            Relation::Below => (0..self.words.len()).any(|other| test(other) && self.above(other).any(|up| up == at)),
        }
    }
}
