//! The clauses of the PMB's releases 3 and 4, which link boxes by relations.

use starling_descog::graph::{Graph, WrapperId, logical_forms};
use starling_descog::notation::Notation;
use starling_descog::score::{self, Effort, is_same};

use crate::drs;

/// "Ada did not feed the parrot."
const FEED: &str = r#"b1 REF x1; b1 Name x1 "ada"; b1 PRESUPPOSITION b2; b1 female "n.02" x1; b2 NEGATION b3
    b3 REF e1; b3 feed "v.02" e1; b3 Agent e1 x1; b3 Recipient e1 x2
    b4 REF x2; b4 PRESUPPOSITION b3; b4 parrot "n.01" x2"#;

fn formula(clauses: &str) -> String {
    drs(clauses).to_drs().to_formula().to_string()
}

#[test]
fn they_are_written_as_they_were_read() {
    let (graph, text) = (drs(FEED), Notation::Clauses.write(&drs(FEED)));
    assert!(is_same(&drs(&text), &graph), "{text}");
    let links: Vec<&str> = text.lines().filter(|line| line.contains("TION")).collect();
    assert_eq!(links, ["b2 PRESUPPOSITION b1", "b1 NEGATION b3", "b4 PRESUPPOSITION b3"]);
    assert_eq!(graph.presupposed().len(), 2);
}

#[test]
fn each_relation_is_a_clause_of_the_score() {
    let counts = |predicted: &str| {
        let counts = score::clauses(&drs(predicted), &drs(FEED), &Effort::default());
        [counts.matched, counts.predicted, counts.gold]
    };
    assert_eq!(counts(FEED), [9, 9, 9]);
    assert_eq!(counts(&FEED.replace("b4 PRESUPPOSITION b3", "b4 PRESUPPOSITION b2")), [8, 9, 9]);
    assert_eq!(counts(&FEED.replace("NEGATION", "POSSIBILITY")), [8, 9, 9]);
}

#[test]
fn they_mean_what_the_operators_of_release_2_mean() {
    let (owl, hoot) = (r#"b2 REF x1; b2 owl "n.01" x1"#, r#"b3 REF e1; b3 hoot "v.01" e1; b3 Agent e1 x1"#);
    let rain = r#"b3 REF e1; b3 rain "v.01" e1"#;
    for (later, earlier, content) in [
        ("b1 NEGATION b2", "b1 NOT b2", owl.to_owned()),
        ("b1 POSSIBILITY b2", "b1 POS b2", owl.to_owned()),
        ("b1 NECESSITY b2", "b1 NEC b2", owl.to_owned()),
        ("b1 ATTRIBUTION b2", "b1 REF p1; b1 PRP p1 b2", owl.to_owned()),
        ("b1 CONDITION b2; b2 CONSEQUENCE b3", "b1 IMP b2 b3", format!("{owl}; {hoot}")),
        ("b1 ALTERNATION b2; b1 ALTERNATION b3", "b1 DIS b2 b3", format!("{owl}; {rain}")),
    ] {
        assert_eq!(formula(&format!("{later}; {content}")), formula(&format!("{earlier}; {content}")), "{later}");
    }
    let earlier =
        FEED.replace("NEGATION", "NOT").replace("b1 PRESUPPOSITION b2;", "").replace("b4 PRESUPPOSITION b3;", "");
    assert_eq!(formula(FEED), formula(&earlier));
    assert_eq!(logical_forms(&[drs(FEED)]), logical_forms(&[drs(&earlier)]));
}

#[test]
fn a_loop_or_an_unbound_referent_is_refused() {
    for (clauses, cause) in [
        ("b1 NEGATION b2; b2 CONTINUATION b1", "lies inside itself"),
        ("b1 NEGATION b2; b2 owl x1", "line 2: the referent x1 has no REF clause"),
        ("b1 NEGATION b2; b2 REF x1; b1 owl x1", "depends on it in turn"),
        ("b1 PRESUPPOSITION b2; b2 REF x1; b1 owl x1", "depends on it in turn"),
    ] {
        let error = Notation::Clauses.read(&clauses.replace(';', "\n")).unwrap_err().to_string();
        assert!(error.contains(cause), "{clauses}: {error}");
    }
}

#[test]
fn a_presupposition_of_itself_is_mended() {
    let mut graph: Graph = drs(FEED);
    let parrot: WrapperId = graph.nodes.last().unwrap().wrapper;
    graph.nodes.iter_mut().rfind(|node| &*node.name == "PRESUPPOSITION").unwrap().wrapper = parrot;
    assert!(Notation::Clauses.write(&graph).contains("b4 PRESUPPOSITION b1"));
}
