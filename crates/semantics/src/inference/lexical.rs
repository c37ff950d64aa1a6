//! Axioms from WordNet about the words of one problem.

use rustc_hash::FxHashMap;
use starling_logic::{Formula, Symbol, Variable};

use super::Assumption;
use super::axioms::{Axiom, EVENT, X, Y, atom, atom_with, rule};
use super::readings::Reading;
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

/// A word in one part of speech, or a compound such as "wind instrument".
struct Concept {
    words: Vec<Symbol>,
    class: Class,
    /// What the formulas say of a referent that it is true of, as `X`.
    formula: Formula,
    /// Whether it occurs in the premises, and whether in the hypothesis.
    sides: [bool; 2],
    /// The senses in which it may follow from another word, the commonest first.
    senses: Vec<Synset>,
    /// Its usual senses, and all that they are kinds of.
    implied: Vec<Synset>,
    /// The same for its commonest sense alone.
    surely_implied: Vec<Synset>,
    antonyms: Vec<Synset>,
}

impl Concept {
    fn new(wordnet: &WordNet, words: Vec<Symbol>, class: Class, formula: Formula) -> Option<Concept> {
        let all = wordnet.senses(&words.join("_"), class);
        let commonest = all.iter().map(|sense| sense.1).max()?;
        let common = |percent: usize| -> Vec<Synset> {
            let is_common = |(place, (_, count)): &(usize, &(Synset, usize))| match commonest {
                0 => *place < UNCOUNTED_SENSES,
                1 | 2 if class == Class::Verb && *place < UNCOUNTED_SENSES => true,
                _ => *place == 0 || *count > 0 && count.saturating_mul(100) / commonest >= percent,
            };
            all.iter().enumerate().filter(is_common).map(|(_, sense)| sense.0).collect()
        };
        let [mut usual, senses] = if class == Class::Noun { NOUN_SHARES } else { OTHER_SHARES }.map(common);
        // "Gigantic" has no antonym but that of "large".
        let head = if class == Class::Adjective { wordnet.generalised(vec![usual[0]]) } else { Vec::new() };
        let antonyms = usual.iter().chain(&head).flat_map(|sense| wordnet.related(*sense, &["!"])).collect();
        if class == Class::Noun {
            let heads: Vec<&str> = usual.iter().flat_map(|sense| wordnet.compound_heads(*sense)).collect();
            usual.extend(heads.into_iter().filter_map(|head| Some(wordnet.senses(head, class).first()?.0)));
        }
        let (surely_implied, implied) = (wordnet.generalised(vec![usual[0]]), wordnet.generalised(usual));
        Some(Concept { words, class, formula, sides: [false; 2], senses, implied, surely_implied, antonyms })
    }

    fn is_among(&self, synsets: &[Synset]) -> bool {
        self.senses.iter().any(|sense| synsets.contains(sense))
    }

    /// Whether one side of the problem uses both words, and so probably means different things by them.
    fn is_used_with(&self, other: &Concept) -> bool {
        self.sides.iter().zip(other.sides).any(|(own, other)| *own && other)
    }

    fn implies(&self, other: &Concept) -> bool {
        // A girl may be called a little girl, but is not thereby little.
        let has_adjective =
            other.class == Class::Noun && other.formula.conjuncts().iter().filter(is_property).count() > 1;
        if has_adjective {
            false
        } else if !self.is_used_with(other) {
            other.is_among(&self.implied)
        } else if self.class == Class::Noun {
            other.is_among(&self.surely_implied)
        } else {
            self.surely_implied.contains(&other.senses[0])
        }
    }

    fn name(&self) -> String {
        format!("\"{}\"", self.words.join(" ").replace('_', " "))
    }
}

fn is_property(part: &&Formula) -> bool {
    matches!(part, Formula::Atom(atom) if atom.arguments().len() == 1)
}

fn concepts(wordnet: &WordNet, reading: &Reading) -> Vec<Concept> {
    let property = |word: &Symbol| atom(word, &[X]);
    // "Someone" and "nobody" have this predicate, and so may a name.
    let sorts = ["person", "place"].map(Symbol::new);
    let mut found: Vec<(Vec<Symbol>, Class, Formula, Option<usize>)> =
        sorts.iter().map(|sort| (vec![sort.clone()], Class::Noun, property(sort), None)).collect();
    for (place, sentence) in reading.sentences.iter().enumerate() {
        let side = Some(usize::from(place >= reading.premises));
        let words = Sentence::new(sentence.parse, Options::default()).words;
        for (at, word) in words.iter().enumerate() {
            let Some(class) = Class::of(word.pos).filter(|_| !matches!(&*word.symbol, "be" | "not")) else { continue };
            // Bob is no haircut, and a Mark no currency.
            if word.pos.starts_with("NNP") && !wordnet.is_name(&word.symbol) {
                continue;
            }
            found.push((vec![word.symbol.clone()], class, property(&word.symbol), side));
            let Some(next) = words.get(at + 1) else { continue };
            let pair = vec![word.symbol.clone(), next.symbol.clone()];
            if class == Class::Verb && next.pos == "RP" {
                found.push((pair, class, Formula::all([property(&word.symbol), property(&next.symbol)]), side));
            } else if next.has_category("N") && word.category.is_some_and(|category| category.is_modifier()) {
                let kind = Symbol::new(&format!("{}_kind", word.symbol));
                let is_kind = sentence
                    .meaning
                    .form()
                    .atoms()
                    .any(|atom| atom.arguments().contains(&super::axioms::constant(&kind)));
                let modifier = if is_kind { atom_with("related", &[X], &kind) } else { property(&word.symbol) };
                found.push((pair, Class::Noun, Formula::all([modifier, property(&next.symbol)]), side));
            }
        }
    }
    let (mut concepts, mut places) = (Vec::new(), FxHashMap::default());
    for (words, class, formula, side) in found {
        let place = *places.entry((formula.clone(), class)).or_insert_with(|| {
            concepts.push(Concept::new(wordnet, words, class, formula)?);
            Some(concepts.len() - 1)
        });
        if let (Some(place), Some(side)) = (place, side) {
            concepts[place].sides[side] = true;
        }
    }
    concepts
}

/// Hypernyms and synonyms as implications; antonyms, and different species, as exclusions.
pub(super) fn axioms(wordnet: &WordNet, reading: &Reading, is_scene: bool) -> Vec<Axiom> {
    let concepts = concepts(wordnet, reading);
    let species: Vec<Option<Synset>> =
        concepts.iter().map(|concept| wordnet.species(&concept.surely_implied)).collect();
    let mut axioms = if is_scene { collections(wordnet, &concepts) } else { Vec::new() };
    let mut add = |condition: Formula, conclusion: Formula, gloss: String| {
        axioms.push(Axiom::assumed(Assumption::WordNet, rule([condition], conclusion)).saying(gloss));
    };
    for (one, own_species) in concepts.iter().zip(&species) {
        for (other, other_species) in concepts.iter().zip(&species).filter(|(other, _)| other.class == one.class) {
            if other.words.iter().all(|word| one.words.contains(word)) {
                continue;
            }
            let gloss = |relation: &str| format!("{} {relation} {}", one.name(), other.name());
            let are_apart = own_species
                .zip(*other_species)
                .is_some_and(|(own, others)| !one.implied.contains(&others) && !other.implied.contains(&own));
            let is_like_opposite =
                one.class == Class::Adjective && other.surely_implied.iter().any(|sense| one.antonyms.contains(sense));
            if other.is_among(&one.antonyms) || is_like_opposite {
                let reversed = atom_with("exceeds", &[Y, X], &other.words[0]);
                add(atom_with("exceeds", &[X, Y], &one.words[0]), reversed, gloss("is the opposite of"));
                let relative = |concept: &Concept| atom_with("as", &[X, Y], &concept.words[0]);
                add(relative(one), !relative(other), gloss("is the opposite of"));
                // Words that are used together, as in "black and white", are not being used as opposites.
                if !one.is_used_with(other) {
                    add(one.formula.clone(), !other.formula.clone(), gloss("is the opposite of"));
                }
            } else if one.implies(other) {
                add(one.formula.clone(), other.formula.clone(), gloss("implies"));
            } else if are_apart && !other.words.iter().any(|word| one.words.contains(word)) {
                add(one.formula.clone(), !other.formula.clone(), gloss("is another species than"));
            }
        }
    }
    axioms
}

/// What a herd of goats does, or what is done to it, is true of goats.
fn collections(wordnet: &WordNet, concepts: &[Concept]) -> Vec<Axiom> {
    let kinds = COLLECTIONS.map(|(noun, place)| wordnet.senses(noun, Class::Noun).get(place).map(|sense| sense.0));
    let collections =
        concepts.iter().filter(|concept| kinds.iter().flatten().any(|kind| concept.implied.contains(kind)));
    let shares = |collection: &Concept, role| {
        let has_role = |filler: Variable| atom(role, &[EVENT, filler]);
        let formula = rule([collection.formula.clone(), atom("of", &[X, Y]), has_role(X)], has_role(Y));
        let gloss = format!("what holds of a {} of things holds of those things", collection.name());
        Axiom::assumed(Assumption::Scene, formula).saying(gloss)
    };
    collections.flat_map(|collection| ["agent", "patient"].map(|role| shares(collection, role))).collect()
}
