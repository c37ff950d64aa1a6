//! Reading CoNLL-U and converting its trees.

mod notation;
mod reading;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use starling_grammar::dependencies::dependencies;
use starling_grammar::{Category, Grammar, Parse};
use starling_treebank::corpora::read_str;
use starling_treebank::ud::{Cause, Converter, MAX_WORDS, Reader, Sentence};

use notation::tree;

fn cases() -> impl Iterator<Item = Vec<&'static str>> {
    let lines = |case: &'static str| case.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>();
    include_str!("constructions.txt").split("\n\n").map(lines).filter(|lines| !lines.is_empty())
}

fn categories(parse: &Parse) -> String {
    let spellings: Vec<&str> = parse.tokens.iter().flat_map(|token| &token.category).map(Category::as_str).collect();
    spellings.join(" ")
}

fn cause(sentence: &Sentence) -> Cause {
    Converter::new().convert(sentence).unwrap_err().cause
}

#[test]
fn constructions_get_ccgbanks_categories_and_links() {
    let (converter, mut faults) = (Converter::new(), Vec::new());
    for case in cases() {
        let sentence = tree(case[0]);
        let parse = converter.convert(&sentence).unwrap_or_else(|failure| panic!("{}: {failure}", sentence.text));
        let wanted = case[1].replace("GAP", r"(((VP\(VP/NP))\(VP\(VP/NP)))/(VP\(VP/NP)))/NP");
        let wanted = wanted.replace("VP", r"(S\NP)").replace("ADJ", r"(S[adj]\NP)").replace("DET", "NP[nb]/N");
        if categories(&parse) != wanted {
            faults.push(format!("{}: {}", sentence.text, categories(&parse)));
        }
        let word = |index: usize| &parse.tokens[index].word;
        let found: Vec<String> =
            dependencies(&parse).iter().map(|link| format!("{}>{}", word(link.head), word(link.argument))).collect();
        for link in case.get(2).into_iter().flat_map(|links| links.split(' ')) {
            if found.iter().any(|other| other == link.trim_start_matches('!')) == link.starts_with('!') {
                faults.push(format!("{}: {link}", sentence.text));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_treebank_without_penn_tags_converts_by_its_features() {
    let mut sentence = tree("Bees/NNS/nsubj>leaving are/VBP/aux>leaving leaving/VBG/root");
    sentence.words.iter_mut().for_each(|word| word.xpos.clear());
    sentence.words[2].features = "Tense=Pres|VerbForm=Part".to_owned();
    assert_eq!(categories(&Converter::new().convert(&sentence).unwrap()), r"N (S[dcl]\NP)/(S[ng]\NP) S[ng]\NP");
}

#[test]
fn another_tag_set_gives_way_to_the_universal_tags() {
    // Both sets share a name with Penn's: `CC` rightly, and `POS` for the positive degree.
    let rows = |tags: [&str; 7]| {
        let words = [
            ("I\tI\tPRON", "PronType=Prs\t2\tnsubj"),
            ("saw\tsee\tVERB", "Tense=Past|VerbForm=Fin\t0\troot"),
            ("his\this\tDET", "Poss=Yes\t5\tnmod:poss"),
            ("old\told\tADJ", "Degree=Pos\t5\tamod"),
            ("maps\tmap\tNOUN", "Number=Plur\t2\tobj"),
            ("and\tand\tCCONJ", "_\t7\tcc"),
            ("Oslo\tOslo\tPROPN", "_\t5\tconj"),
        ];
        let row = |(id, ((word, rest), tag))| format!("{id}\t{word}\t{tag}\t{rest}\t_\t_\n");
        (1..).zip(words.into_iter().zip(tags)).map(row).collect::<String>()
    };
    let convert = |tags| {
        let sentence = Reader::new(rows(tags).as_bytes(), "fixture").next().unwrap().unwrap();
        let labels = read_str("fixture.conllu", &rows(tags)).unwrap().remove(0).words;
        (Converter::new().convert(&sentence).unwrap(), labels.iter().filter(|word| word.pos.is_some()).count())
    };
    let (penn, labelled) = convert(["PRP", "VBD", "PRP$", "JJ", "NNS", "CC", "NNP"]);
    assert_eq!((categories(&penn).as_str(), labelled), (r"NP (S[dcl]\NP)/NP NP[nb]/N N/N N conj N", 7));
    assert_eq!(convert(["PE", "V", "AP", "A", "S", "CC", "SP"]), (penn.clone(), 0));
    assert_eq!(convert(["PERS", "PAST", "GEN", "POS", "PL", "_", "SG"]), (penn.clone(), 0));
    assert_eq!(convert(["_"; 7]), (penn, 0));
}

#[test]
fn hyphenated_words_convert_both_split_and_whole() {
    let split = tree("well/RB/advmod>worn -/HYPH/punct>well worn=wear/VBN/amod>boots boots/NNS/root");
    let whole = split.merge_hyphens().unwrap();
    assert_eq!(categories(&Converter::new().convert(&split).unwrap()), "(N/N)/(N/N) : N/N N");
    let parse = Converter::new().convert(&whole).unwrap();
    assert_eq!(categories(&parse), "N/N N");
    let token = &parse.tokens[0];
    assert_eq!((&*token.word, &*token.lemma, &*token.pos, token.end), ("well-worn", "well-worn", "JJ", 9));
    assert_eq!(whole.merge_hyphens(), None);
}

#[test]
fn a_failure_keeps_the_categories_that_are_sure() {
    let verbless = tree(
        "The/DT/det>cat cat/NN/nsubj>ate ate/VBD/root fish/NN/obj>ate and/CC/cc>Bo Bo/NNP/conj>ate too/RB/orphan>Bo",
    );
    let failure = Converter::new().convert(&verbless).unwrap_err();
    assert_eq!(failure.to_string(), "ellipsis: at word 7, `too`");
    let sure: Vec<&str> = failure.categories.iter().map(|sure| sure.as_ref().map_or("_", Category::as_str)).collect();
    assert_eq!(sure, ["NP[nb]/N", "N", "_", "N", "_", "_", "_"]);
}

#[test]
fn failures_name_their_cause() {
    assert_eq!(cause(&tree("Yes/UH/root no/UH/root")), Cause::NotATree);
    assert_eq!(cause(&tree("a/DT/det>b b/NN/nmod>a c/NN/root")), Cause::NotATree);
    assert_eq!(cause(&Sentence::default()), Cause::NotATree);
    assert_eq!(cause(&tree("I/PRP/nsubj>wed thee/PRP/obj>wed wed/VBP/root")), Cause::Topicalisation);
    assert_eq!(cause(&tree("big/JJ/amod>dogs bark/VBP/root dogs/NNS/nsubj>bark")), Cause::Crossing);
    assert_eq!(cause(&tree(&format!("go/VB/root{}", " on/RB/advmod>go".repeat(MAX_WORDS)))), Cause::TooLong);
}

#[test]
fn a_chain_of_the_greatest_length_converts() {
    let links: String = (1..MAX_WORDS).map(|head| format!(" try/VB/xcomp>{head}")).collect();
    assert!(Converter::new().convert(&tree(&format!("try/VB/root{links}"))).is_ok());
}

/// The cases, with a few heads, relations, edges or words changed.
fn damaged_trees() -> impl Strategy<Value = Sentence> {
    let sentences: Vec<Sentence> = cases().map(|case| tree(case[0])).collect();
    let words: Vec<_> = sentences.iter().flat_map(|sentence| sentence.words.clone()).collect();
    let edits = vec((0..4, any::<Index>(), any::<Index>(), select(words)), 1..6);
    (select(sentences), edits).prop_map(|(mut sentence, edits)| {
        for (kind, place, head, other) in edits {
            let head = head.index(sentence.words.len());
            let word = place.get_mut(&mut sentence.words);
            match kind {
                0 => word.head = word.head.map(|_| head),
                1 => word.relation = other.relation,
                2 => word.enhanced = vec![(head, other.relation)],
                _ => (word.form, word.upos, word.xpos) = (other.form, other.upos, other.xpos),
            }
        }
        sentence.merge_hyphens().unwrap_or(sentence)
    })
}

#[test]
fn damaged_trees_convert_validly_or_fail_cleanly() {
    let (converter, grammar) = (Converter::new(), Grammar::english());
    let check = |sentence: Sentence| {
        match converter.convert(&sentence) {
            Ok(parse) => {
                prop_assert_eq!(grammar.check(&parse.analysis.derivations()[0]), Ok(()));
                prop_assert!(parse.tokens.iter().all(|token| token.category.is_some()));
            }
            Err(failure) => prop_assert_eq!(failure.categories.len(), sentence.words.len()),
        }
        Ok(())
    };
    let config = Config { cases: 20_000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    TestRunner::new(config).run(&damaged_trees(), check).unwrap();
}
