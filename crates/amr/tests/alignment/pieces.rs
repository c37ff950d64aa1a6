use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use starling_amr::align::{Alignment, Pair, align, tokenize};
use starling_amr::graph::{Graph, NodeId, Target, Value};
use starling_grammar::Token;

use crate::tokens;

fn aligned(corpus: &[(Vec<Token>, Graph)]) -> Vec<Alignment> {
    let pairs: Vec<_> = corpus.iter().map(|(tokens, graph)| Pair { tokens, graph, links: &[] }).collect();
    align(&pairs, &Default::default())
}

/// The last sentence's pieces, as `words=concepts and constants`.
fn pieces(corpus: &[(&str, &str)]) -> Vec<String> {
    let corpus: Vec<_> = corpus.iter().map(|(text, graph)| (tokens(text), graph.parse().unwrap())).collect();
    let (tokens, graph) = corpus.last().unwrap();
    let alignment = aligned(&corpus).pop().unwrap();
    let shown = alignment.pieces.iter().map(|piece| {
        let words: Vec<_> = tokens[piece.span.clone()].iter().map(|token| token.word.as_str()).collect();
        let mut items: Vec<_> = piece.nodes.iter().map(|&node| graph.concept(node).as_str()).collect();
        items.extend(piece.attributes.iter().map(|&(node, index)| match &graph.edges(node)[index].target {
            Target::Value(value) => value.as_str(),
            _ => panic!("an attribute is not a constant"),
        }));
        format!("{}={}", words.join(" "), items.join(" "))
    });
    shown.collect()
}

#[test]
fn figure_1_is_aligned_as_the_paper_derives_it() {
    let text = "Pyongyang officials denied their involvement";
    let graph = r#"(d / deny-01 :ARG0 (p / person :ARG0-of (h / have-org-role-91
        :ARG1 (c / city :wiki "Pyongyang" :name (n / name :op1 "Pyongyang")) :ARG2 (o / official)))
        :ARG1 (i / involve-01 :ARG1 p))"#;
    let expected = [
        "Pyongyang=city name Pyongyang Pyongyang",
        "officials=person have-org-role-91 official",
        "denied=deny-01",
        "involvement=involve-01",
    ];
    assert_eq!(pieces(&[(text, graph)]), expected);
    assert_eq!(aligned(&[(tokens(text), graph.parse().unwrap())])[0].references, [(NodeId(6), 0, 3)]);
}

#[test]
fn affixes_modals_quantities_and_dates_find_their_words() {
    let text = "Unhappy bakers must wait twenty - one hrs longer on May 3";
    let graph = "(o / obligate-01 :ARG2 (w / wait-01 :ARG1 (p / person :ARG0-of (b / bake-01) :ARG1-of (h / happy-01 :polarity -))
        :ARG1-of (l / long-03 :degree (m / more)) :duration (t / temporal-quantity :quant 21 :unit (h2 / hour))
        :time (d / date-entity :month 5 :day 3)))";
    let expected = [
        "Unhappy=happy-01 -",
        "bakers=person bake-01",
        "must=obligate-01",
        "wait=wait-01",
        "twenty - one=21",
        "hrs=temporal-quantity hour",
        "longer=long-03 more",
        "May 3=date-entity 5 3",
    ];
    assert_eq!(pieces(&[(text, graph)]), expected);
}

#[test]
fn a_repeated_word_goes_with_its_neighbours() {
    let graph = "(c / chase-01 :ARG1 (d / dog :mod (s / small)) :ARG0 (d2 / dog :mod (b / big)))";
    let alignment = &aligned(&[(tokens("the big dog will chase the small dog"), graph.parse().unwrap())])[0];
    let node_at = |at: usize| alignment.pieces.iter().find(|piece| piece.span.start == at).unwrap().nodes[0];
    assert_eq!([node_at(2), node_at(7)], [NodeId(3), NodeId(1)]);
}

#[test]
fn the_corpus_teaches_what_no_rule_knows() {
    let examples = ["cat", "dog", "owl", "fox"].map(|animal| {
        (format!("the {animal} sans tail"), format!("(x / {animal} :ARG0-of (l / lack-01 :ARG1 (t / tail)))"))
    });
    let corpus: Vec<_> = examples.iter().map(|(text, graph)| (text.as_str(), graph.as_str())).collect();
    assert_eq!(pieces(&corpus), ["fox=fox", "sans=lack-01", "tail=tail"]);
    assert_eq!(pieces(&corpus[3..]), ["fox=fox", "tail=tail"]);
}

fn examples() -> impl Strategy<Value = (Vec<Token>, Graph)> {
    const WORDS: [&str; 18] = [
        "cat", "cats", "not", "and", ",", "two", "hours", "unhappy", "teacher", "É", "-", "p-é", "İß", "May", "2001",
        "why", "<i>", "ⅰ²",
    ];
    const CONCEPTS: [&str; 11] =
        ["cat", "and", "hour", "temporal-quantity", "happy-01", "person", "teach-01", "name", "date-entity", "é-", ""];
    const ROLES: [&str; 9] = ["ARG0-of", "op1", "op2", "unit", "name", "polarity", "mode", "value", "year"];
    let (word, concept) = (select(WORDS.to_vec()), select(CONCEPTS.to_vec()));
    let sentence = (vec(word.clone(), 0..14), select(vec![" ", " ", "-", ""]));
    let edge = (any::<Index>(), select(ROLES.to_vec()), proptest::option::weighted(0.3, word), concept.clone());
    (sentence, concept, vec(edge, 0..12)).prop_map(|((words, space), top, edges)| {
        let mut graph = Graph::new(top);
        for (from, role, text, concept) in edges {
            let from = NodeId(from.index(graph.len()));
            match text {
                Some(text) => graph.add_attribute(from, role, Value::Text(text.into())),
                None => _ = graph.add_child(from, role, concept),
            }
        }
        (Token::from_words(tokenize(&words.join(space))), graph)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 5, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn pieces_are_always_connected_and_apart(corpus in vec(examples(), 100..300)) {
        for ((_, graph), alignment) in corpus.iter().zip(aligned(&corpus)) {
            assert!(alignment.pieces.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
            for piece in &alignment.pieces {
                assert_eq!(piece.fragment(graph).map_or(0, |fragment| fragment.len()), piece.nodes.len());
                let is_lone = piece.nodes.is_empty() && piece.attributes.len() == 1;
                assert!(is_lone || piece.attributes.iter().all(|(node, _)| piece.nodes.contains(node)));
            }
        }
    }
}

#[test]
fn a_citation_is_shared_between_its_bracket_and_its_number() {
    let graph = "(g / grow-01 :ARG1 (c / cell) :ARG1-of (d / describe-01 :ARG0 (p / publication :ARG1-of (c2 / cite-01 :ARG2 7))))";
    let expected = ["cells=cell", "grow=grow-01", "[=describe-01", "7=publication cite-01 7"];
    assert_eq!(pieces(&[("( some ) cells grow [ 7 ]", graph)]), expected);
}
