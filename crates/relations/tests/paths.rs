//! Entity linking, and the predicates of French sentences with a tree and without.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};
use starling_relations::paths::{Extractor, Names, Statement, TreeWord};

const NAMES: &str = "# English, then French
Shakespeare\tShakespeare
Macbeth\tMacbeth
Germany\tAllemagne
Poland\tPologne
Soviet Union\tURSS
United States\tÉtats-Unis
Paris\tParis
Denis\tDenis
guitar\tguitare
";

fn extractor() -> Extractor {
    Extractor::new(Names::from_text(NAMES, "names").unwrap(), "fr")
}

fn shown(statements: Vec<Statement>) -> Vec<String> {
    let show = |own: Statement| format!("{}: {}, {}", own.predicate, own.arguments[0].entity, own.arguments[1].entity);
    statements.into_iter().map(show).collect()
}

/// Each word is `form/lemma/UPOS/head/relation`, and perhaps `/features`.
fn paths(sentence: &str) -> Vec<String> {
    let (mut text, mut words) = (String::new(), Vec::new());
    for word in sentence.split_whitespace() {
        let columns: Vec<&str> = word.split('/').collect();
        let start = text.chars().count();
        text = text + columns[0] + " ";
        words.push(TreeWord {
            chars: start..start + columns[0].chars().count(),
            lemma: if columns[1].is_empty() { columns[0] } else { columns[1] }.into(),
            upos: columns[2].into(),
            head: columns[3].parse::<usize>().unwrap().checked_sub(1),
            relation: columns[4].into(),
            features: columns.get(5).copied().unwrap_or_default().into(),
        });
    }
    shown(extractor().by_tree(&text, &words))
}

#[test]
fn the_words_between_two_entities_are_a_predicate() {
    let examples: &[(&str, &[&str])] = &[
        ("Shakespeare a écrit Macbeth.", &["X écrit Y: shakespeare, macbeth"]),
        ("Macbeth, qui est une pièce de Shakespeare", &["X pièce de Y: macbeth, shakespeare"]),
        ("L’Allemagne est l'alliée des E\u{301}tats-Unis.", &["X alliée de Y: germany, united states"]),
        ("L'auteur de Macbeth est Shakespeare.", &["auteur de X Y: macbeth, shakespeare"]),
        ("L'Allemagne et la Pologne sont voisines.", &["X et Y voisines: germany, poland"]),
        ("Denis est né le 3 mai 1961.", &["X né Y: denis, 1961"]),
        ("Denis joue de la guitare.", &["X joue de Y: denis, guitar"]),
        ("Denis enseigne la guitare à Paris.", &["X enseigne guitare à Y: denis, paris"]),
        ("Denis est à Paris.", &[]),
        ("Saint-Denis touche Paris.", &[]),
        ("Denis connaît Paris Hilton.", &[]),
        ("L'Allemagne n'a pas envahi la Pologne.", &[]),
        ("L'Allemagne tente d'envahir la Pologne.", &[]),
        ("Si l'Allemagne envahit la Pologne", &[]),
    ];
    for (sentence, expected) in examples {
        assert_eq!(shown(extractor().by_words(sentence)), *expected, "{sentence}");
    }
}

#[test]
fn constructions_that_mean_the_same_give_one_path() {
    for sentence in [
        "Shakespeare//PROPN/3/nsubj a/avoir/AUX/3/aux:tense écrit/écrire/VERB/0/root Macbeth//PROPN/3/obj",
        "Macbeth//PROPN/3/nsubj:pass fut/être/AUX/3/aux:pass écrit/écrire/VERB/0/root par//ADP/5/case
         Shakespeare//PROPN/3/obl:agent",
        "Shakespeare//PROPN/0/root qui//PRON/3/nsubj/PronType=Rel écrivit/écrire/VERB/1/acl:relcl Macbeth//PROPN/3/obj",
        "Macbeth//PROPN/0/root écrit/écrire/VERB/1/acl/VerbForm=Part par//ADP/4/case Shakespeare//PROPN/2/obl:agent",
        "Shakespeare//PROPN/2/nsubj rêva/rêver/VERB/0/root et//CCONJ/4/cc écrivit/écrire/VERB/2/conj/VerbForm=Fin
         Macbeth//PROPN/4/obj",
        "Macbeth//PROPN/3/nsubj est/être/AUX/3/cop drame//NOUN/0/root écrit/écrire/VERB/3/acl/VerbForm=Part par//ADP/6/case
         Shakespeare//PROPN/4/obl:agent",
        "le//DET/2/det poète//NOUN/4/nsubj Shakespeare//PROPN/2/appos écrivit/écrire/VERB/0/root Macbeth//PROPN/4/obj",
    ] {
        assert_eq!(paths(sentence), ["écrire(subj,obj): shakespeare, macbeth"], "{sentence}");
    }
}

#[test]
fn a_noun_relates_each_conjunct() {
    let sentence = "invasion//NOUN/0/root de//ADP/3/case Pologne//PROPN/1/nmod par//ADP/5/case Allemagne//PROPN/1/nmod
        et//CCONJ/7/cc URSS//PROPN/5/conj";
    assert_eq!(paths(sentence), ["invasion(de,par): poland, germany", "invasion(de,par): poland, soviet union"]);
}

#[test]
fn a_proper_noun_needs_no_line_in_the_table() {
    let sentence = "Victor//PROPN/3/nsubj Hugo//PROPN/1/flat:name habite/habiter/VERB/0/root à//ADP/5/case
        Paris//PROPN/3/obl:arg";
    assert_eq!(paths(sentence), ["habiter(subj,à): victor hugo, paris"]);
}

#[test]
fn paths_that_state_nothing_are_left_out() {
    for sentence in [
        // No content word.
        "Denis//PROPN/4/nsubj est/être/AUX/4/cop à//ADP/4/case Paris//PROPN/0/root",
        // Neither a subject, an object nor a genitive at the top.
        "voyage//NOUN/0/root vers//ADP/3/case Paris//PROPN/1/nmod avec//ADP/5/case Denis//PROPN/1/nmod",
        // Six edges.
        "Denis//PROPN/2/nsubj voit/voir/VERB/0/root a//NOUN/2/obj b//NOUN/3/nmod c//NOUN/4/nmod d//NOUN/5/nmod
         Paris//PROPN/6/nmod",
        "Denis//PROPN/3/nsubj ne//ADV/3/advmod/Polarity=Neg visite/visiter/VERB/0/root Paris//PROPN/3/obj",
        "Denis//PROPN/2/nsubj visiterait/visiter/VERB/0/root/Mood=Cnd Paris//PROPN/2/obj",
        "Denis//PROPN/2/nsubj veut/vouloir/VERB/0/root visiter//VERB/2/xcomp Paris//PROPN/3/obj",
    ] {
        assert_eq!(paths(sentence), [""; 0], "{sentence}");
    }
}

#[test]
fn any_tree_is_read_without_a_panic() {
    let relations = select(vec!["nsubj", "obj", "conj", "appos", "flat", "acl", "case", "xcomp", "nmod", ""]);
    let wrong_start = proptest::option::weighted(0.1, 0..50_usize);
    let word = (wrong_start, select(vec!["PROPN", "NOUN", "VERB"]), 0..11_usize, relations);
    let config = ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() };
    let (extractor, found) = (extractor(), std::cell::Cell::new(0));
    let outcome = TestRunner::new(config).run(&proptest::collection::vec(word, 9), |words| {
        let words = words.into_iter().enumerate().map(|(at, (wrong_start, upos, head, relation))| TreeWord {
            chars: wrong_start.map_or(at * 5..at * 5 + 5, |start| start..7),
            upos: upos.into(),
            head: head.checked_sub(1),
            relation: relation.into(),
            ..TreeWord::default()
        });
        let statements = extractor.by_tree("Denis Paris é URSS 1961 guitare - Macbeth", &Vec::from_iter(words));
        prop_assert!(statements.iter().all(|own| own.arguments[0].entity != own.arguments[1].entity));
        found.set(found.get() + statements.len());
        Ok(())
    });
    outcome.unwrap();
    assert!(found.get() > 0);
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    let error = |text| Names::from_text(text, "names.tsv").unwrap_err().to_string();
    assert!(error("Paris\tParis\nLondon Londres\n").starts_with("names.tsv: line 2: expected an English name, a tab"));
    assert!(error("Paris\t\n").contains("line 1"));
    assert_eq!(error("# nothing\n\n"), "names.tsv: the table has no names");
    let names =
        Names::from_text("\u{feff}en\tfr\ttypes\nLondon\tLondres\t\"city, capital\"\t\r\n", "names.tsv").unwrap();
    assert_eq!(names.to_string(), "London\tLondres\tcity,capital\n");
}
