//! Alignment of clusters, on corpora whose English is read by its words, as it is where parsing finds nothing.

use std::convert::Infallible;

use starling_folder::Draft;
use starling_relations::Fact;
use starling_relations::alignment::{Aligner, Bilingual, Candidate, Settings};
use starling_relations::paths::{EnglishParser, Extractor, Names, Side};

struct NoParser;

impl EnglishParser for NoParser {
    type Error = Infallible;

    fn facts(&self, sentences: Vec<String>) -> Result<Vec<Vec<Fact>>, Infallible> {
        Ok(vec![Vec::new(); sentences.len()])
    }

    fn conditions(&self, _: &str) -> Result<Vec<Vec<Fact>>, Infallible> {
        Ok(Vec::new())
    }
}

/// Ten each of people, books and towns, whose French names differ from their English ones.
fn names(is_typed: bool) -> Names {
    let kinds = [("Person", "Personne"), ("Book", "Livre"), ("Town", "Ville")];
    let rows = kinds.iter().flat_map(|(english, french)| {
        (0..10).map(move |n| format!("{english}{n}\t{french}{n}\t{}\n", if is_typed { english } else { "" }))
    });
    Names::from_text(&rows.collect::<String>(), "names").unwrap()
}

/// Each template for each number, which stands for `#`; `@` is the next number.
fn corpus(templates: &[&str], numbers: std::ops::Range<usize>) -> Vec<String> {
    let fill =
        |template: &&str, n: usize| template.replace('#', &n.to_string()).replace('@', &((n + 1) % 10).to_string());
    numbers.flat_map(|n| templates.iter().map(move |template| fill(template, n))).collect()
}

const ENGLISH: &[&str] = &[
    "Person# wrote Book#.",
    "Book# is a novel by Person#.",
    "Person# was born in Town#.",
    "Person# was born in 190#.",
    "Person# died in Town@.",
];
const FRENCH: &[&str] = &[
    "Personne# a écrit Livre#.",
    "Livre# est un roman de Personne#.",
    "Personne# est né à Ville#.",
    "Personne# est né en 190#.",
    "Personne# est mort à Ville@.",
];

fn align(names: Names, english: &[String], french: &[String], settings: Settings) -> Result<Bilingual, String> {
    let (extractor, mut aligner) = (Extractor::new(names, "fr"), Aligner::new(settings).unwrap());
    for text in english {
        let Ok(statements) = extractor.by_parser(&[text], &NoParser);
        aligner.add(Side::English, text, statements.concat());
    }
    french.iter().for_each(|text| aligner.add(Side::Foreign, text, extractor.by_words(text)));
    aligner.finish(extractor).map_err(|error| error.to_string())
}

/// English knows of 0 to 6, and French of 3 to 9.
fn model(is_typed: bool) -> Bilingual {
    align(names(is_typed), &corpus(ENGLISH, 0..7), &corpus(FRENCH, 3..10), Settings::default()).unwrap()
}

fn ask(model: &Bilingual, side: Side, question: &str) -> Vec<String> {
    let Ok(question) = model.extractor().question(side, question, &NoParser);
    let other = if side == Side::English { Side::Foreign } else { Side::English };
    model
        .answers(&question.unwrap(), &[other])
        .iter()
        .filter(|answer| answer.score >= 0.5)
        .map(|answer| answer.name.to_owned())
        .collect()
}

fn predicates(model: &Bilingual) -> Vec<String> {
    let relations = model.relations().iter().map(|relation| {
        let mut members: Vec<&str> = relation.members.iter().map(|member| member.predicate.as_str()).collect();
        members.sort_unstable();
        let mut types = model.types_of(relation);
        types.sort_unstable();
        format!("{}: {}", types.join(" "), members.join(", "))
    });
    let mut relations: Vec<String> = relations.collect();
    relations.sort();
    relations
}

#[test]
fn clusters_of_the_same_types_align() {
    let expected = [
        "book person: X novel by Y, X roman de Y, X wrote Y, X écrit Y",
        "date person: X born in Y, X né en Y",
        "person town: X born in Y, X né à Y",
        "person town: X died in Y, X mort à Y",
    ];
    assert_eq!(predicates(&model(true)), expected);
}

#[test]
fn questions_are_answered_about_pairs_that_their_own_language_lacks() {
    for model in [model(true), model(false)] {
        assert_eq!(ask(&model, Side::English, "Who wrote Book8?"), ["Person8"]);
        assert_eq!(ask(&model, Side::English, "X is a novel by Person9"), ["Book9"]);
        assert_eq!(ask(&model, Side::English, "X died in Town8?"), ["Person7"]);
        assert_eq!(ask(&model, Side::English, "Book8 wrote X?"), [""; 0]);
        assert_eq!(ask(&model, Side::Foreign, "Qui a écrit Livre1 ?"), ["Personne1"]);
        assert_eq!(ask(&model, Side::Foreign, "Qu'a écrit Personne1 ?"), ["Livre1"]);
        assert_eq!(ask(&model, Side::Foreign, "Où est mort Personne1 ?"), ["Ville2"]);
        assert_eq!(ask(&model, Side::Foreign, "Personne1 est né en X ?"), ["1901"]);
        assert_eq!(ask(&model, Side::Foreign, "Quand est né Personne1 ?"), ["1901"]);
        assert_eq!(ask(&model, Side::Foreign, "Où est né Personne1 ?"), ["Ville1"]);
        assert_eq!(ask(&model, Side::Foreign, "Est-ce que Personne1 a écrit Livre1 ?"), ["yes"]);
        assert_eq!(ask(&model, Side::Foreign, "Est-ce que Livre1 a écrit Personne1 ?"), [""; 0]);
    }
}

#[test]
fn entities_that_a_typed_table_leaves_untyped_still_count() {
    let table = Names::from_text(&format!("{}Paris\tParis\tcity\n", names(false)), "names").unwrap();
    let model = align(table, &corpus(ENGLISH, 0..7), &corpus(FRENCH, 3..10), Settings::default()).unwrap();
    assert_eq!(ask(&model, Side::English, "Who wrote Book8?"), ["Person8"]);
}

#[test]
fn a_cluster_is_aligned_once_and_with_its_most_similar_partner() {
    // "Visited" shares one pair with "né à", which "born in" shares four with.
    let english = [corpus(ENGLISH, 0..7), corpus(&["Person3 visited Town#."], 0..10)].concat();
    let mut settings = Settings::default();
    settings.min_similarity = 0.5;
    let model = align(names(true), &english, &corpus(FRENCH, 3..10), settings).unwrap();
    assert!(predicates(&model).iter().all(|relation| !relation.contains("visited")));
}

#[test]
fn a_symmetric_relation_answers_in_both_orders() {
    let english = corpus(&["Town# borders Town@.", "Town@ borders Town#."], 0..5);
    let french =
        [corpus(&["Ville# touche Ville@.", "Ville@ touche Ville#."], 0..5), vec!["Ville7 touche Ville8.".into()]];
    let model = align(names(true), &english, &french.concat(), Settings::default()).unwrap();
    assert_eq!(ask(&model, Side::English, "Town8 borders X?"), ["Town7"]);
    assert_eq!(ask(&model, Side::English, "Town7 borders X?"), ["Town8"]);
}

#[test]
fn a_translation_agrees_if_it_has_the_relation_and_its_direction() {
    let model = model(true);
    let source = model.extractor().by_words("Personne0 a écrit Livre9.");
    let agreement = |text| {
        let Ok(statements) = model.extractor().by_parser_like(&[(text, &source)], &NoParser);
        model.agreement(Side::Foreign, &source, &statements[0])
    };
    let translations = [
        "person0 wrote book9 .",
        "Book9 is a novel by Person0.",
        "Book9 wrote Person0.",
        "Person0 died in Book9.",
        "Person0 wrote Book8.",
        "Person0 never wrote Book9.",
    ];
    assert_eq!(translations.map(agreement), [1.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_saved_model_is_the_same() {
    let (model, folder) = (model(false), tempfile::tempdir().unwrap());
    model.save(Draft::create(folder.path(), Bilingual::FORMAT).unwrap(), &Settings::default()).unwrap();
    let opened = Bilingual::open(folder.path()).unwrap();
    assert_eq!(opened.relations(), model.relations());
    assert_eq!(ask(&opened, Side::English, "Who wrote Book8?"), ["Person8"]);

    std::fs::write(folder.path().join("relations.jsonl"), "\n{").unwrap();
    assert!(Bilingual::open(folder.path()).unwrap_err().to_string().contains("relations.jsonl: this file is damaged"));
}

#[test]
fn corpora_that_cannot_be_aligned_say_why() {
    let error =
        |french: &[String]| align(names(true), &corpus(ENGLISH, 0..3), french, Settings::default()).unwrap_err();
    assert!(error(&[]).ends_with("the `fr` corpus is empty"));
    assert!(error(&["Il pleut.".into()]).contains("none of the 1 sentences of the `fr` corpus"));
    assert!(error(&corpus(FRENCH, 5..8)).ends_with("the corpora are too small: they share 0 entity pairs"));
}

#[test]
fn lines_of_an_n_best_list_keep_their_fields() {
    let candidate: Candidate = "3 ||| it &apos;s |0-1| here |2-2| ||| LM0= -4.5 ||| -2.25 ||| 0-0".parse().unwrap();
    assert_eq!((candidate.sentence(), &*Candidate::plain(candidate.translation())), (3, "it 's here"));
    let expected = "3 ||| it &apos;s |0-1| here |2-2| ||| LM0= -4.5 Meaning0= 0.500 ||| -2.25 ||| 0-0";
    assert_eq!(candidate.with_agreement(0.5), expected);
    assert!("one ||| text".parse::<Candidate>().is_err() && "plain text".parse::<Candidate>().is_err());
}
