use starling_descog::graph::{Graph, Link, Node, ReferentId, WrapperId, logical_forms};
use starling_descog::notation::Notation;
use starling_descog::score::is_same;

use crate::{PARROT, drs, query};

#[test]
fn the_main_box_is_global_wherever_it_is_written() {
    let graph = drs(PARROT);
    let global: Vec<&str> =
        graph.nodes.iter().filter(|node| node.wrapper == WrapperId::GLOBAL).map(|node| &*node.name).collect();
    assert_eq!((global, graph.presupposed().len()), (vec!["CONTRAST"], 2));
}

#[test]
fn clauses_survive_writing_and_the_trip_through_a_drs() {
    let modal = r#"b1 IMP b2 b3; b2 REF x1; b2 owl "n.01" x1; b3 DIS b4 b5; b4 POS b6; b5 NEC b7; b6 EQU x1 "speaker"
        b7 REF p1; b7 PRP p1 b8; b8 DUP b9 b10; b9 REF x2; b9 vole "n.01" x2; b10 NEQ x1 x2"#;
    for graph in [drs(PARROT), drs(modal)] {
        let written = Notation::Clauses.write(&graph);
        assert!(is_same(&drs(&written), &graph), "{written}");
        assert_eq!(written.matches(" REF ").count(), graph.declarations.len());
        assert!(is_same(&Graph::from(&graph.to_drs()), &graph));
        assert!(graph.to_drs().to_formula().is_closed());
        assert_eq!(drs(&graph.to_drs().clauses()).nodes.len(), graph.nodes.len());
    }
}

#[test]
fn presuppositions_take_wide_scope_in_logic_and_are_marked_in_boxes() {
    let graph = drs(r#"b1 NOT b2; b2 REF e1; b2 sing "v.01" e1; b2 Agent e1 x1; b3 REF x1; b3 owl "n.01" x1"#).to_drs();
    assert_eq!(graph.to_formula().to_string(), "exists x1.(owl_n_01(x1) & -exists e1.(sing_v_01(e1) & Agent(e1,x1)))");
    assert!(graph.boxes().contains("∂ ├") && graph.boxes().contains("¬ ├"), "{}", graph.boxes());
    assert!(drs(PARROT).to_drs().boxes().contains("CONTRAST(k1,k2)"));
}

#[test]
fn nested_modals_have_worlds_of_their_own() {
    let graph = drs(r#"b1 NEC b2; b2 POS b3; b3 REF e1; b3 rain "v.01" e1"#);
    let expected = "all w2.(required_world(w2) -> exists w1.(possible_world(w1,w2) & exists e1.rain_v_01(e1,w1)))";
    assert_eq!(graph.to_drs().to_formula().to_string(), expected);
}

#[test]
fn a_malformed_drs_is_reported_with_its_line() {
    let cases = [
        ("b1 REF x1;b1", "line 2: a clause needs"),
        ("b1 REF x1;b1 Agent x1", "line 2: `Agent` takes two arguments, not 1"),
        ("b1 REF x1;b1 owl \"n.01\"", "line 2: `owl` takes one argument, not 0"),
        ("b1 REF x1;b1 Name x1 \"ada", "line 2: `\"ada` is neither"),
        ("the owl sang", "line 1: `the` is not a box"),
        ("b1 REF x1;b1 NOT x1", "line 2: `x1` is used both"),
        ("% a comment;b1 owl \"n.01\" x1", "line 2: the referent x1 has no REF clause"),
        ("b1 NOT b2;b2 REF x1;b1 owl \"n.01\" x1", "line 3: the referent x1 is used outside its box"),
        ("b1 NOT b2;b2 NOT b1", "line 1: b2 lies inside itself"),
        ("b1 NOT b2;b1 POS b2", "line 2: b2 is the argument of two operators"),
        ("b1 DRS b2;b1 RESULT b2 b3", "line 2: `RESULT` needs the clause `b1 DRS b3`"),
        ("b1 DRS b2", "line 1: b2 is in no discourse relation"),
        ("b1 REF x1;b2 REF x2;b1 Of x1 x2;b2 Of x2 x1", "line 3: b1 uses a referent of b2"),
        ("b1 REF x1;b1 owl x1;b2 REF x2;b2 vole x2", "line 4: there are two main boxes"),
    ];
    for (clauses, expected) in cases {
        let error = Notation::Clauses.read(&clauses.replace(';', "\n")).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{clauses}: {error}");
    }
    let deep: String = (1..3000).map(|level| format!("b{level} NOT b{}\n", level + 1)).collect();
    assert!(Notation::Clauses.read(&deep).unwrap_err().cause.contains("over 100 boxes"));
}

#[test]
fn a_parsers_output_is_read_past_comments_gaps_and_faults() {
    let text = "% made by hand\n\n# reading 1\nb1 REF x1\nb1 owl \"n.01\" x1 % owl\n\n\n()\n\nb1 REF\n";
    let sizes: Vec<_> = Notation::Clauses
        .read_all(text)
        .into_iter()
        .map(|read| read.map(|graph| graph.nodes.len()).map_err(|error| error.line))
        .collect();
    assert_eq!(sizes, [Ok(1), Ok(0), Err(10)]);
}

#[test]
fn any_text_stays_one_name() {
    for text in ["o'neil \"jr\"", "%", "é \\", "a),halt,(b", "", "line\nbreak", "Capital"] {
        let named = [Link::Referent(ReferentId(7)), Link::Constant(text.into())];
        let concept = Node { sense: Some("n.01".into()), ..Node::new(text, [named[0].clone()], WrapperId::GLOBAL) };
        let graph = Graph { nodes: vec![Node::new("Name", named, WrapperId::GLOBAL), concept], ..Graph::default() };
        assert_eq!(Notation::Clauses.read(&Notation::Clauses.write(&graph)).unwrap().nodes.len(), 2, "{text}");
        let read = query(&Notation::Prolog.write(&graph));
        assert!(
            read.nodes
                .iter()
                .any(|node| node.arguments.contains(&Link::Constant(text.replace('\n', " ").as_str().into())))
        );
    }
}

#[test]
fn the_papers_query_has_operators_for_its_meta_predicates() {
    let graph = query("answer(A,(river(A),not((traverse(A,B),const(B,stateid(texas))))))");
    let operators: Vec<&str> = graph.nodes.iter().filter(|node| node.is_operator()).map(|node| &*node.name).collect();
    assert_eq!(operators, ["answer", "not"]);
    assert_eq!(Notation::Prolog.write(&graph), "answer(A,(river(A),not((const(B,stateid(texas)),traverse(A,B)))))\n");
    assert!(graph.to_drs().boxes().contains("answer x1 ├"));
    let counting = query("answer(N,count(C,(city(C),const(C,cityid('st. cloud',_))),N)).");
    assert!(is_same(&Graph::from(&counting.to_drs()), &counting));
    assert!(is_same(&query(&Notation::Prolog.write(&counting)), &counting));
}

#[test]
fn goals_are_written_in_an_order_that_runs() {
    let graph = query("answer(A,(not(major(A)),len(B,A),longest(B,river(B))))");
    assert_eq!(Notation::Prolog.write(&graph), "answer(A,(longest(B,river(B)),len(B,A),not(major(A))))\n");
}

#[test]
fn malformed_queries_are_refused() {
    let deep = format!("answer(A,{}state(A){})", "not(".repeat(9999), ")".repeat(9999));
    for text in [
        "",
        "state(A)",
        "answer(A,state(A)",
        "answer(A,state('x))",
        "answer(A,(state(A),B))",
        "answer(A,b(A)) c",
        &deep,
    ] {
        assert!(Notation::Prolog.read(text).is_err(), "{text}");
    }
}

#[test]
fn logical_forms_keep_tense_only_where_it_differs() {
    let sentence = |tense: &str| {
        drs(&format!(
            r#"b2 REF x1; b2 Name x1 "ada~lee"; b2 female "n.02" x1; b1 REF e1; b1 be "v.01" e1; b1 Theme e1 x1
            b1 Co-Theme e1 x2; b1 REF x2; b1 owl "n.01" x2; b1 REF t1; b1 time "n.08" t1; b1 Time e1 t1; b1 {tense}"#
        ))
    };
    let [past, future] = [r#"TPR t1 "now""#, r#"TPR "now" t1"#].map(sentence);
    let first = |graphs: &[Graph]| logical_forms(graphs).remove(0).to_string();
    assert_eq!(first(&[past.clone(), past.clone()]), "exists x1.(ada_lee(x1) & exists x2.(owl(x2) & (x1 = x2)))");
    assert!(first(&[past, future]).contains("tpr(t1,now)"));
}
