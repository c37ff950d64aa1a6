//! Reading, typing and reducing λ-terms.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use starling_logic::{Hint, Machine, Notation, ReductionError, Term, Type, TypeError};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn normal(text: &str) -> Term {
    term(text).normalized(10_000).unwrap()
}

fn check(text: &str, expected: &str) -> Result<(), TypeError> {
    term(text).check(&expected.parse().unwrap())
}

#[test]
fn equality_ignores_the_names_of_variables() {
    assert_eq!(term(r"\x y. see(x,y)"), term(r"\a. \b. see(a)(b)"));
    assert_ne!(term(r"\x y. see(x,y)"), term(r"\x y. see(y,x)"));
}

#[test]
fn reduction_captures_no_variable() {
    assert_eq!(normal(r"\y. (\x. exists y. see(x,y))(y)"), term(r"\z. exists y. see(z,y)"));
    assert_eq!(normal(r"\y. (\x y. see(x,y))(y)").to_string(), r"\y.\y2.see(y,y2)");
}

#[test]
fn an_argument_used_twice_gets_fresh_variables() {
    let twice = term(r"(\Q. Q(\x. sing(x)) & Q(\x. dance(x)))(\P. exists x. man(x) & P(x))");
    let mut machine = Machine::new();
    let handle = machine.load(&twice, []);
    let formula = machine.formula(handle, 100).unwrap().projected();
    assert_eq!(formula.to_string(), "(exists x1.(man(x1) & sing(x1)) & exists x2.(man(x2) & dance(x2)))");
}

#[test]
fn a_term_with_no_normal_form_runs_out_of_steps() {
    assert_eq!(term(r"(\x. x(x))(\x. x(x))").normalized(10_000), Err(ReductionError::TooLarge));
    assert_eq!(term(r"(\x. -x(x))(\x. -x(x))").normalized(1_000_000), Err(ReductionError::TooLarge));
}

#[test]
fn only_closed_terms_of_type_t_are_formulas() {
    for wrong in [term(r"\x. dog(x)"), term(r"dog(\x. x)"), term("(true)(rex)"), Term::Variable(0), Term::Slot(0)] {
        let mut machine = Machine::new();
        let handle = machine.load(&wrong, []);
        assert_eq!(machine.formula(handle, 100), Err(ReductionError::IllFormed), "{wrong}");
    }
}

#[test]
fn connectives_bind_as_usual() {
    let loose = term("-wet(rex) & cold(rex) | sad(rex) -> ill(rex) <-> rex = fido");
    assert_eq!(loose, term("((((-wet(rex)) & cold(rex)) | sad(rex)) -> ill(rex)) <-> (rex = fido)"));
}

#[test]
fn printed_terms_read_back() {
    let every = term(r"\N P. (all x. N(x) -> -P(x)) & exists w. within(w, P(nobody) | true)");
    assert_eq!(term(&every.to_string()), every);
    assert_eq!(term(r"\P. exists x. dog(x) & P(x)").display(Notation::Unicode).to_string(), "λP.∃x(dog(x) ∧ P(x))");
}

#[test]
fn bad_syntax_is_explained() {
    let deep = "(".repeat(100_000);
    let cases = [
        (r"\x. dog(y)", "the variable `y` is not bound"),
        (r"\x. dog(x", "expected `)` but the text ends"),
        (r"\. dog", "expected a variable but found `.`"),
        ("dog cat", "expected the end but found `cat`"),
        (&deep, "the nesting is too deep"),
    ];
    for (text, message) in cases {
        assert_eq!(text.parse::<Term>().unwrap_err().to_string(), message);
    }
}

#[test]
fn terms_are_checked_against_types() {
    assert_eq!(check(r"\N P. all x. N(x) -> P(x)", "<<e,t>,<<e,t>,t>>"), Ok(()));
    assert_eq!(check(r"\x. x = rex", "t").unwrap_err().to_string(), "the term has type <e,t>");
    assert_eq!(check(r"\x. x(x)", "<e,t>"), Err(TypeError::Untypable));
    assert!(matches!(check(r"\N P. most(N, P)", "<<e,t>,<<e,t>,t>>"), Err(TypeError::HigherOrder(..))));
}

#[test]
fn only_individuals_may_be_copied_by_an_affine_term() {
    let modifier: Type = "<<e,t>,<e,t>>".parse().unwrap();
    assert!(term(r"\N x. big(x) & N(x)").is_affine(&modifier));
    assert!(!term(r"\N x. N(x) & exists y. N(y)").is_affine(&modifier));
}

/// Terms of type `wanted`, in which the variables of `context` may be free.
fn terms(wanted: Type, context: Vec<Type>, depth: usize) -> BoxedStrategy<Term> {
    let variables: Vec<u32> =
        (0..).zip(context.iter().rev()).filter(|pair| *pair.1 == wanted).map(|pair| pair.0).collect();
    let variable = proptest::option::weighted(0.6, any::<Index>());
    let argument = proptest::option::weighted(0.7, select(vec!["e", "t", "<e,t>", "<t,t>"]));
    let choose = move |(variable, argument): (Option<Index>, Option<&str>)| match (variable, argument, &wanted) {
        (Some(index), ..) if !variables.is_empty() => Just(Term::Variable(*index.get(&variables))).boxed(),
        (_, Some(argument), _) if depth > 0 => {
            let argument: Type = argument.parse().unwrap();
            let functions = terms(Type::function(argument.clone(), wanted.clone()), context.clone(), depth - 1);
            let parts = (functions, terms(argument, context.clone(), depth - 1));
            parts.prop_map(|(function, argument)| function.apply(argument)).boxed()
        }
        (.., Type::Function(argument, result)) => {
            let inner = [&context[..], &[(**argument).clone()]].concat();
            terms((**result).clone(), inner, depth).prop_map(|body| Term::Lambda(Hint('x'), Box::new(body))).boxed()
        }
        _ if wanted == Type::entity() => Just(term("rex")).boxed(),
        _ => terms(Type::entity(), context.clone(), 0).prop_map(|entity| term("dog").apply(entity)).boxed(),
    };
    (variable, argument).prop_flat_map(choose).boxed()
}

/// Replaces each variable, given its index and the number of binders above it.
fn map_variables(term: &Term, depth: u32, replace: &dyn Fn(u32, u32) -> Term) -> Term {
    match term {
        Term::Variable(index) => replace(*index, depth),
        Term::Lambda(hint, body) => Term::Lambda(*hint, Box::new(map_variables(body, depth + 1, replace))),
        Term::Apply(function, argument) => {
            map_variables(function, depth, replace).apply(map_variables(argument, depth, replace))
        }
        constant => constant.clone(),
    }
}

/// The textbook algorithm: substitute, shifting indexes, until no redex is left.
fn by_substitution(term: &Term) -> Term {
    match term {
        Term::Lambda(hint, body) => Term::Lambda(*hint, Box::new(by_substitution(body))),
        Term::Apply(function, argument) => match by_substitution(function) {
            Term::Lambda(_, body) => by_substitution(&map_variables(&body, 0, &|index, depth| {
                if index == depth {
                    map_variables(argument, 0, &|inner, under| {
                        Term::Variable(if inner >= under { inner + depth } else { inner })
                    })
                } else {
                    Term::Variable(index - u32::from(index > depth))
                }
            })),
            head => head.apply(by_substitution(argument)),
        },
        leaf => leaf.clone(),
    }
}

fn modifier() -> Type {
    "<<e,t>,<e,t>>".parse().unwrap()
}

/// Pieces of terms and of types, with `¦` between them.
const PIECES: &str =
    r"\x.¦\P x.¦exists y.¦all x. ¦definite z.(¦within(¦P(¦dog(¦(¦)¦)¦,¦x¦x¦P¦rex¦rex¦true¦ ¦ & ¦|¦->¦<->¦-¦=¦<¦>¦e¦é¦.";

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_machine_agrees_with_substitution_and_keeps_types(random in terms(modifier(), Vec::new(), 5)) {
        let reduced = random.normalized(1_000_000).unwrap();
        prop_assert_eq!(&reduced, &by_substitution(&random));
        prop_assert_eq!((random.check(&modifier()), reduced.check(&modifier())), (Ok(()), Ok(())));
    }

    #[test]
    fn a_damaged_term_is_refused_or_can_be_used(
        random in terms(modifier(), Vec::new(), 2),
        at in any::<Index>(),
        pieces in vec(select(PIECES.split('¦').collect::<Vec<_>>()), 0..4),
    ) {
        let mut text = random.to_string();
        text.insert_str(at.index(text.len() + 1), &pieces.concat());
        for text in [text, pieces.concat()] {
            match (text.parse::<Term>(), text.parse::<Type>()) {
                (Ok(read), _) if read.check(&modifier()).is_ok() => prop_assert!(read.normalized(1_000_000).is_ok()),
                (Ok(read), _) => _ = read.normalized(1000),
                (_, Ok(read)) => prop_assert_eq!(read.to_string().parse(), Ok(read)),
                (Err(error), _) => prop_assert!(!error.to_string().contains('\n')),
            }
        }
    }
}

#[test]
fn endless_nesting_of_any_kind_is_refused() {
    for level in ["(", "-", r"\x.", "exists x. ", "f(", "a & ", "a -> ", "within(a,", "name x.(", "f(a)", "<"] {
        let text = level.repeat(50_000) + "a";
        assert!(text.parse::<Term>().is_err() && text.parse::<Type>().is_err(), "{level}");
    }
    assert!(format!("f{}", "(a)".repeat(50_000)).parse::<Term>().is_err());
}
