//! Every derivation gets a closed formula that keeps its words and stays small.

mod common;

use std::sync::LazyLock;

use common::{category, parse};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_grammar::{Analysis, Category, Derivation, Grammar, Parse, Rule, Token};
use starling_logic::{Formula, Notation};
use starling_semantics::{Discourse, Lexicon, Options};

fn word(at: usize) -> String {
    format!("word{at}z")
}

/// A parse whose words are all different, but for "and" and commas.
fn numbered(analysis: Analysis) -> Parse {
    let leaves = analysis.derivations().iter().flat_map(Derivation::leaves);
    let spell = |(at, category): (usize, &Category)| match category.as_str() {
        "conj" => ["and", "or"][at % 2].to_owned(),
        "," => ",".to_owned(),
        _ => word(at),
    };
    Parse::new(Token::from_words(leaves.map(spell).collect::<Vec<_>>()), analysis, 0.0)
}

/// The formula, after checking that it was composed, is closed, and has every word.
fn checked(lexicon: &Lexicon, parse: &Parse) -> Formula {
    let trees: Vec<_> = parse.analysis.derivations().iter().map(ToString::to_string).collect();
    let meaning = lexicon.interpret(parse, Options::default());
    let (formula, drs) = (meaning.formula(), Discourse::new().add(&meaning));
    assert!(formula.is_closed() && drs.to_formula().is_closed(), "{trees:?}: {formula}");
    let text = formula.to_string();
    for token in parse.tokens.iter().filter(|token| token.word.starts_with("word")) {
        // Whatever has a relative pronoun's category is taken for one.
        let is_function_word = token.category.as_ref().is_some_and(|category| {
            let text = category.as_str();
            // The plain lexicon does not look at the clause's feature.
            text.starts_with(r"(NP\NP)/(S")
                || text.ends_with(r"/(S[dcl]\NP)")
                || text.ends_with("/(S[dcl]/NP)")
                || text.contains(r"/S)\((NP")
        });
        assert!(is_function_word || text.contains(&token.word), "{} is lost from {trees:?}: {text}", token.word);
    }
    let skipped = Parse { analysis: Analysis::Skipped(String::new()), ..parse.clone() };
    let is_bag = parse.tokens.len() > 8 && formula == lexicon.formula(&skipped, Options::default());
    assert!(!is_bag || parse.tokens.iter().all(|token| token.word.starts_with("word")), "{trees:?} was not composed");
    formula
}

fn any_category(depth: u32) -> impl Strategy<Value = Category> {
    let atom = select(&["NP", "NP", "N", "PP", "S", "S[dcl]", "S[adj]", "S[pss]", "S[to]"][..]).prop_map(category);
    atom.prop_recursive(depth, 4, 2, |inner| {
        let parts = (inner.clone(), inner, prop::bool::weighted(0.3), any::<bool>());
        parts.prop_map(|(result, other, is_modifier, is_forward)| {
            let argument = if is_modifier { result.clone() } else { other };
            if is_forward { Category::forward(result, argument) } else { Category::backward(result, argument) }
        })
    })
}

/// How one node is built: the kind of step, the categories that the result does not fix, and a rule that may not fit.
type Step = (u8, Category, Category, Rule);

fn any_step() -> impl Strategy<Value = Step> {
    (0..10_u8, any_category(1), any_category(1), select(Rule::all().collect::<Vec<_>>()))
}

/// A tree with `result` at the top. A few of its steps follow from no rule, as in a treebank.
fn tree(steps: &mut impl Iterator<Item = Step>, result: Category, depth: usize, next: &mut usize) -> Derivation {
    if depth == 0 {
        *next += 1;
        return Derivation::leaf(result, *next - 1);
    }
    let (kind, other, stray, any_rule) = steps.next().unwrap();
    let (rule, left, right) = match (kind, result.split()) {
        (0, _) => return Derivation::unary(result, Rule::TypeChange, tree(steps, other, depth - 1, next)),
        (1, _) => (any_rule, stray, other),
        (2 | 3, _) => {
            let left = tree(steps, result.clone(), depth - 1, next);
            let joiner = tree(steps, category(if kind == 2 { "conj" } else { "," }), 0, next);
            let right = tree(steps, result.clone(), depth - 1, next);
            let modifier = Category::backward(result.clone(), result.clone());
            let conjunct = Derivation::binary(modifier, Rule::Conjunction, joiner, right);
            return Derivation::binary(result, Rule::BackwardApplication, left, conjunct);
        }
        (4, Some((outer, slash, inner))) => (
            Rule::ForwardComposition,
            Category::forward(outer.clone(), other.clone()),
            Category::functor(other, slash, inner.clone()),
        ),
        (5..=7, _) => (Rule::ForwardApplication, Category::forward(result.clone(), other.clone()), other),
        _ => (Rule::BackwardApplication, other.clone(), Category::backward(result.clone(), other)),
    };
    let left = tree(steps, left, depth - 1, next);
    Derivation::binary(result, rule, left, tree(steps, right, depth - 1, next))
}

static LEXICONS: LazyLock<[Lexicon; 2]> =
    LazyLock::new(|| ["events", "plain"].map(|name| Lexicon::open(name).unwrap()));

const NOMINALS: &[(&str, &str)] = &[
    ("he", "PRP"),
    ("it", "PRP"),
    ("they", "PRP"),
    ("himself", "PRP"),
    ("you", "PRP"),
    ("Bob", "NNP"),
    ("dog", "NN"),
    ("dogs", "NNS"),
    ("someone", "NN"),
    ("everyone", "NN"),
    ("nobody", "NN"),
];
const OPERATORS: &[&str] = &[
    "if",
    "otherwise",
    "only",
    "except",
    "instead of",
    "each other",
    "did",
    "must",
    "not",
    "no longer",
    "respectively",
    "his",
    "the",
    "a",
    "as long as",
    "from",
    "knows",
    "saw",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn random_trees_get_closed_formulas_with_all_their_words(
        root in any_category(2),
        depth in 0..5_usize,
        steps in prop::collection::vec(any_step(), 15),
    ) {
        let parse = numbered(Analysis::Complete(tree(&mut steps.into_iter(), root, depth, &mut 0)));
        for lexicon in &*LEXICONS {
            let formula = checked(lexicon, &parse);
            prop_assert!(formula.atoms().count() <= 40 * parse.tokens.len(), "{}", formula);
            let scopes = lexicon.interpret(&parse, Options::default().with_tense(true)).scopes(4);
            prop_assert!(scopes.iter().all(Formula::is_closed));
        }
    }

    #[test]
    fn anaphors_and_fixed_phrases_keep_any_formula_closed(
        steps in prop::collection::vec(any_step(), 15),
        nominals in prop::collection::vec(select(NOMINALS), 40),
        others in prop::collection::vec(select(OPERATORS), 40),
    ) {
        let mut parse = numbered(Analysis::Complete(tree(&mut steps.into_iter(), category("S[dcl]"), 4, &mut 0)));
        let mut others = others.iter().flat_map(|phrase| phrase.split(' '));
        for (token, (word, pos)) in parse.tokens.iter_mut().zip(nominals) {
            match token.category.as_ref().map(Category::as_str) {
                Some("conj" | ",") => {}
                Some("N" | "NP") => (token.word, token.pos) = (word.to_owned(), pos.to_owned()),
                _ => token.word = others.next().unwrap().to_owned(),
            }
        }
        let meaning = LEXICONS[0].interpret(&parse, Options::default());
        let mut formulas = meaning.scopes(4);
        formulas.push(Discourse::new().add(&meaning).to_formula());
        prop_assert!(formulas.iter().all(Formula::is_closed), "{}", formulas[0]);
        prop_assert!(meaning.caveats().iter().flat_map(|caveat| &caveat.tokens).all(|at| *at < parse.tokens.len()));
        let nodes = parse.analysis.derivations()[0].nodes().count();
        prop_assert_eq!(LEXICONS[0].terms(&parse, Options::default(), Notation::Nltk).len(), nodes);
    }
}

#[test]
fn every_type_change_and_root_of_the_grammar_has_a_meaning() {
    let grammar = Grammar::english();
    let leaf = |category: &Category, at| Derivation::leaf(category.clone(), at);
    let unary = grammar
        .unary_rules
        .iter()
        .map(|rule| Derivation::unary(rule.to.clone(), Rule::TypeChange, leaf(&rule.from, 0)));
    let commas = grammar.comma_rules.iter().map(|rule| {
        let name = Rule::infer(&rule.left, &rule.right, &rule.to);
        Derivation::binary(rule.to.clone(), name, leaf(&rule.left, 0), leaf(&rule.right, 1))
    });
    let roots = grammar.roots.iter().map(|root| leaf(&root.category, 0));
    for tree in unary.chain(commas).chain(roots) {
        checked(&Lexicon::builtin(), &numbered(Analysis::Complete(tree)));
    }
}

/// "A and B saw C and D near E and F near ...", in which each pair would double the formula.
fn nested_coordination(pairs: usize) -> Parse {
    let pair = |at: usize| {
        let noun = |at| Derivation::leaf(category("NP"), at);
        let conjunct = Derivation::binary(
            category(r"NP\NP"),
            Rule::Conjunction,
            Derivation::leaf(category("conj"), at + 1),
            noun(at + 2),
        );
        Derivation::binary(category("NP"), Rule::BackwardApplication, noun(at), conjunct)
    };
    let last = pair(4 * (pairs - 1));
    let clause = |rest: Derivation, number: usize| {
        let takes = if rest.category().as_str() == "NP" { "VP/NP" } else { "VP/S[dcl]" };
        let verb = Derivation::leaf(category(takes), 4 * number + 3);
        let phrase = Derivation::binary(category("VP"), Rule::ForwardApplication, verb, rest);
        Derivation::binary(category("S[dcl]"), Rule::BackwardApplication, pair(4 * number), phrase)
    };
    numbered(Analysis::Complete((0..pairs - 1).rfold(last, clause)))
}

#[test]
fn nested_coordination_grows_no_faster_than_the_square_of_the_length() {
    let lexicon = Lexicon::builtin();
    for pairs in (2..12).chain([30, 63]) {
        let parse = nested_coordination(pairs);
        let formula = checked(&lexicon, &parse);
        assert!(formula.atoms().count() <= parse.tokens.len().pow(2), "{pairs}: {}", formula.atoms().count());
        assert!(formula.atoms().any(|atom| &*atom.predicate == "agent"));
        assert!(!lexicon.terms(&parse, Options::default(), Notation::Unicode)[0].is_empty());
    }
}

#[test]
fn fragments_are_conjoined() {
    let pieces = vec![
        Derivation::leaf(category("NP"), 0),
        Derivation::leaf(category(","), 1),
        Derivation::leaf(category("VP"), 2),
    ];
    let formula = Lexicon::builtin().formula(&numbered(Analysis::Fragments(pieces)), Options::default());
    assert_eq!(formula.to_string(), "(exists x1.word0z(x1) & exists e1.word2z(e1))");
}

#[test]
fn a_sentence_with_no_usable_tree_is_a_bag_of_words() {
    let formula = |words: &[&str], analysis| {
        Lexicon::builtin()
            .formula(&Parse::new(Token::from_words(words.to_vec()), analysis, 0.0), Options::default())
            .to_string()
    };
    assert_eq!(formula(&["All", "x", "!"], Analysis::Skipped("too long".into())), "exists x1.(all_(x1) & x_(x1))");
    assert_eq!(formula(&["!"], Analysis::Complete(Derivation::leaf(category("."), 0))), "exists x1.entity(x1)");
    assert_eq!(formula(&[], Analysis::Complete(Derivation::leaf(category("N"), 7))), "exists x1.entity(x1)");
}

#[test]
fn trees_without_lemmas_or_tags_keep_their_logic() {
    let mut bare = parse("At most three dogs didn't see Ann Lee");
    for token in &mut bare.tokens {
        (token.lemma, token.pos) = (String::new(), String::new());
    }
    assert_eq!(
        Lexicon::builtin().formula(&bare, Options::default()).to_string(),
        "exists x1.(ann_lee(x1) & -exists x2.(more_than(x2,three) & dogs(x2) & \
         -exists e1.(see(e1) & agent(e1,x2) & patient(e1,x1))))"
    );
}

#[test]
fn each_node_has_its_term() {
    assert_eq!(
        Lexicon::builtin().terms(&parse("A spokesman lied"), Options::default(), Notation::Unicode),
        [
            "λF.∃x(spokesman(x) ∧ ∃e(lie(e) ∧ agent(e,x) ∧ F(e)))",
            "λP.∃x(spokesman(x) ∧ P(x))",
            "λN.λP.∃x(N(x) ∧ P(x))",
            "λx.spokesman(x)",
            "λQ.λF.Q(λx.∃e(lie(e) ∧ agent(e,x) ∧ F(e)))",
        ]
    );
}
