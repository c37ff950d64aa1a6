//! Axioms from WordNet about the words of one problem.

use starling_grammar::{Parse, Token};
use starling_logic::{Formula, Symbol, Variable};

use super::axioms::{EVENT, X, Y, atom, atom_with, rule};
use super::wordnet::{Class, Synset, WordNet};
use crate::Options;
use crate::sentence::Sentence;

/// How frequent a sense must be, in per cent of the word's commonest, to imply another word and to be implied by one.
/// Rare senses prove absurdities: a cat can be a man. Verbs and adjectives shade into each other more than nouns do.
const NOUN_SHARES: [usize; 2] = [33, 10];
const OTHER_SHARES: [usize; 2] = [10, 3];
/// How many senses count as common where the corpus has none of them.
const UNCOUNTED_SENSES: usize = 3;
/// WordNet's nouns for groups, quantities and pieces, with the places of those senses.
const COLLECTIONS: [(&str, usize); 3] = [("group", 0), ("measure", 1), ("part", 1)];

/// The parses of the premises, and those of the hypothesis.
type Sides<'p> = (&'p [&'p Parse], &'p [&'p Parse]);

/// A word, or a compound such as "wind instrument", as the predicates that it gives one referent.
struct Concept {
    predicates: Vec<Symbol>,
    class: Class,
    /// Whether it occurs in the premises, and whether in the hypothesis.
    sides: [bool; 2],
    /// The senses in which it may follow from another word.
    senses: Vec<Synset>,
    /// Its usual senses, and all that they are kinds of.
    implied: Vec<Synset>,
    antonyms: Vec<Synset>,
}

impl Concept {
    fn new(wordnet: &WordNet, predicates: Vec<Symbol>, class: Class) -> Option<Concept> {
        let all = wordnet.senses(&predicates.join("_"), class);
        let commonest = all.iter().map(|sense| sense.1).max()?;
        let common = |percent: usize| -> Vec<Synset> {
            let is_common = |(place, (_, count)): &(usize, &(Synset, usize))| match commonest {
                0 => *place < UNCOUNTED_SENSES,
                _ => *place == 0 || *count > 0 && count.saturating_mul(100) / commonest >= percent,
            };
            all.iter().enumerate().filter(is_common).map(|(_, sense)| sense.0).collect()
        };
        let [usual, senses] = if class == Class::Noun { NOUN_SHARES } else { OTHER_SHARES }.map(common);
        let antonyms = usual.iter().flat_map(|sense| wordnet.related(*sense, &["!"])).collect();
        let mut implied = usual.clone();
        if class == Class::Noun {
            let heads = usual.iter().flat_map(|sense| wordnet.compound_heads(*sense));
            implied.extend(heads.filter_map(|head| Some(wordnet.senses(head, class).first()?.0)));
        }
        let mut next = 0;
        while let Some(&synset) = implied.get(next) {
            for parent in wordnet.related(synset, if wordnet.is_satellite(synset) { &["&"] } else { &["@", "@i"] }) {
                if !implied.contains(&parent) {
                    implied.push(parent);
                }
            }
            next += 1;
        }
        Some(Concept { predicates, class, sides: [false; 2], senses, implied, antonyms })
    }

    fn of(&self, referent: Variable) -> Formula {
        Formula::all(self.predicates.iter().map(|predicate| atom(predicate, &[referent])))
    }

    fn is_among(&self, synsets: &[Synset]) -> bool {
        self.senses.iter().any(|sense| synsets.contains(sense))
    }
}

fn concepts(wordnet: &WordNet, (premises, hypothesis): Sides) -> Vec<Concept> {
    // "Someone" and "nobody" have this predicate.
    let mut concepts = Vec::from_iter(Concept::new(wordnet, vec!["person".into()], Class::Noun));
    let mut add = |predicates: Vec<Symbol>, class: Class, side: usize| {
        let is_same = |known: &Concept| known.class == class && known.predicates == predicates;
        if !concepts.iter().any(is_same) {
            concepts.extend(Concept::new(wordnet, predicates.clone(), class));
        }
        concepts.iter_mut().filter(|known| is_same(known)).for_each(|known| known.sides[side] = true);
    };
    for (side, parse) in premises.iter().map(|parse| (0, parse)).chain(hypothesis.iter().map(|parse| (1, parse))) {
        let words = Sentence::new(parse, Options::default()).words;
        for (at, word) in words.iter().enumerate() {
            let Some(class) = Class::of(word.pos).filter(|_| !matches!(&*word.symbol, "be" | "not")) else { continue };
            add(vec![word.symbol.clone()], class, side);
            match words.get(at + 1) {
                Some(next) if class == Class::Verb && next.pos == "RP" => {
                    add(vec![word.symbol.clone(), next.symbol.clone()], class, side);
                }
                Some(next)
                    if next.has_category("N") && word.category.is_some_and(|category| category.is_modifier()) =>
                {
                    add(vec![word.symbol.clone(), next.symbol.clone()], Class::Noun, side);
                }
                _ => {}
            }
        }
    }
    concepts
}

/// Hypernyms and synonyms as implications, and antonyms as exclusions.
pub(super) fn axioms(wordnet: &WordNet, sides: Sides, scene: bool) -> Vec<Formula> {
    let concepts = concepts(wordnet, sides);
    let mut axioms = if scene { collections(wordnet, &concepts) } else { Vec::new() };
    for (one, other) in concepts.iter().flat_map(|one| concepts.iter().map(move |other| (one, other))) {
        if other.predicates.iter().all(|predicate| one.predicates.contains(predicate)) {
            continue;
        }
        if other.is_among(&one.antonyms) {
            let reversed = atom_with("exceeds", &[Y, X], &other.predicates[0]);
            axioms.push(rule([atom_with("exceeds", &[X, Y], &one.predicates[0])], reversed));
            let relative = |concept: &Concept| atom_with("as", &[X, Y], &concept.predicates[0]);
            axioms.push(rule([relative(one)], !relative(other)));
            // Words that are used together, as in "black and white", are not being used as opposites.
            let together = one.sides.iter().zip(other.sides).any(|(one, other)| *one && other);
            axioms.extend((!together).then(|| rule([one.of(X)], !other.of(X))));
        } else if other.is_among(&one.implied) {
            axioms.push(rule([one.of(X)], other.of(X)));
        }
    }
    axioms
}

/// What a herd of goats does, or what is done to it, is true of goats.
fn collections(wordnet: &WordNet, concepts: &[Concept]) -> Vec<Formula> {
    let kinds = COLLECTIONS.map(|(noun, place)| wordnet.senses(noun, Class::Noun).get(place).map(|sense| sense.0));
    let collections =
        concepts.iter().filter(|concept| kinds.iter().flatten().any(|kind| concept.implied.contains(kind)));
    let shares = |collection: &Concept, role| {
        rule([collection.of(X), atom("of", &[X, Y]), atom(role, &[EVENT, X])], atom(role, &[EVENT, Y]))
    };
    collections.flat_map(|collection| ["agent", "patient"].map(|role| shares(collection, role))).collect()
}

/// Mends the lemma of an inflected word where WordNet knows a likelier one: "riding" is not from "rid".
pub(super) fn mend_lemma(wordnet: &WordNet, token: &mut Token) {
    // Taggers disagree on this one, and WordNet has it as a word of its own.
    if token.word.eq_ignore_ascii_case("people") {
        token.lemma = "person".into();
        return;
    }
    let inflected = matches!(&*token.pos, "NNS" | "VBD" | "VBG" | "VBN" | "VBZ" | "JJR" | "JJS");
    let Some(class) = Class::of(&token.pos).filter(|_| inflected) else { return };
    if let Some(mended) = wordnet.better_lemma(&token.word.to_lowercase(), &token.lemma.to_lowercase(), class) {
        token.lemma = mended;
    }
}
