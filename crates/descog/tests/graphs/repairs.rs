use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_descog::graph::{Graph, Link, Node, ReferentId, WrapperId, logical_forms};
use starling_descog::notation::Notation;
use starling_descog::score::is_same;

use crate::{PARROT, drs, query};

/// Nodes with any links at all: `r` is a referent and `w` a wrapper.
fn graphs(kinds: &'static [(&str, &str)]) -> impl Strategy<Value = Graph> {
    let nodes = (1..6_u32, 1..8_u32).prop_flat_map(move |(referents, wrappers)| {
        let links = vec((0..referents, 0..wrappers), 3);
        vec((select(kinds), links, 0..wrappers), 0..14)
    });
    let link = |(place, (referent, wrapper)): (char, (u32, u32))| match place {
        'r' => Link::Referent(ReferentId(3 * referent)),
        'w' => Link::Wrapper(WrapperId(5 * wrapper)),
        _ => Link::Constant("ada".into()),
    };
    let node = move |((name, places), links, wrapper): ((&str, &str), Vec<_>, u32)| {
        let node = Node::new(name, places.chars().zip(links).map(link), WrapperId(5 * wrapper));
        Node { sense: (places == "r").then(|| "n.01".into()), ..node }
    };
    nodes.prop_map(move |nodes| Graph { nodes: nodes.into_iter().map(node).collect(), ..Graph::default() })
}

/// The format checker's own test, on the text: subordination, closed under transitivity and under "what is above a
/// box is above its operator's box", has no loop, and puts every other outermost box above one main box.
fn passes_the_format_checker(text: &str) -> bool {
    let clauses: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    let (mut direct, mut above) = (BTreeSet::new(), BTreeSet::new());
    for clause in clauses.iter().filter(|clause| clause[1] != "REF") {
        direct.extend(clause[2..].iter().filter(|field| field.starts_with('b')).map(|inner| (clause[0], *inner)));
        direct.extend((clause[1] == "IMP").then(|| (clause[2], clause[3])));
        let homes = clauses.iter().filter(|other| other[1] == "REF" && clause[2..].contains(&other[2]));
        above.extend(homes.map(|home| (home[0], clause[0])).filter(|(home, user)| home != user));
    }
    above.extend(&direct);
    loop {
        let before = above.clone();
        for &(high, middle) in &before {
            above.extend(before.iter().filter(|pair| pair.0 == middle).map(|pair| (high, pair.1)));
        }
        if above == before {
            for &(outer, inner) in &direct {
                let lifted = before.iter().filter(|(high, low)| *low == inner && *high != outer);
                above.extend(lifted.filter(|(high, _)| !before.contains(&(outer, high))).map(|pair| (pair.0, outer)));
            }
        }
        if above == before {
            break;
        }
    }
    let boxes = clauses.iter().map(|clause| clause[0]);
    let outermost: BTreeSet<&str> = boxes.filter(|name| direct.iter().all(|pair| pair.1 != *name)).collect();
    let is_main = |name: &&&str| above.iter().filter(|pair| pair.1 == **name).count() + 1 == outermost.len();
    above.iter().all(|(high, low)| high != low) && outermost.iter().filter(is_main).count() == 1
}

const CONDITIONS: &[(&str, &str)] = &[
    ("owl", "r"),
    ("vole", "r"),
    ("Of", "rr"),
    ("Agent", "rr"),
    ("Theme", "rr"),
    ("Name", "rc"),
    ("temp_included", "rr"),
    ("NOT", "w"),
    ("IMP", "ww"),
    ("DIS", "ww"),
    ("PRP", "rw"),
    ("RESULT", "ww"),
];
const RELATIONS: &[(&str, &str)] = &[
    ("owl", "r"),
    ("Agent", "rr"),
    ("NEGATION", "w"),
    ("PRESUPPOSITION", "w"),
    ("CONDITION", "w"),
    ("CONSEQUENCE", "w"),
    ("ALTERNATION", "w"),
    ("ATTRIBUTION", "w"),
];
const GOALS: &[(&str, &str)] =
    &[("state", "r"), ("loc", "rr"), ("answer", "rw"), ("not", "w"), ("count", "rwr"), ("most", "rrw")];

/// Graphs as a parser of SBN makes them: each referent has one concept.
fn sbn_graphs() -> impl Strategy<Value = Graph> {
    const LINKS: &[(&str, &str)] = &[("Agent", "rr"), ("NEGATION", "w"), ("Proposition", "rw")];
    graphs(LINKS).prop_map(|mut graph| {
        graph.nodes.iter_mut().for_each(|node| node.sense = None);
        let boxes = graph.wrapper_count() as u32;
        for id in 0..graph.referent_count() as u32 {
            let concept = Node::new("owl", [Link::Referent(ReferentId(id))], WrapperId(id % boxes));
            graph.nodes.push(Node { sense: Some("n.01".into()), ..concept });
        }
        graph
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_graph_comes_out_as_a_well_formed_drs(graph in graphs(CONDITIONS)) {
        let (repaired, text) = (graph.repaired(), Notation::Clauses.write(&graph));
        let read = Notation::Clauses.read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(is_same(&read, &repaired) && is_same(&repaired.repaired(), &repaired), "{text}");
        assert!(repaired.nodes.is_empty() || passes_the_format_checker(&text), "{text}");
        assert!(graph.to_drs().to_formula().is_closed(), "{text}");
        assert!(logical_forms(&[graph]).remove(0).projected().is_closed(), "{text}");
    }

    #[test]
    fn any_graph_of_a_later_release_comes_out_well_formed(graph in graphs(RELATIONS)) {
        let text = Notation::Clauses.write(&graph);
        assert!(Notation::Clauses.read(&text).is_ok(), "{text}");
        assert!(graph.to_drs().to_formula().is_closed(), "{text}");
    }

    #[test]
    fn any_graph_comes_out_as_well_formed_sbn(graph in prop_oneof![graphs(CONDITIONS), graphs(RELATIONS), sbn_graphs()]) {
        let text = Notation::Sbn.write(&graph);
        assert!(Notation::Sbn.read(&text).is_ok(), "{text}");
    }

    #[test]
    fn any_graph_comes_out_as_a_query(graph in graphs(GOALS)) {
        let text = Notation::Prolog.write(&graph);
        assert!(text == "()\n" || text.starts_with("answer(A,") && text.matches("answer").count() == 1, "{text}");
        assert_eq!(query(&text).nodes.is_empty(), text == "()\n");
    }
}

#[test]
fn referents_are_introduced_where_the_gold_has_them() {
    let gold = drs(PARROT);
    assert_eq!(Graph { nodes: gold.nodes.clone(), ..Graph::default() }.repaired(), gold.repaired());
}

#[test]
fn a_referent_used_outside_its_box_is_lifted() {
    let mut graph = drs(r#"b1 NOT b2; b2 REF x1; b2 owl "n.01" x1"#);
    graph.nodes.push(Node::new("small", [Link::Referent(ReferentId(0))], WrapperId::GLOBAL));
    assert_eq!(graph.to_drs().to_formula().to_string(), "exists x1.(-owl_n_01(x1) & small(x1))");
}

#[test]
fn a_presupposition_about_a_bound_referent_stays_in_its_scope() {
    let mut graph = drs("b1 IMP b2 b3; b2 REF x1; b2 owl x1; b3 REF x2; b3 nest x2; b3 Of x2 x1; b3 warm x2");
    graph.declarations.clear();
    graph.nodes[2..4].iter_mut().for_each(|node| node.wrapper = WrapperId(9));
    assert_eq!(
        graph.to_drs().to_formula().to_string(),
        "all x1.(owl(x1) -> exists x2.(nest(x2) & Of(x2,x1) & warm(x2)))"
    );
}

#[test]
fn endless_nesting_is_cut() {
    let negation = |level| Node::new("NOT", [Link::Wrapper(WrapperId(level + 1))], WrapperId(level));
    let mut graph = Graph { nodes: (0..1000).map(negation).collect(), ..Graph::default() };
    graph.nodes.push(Node::new("owl", [Link::Referent(ReferentId(0))], WrapperId(1000)));
    assert!(Notation::Clauses.read(&Notation::Clauses.write(&graph)).is_ok());
}
