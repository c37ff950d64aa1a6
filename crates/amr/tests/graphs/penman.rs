use proptest::prelude::*;
use proptest::sample::{Index, select};
use starling_amr::graph::{Graph, NodeId, Target, Value, invert, stem};
use starling_amr::lambda::to_term;
use starling_amr::penman::read_corpus;

use crate::{DENIAL, config, graph, graphs};

#[test]
fn a_graph_is_written_as_it_was_read() {
    assert_eq!(graph(DENIAL).to_string(), DENIAL);
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn any_graph_is_read_as_it_was_written(original in graphs()) {
        assert_eq!(to_term(&graph(&original.to_string())), to_term(&original), "{original}");
        let stored: Graph = serde_json::from_value(serde_json::to_value(&original).unwrap()).unwrap();
        assert_eq!(to_term(&stored), to_term(&original));
    }
}

#[test]
fn words_that_are_syntax_are_repaired() {
    let mut odd = Graph::new("a (b) :c/\"~");
    odd.add_child(Graph::ROOT, "", "#");
    odd.add_attribute(Graph::ROOT, "time", Value::Symbol("12:30".into()));
    assert_eq!(format!("{odd:#}"), r#"(a / a__b___c___ :_ (x / _) :time "12:30")"#);
}

#[test]
fn comments_give_each_graph_its_sentence() {
    let text = "\u{feff}# A header\r\n\r\n# ::date now ::id one ::preferred\r\n# ::snt a :: b ::id c\r\n# ::snt-type body\r\n\
        (a / and~e.1 :op1~e.0 b\r\n # a note\r\n :op2 (b / boy))\r\n\r\n()\r\n\r\n# ::tok Go !\r\n(g / go-02)";
    let entries = read_corpus(text).unwrap();
    let seen: Vec<_> =
        entries.iter().map(|entry| (entry.line, entry.id.as_deref(), entry.sentence.as_deref())).collect();
    assert_eq!(seen, [(6, Some("one"), Some("a :: b ::id c")), (10, None, None), (13, None, Some("Go !"))]);
    assert_eq!(entries[0].graph.as_ref().unwrap().edges(Graph::ROOT)[0].target, Target::Reference(NodeId(1)));
    assert_eq!(entries[1].graph, None);
}

#[test]
fn each_fault_is_reported_with_its_line() {
    let deep: String = (0..100_000).map(|level| format!("(x{level} / x :mod ")).collect();
    for (text, line, cause) in [
        ("(a / b)\n\n(c / d\n :ARG0 (e / f)\n\n# ::snt Next\n(g / h)", 3, "not closed"),
        ("\n(c / d\n\n(g / h)", 2, "not closed"),
        ("(a / b :mod (c / d))\n :ARG0 c)", 2, "too many"),
        ("(a / b\n :ARG0 (a / c))", 2, "`a` is introduced twice"),
        ("(a / b\n :ARG0\n :ARG1 a)", 2, "`:ARG0` has no value"),
        ("(a / b\n :ARG0 (c))", 2, "`c` has no concept"),
        ("(a / b\n ARG0 (c / d))", 2, "found `ARG0`"),
        ("(a / b\n :op1 \"Rome)\n", 2, "closing quote"),
        ("# ::snt One\n\n# ::snt Two\n(a / b)", 1, "no graph"),
        ("Plain text.", 1, "PENMAN"),
        (&deep, 1, "at most"),
    ] {
        let error = read_corpus(text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{text:.80}: {error}");
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn damaged_text_is_refused_or_read_into_something_writable(
        original in graphs(),
        at in any::<Index>(),
        damage in select(vec!['(', ')', '"', '\\', ':', '/', '~', '#', 'é', '\n']),
    ) {
        let mut text: Vec<char> = format!("{original:#}").chars().collect();
        *at.get_mut(&mut text) = damage;
        if let Ok(read) = String::from_iter(text).parse::<Graph>() {
            assert_eq!(graph(&read.to_string()).len(), read.len());
        }
    }
}

#[test]
fn a_graft_keeps_its_references() {
    let mut whole = Graph::new("and");
    let part = graph("(w / wash-01 :ARG0 (c / cat) :ARG1 c)");
    whole.graft(Graph::ROOT, "op1", &part);
    let expected = graph("(a / and :op1 (w / wash-01 :ARG0 (c / cat) :ARG1 c))");
    assert_eq!(whole, expected);
}

#[test]
fn roles_invert_and_frames_have_stems() {
    assert_eq!(
        ["ARG0", "ARG0-of", "consist-of"].map(|role| invert(role).to_string()),
        ["ARG0-of", "ARG0", "consist-of-of"]
    );
    assert_eq!(["go-on-15", "cell-line", "-01"].map(stem), ["go-on", "cell-line", "-01"]);
}
