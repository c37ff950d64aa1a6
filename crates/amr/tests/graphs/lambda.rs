use proptest::prelude::*;
use starling_amr::lambda::{NotAGraph, and, instance, reference, relation, skolem, to_graph, to_term, underspecify};
use starling_amr::smatch::smatch;
use starling_logic::{Hint, Term};

use crate::{DENIAL, config, graph, graphs};

const X: Term = Term::Variable(0);

#[test]
fn the_boy_loves_himself() {
    let boy = skolem(instance("boy", X));
    let term = skolem(and([instance("love-01", X), relation("ARG0", X, boy), relation("ARG1", X, reference(Some(2)))]));
    assert_eq!(to_term(&graph("(l / love-01 :ARG0 (b / boy) :ARG1 b)")), term);
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn any_graph_survives_the_round_trip(original in graphs()) {
        let back = to_graph(&to_term(&original)).unwrap();
        assert_eq!(back.to_string(), original.to_string());
        assert_eq!(smatch(&back, &original).f1(), 1.0, "{original}");
    }
}

#[test]
fn underspecification_hides_what_figure_1_hides() {
    let hidden = underspecify(&to_term(&graph(DENIAL)));
    let constants = hidden.subterms().filter_map(|term| match term {
        Term::Constant(name) if name.starts_with(':') || name.as_str() == "ID" => Some(name.as_str()),
        _ => None,
    });
    let expected = [":ARG0", ":REL-of", ":ARG1", ":name", ":op1", ":REL", ":ARG1", ":ARG1", "ID"];
    assert_eq!(constants.collect::<Vec<_>>(), expected);
    assert_eq!(to_graph(&hidden), Err(NotAGraph::Underspecified("REL-of".into())));
}

#[test]
fn conjuncts_may_stand_in_any_order_and_use_outer_variables() {
    let inner = skolem(and([relation("poss", X, Term::Variable(1)), instance("tail", X)]));
    let body = and([relation("ARG1", X, inner), and([Term::True, instance("cat", X)])]);
    let property = Term::Lambda(Hint('x'), Box::new(body));
    assert_eq!(to_graph(&property), Ok(graph("(c / cat :ARG1 (t / tail :poss c))")));
}

#[test]
fn other_terms_are_refused() {
    let dangling = skolem(and([instance("cat", X), relation("poss", X, reference(Some(2)))]));
    assert_eq!(to_graph(&dangling), Err(NotAGraph::Reference("2".into())));
    assert_eq!(to_graph(&skolem(Term::True)), Err(NotAGraph::Concept(1)));
    assert_eq!(to_graph(&skolem(instance("cat", Term::Variable(1)))), Err(NotAGraph::Shape));
}
