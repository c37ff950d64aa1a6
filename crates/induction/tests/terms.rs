//! Interned terms, and the factored lexicon.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use starling_induction::{Expr, Lexeme, Lexicon, Template, Weights};
use starling_logic::Symbol;

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

/// Formulas over `variables` entities, in which `$f` is a predicate if they are `open`.
fn formulas(variables: usize, depth: usize, open: bool) -> BoxedStrategy<String> {
    let entity = prop_oneof![4 => (0..variables).prop_map(|number| format!("${number}")), 1 => Just("k:e".to_owned())];
    let atoms = (0..3, entity.clone(), entity).prop_map(move |(kind, a, b)| match kind {
        0 if open => format!("($f {a})"),
        0 | 1 => format!("(p:t {a})"),
        _ => format!("(r:t {a} {b})"),
    });
    if depth == 0 {
        return atoms.boxed();
    }
    let quantified =
        formulas(variables + 1, depth - 1, open).prop_map(move |body| format!("(exists ${variables} {body})"));
    let operand = formulas(variables, depth - 1, open);
    let joined = (operand.clone(), operand).prop_map(|(left, right)| format!("(and {left} {right})"));
    prop_oneof![3 => atoms, 1 => quantified, 2 => joined].boxed()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn reduction_agrees_with_the_machine_and_printing_with_reading(
        modifiers in [formulas(1, 3, true), formulas(1, 3, true)],
        noun in formulas(1, 2, false),
    ) {
        let [f, g] = modifiers.map(|body| expr(&format!("(lambda $f (lambda $0 {body}))")));
        let noun = expr(&format!("(lambda $0 e {noun})"));
        let applied = f.apply(&g.apply(&noun).unwrap()).unwrap();
        let by_machine = f.to_term().apply(g.to_term().apply(noun.to_term())).normalized(100_000).unwrap();
        assert_eq!(Expr::from_term(&by_machine).unwrap(), applied);
        assert_eq!(f.compose(&g).unwrap().apply(&noun).unwrap(), applied);
        assert_eq!(expr(&applied.to_string()), applied);
    }
}

#[test]
fn equality_ignores_names_and_the_order_of_conjuncts_but_not_of_arguments() {
    let term = expr("(argmax $0 (and (a:t $0) (and (b:t $0) (r:t $0 k:e))) (size:i $0))");
    assert_eq!(term, expr("(argmax $3 (and (r:t $3 k:e) (b:t $3) (a:t $3)) (size:i $3))"));
    assert_ne!(term, expr("(argmax $0 (and (a:t $0) (b:t $0) (r:t k:e $0)) (size:i $0))"));
}

#[test]
fn spf_spells_the_same_terms() {
    let spf = expr("(lambda $0:e (or:<t*,t> (a:<e,t> $0) (and:<t*,t> (b:<e,t> $0:e) (c:<e,t> $0))))");
    assert_eq!(spf, expr("(lambda $0 e (or (and (c:<e,t> $0) (b:<e,t> $0)) (a:<e,t> $0)))"));
}

#[test]
fn a_reduction_without_end_gives_nothing() {
    let twice = expr("(lambda $0 ($0 $0))");
    assert_eq!(twice.apply(&twice), None);
}

#[test]
fn a_quoted_constant_keeps_its_spaces_and_brackets() {
    let text = r#"(named:t k:e "Où (est) \"ça\"":n)"#;
    assert_eq!((expr(text).parts().len(), expr(text).to_string()), (2, text.into()));
}

#[test]
fn a_template_serves_any_lexeme_of_its_sort_and_survives_its_file() {
    let kind = |term: &Expr| Some(Symbol::new(&format!("takes{}", term.parts().len())));
    let factor = |text| Template::factor("(S|NP)/NP".parse().unwrap(), &expr(text), kind);
    let rivers = "(lambda $0 (lambda $1 (and (river:t $1) (crosses:t $1 $0))))";
    let (template, _) = factor("(lambda $0 (lambda $1 (and (loc:t $1 $0) (city:t $1))))");
    let (same, constants) = factor(rivers);
    assert_eq!((&same, template.fill(&constants)), (&template, Some(expr(rivers))));
    assert_eq!(template.fill(&constants[..1]), None);

    let lexeme = Lexeme::new(vec!["ríos".into(), "de".into()], constants, template.sort().clone());
    let (mut lexicon, mut weights, mut read) = (Lexicon::default(), Weights::default(), Weights::default());
    lexicon.add_template(&template);
    lexicon.add_lexeme(&lexeme);
    weights.set(template.feature(), -0.25);
    weights.set(lexeme.feature(), 1.5);
    let words = |text: &str| text.split(' ').map(Symbol::new).collect();
    let copy = Lexicon::read(&lexicon.write(&weights), &mut read, words, Expr::clone).unwrap();
    assert_eq!((copy.lexemes(), copy.templates(), read), (lexicon.lexemes(), lexicon.templates(), weights));
}
