//! The facts and queries that sentences give, and the examples of docs/relations.md.

use std::sync::LazyLock;

use starling_ccg::relations::{Corpus, Fact, Modality, Passage, Reader};

static READER: LazyLock<Reader> = LazyLock::new(|| {
    let mut options = starling_ccg::Options::default();
    options.nbest = Some(5);
    Reader::new(options).unwrap()
});

fn facts(text: &str) -> Vec<Fact> {
    READER.read(text).unwrap().into_iter().flat_map(|(_, reading)| reading.facts).collect()
}

fn show(Fact { predicate, arguments: [first, second], .. }: &Fact) -> String {
    format!("{predicate}: {}; {}", first.text, second.text)
}

#[test]
fn the_manual_shows_facts_that_are_extracted() {
    let manual = include_str!("../docs/relations.md");
    let table = manual.split("```text facts\n").nth(1).unwrap().split("```").next().unwrap();
    let (mut stated, mut checked) = (Vec::new(), 0);
    for line in table.lines() {
        match line.strip_prefix("    ") {
            Some(fact) => {
                assert!(stated.contains(&fact.to_owned()), "{fact} is not among {stated:?}");
                checked += 1;
            }
            None => stated = facts(line).iter().filter(|fact| fact.is_stated()).map(show).collect(),
        }
    }
    assert!(checked >= 20);
}

#[test]
fn modality_follows_the_logical_form() {
    for (text, expected) in [
        ("Google bought YouTube.", Modality::Actual),
        ("Google managed to buy YouTube.", Modality::Actual),
        ("Ann knows that Google bought YouTube.", Modality::Actual),
        ("Google will buy YouTube.", Modality::Future),
        ("Google did not buy YouTube.", Modality::Negated),
        ("Google never bought YouTube.", Modality::Negated),
        ("Google failed to buy YouTube.", Modality::Negated),
        ("Google is not the owner of YouTube.", Modality::Negated),
        ("Google tried to buy YouTube.", Modality::Hypothetical),
        ("Google may buy YouTube.", Modality::Hypothetical),
        ("Google bought YouTube or Microsoft.", Modality::Hypothetical),
        ("Ann believes that Google bought YouTube.", Modality::Hypothetical),
        ("If Google buys YouTube, Ann will leave.", Modality::Hypothetical),
        ("Did Google buy YouTube?", Modality::Hypothetical),
        ("Google's failed acquisition of YouTube surprised Ann.", Modality::Hypothetical),
    ] {
        let is_between =
            |fact: &Fact| ["google", "youtube"].iter().all(|key| fact.arguments.iter().any(|one| *one.key == **key));
        let found: Vec<_> = facts(text).into_iter().filter(is_between).map(|fact| fact.modality).collect();
        assert_eq!(found, [expected], "{text}");
    }
}

#[test]
fn questions_of_all_shapes_find_their_facts() {
    let texts = [
        "Shakespeare wrote Macbeth.",
        "Obama was born in Hawaii in 1961.",
        "Paris is the capital of France.",
        "Russia sold Alaska to America. Russia sold Fort Ross to John Sutter.",
        "Yale has 12,000 students.",
        "Aarhus Airport is in Denmark.",
        "Bakso is a soup.",
        "The official language of Brazil is Portuguese.",
        "Tom Ward is 2 metres tall.",
        "Abilene is part of Texas.",
        "Texas is part of America.",
        "New York City is home to Acme.",
    ];
    let sentences = texts.iter().flat_map(|text| READER.read(text).unwrap());
    let corpus: Corpus = sentences
        .map(|(record, reading)| Passage { text: record.text, document: 1.into(), facts: reading.facts })
        .collect();
    let mut wrong = Vec::new();
    for (question, expected) in [
        ("Who wrote Macbeth?", "Shakespeare"),
        ("What did Shakespeare write?", "Macbeth"),
        ("Who was Macbeth written by?", "Shakespeare"),
        ("By whom was Macbeth written?", "Shakespeare"),
        ("Which play did Shakespeare write?", "Macbeth"),
        ("Shakespeare wrote what?", "Macbeth"),
        ("who wrote macbeth", "Shakespeare"),
        ("Where was Obama born?", "Hawaii"),
        ("When was Obama born?", "1961"),
        ("In which state was Obama born?", "Hawaii"),
        ("In what year was Obama born?", "1961"),
        ("What year was Obama born?", "1961"),
        ("Who was born in Hawaii in 1961?", "Obama"),
        ("Who was born in Hawaii in 1962?", ""),
        ("What is the capital of France?", "Paris"),
        ("What is France's capital?", "Paris"),
        ("Which city is the capital of France?", "Paris"),
        ("What is Paris the capital of?", "France"),
        ("What is Paris capital of?", "France"),
        ("What is Texas part of?", "America"),
        ("Which country is Texas part of?", "America"),
        ("What is part of Texas?", "Abilene"),
        ("What is New York City home to?", "Acme"),
        ("Whose capital is Paris?", "France"),
        ("What did Russia sell to America?", "Alaska"),
        ("To whom did Russia sell Alaska?", "America"),
        ("How many students does Yale have?", "12,000"),
        ("How tall is Tom Ward?", "2 metres"),
        ("Where is Aarhus Airport?", "Denmark"),
        ("What country is Aarhus Airport in?", "Denmark"),
        ("What is Bakso?", "soup"),
        ("What is the language of Brazil?", "Portuguese"),
        ("Is Paris the capital of France?", "yes"),
        ("Is France the capital of Paris?", ""),
    ] {
        let query = READER.query(question).unwrap();
        let answers = query.iter().flat_map(|query| corpus.answers(query, None, 0.0));
        let answers: Vec<&str> = answers.map(|answer| answer.mention.map_or("yes", |mention| &mention.text)).collect();
        if answers.join("; ") != expected {
            let conditions = query.iter().flat_map(|query| query.conditions.iter().flatten().map(show));
            wrong.push(format!("{question} {answers:?} by {:?}", conditions.collect::<Vec<_>>()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn odd_text_is_read_without_harm() {
    let list = (0..150).map(|number| format!("Firm{number}")).collect::<Vec<_>>().join(", ");
    for text in
        ["\"", "( ) ( (", "a@1 met b@99.", "The", "$", "March", "北京 is in 中国.", &format!("{list} bought {list}.")]
    {
        for fact in facts(text) {
            assert_eq!(fact.predicate.to_string().parse(), Ok(fact.predicate), "{text}");
            assert!(fact.arguments.iter().all(|one| text.contains(&one.text)), "{text}");
        }
        READER.query(text).unwrap();
    }
}
