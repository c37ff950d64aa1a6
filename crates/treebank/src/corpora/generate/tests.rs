use rand::SeedableRng;
use rand::rngs::StdRng;
use starling_grammar::Grammar;

use super::phrase_bank::SLOTS;
use super::templates::Item;
use super::*;
use crate::corpora::Word;
use crate::corpora::draft::Draft;

/// Sentences of `word|lemma|POS|category` that between them fill every slot.
const TREEBANK: [&str; 7] = [
    r"Ada|Ada|NNP|N mended|mend|VBD|(S[dcl]\NP)/NP the|the|DT|NP[nb]/N old|old|JJ|N/N gate|gate|NN|N",
    r"The|the|DT|NP[nb]/N Royal|Royal|NNP|N/N Mint|Mint|NNP|N makes|make|VBZ|(S[dcl]\NP)/NP tin|tin|NN|N/N cups|cup|NNS|N",
    r"Geese|goose|NNS|N have|have|VBP|(S[dcl]\NP)/(S[pt]\NP) eaten|eat|VBN|(S[pt]\NP)/NP grain|grain|NN|N",
    r"A|a|DT|NP[nb]/N fox|fox|NN|N is|be|VBZ|(S[dcl]\NP)/(S[pss]\NP) kept|keep|VBN|(S[pss]\NP)/PP in|in|IN|PP/NP pens|pen|NNS|N",
    r"Bo|Bo|NNP|N is|be|VBZ|(S[dcl]\NP)/(S[ng]\NP) resting|rest|VBG|S[ng]\NP at|at|IN|((S\NP)\(S\NP))/NP home|home|NN|N",
    r"Maps|map|NNS|N of|of|IN|(NP\NP)/NP Mars|Mars|NNP|N are|be|VBP|(S[dcl]\NP)/(S[adj]\NP) rare|rare|JJ|S[adj]\NP",
    r"Cy|Cy|NNP|N relies|rely|VBZ|(S[dcl]\NP)/PP on|on|IN|PP/NP luck|luck|NN|N",
];

fn treebank() -> Vec<Example> {
    let word = |token: &str| {
        let [text, lemma, pos, category] = token.split('|').collect::<Vec<_>>()[..] else { panic!("{token}") };
        Word { lemma: Some(lemma.into()), pos: Some(pos.into()), category: category.parse().ok(), ..Word::new(text) }
    };
    let mut resolver = Resolver::new();
    let draft = |line: &str| Draft { words: line.split(' ').map(word).collect(), ..Draft::default() };
    TREEBANK.map(|line| resolver.resolve(draft(line), Source::Ud)).into()
}

#[test]
fn every_symbol_is_a_rule_or_a_slot_and_every_rule_is_used() {
    let templates = Templates::english();
    let items = templates.rules.values().flatten().flat_map(|alternative| &alternative.items);
    let used: FxHashSet<&str> =
        items.filter_map(|item| if let Item::Symbol(name) = item { Some(*name) } else { None }).collect();
    let defined: FxHashSet<&str> = templates.rules.keys().copied().chain(SLOTS.split(' ')).collect();
    let roots = KINDS.iter().map(|(kind, _)| *kind).collect();
    assert_eq!(defined.symmetric_difference(&used).copied().collect::<FxHashSet<_>>(), roots);
}

#[test]
fn clauses_are_inverted_and_lose_their_objects() {
    let (bank, mut rng) = (PhraseBank::new(&treebank()), StdRng::seed_from_u64(1));
    let mut drawn = |slot| -> FxHashSet<String> {
        let words =
            |phrase: &phrase::Phrase| phrase.words.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(" ");
        (0..200).map(|_| words(bank.draw(slot, &mut rng).unwrap())).collect()
    };
    let gapped =
        ["did Ada mend", "does the Royal Mint make", "have geese eaten", "is a fox kept in", "does Cy rely on"];
    assert_eq!(drawn("inverted/np"), gapped.map(String::from).into_iter().collect());
    assert!(drawn("inverted").contains("is Bo resting at home"));
}

#[test]
fn the_grammar_accepts_what_the_templates_make() {
    let (templates, bank, grammar) = (Templates::english(), PhraseBank::new(&treebank()), Grammar::english());
    let (mut resolver, mut rng) = (Resolver::new(), StdRng::seed_from_u64(2));
    for (kind, _) in KINDS {
        for _ in 0..300 {
            let draft = templates.expand(kind, &bank, &mut rng).unwrap().into_draft();
            let line = Example::new(draft.words.clone(), Source::Generated).to_string();
            let derivation = resolver.resolve(draft, Source::Generated).derivation.expect(&line);
            assert_eq!(grammar.check(&derivation), Ok(()), "{line}");
        }
    }
}
