//! Projection, scope and notations.

use starling_logic::{Formula, Machine, Notation, Problem, Term};

fn form(text: &str) -> Formula {
    let term: Term = text.parse().unwrap();
    let mut machine = Machine::new();
    let handle = machine.load(&term, []);
    machine.formula(handle, 10_000).unwrap()
}

fn projected(text: &str) -> String {
    form(text).projected().to_string()
}

fn scopes(text: &str) -> Vec<String> {
    form(text).scopes(10).iter().map(|formula| formula.display(Notation::Unicode).to_string()).collect()
}

#[test]
fn a_definite_escapes_negation_and_an_indefinite_does_not() {
    assert_eq!(projected("-definite x.(king(x), bald(x))"), "exists x1.(king(x1) & -bald(x1))");
    assert_eq!(projected("-indefinite x.(king(x), bald(x))"), "-exists x1.(king(x1) & bald(x1))");
}

#[test]
fn a_presupposition_stays_under_the_variable_that_it_needs() {
    assert_eq!(
        projected("all x. land(x) -> -definite y.(king(y,x), definite z.(heir(z,y), name u.(pope(u), meet(z,u))))"),
        "exists x1.(pope(x1) & all x2.(land(x2) -> exists x3.(king(x3,x2) & exists x4.(heir(x4,x3) & -meet(x4,x1)))))"
    );
}

#[test]
fn a_world_is_one_more_argument_except_of_what_projects() {
    assert_eq!(
        projected("exists w. dream(w) & within(w, name x.(ann(x), fly(x)))"),
        "exists w1.(dream(w1) & exists x1.(ann(x1) & fly(x1,w1)))"
    );
}

#[test]
fn an_identity_with_an_indefinite_is_a_predication() {
    assert_eq!(projected("name x.(rex(x), indefinite y.(dog(y), x = y))"), "exists x1.(rex(x1) & dog(x1))");
}

#[test]
fn roles_of_nobody_vanish() {
    assert_eq!(projected("exists e. rain(e) & agent(e,nobody)"), "exists e1.rain(e1)");
}

#[test]
fn an_indefinite_takes_scope_on_either_side_of_a_universal() {
    let narrow = "∀x1(boy(x1) → ∃x2(song(x2) ∧ sing(x1,x2)))";
    let wide = "∃x1(song(x1) ∧ ∀x2(boy(x2) → sing(x2,x1)))";
    assert_eq!(scopes("all x. boy(x) -> indefinite y.(song(y), sing(x,y))"), [narrow, wide]);
    assert_eq!(scopes("indefinite y.(song(y), all x. boy(x) -> sing(x,y))"), [wide, narrow]);
}

#[test]
fn no_reading_unbinds_a_variable_or_repeats_another() {
    assert_eq!(scopes("all x. boy(x) -> indefinite y.(friend(y,x), call(x,y))").len(), 1);
    assert_eq!(scopes("indefinite x.(boy(x), indefinite y.(song(y), sing(x,y)))").len(), 1);
    let two = form("all x. boy(x) -> indefinite y.(girl(y), indefinite z.(song(z), sing(x,y,z)))");
    assert_eq!((two.scopes(10).len(), two.scopes(3).len(), two.scopes(0).len()), (4, 3, 0));
    assert!(two.scopes(10).iter().all(Formula::is_closed));
}

#[test]
fn each_notation_has_its_own_signs() {
    let formula = form("all x. dog(x) -> -(exists e. bark(e,x)) | x = rex").projected();
    let show = |name: &str| formula.display(name.parse().unwrap()).to_string();
    assert_eq!(show("nltk"), "all x1.(dog(x1) -> (-exists e1.bark(e1,x1) | (x1 = rex)))");
    assert_eq!(show("unicode"), "∀x1(dog(x1) → (¬∃e1 bark(e1,x1) ∨ (x1 = rex)))");
    assert_eq!(show("tptp"), "![X1]: (dog(X1) => (~?[E1]: bark(E1,X1) | (X1 = rex)))");
    assert!(show("latex").starts_with(r"\forall x_{1}\,(\textit{dog}(x_{1}) \rightarrow (\lnot \exists e_{1}"));
    assert!("prolog".parse::<Notation>().is_err());
}

#[test]
fn tptp_gives_each_arity_of_a_word_its_own_symbol() {
    let mut problem = Problem::default();
    problem.assume("fact", form("exists x. agent(x)").projected());
    problem.conjecture(form("exists e x. agent(e,x)").projected());
    assert_eq!(
        problem.to_string(),
        "fof(fact, axiom, ?[X1]: agent(X1)).\nfof(goal, conjecture, ?[E1]: ?[X1]: 'agent/2'(E1,X1)).\n"
    );
    problem.set_actual_world("now".into());
    assert!(problem.to_string().contains("?[X1]: agent(X1,now)"));
}
