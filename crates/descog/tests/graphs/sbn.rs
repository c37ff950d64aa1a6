//! SBN: its reader, its files, its graphs and its score.

use starling_descog::corpus;
use starling_descog::graph::{Graph, Link, Node, ReferentId, WrapperId};
use starling_descog::notation::Notation;
use starling_descog::score::{Constants, Effort, smatch};

use crate::{PARROT, drs};

const OWL: &str = r#"female.n.02 Name "Ada Lee" NEGATION <1 see.v.01 Experiencer -1 Stimulus +1 owl.n.01"#;
const RAIN: &str = "rain.v.01 Time +1 time.n.08 EQU now";

fn sbn(text: &str) -> Graph {
    Notation::Sbn.read(text).unwrap()
}

fn counts(predicted: &str, gold: &str, constants: Constants) -> [usize; 3] {
    let counts = smatch(&sbn(predicted), &sbn(gold), constants, &Effort::default());
    [counts.matched, counts.predicted, counts.gold]
}

fn examples(text: &str) -> Vec<(String, String)> {
    let corpus = corpus::read_str("absent.sbn", text).unwrap();
    assert_eq!(corpus.notation, Notation::Sbn);
    corpus.examples.into_iter().map(|example| (example.text, example.graph.to_sbn().to_string())).collect()
}

#[test]
fn what_is_read_is_written_again() {
    for text in [
        OWL,
        "NEGATION <1 NEGATION <1 owl.n.01 NEGATION <2 lark.n.01",
        "hope.v.01 Proposition >1 CONTINUATION <0 POSSIBILITY <1 snow.v.01",
        r#"time.n.08 Decade '192X' name.n.01 EQU "Ada" person.n.01 Name ? owl.n.01 Quantity + Value A"#,
    ] {
        assert_eq!(Notation::Sbn.write(&sbn(text)), format!("{text}\n"));
    }
    assert_eq!(sbn("owl.n.01 CONTRAST <3 lark.n.01"), sbn("owl.n.01 CONTRAST <1 lark.n.01"));
    let quoted_first = sbn("snow.v.01 CONTINUATION <0 say.v.01 Proposition <1");
    assert_eq!(quoted_first.to_sbn().to_string(), "say.v.01 Proposition >1 CONTINUATION <0 snow.v.01");
}

#[test]
fn ill_formed_meanings_are_told_by_their_cause() {
    for (text, cause) in [
        ("owl.n.01 Agent +1", "line 1: `Agent +1` points at no concept"),
        ("owl.n.01 Quantity -3", "line 1: `Quantity -3` points at no concept"),
        ("owl.n.01\nhoot.v.01 Agent", "line 2: `Agent` has no argument"),
        ("hoot.v.01 Agent owl.n.01", "line 1: `Agent` has no argument"),
        ("owl.n.01 hoots", "line 1: `hoots` is neither a concept"),
        ("owl.n.01 Name \"Ada", "line 1: `Name \"Ada` lacks its closing quote"),
        ("Agent +1 owl.n.01", "line 1: `Agent +1` has no concept before it"),
        ("NEGATION >2 owl.n.01", "line 1: `NEGATION >2` points at no box"),
        ("NEGATION now owl.n.01", "line 1: `NEGATION now` needs the index of a box"),
        ("say.v.01 Proposition >1", "line 1: `Proposition >1` points at no box"),
        ("owl.n.01 Of +1 nest.n.01 Of -1", "line 1: the roles form a cycle"),
        ("NEGATION <1 say.v.01 Proposition <1", "line 1: the roles form a cycle"),
        ("owl.n.01 Hooter now", "line 1: the PMB has no role or relation `Hooter`"),
    ] {
        let error = Notation::Sbn.read_all(text).remove(0).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{text}: {error}");
    }
}

#[test]
fn every_layout_of_a_corpus_gives_the_same_examples() {
    let expected = [("Ada Lee saw no owl.".to_owned(), OWL.to_owned()), ("It rains.".to_owned(), RAIN.to_owned())];
    let by_concept = "%%% made by hand\n%%% ø Ada~Lee saw no owl.\nfemale.n.02 Name \"Ada Lee\" % Ada Lee [0-7]\n  \
        NEGATION -1 %\nsee.v.01\tExperiencer -1 Stimulus +1 % saw\nowl.n.01 % no owl.n.02\n   % . [18-19]\n\n\
        %%%\u{a0}It rains.\nrain.v.01 Time +1\ntime.n.08 EQU now\n";
    for text in [
        &format!("p00/d0001\nAda Lee saw no owl.\n{OWL}\n\np00/d0002\nIt rains.\n{RAIN}\n\n"),
        &format!("Ada Lee saw no owl.\r\n{OWL}\r\n\r\n\r\nIt rains.\r\n{RAIN}"),
        &format!("Ada Lee saw no owl.\t{OWL}\nIt rains.\t{RAIN}\n"),
        &format!("# two of them\n1\tAda Lee saw no owl.\t{OWL}\n\n2\tIt rains.\t{RAIN}\n"),
        by_concept,
    ] {
        assert_eq!(examples(text), expected, "{text}");
        assert_eq!(Notation::Sbn.read_all(text), [Ok(sbn(OWL)), Ok(sbn(RAIN))], "{text}");
        assert_eq!(examples(&corpus::read_str("absent.sbn", text).unwrap().write()), expected);
    }
    assert_eq!(examples(&format!("p00/d0003\n# 1 rains.\n{RAIN}\n"))[0].0, "# 1 rains.");
}

#[test]
fn a_faulty_corpus_is_refused_with_its_line() {
    let error = |text: &str| corpus::read_str("in.sbn", text).unwrap_err().to_string();
    let first = format!("p00/d0001\nIt rains.\n{RAIN}\n\n");
    assert!(error(&format!("{first}p00/d0002\nOh.\nowl.n.01 Of +4\n")).starts_with("in.sbn: line 7: `Of +4` points"));
    assert!(error(&format!("{first}p00/d0002\nOh.\nowl Of now\n")).starts_with("in.sbn: line 7: `owl` is neither"));
    assert!(error(&format!("{RAIN}\n{OWL}\n")).starts_with("in.sbn: line 1: this meaning has no sentence"));
}

#[test]
fn a_sentence_without_a_meaning_keeps_its_place_in_a_parsers_output() {
    for text in [
        format!("{OWL}\n\n()\n\nowl Agent\n\n# reading 1\n{RAIN}\n\n"),
        format!("{OWL}\n\nowl Agent\n{RAIN}\n{OWL}\n"),
        format!("{OWL}\n%%% 2 skipped\nowl Agent\n{RAIN}\n"),
    ] {
        let meanings = Notation::Sbn.read_all(&text);
        assert_eq!(meanings[..2], [Ok(sbn(OWL)), Ok(Graph::default())], "{text}");
        assert!(meanings[2].is_err() && meanings[3] == Ok(sbn(RAIN)), "{text}");
    }
}

#[test]
fn smatch_counts_nodes_and_edges() {
    // Two boxes, three concepts and a name; three memberships, three roles and a negation.
    assert_eq!(counts(OWL, OWL, Constants::Nodes), [13, 13, 13]);
    assert_eq!(counts(OWL, OWL, Constants::Attributes), [12, 12, 12]);
    assert_eq!(counts(&OWL.replace("v.01", "v.02"), OWL, Constants::Nodes), [12, 13, 13]);
    assert_eq!(counts(&OWL.replace("Ada Lee", "Ada"), OWL, Constants::Nodes), [12, 13, 13]);
    assert_eq!(counts(&OWL.replace("Ada Lee", "ada lee"), OWL, Constants::Nodes), [13, 13, 13]);
    assert_eq!(counts(&OWL.replace("NEGATION <1", ""), OWL, Constants::Nodes), [10, 11, 13]);
    assert_eq!(counts("()", OWL, Constants::Nodes), [0, 0, 13]);
    let (converse, direct) = ("grey.a.01 ColourOf +1 owl.n.01", "grey.a.01 owl.n.01 Colour -1");
    assert_eq!(counts(converse, direct, Constants::Nodes), [6, 6, 6]);
    // A box that only a role points at has no edge from the box before it.
    let hope = "hope.v.01 Proposition >1 CONTINUATION <0 snow.v.01";
    assert_eq!(counts(hope, hope, Constants::Nodes), [7, 7, 7]);
}

#[test]
fn sbn_has_its_meaning_as_a_formula() {
    for (text, formula) in [
        (
            "NEGATION <1 owl.n.01 NEGATION <1 hoot.v.01 Agent -1",
            "-exists x1.(owl_n_01(x1) & -exists e1.(hoot_v_01(e1) & Agent(e1,x1)))",
        ),
        ("rain.v.01 CONSEQUENCE <1 snow.v.01", "all e1.(rain_v_01(e1) -> exists e2.snow_v_01(e2))"),
        ("snow.v.01 PRECONDITION <1 rain.v.01", "all e2.(rain_v_01(e2) -> exists e1.snow_v_01(e1))"),
        ("ALTERNATION <1 rain.v.01 ALTERNATION <2 snow.v.01", "(exists e1.rain_v_01(e1) | exists e2.snow_v_01(e2))"),
    ] {
        assert_eq!(sbn(text).to_drs().to_formula().to_string(), formula);
    }
    let hope = sbn("hope.v.01 Proposition >1 CONTINUATION <0 snow.v.01").to_drs().to_formula().to_string();
    assert!(hope.contains("Proposition(e1,p1)") && hope.contains("snow_v_01(e2,p1)"), "{hope}");
}

#[test]
fn clauses_become_sbn() {
    assert_eq!(
        drs(PARROT).to_sbn().to_string(),
        "female.n.02 Name \"ada\" parrot.n.01 Owner -1 time.n.08 TPR now \
         NEGATION <1 feed.v.02 Agent -3 Recipient -2 Time -1 CONTRAST <2 sing.v.01 Agent -3"
    );
    let denied = drs(r#"b1 REF x1; b1 owl "n.01" x1; b1 REF t1; b1 TPR "now" t1; b1 NOT b2; b2 pet "n.01" x1"#);
    assert_eq!(denied.to_sbn().to_string(), "owl.n.01 entity.n.01 TSU now NEGATION <1 pet.n.01 EQU -2");
}

#[test]
fn a_cycle_is_broken_and_no_role_is_lost() {
    let mut graph = sbn("owl.n.01 Of +1 nest.n.01");
    graph.nodes.push(Node::new("Owner", [1, 0].map(|id| Link::Referent(ReferentId(id))), WrapperId::GLOBAL));
    assert_eq!(graph.to_sbn().to_string(), "owl.n.01 Of +1 nest.n.01 entity.n.01 EQU -1 Owner -2");
}

#[test]
fn with_a_far_index_every_role_points_backwards() {
    let text = format!("see.v.01 Stimulus +11 {}owl.n.01 Of -1", "lark.n.01 ".repeat(10));
    let written = sbn(&text).to_sbn().to_string();
    assert!(!written.contains('+'), "{written}");
    let [matched, predicted, gold] = counts(&written, &text, Constants::Nodes);
    assert_eq!((predicted, gold), (matched, matched));
}
