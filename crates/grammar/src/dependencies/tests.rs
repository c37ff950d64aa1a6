use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::markup::Markup;
use super::*;
use crate::{Analysis, Category, Rule};

/// Builds a parse from postfix steps: `word|category` is a leaf, a rule's name joins the last two constituents,
/// `=>category` changes the last one, and `,=>category` joins the last two into that category.
fn parse(steps: &str) -> Parse {
    let (mut words, mut stack) = (Vec::new(), Vec::<Derivation>::new());
    for step in steps.split_whitespace() {
        let node = if let Some((word, category)) = step.split_once('|') {
            words.push(word);
            Derivation::leaf(category.parse().unwrap(), words.len() - 1)
        } else if let Some(category) = step.strip_prefix("=>") {
            let (child, category) = (stack.pop().unwrap(), category.parse().unwrap());
            let rule = Rule::infer_unary(child.category(), &category);
            Derivation::unary(category, rule, child)
        } else {
            let (right, left) = (stack.pop().unwrap(), stack.pop().unwrap());
            let category = match step.strip_prefix(",=>") {
                Some(category) => category.parse().unwrap(),
                None => Rule::from_name(step).unwrap().apply(left.category(), right.category()).expect(steps),
            };
            let rule = Rule::from_name(step).unwrap_or(Rule::infer(left.category(), right.category(), &category));
            Derivation::binary(category, rule, left, right)
        };
        stack.push(node);
    }
    let analysis = if stack.len() == 1 { Analysis::Complete(stack.remove(0)) } else { Analysis::Fragments(stack) };
    Parse::new(Token::from_words(words), analysis, 0.0)
}

fn show(links: &[Dependency], parse: &Parse) -> String {
    let row = |link: &Dependency| {
        let reach = ["", ":B", ":U"][link.reach as usize];
        format!("{}.{}>{}{reach}", parse.tokens[link.head].word, link.slot, parse.tokens[link.argument].word)
    };
    links.iter().map(row).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(steps: &str, expected: &str) {
    let parse = parse(steps);
    assert_eq!(show(&dependencies(&parse), &parse), expected);
}

#[track_caller]
fn check_scored(steps: &str, expected: &str) {
    let parse = parse(steps);
    assert_eq!(show(&scored_dependencies(&parse), &parse), expected);
}

#[test]
fn determiners_and_modifiers_pass_the_head_on() {
    check(
        r"Ann|NP 's|(NP[nb]/N)\NP ba very|(N/N)/(N/N) old|N/N fa dog|N fa fa slept|S[dcl]\NP
          on|((S\NP)\(S\NP))/NP it|NP fa ba ba .|. rp",
        "'s.1>dog 's.2>Ann very.2>old old.1>dog slept.1>dog on.2>slept on.3>it",
    );
}

#[test]
fn argument_markers_head_their_phrases() {
    check(
        r"we|NP heard|(S[dcl]\NP)/S[em] that|S[em]/S[dcl] it|NP costs|(S[dcl]\NP)/PP over|PP/NP
          $|N/N[num] 5|N[num] fa =>NP fa fa ba fa fa ba",
        "heard.1>we heard.2>that that.1>costs costs.1>it costs.2>over over.1>$ $.1>5",
    );
}

#[test]
fn auxiliaries_share_their_subject_across_an_adverb() {
    check(
        r"it|NP will|(S[dcl]\NP)/(S[b]\NP) not|(S\NP)\(S\NP) bx help|(S[b]\NP)/(S[b]\NP) win|S[b]\NP fa fa ba",
        "will.1>it will.2>help not.2>will help.1>it:B help.2>win win.1>it:B",
    );
}

#[test]
fn the_verb_decides_who_controls() {
    let sentence = |verb| format!(r"I|NP {verb}|((S[dcl]\NP)/(S[to]\NP))/NP him|NP fa go|S[to]\NP fa ba");
    check(&sentence("urged"), "urged.1>I urged.2>go urged.3>him go.1>him:B");
    check(&sentence("Promised"), "Promised.1>I Promised.2>go Promised.3>him go.1>I:B");
}

#[test]
fn relative_clauses() {
    check(r"men|NP who|(NP\NP)/(S[dcl]\NP) ran|S[dcl]\NP fa ba", "who.1>men who.2>ran ran.1>men:B");
    check(
        r"tea|NP that|(NP\NP)/(S[dcl]/NP) I|NP =>S[X]/(S[X]\NP) think|(S[dcl]\NP)/S[dcl]
          you|NP =>S[X]/(S[X]\NP) like|(S[dcl]\NP)/NP fc fc fc fa ba",
        "that.1>tea that.2>think think.1>I think.2>like like.1>you like.2>tea:U",
    );
    check(
        r"men|NP whose|((NP\NP)/(S[dcl]\NP))/N dogs|N fa ran|S[dcl]\NP fa ba",
        "whose.1>men whose.2>ran whose.3>dogs ran.1>dogs:B",
    );
    check(r"what|NP/(S[dcl]\NP) fell|S[dcl]\NP fa broke|S[dcl]\NP ba", "what.1>fell fell.1>what:B broke.1>what");
}

#[test]
fn pied_piping() {
    check(
        r"ships|NP two|NP =>NP/(NP\NP) of|(NP\NP)/NP fc which|((NP\NP)/(S[dcl]\NP))\(NP/NP) ba sank|S[dcl]\NP fa ba",
        "of.1>two of.2>ships which.1>ships which.2>sank which.3>two sank.1>two:B",
    );
    check(
        r"towns|NP in|(NP\NP)/NP which|((NP\NP)/S[dcl])\((NP\NP)/NP) ba we|NP live|S[dcl]\NP ba fa ba",
        "in.1>live in.2>towns which.1>towns which.2>live which.3>in live.1>we",
    );
}

#[test]
fn type_changes_fill_the_open_argument() {
    check(r"tea|NP spilt|S[pss]\NP =>NP\NP ba", "spilt.1>tea:B");
    check(r"tea|NP I|NP =>S[X]/(S[X]\NP) made|(S[dcl]\NP)/NP fc =>NP\NP ba", "made.1>I made.2>tea:U");
    check(r"we|NP left|S[dcl]\NP ,|, singing|S[ng]\NP ,=>(S\NP)\(S\NP) ba ba", "left.1>we singing.1>we:B");
    check(r"singing|S[ng]\NP =>NP helps|S[dcl]\NP ba", "helps.1>singing");
    check(
        r"oil|NP he|NP =>S[X]/(S[X]\NP) said|(S[dcl]\NP)/S[dcl] fc ,|, ,=>(S\NP)/(S\NP) rose|S[dcl]\NP fa ba",
        "said.1>he said.2>rose:U rose.1>oil",
    );
}

#[test]
fn tough_movement_and_clausal_adjuncts() {
    check(
        r"it|NP is|(S[dcl]\NP)/(S[adj]\NP) easy|(S[adj]\NP)/((S[to]\NP)/NP)
          to|(S[to]\NP)/(S[b]\NP) read|(S[b]\NP)/NP fc fa fa ba",
        "is.1>it is.2>easy easy.1>it:B easy.2>to to.2>read read.2>it:U",
    );
    check(
        r"we|NP won|S[dcl]\NP by|((S\NP)\(S\NP))/(S[ng]\NP) waiting|S[ng]\NP fa ba ba",
        "won.1>we by.2>won by.3>waiting waiting.1>we:B",
    );
}

#[test]
fn an_expletive_controls_nothing() {
    check(
        r"it|NP[expl] is|((S[dcl]\NP[expl])/(S[to]\NP))/(S[adj]\NP) good|S[adj]\NP fa rest|S[to]\NP fa ba",
        "is.1>it is.2>rest is.3>good",
    );
}

#[test]
fn coordination_repeats_each_row() {
    check(
        r"Al|NP ,|, Bo|NP ,|, and|conj Cy|NP conj lp ba conj ba sang|S[dcl]\NP or|conj ate|S[dcl]\NP conj ba ba",
        "sang.1>Al sang.1>Bo sang.1>Cy ate.1>Al ate.1>Bo ate.1>Cy",
    );
    check(r"red|N/N and|conj blue|N/N conj ba flags|N fa", "red.1>flags blue.1>flags");
    check(
        r"I|NP =>S[X]/(S[X]\NP) buy|(S[dcl]\NP)/NP fc and|conj you|NP =>S[X]/(S[X]\NP) sell|(S[dcl]\NP)/NP fc conj ba
          tea|NP fa",
        "buy.1>I buy.2>tea:U sell.1>you sell.2>tea:U",
    );
}

#[test]
fn argument_clusters() {
    let cluster =
        |first, second| format!(r"{first}|NP =>((S\NP)/NP)\(((S\NP)/NP)/NP) {second}|NP =>(S\NP)\((S\NP)/NP) bc");
    check(
        &format!(r"gave|((S[dcl]\NP)/NP)/NP {} and|conj {} conj ba ba", cluster("Al", "tea"), cluster("Bo", "jam")),
        "gave.2>tea gave.2>jam gave.3>Al gave.3>Bo",
    );
}

#[test]
fn questions() {
    check(
        r"which|(S[wq]/(S[q]/NP))/N bus|N fa did|(S[q]/(S[b]\NP))/NP you|NP fa take|(S[b]\NP)/NP fc fa",
        "which.1>did which.2>bus did.1>take did.2>you take.1>you:B take.2>bus:U",
    );
    check(
        r"how|(S[wq]/(S[q]/(S[adj]\NP)))/(S[adj]\NP) big|S[adj]\NP fa is|(S[q]/(S[adj]\NP))/NP it|NP fa fa",
        "how.1>is how.2>big big.1>it is.1>big:U is.2>it",
    );
    let lone = r"who|S[wq]/(S[dcl]\NP) won|S[dcl]\NP fa";
    check(lone, "who.1>won won.1>who:B");
    check_scored(lone, "who.1>won");
}

#[test]
fn a_verb_of_saying_heads_an_inverted_quotation() {
    check(
        r"so|S/S it|NP fell|S[dcl]\NP ba Al|NP said|(S[dcl]\S[dcl])\NP ba ba fa",
        "so.1>said fell.1>it said.1>fell said.2>Al",
    );
}

#[test]
fn the_scorer_ignores_some_subjects() {
    check_scored(
        r"it|NP has|(S[dcl]\NP)/(S[to]\NP) to|(S[to]\NP)/(S[b]\NP) be|(S[b]\NP)/(S[pss]\NP) done|S[pss]\NP fa fa fa ba",
        "has.1>it has.2>to to.2>be be.2>done done.1>it:B",
    );
    check_scored(r"time|NP to|(S[to]\NP)/(S[b]\NP) go|S[b]\NP fa =>NP\NP ba", "to.2>go");
}

#[test]
fn a_change_of_features_alone_keeps_the_open_arguments() {
    check(r"we|NP ran|S[dcl]\NP ,|, ,=>S\NP ba", "ran.1>we");
}

#[test]
fn fragments_keep_their_own_links() {
    check(r"the|NP[nb]/N end|N fa of|(NP\NP)/NP we|NP ran|S[dcl]\NP ba", "the.1>end ran.1>we");
}

#[test]
fn the_table_is_in_canonical_spelling_and_in_range() {
    for text in table::categories() {
        let category: Category = text.parse().unwrap();
        assert_eq!(category.plain().as_str(), text);
        assert!(!Markup::of_word(&category).slots.is_empty());
    }
}

fn categories() -> BoxedStrategy<Category> {
    let atoms = ["S", "S[dcl]", "S[wq]", "NP", "N", "PP", "conj", ","].map(|atom| atom.parse::<Category>().unwrap());
    let functors = |part: BoxedStrategy<Category>| {
        (part.clone(), proptest::option::weighted(0.7, part), any::<bool>()).prop_map(|(result, argument, forward)| {
            let argument = argument.unwrap_or_else(|| result.clone());
            if forward { Category::forward(result, argument) } else { Category::backward(result, argument) }
        })
    };
    select(atoms.to_vec()).prop_recursive(3, 16, 2, functors).boxed()
}

/// Trees over these words, with any rules and any categories.
fn trees(start: usize, end: usize) -> BoxedStrategy<Derivation> {
    let plain = if end - start == 1 {
        categories().prop_map(move |category| Derivation::leaf(category, start)).boxed()
    } else {
        let children = (start + 1..end).prop_flat_map(move |middle| (trees(start, middle), trees(middle, end)));
        let parts = (categories(), select(Rule::all().collect::<Vec<_>>()), children);
        parts.prop_map(|(top, rule, (left, right))| Derivation::binary(top, rule, left, right)).boxed()
    };
    let change = |child, top| Derivation::unary(top, Rule::TypeChange, child);
    let parts = (plain, proptest::option::weighted(0.15, categories()));
    parts.prop_map(move |(tree, top)| top.into_iter().fold(tree, change)).boxed()
}

#[test]
fn any_tree_gives_links_between_its_own_words() {
    let total = Cell::new(0);
    let config = Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let check = |tree| {
        for link in dependencies_of(&tree, &[]) {
            assert!(link.head < 8 && link.argument < 8 && (1..=link.category.arity()).contains(&link.slot));
            total.update(|total| total + 1);
        }
        Ok(())
    };
    TestRunner::new(config).run(&trees(0, 8), check).unwrap();
    assert!(total.get() > 100, "{total:?}");
}

#[test]
fn a_gapped_clause_that_is_joined_to_its_own_subject_makes_no_cycle() {
    let (adverb, words) = (r"(S\NP)\(S\NP)", r"early|(S\NP)\(S\NP)");
    let coordinator = format!(r"((({adverb})\({adverb}))/({adverb}))/NP");
    let gapped = format!(r"{words} and|{coordinator} Bo|NP fa late|{adverb} fa ba");
    let parse = parse(&format!(r"Al|NP left|S[dcl]\NP {gapped} or|conj never|{adverb} conj ba ba ba"));
    assert!(dependencies(&parse).iter().any(|link| (link.head, link.argument) == (1, 0)));
}

#[test]
fn a_topic_fills_the_gap_in_its_clause() {
    let clause = r"we|NP =>S[X]/(S[X]\NP) sold|(S[dcl]\NP)/NP fc";
    check(&format!("that|NP[top] =>S[X]/(S[X]/NP) {clause} fa"), "sold.1>we sold.2>that:U");
}
