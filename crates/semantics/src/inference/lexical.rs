//! Axioms from WordNet about the words of one problem.

use starling_grammar::{Parse, Token};
use starling_logic::{Formula, Symbol, Variable};

use super::axioms::{EVENT, OTHER_EVENT, X, Y, atom, atom_with, rule};
use super::knob;
use super::wordnet::{Class, Synset, WordNet};
use crate::Options;
use crate::sentence::Sentence;

/// A word, or a compound such as "wind instrument", as the predicates that it gives one referent.
struct Concept {
    predicates: Vec<Symbol>,
    class: Class,
    /// The sentences that it occurs in.
    sentences: Vec<usize>,
    /// The senses in which it may follow from another word.
    senses: Vec<Synset>,
    /// Its usual senses, and all that they are kinds of.
    implied: Vec<Synset>,
    antonyms: Vec<Synset>,
}

impl Concept {
    fn new(wordnet: &WordNet, predicates: Vec<Symbol>, class: Class, sentence: usize) -> Option<Concept> {
        let (mut senses, attested) = wordnet.senses(&predicates.join("_"), class);
        let (usual, all) = match class {
            Class::Noun => (knob("NU", 2), knob("NA", 3)),
            Class::Verb => (knob("VU", 2), knob("VA", 3)),
            _ => (knob("AU", 2), knob("AA", 3)),
        };
        if attested > 0 && knob("ATT", 0) == 1 {
            senses.truncate(attested);
        }
        let mut implied: Vec<Synset> = senses.iter().copied().take(usual).collect();
        senses.truncate(all);
        let mut next = 0;
        while let Some(&synset) = implied.get(next) {
            let symbols: &[&str] = if wordnet.is_satellite(synset) && knob("SAT", 1) == 1 { &["&"] } else { &["@", "@i"] };
            for parent in wordnet.related(synset, symbols) {
                if !implied.contains(&parent) {
                    implied.push(parent);
                }
            }
            next += 1;
        }
        let antonyms = senses.iter().take(usual).flat_map(|sense| wordnet.related(*sense, &["!"])).collect();
        (!senses.is_empty()).then_some(Concept { predicates, class, sentences: vec![sentence], senses, implied, antonyms })
    }

    fn of(&self, referent: Variable) -> Formula {
        Formula::all(self.predicates.iter().map(|predicate| atom(predicate, &[referent])))
    }

    fn is_among(&self, synsets: &[Synset]) -> bool {
        self.senses.iter().any(|sense| synsets.contains(sense))
    }
}

fn concepts(wordnet: &WordNet, parses: &[&Parse]) -> Vec<Concept> {
    let mut concepts: Vec<Concept> = Vec::new();
    let mut add = |predicates: Vec<Symbol>, class: Class, sentence: usize| {
        match concepts.iter_mut().find(|known| known.class == class && known.predicates == predicates) {
            Some(known) => known.sentences.push(sentence),
            None => concepts.extend(Concept::new(wordnet, predicates, class, sentence)),
        }
    };
    for (number, parse) in parses.iter().enumerate() {
        let words = Sentence::new(parse, Options::default()).words;
        for (at, word) in words.iter().enumerate() {
            let Some(class) = Class::of(word.pos).filter(|_| !matches!(&*word.symbol, "be" | "not")) else { continue };
            add(vec![word.symbol.clone()], class, number);
            match words.get(at + 1) {
                Some(next) if class == Class::Verb && next.pos == "RP" => {
                    add(vec![word.symbol.clone(), next.symbol.clone()], class, number);
                }
                Some(next) if next.has_category("N") && word.category.is_some_and(|category| category.is_modifier()) => {
                    add(vec![word.symbol.clone(), next.symbol.clone()], Class::Noun, number);
                }
                _ => {}
            }
        }
    }
    // The predicate of "someone" and "nobody".
    add(vec!["person".into()], Class::Noun, usize::MAX);
    concepts
}

/// Hypernyms and synonyms as implications, and antonyms as exclusions. In one `scene`, nobody does opposite things.
pub(super) fn axioms(wordnet: &WordNet, parses: &[&Parse], scene: bool) -> Vec<Formula> {
    let concepts = concepts(wordnet, parses);
    let mut axioms = Vec::new();
    for (one, other) in concepts.iter().flat_map(|one| concepts.iter().map(move |other| (one, other))) {
        if other.predicates.iter().all(|predicate| one.predicates.contains(predicate)) {
            continue;
        }
        // Words that one sentence uses together, as in "black and white", are not being used as opposites.
        let together = one.sentences.iter().any(|sentence| other.sentences.contains(sentence));
        if other.is_among(&one.antonyms) {
            if !together {
                axioms.extend(opposition(one, other, scene));
            }
        } else if other.is_among(&one.implied) {
            axioms.push(rule([one.of(X)], other.of(X)));
        }
    }
    axioms
}

fn opposition(one: &Concept, other: &Concept, scene: bool) -> Vec<Formula> {
    let mut axioms = vec![rule([one.of(X)], !other.of(X))];
    if one.class == Class::Adjective {
        let reversed = atom_with("exceeds", &[Y, X], &other.predicates[0]);
        axioms.push(rule([atom_with("exceeds", &[X, Y], &one.predicates[0])], reversed));
    } else if one.class == Class::Verb && scene && knob("VANT", 1) == 1 {
        let both = [one.of(EVENT), atom("agent", &[EVENT, X]), atom("agent", &[OTHER_EVENT, X])];
        axioms.push(rule(both, !other.of(OTHER_EVENT)));
    }
    axioms
}

/// Mends a lemma that is no word, or that still has its inflection.
pub(super) fn mend_lemma(wordnet: &WordNet, token: &mut Token) {
    let inflected = matches!(&*token.pos, "NNS" | "VBD" | "VBG" | "VBN" | "VBZ" | "JJR" | "JJS");
    let Some(class) = Class::of(&token.pos).filter(|_| inflected) else { return };
    let (word, lemma) = (token.word.to_lowercase(), token.lemma.to_lowercase());
    if (lemma == word || !wordnet.knows(&lemma, class))
        && let Some(mended) = wordnet.lemma(&word, class)
    {
        token.lemma = mended;
    }
}
