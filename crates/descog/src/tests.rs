//! The parts of the learner together, on sentences whose analyses are written out.

use starling_folder::{Draft, Folder};

use crate::corpus::Example;
use crate::fixtures::{example, input, it_is_not_clear};
use crate::graph::{Graph, Link, Node, ReferentId, WrapperId};
use crate::notation::Notation;
use crate::partial::{Composition, NodeAt, PartialGraph, ReferentAt, Spelling, WrapperAt};
use crate::score::is_same;
use crate::sentence::Sentence;
use crate::wrapping::Scopes;
use crate::{FORMAT, Input, Names, Parser, Scoring, Settings, Tree, alignment};

/// *A noun verbed*, or *A noun did not verb*, with a name as its object if there is one.
fn event(noun: &str, verb: &str, is_negated: bool, name: Option<&str>) -> (Input, Example) {
    let (mut words, inner) = match is_negated {
        true => (format!("A/a/DT/2 {noun}/{noun}/NN/3 did/do/VBD/0 not/not/RB/3 {verb}/{verb}/VB/3"), "b2"),
        false => (format!("A/a/DT/2 {noun}/{noun}/NN/3 {verb}ed/{verb}/VBD/0"), "b1"),
    };
    let mut clauses = format!(
        "b1 REF x1; b1 {noun} \"n.01\" x1; b1 REF t1; b1 time \"n.08\" t1; b1 TPR t1 \"now\"; \
         {inner} REF e1; {inner} {verb} \"v.01\" e1; {inner} Agent e1 x1; {inner} Time e1 t1"
    );
    clauses += if is_negated { "; b1 NOT b2" } else { "" };
    if let Some(name) = name {
        words += &format!(" {name}/{name}/NNP/{}", if is_negated { 5 } else { 3 });
        clauses += &format!("; b3 REF x2; b3 person \"n.01\" x2; b3 Name x2 \"{name}\"; {inner} Theme e1 x2");
    }
    example(&words, &clauses)
}

fn corpus() -> Vec<(Input, Example)> {
    let nouns = ["dog", "cat", "pilot", "clerk", "child", "farmer", "owl", "sailor", "judge", "nurse", "fox"];
    let verbs =
        ["call", "help", "paint", "visit", "answer", "watch", "greet", "follow", "count", "thank", "warn", "lift"];
    let names = ["ann", "bo", "cy", "di", "ed", "flo", "gus"];
    let one = |n: usize| event(nouns[n % 11], verbs[n / 3], n % 3 == 1, (n % 2 == 1).then_some(names[n % 7]));
    (0..36).map(one).collect()
}

fn learn(scoring: Scoring) -> Parser {
    let settings = Settings { scoring, ..Settings::default() };
    Parser::learn(&corpus(), Notation::Clauses, Names::default(), settings, &|_| ())
}

fn split(examples: &[(Input, Example)]) -> Vec<(Sentence<'_>, alignment::Split)> {
    let pairs: Vec<_> =
        examples.iter().map(|(input, example)| (Sentence::new(input, Notation::Clauses), example)).collect();
    let splits = alignment::split_all(&pairs, alignment::align(&pairs, true, || ()), Notation::Clauses);
    pairs.into_iter().map(|(sentence, _)| sentence).zip(splits).collect()
}

fn is_meaning_of(graph: &Graph, example: &Example) -> bool {
    let bare = |graph: &Graph| Graph { nodes: graph.nodes.clone(), declarations: Vec::new() }.repaired();
    is_same(&bare(graph), &bare(&example.graph))
}

/// *It is not clear*, bound but not wrapped. The negation is wrapper 0 of the scopes.
fn bound_example() -> Composition {
    let (x, free) = (|id| Link::Referent(ReferentId(id)), WrapperId::GLOBAL);
    let graph =
        |nodes: &[Node], open: &[bool], wrappers| PartialGraph { nodes: nodes.to_vec(), open: open.to_vec(), wrappers };
    let mut composition = Composition::new(vec![
        graph(&[Node::new("neuter", [x(0)], free)], &[false], 0),
        PartialGraph::default(),
        graph(&[Node::new("NOT", [Link::Wrapper(WrapperId(1))], free)], &[], 1),
        graph(&[Node::new("clear", [x(0)], free)], &[true], 0),
    ]);
    composition.bind(ReferentAt { word: 0, referent: 0 }, ReferentAt { word: 3, referent: 0 });
    composition
}

#[test]
fn binding_joins_referents_and_wrapping_fills_boxes() {
    let mut composition = bound_example();
    composition.wrap(NodeAt { word: 3, node: 0 }, WrapperAt { word: 2, wrapper: 1 });
    let formula = composition.graph().to_drs().to_formula().to_string();
    assert_eq!(formula, "exists x1.(neuter(x1) & -clear(x1))");
}

#[test]
fn the_wrapping_constraint_keeps_a_referent_accessible() {
    let (input, _) = it_is_not_clear();
    let (sentence, composition) = (Sentence::new(&input, Notation::Clauses), bound_example());
    // `neuter` slightly prefers the negation, and `clear` strongly prefers GLOBAL, whence it could not see the referent.
    let scores = [vec![-1.0, -0.5], vec![0.0], vec![-0.1, -3.0]];
    let places = |constrained| Scopes::new(&sentence, &composition, constrained).best(&scores).0;
    assert_eq!(places(false), [Some(0), None, None]);
    assert_eq!(places(true), [None, None, None]);
}

#[test]
fn no_operator_is_wrapped_inside_itself() {
    let (input, _) = it_is_not_clear();
    let negation = bound_example().graphs[2].clone();
    let composition = Composition::new(vec![negation.clone(), negation]);
    let scopes = Scopes::new(&Sentence::new(&input, Notation::Clauses), &composition, false);
    assert_eq!(scopes.best(&[vec![-2.0, -0.1], vec![-1.0, -0.1]]).0, [Some(1), None]);
}

#[test]
fn the_pieces_of_a_graph_compose_to_it_again() {
    let mut examples = corpus();
    examples.push(it_is_not_clear());
    examples.push(example(
        "I/i/PRP/2 lost/lose/VBD/0 my/my/PRP$/4 key/key/NN/2",
        r#"b1 REF e1; b1 lose "v.01" e1; b1 Agent e1 "speaker"; b1 Theme e1 x1; b2 REF x1; b2 key "n.01" x1; b2 Owner x1 "speaker""#,
    ));
    for ((sentence, split), (_, example)) in split(&examples).iter().zip(&examples) {
        assert!(is_meaning_of(&split.composition.graph(), example), "{}", split.composition.describe(sentence));
    }
}

#[test]
fn alignment_gives_tense_and_negation_their_own_words() {
    let examples = corpus();
    let (sentence, split) = &split(&examples)[1];
    let expected = [
        "2 cat :- cat.n.01(x2)",
        "7 do-vbd :- time.n.08(x7), TPR(x7,\"now\"), Time(x5,x7) in w4",
        "4 not :- NOT(w4)",
        "5 call :- call.v.01(x5) in w4, Agent(x5,x2) in w4, Theme(x5,x6) in w4",
        "6 bo :- person.n.01(x6) in w6, Name(x6,\"bo\") in w6",
    ];
    assert_eq!(
        split.composition.describe(sentence).to_lowercase(),
        expected.map(|line| line.to_lowercase() + "\n").concat()
    );
}

#[test]
fn both_models_compose_words_that_they_have_never_seen() {
    for scoring in [Scoring::LogLinear, Scoring::Paper] {
        let parser = learn(scoring);
        for (is_negated, name) in [(false, None), (true, None), (false, Some("zoe")), (true, Some("zoe"))] {
            let (input, example) = event("heron", "mock", is_negated, name);
            let readings = parser.parse(&input, 3);
            assert!(is_meaning_of(&readings[0].graph, &example), "{scoring:?}: {}", readings[0].composition);
            assert!(readings.is_sorted_by(|a, b| a.probability >= b.probability));
            assert!(readings.iter().map(|reading| reading.probability).sum::<f64>() < 1.001);
        }
    }
}

#[test]
fn the_future_is_told_from_the_past() {
    let tensed = |verb: &str, is_future: bool| {
        let (auxiliary, order) = if is_future { ("will/will/MD", "\"now\" t1") } else { ("did/do/VBD", "t1 \"now\"") };
        let clauses =
            format!(r#"b1 REF t1; b1 time "n.08" t1; b1 TPR {order}; b1 REF e1; b1 {verb} "v.01" e1; b1 Time e1 t1"#);
        example(&format!("It/it/PRP/2 {auxiliary}/0 {verb}/{verb}/VB/2"), &clauses)
    };
    let examples =
        ["rain", "snow", "hail", "freeze"].map(|verb| [true, false].map(|is_future| tensed(verb, is_future)));
    let parser =
        Parser::learn(examples.as_flattened(), Notation::Clauses, Names::default(), Settings::default(), &|_| ());
    for is_future in [true, false] {
        let (input, example) = tensed("thaw", is_future);
        let best = &parser.parse(&input, 1)[0];
        assert!(is_meaning_of(&best.graph, &example) && best.probability > 0.6, "{}", best.composition);
    }
}

#[test]
fn a_saved_parser_gives_the_same_readings() {
    for scoring in [Scoring::LogLinear, Scoring::Paper, Scoring::Random] {
        let (parser, folder) = (learn(scoring), tempfile::tempdir().unwrap());
        parser.save(Draft::create(folder.path(), FORMAT).unwrap()).unwrap();
        let (input, _) = event("heron", "mock", true, Some("zoe"));
        let opened = Parser::open(&Folder::open(folder.path()).unwrap()).unwrap();
        assert_eq!(opened.parse(&input, 4), parser.parse(&input, 4));
    }
}

#[test]
fn labels_are_spelled_from_phrases_numbers_and_dates() {
    let cases = [
        ("New/new/NNP/2 York/york/NNP/0", 1, "new~york"),
        ("traffic/traffic/NN/2 lights/light/NNS/0", 1, "traffic_light"),
        ("gave/give/VBD/0 it/it/PRP/1 up/up/RP/1", 0, "give_up"),
        ("4.1/4.1/CD/2 million/million/CD/0", 1, "4100000"),
        ("half/half/NN/3 past/past/IN/3 seven/seven/CD/0", 2, "19:30"),
        ("6/6/CD/0 p.m./p.m./NN/1", 0, "18:00"),
        ("Sept./sept./NNP/0", 0, "+XXXX09XX"),
        ("21st/21st/JJ/0", 0, "21"),
        ("1970s/1970s/NNS/0", 0, "197X"),
    ];
    for (words, word, label) in cases {
        let input = input(words);
        let sentence = Sentence::new(&input, Notation::Clauses);
        assert!(Spelling::find(&sentence, word, &label.into()).is_some(), "{label}");
        assert!(Spelling::find(&sentence, word, &"12:34".into()).is_none());
    }
}

#[test]
fn heads_that_form_no_tree_are_refused() {
    let tree = |heads: &[Option<usize>]| Tree::new(heads.iter().map(|&head| (head, "dep")));
    assert!(tree(&[Some(1), None, None]).is_some());
    assert!(tree(&[Some(1), Some(0)]).is_none());
    assert!(tree(&[Some(0)]).is_none());
    assert!(tree(&[None, Some(2)]).is_none());
}
