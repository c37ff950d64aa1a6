//! Every derivation gets a closed formula that keeps its words and stays small.

mod common;

use common::{category, parse};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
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
            text.ends_with(r"/(S[dcl]\NP)") || text.ends_with("/(S[dcl]/NP)") || text.contains(r"/S)\((NP")
        });
        assert!(is_function_word || text.contains(&token.word), "{} is lost from {trees:?}: {text}", token.word);
    }
    let skipped = Parse { analysis: Analysis::Skipped(String::new()), ..parse.clone() };
    let is_bag = parse.tokens.len() > 8 && formula == lexicon.formula(&skipped, Options::default());
    assert!(!is_bag || parse.tokens.iter().all(|token| token.word.starts_with("word")), "{trees:?} was not composed");
    formula
}

fn random_category(rng: &mut StdRng, depth: usize) -> Category {
    if depth == 0 || rng.random_bool(0.4) {
        return category(["NP", "NP", "N", "PP", "S", "S[dcl]", "S[adj]", "S[pss]", "S[to]"].choose(rng).unwrap());
    }
    let result = random_category(rng, depth - 1);
    let argument = if rng.random_bool(0.3) { result.clone() } else { random_category(rng, depth - 1) };
    if rng.random() { Category::forward(result, argument) } else { Category::backward(result, argument) }
}

/// A tree with `result` at the top. A few of its steps follow from no rule, as in a treebank.
fn random_tree(rng: &mut StdRng, result: Category, depth: usize, next: &mut usize) -> Derivation {
    let other = random_category(rng, 1);
    let (rule, left, right) = match (rng.random_range(0..10), result.split()) {
        _ if depth == 0 => {
            *next += 1;
            return Derivation::leaf(result, *next - 1);
        }
        (0, _) => return Derivation::unary(result, Rule::TypeChange, random_tree(rng, other, depth - 1, next)),
        (1, _) => (*Rule::all().collect::<Vec<_>>().choose(rng).unwrap(), random_category(rng, 1), other),
        (2 | 3, _) => {
            let left = random_tree(rng, result.clone(), depth - 1, next);
            let joiner = category(["conj", ","].choose(rng).unwrap());
            let (joiner, right) =
                (random_tree(rng, joiner, 0, next), random_tree(rng, result.clone(), depth - 1, next));
            let conjunct = Derivation::binary(
                Category::backward(result.clone(), result.clone()),
                Rule::Conjunction,
                joiner,
                right,
            );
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
    let left = random_tree(rng, left, depth - 1, next);
    Derivation::binary(result, rule, left, random_tree(rng, right, depth - 1, next))
}

#[test]
fn random_trees_get_closed_formulas_with_all_their_words() {
    let mut rng = StdRng::seed_from_u64(5);
    for lexicon in ["events", "plain"].map(|name| Lexicon::open(name).unwrap()) {
        for round in 0..400 {
            let root = random_category(&mut rng, 2);
            let parse = numbered(Analysis::Complete(random_tree(&mut rng, root, round % 5, &mut 0)));
            let formula = checked(&lexicon, &parse);
            assert!(formula.atoms().count() <= 40 * parse.tokens.len(), "{formula}");
            assert!(
                lexicon.interpret(&parse, Options::default().with_tense(true)).scopes(4).iter().all(Formula::is_closed)
            );
        }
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
