//! The two stages on lattices that are written by hand.

use starling_grammar::{Analysis, Parse, Token};
use starling_induction::Analysed;

use super::features::initial_weights;
use super::*;
use crate::guide::{Inventory, Lattice, Pair};
use crate::lexicon::{Fragment, Lexeme, Lexicon, Relation, Role, Slot, Template};
use crate::lists::WordLists;
use crate::smatch::smatch;

/// A sentence in which each word has one lexeme, or none if its graph is empty, and one template.
struct Case {
    analysed: Analysed,
    inventory: Inventory,
    lattice: Lattice,
}

impl Case {
    /// A template is written as its left and right slots, such as `0|1`; `r` is `REL`, and `R` the inner node's `ARG1`.
    fn new(words: &[(&str, &str, &str)]) -> Self {
        let tokens = Token::from_words(words.iter().map(|word| word.0));
        let analysed = Analysed::new(String::new(), Parse::new(tokens, Analysis::Skipped(String::new()), 0.0));
        let meant = || words.iter().enumerate().filter(|(_, word)| !word.1.is_empty());
        let lexeme = |graph: &str, at| Lexeme::given(at..at + 1, Fragment::from_graph(&graph.parse().unwrap()));
        let mut lattice = Lattice::exact(words.len(), meant().map(|(at, word)| (lexeme(word.1, at), 0.0)));
        let mut inventory = Inventory::default();
        let slot = |letter| {
            let relation = [('0', Relation::Arg0), ('r', Relation::Rel)].into_iter().find(|it| it.0 == letter);
            Slot { relation: relation.map_or(Relation::Arg1, |it| it.1), inner: letter == 'R' }
        };
        for (site, (at, (_, _, template))) in meant().enumerate() {
            let (left, right) = template.split_once('|').unwrap();
            inventory
                .templates
                .push(Template { left: left.chars().map(slot).collect(), right: right.chars().map(slot).collect() });
            (lattice.sites[site].templates, lattice.empty[at]) = (vec![(site, 1.0)], 0.0);
        }
        let count = lattice.sites.len();
        (0..count * count).for_each(|pair| lattice.pair_mut(pair / count, pair % count).identity = -9.0);
        Case { analysed, inventory, lattice }
    }

    /// Lets one site attach another by these roles. A star marks a role of the inner node.
    fn link(&mut self, head: usize, roles: &[(&str, f32)], dependent: usize) -> &mut Pair {
        let pair = self.lattice.pair_mut(head, dependent);
        (pair.attachment, pair.edge, pair.reference) = (1.0, 3.0, -9.0);
        for (role, probability) in roles {
            pair.roles.push((self.inventory.roles.len() as u16, *probability));
            self.inventory.roles.push(Role::new(role.trim_end_matches('*'), role.ends_with('*')));
        }
        pair
    }

    fn parse(&self, has_factor_graph: bool, skip_words: bool) -> ScoredGraph {
        let (lexicon, lists, weights) = (&Lexicon::default(), &WordLists::default(), &initial_weights());
        let guide = Guide { inventory: &self.inventory, networks: &[], lexicon, lists };
        let features =
            Features { sentence: &Sentence::new(&self.analysed), lattice: &self.lattice, inventory: &self.inventory };
        let options = ParseOptions { skip_words, derivations: true, nbest: 1 };
        Search { guide, weights, has_factor_graph }.readings(features, &options).remove(0)
    }
}

#[track_caller]
fn assert_same(reading: &ScoredGraph, expected: &str) {
    assert_eq!(smatch(&reading.graph, &expected.parse().unwrap()).f1(), 1.0, "{:#}", reading.graph);
}

#[test]
fn the_papers_first_figure() {
    let mut case = Case::new(&[
        ("Pyongyang", r#"(c / city :name (n / name :op1 "Pyongyang"))"#, "|"),
        ("officials", "(p / person :ARG0-of (h / have-org-role-91 :ARG2 (o / official)))", "R|"),
        ("denied", "(d / deny-01)", "0|1"),
        ("their", "(t / they)", "|"),
        ("involvement", "(i / involve-01)", "1|"),
    ]);
    for (head, role, dependent) in [(1, "ARG1*", 0), (2, "ARG0", 1), (2, "ARG1", 4), (4, "ARG1", 3)] {
        case.link(head, &[(role, 1.0)], dependent);
    }
    case.lattice.pair_mut(1, 3).identity = 2.0;
    let graph = |involved| {
        format!(
            r#"(d / deny-01 :ARG0 (p / person :ARG0-of (h / have-org-role-91 :ARG2 (o / official)
                :ARG1 (c / city :name (n / name :op1 "Pyongyang")))) :ARG1 (i / involve-01 :ARG1 {involved}))"#
        )
    };
    let reading = case.parse(true, true);
    assert_same(&reading, &graph("p"));
    assert!(reading.derivation.unwrap().contains("R(ID)"));
    assert_same(&case.parse(false, true), &graph("(t / they)"));
}

#[test]
fn crossed_composition_passes_a_subject_down() {
    let mut case =
        Case::new(&[("birds", "(b / bird)", "|"), ("can", "(p / possible-01)", "|1"), ("sing", "(s / sing-01)", "0|")]);
    case.link(1, &[("ARG1", 1.0)], 2);
    case.link(2, &[("ARG0", 1.0)], 0);
    let reading = case.parse(true, false);
    assert_same(&reading, "(p / possible-01 :ARG1 (s / sing-01 :ARG0 (b / bird)))");
    assert!(reading.derivation.unwrap().contains(r"S\NP  by crossed composition"));
}

#[test]
fn a_controlled_subject_is_a_reference() {
    let mut case = Case::new(&[
        ("boys", "(b / boy)", "|"),
        ("want", "(w / want-01)", "0|1"),
        ("to", "", ""),
        ("go", "(g / go-02)", "|"),
    ]);
    case.link(1, &[("ARG0", 1.0)], 0);
    case.link(1, &[("ARG1", 1.0)], 2);
    case.link(2, &[("ARG0", 1.0)], 0).reference = 3.0;
    assert_same(&case.parse(true, false), "(w / want-01 :ARG0 (b / boy) :ARG1 (g / go-02 :ARG0 b))");
}

#[test]
fn relations_are_resolved_together() {
    let mut case =
        Case::new(&[("rose", "(r / rise-01)", "|rr"), ("little", "(l / little)", "|"), ("top", "(t / top)", "|")]);
    case.link(0, &[("ARG2", 0.9), ("ARG4", 0.1)], 1);
    case.link(0, &[("ARG2", 0.6), ("ARG4", 0.4)], 2);
    assert_same(&case.parse(true, false), "(r / rise-01 :ARG2 (l / little) :ARG4 (t / top))");
    assert_same(&case.parse(false, false), "(r / rise-01 :ARG2 (l / little) :ARG2 (t / top))");
}

#[test]
fn operands_are_counted_from_the_left() {
    let mut case = Case::new(&[
        ("a", "(a / ant)", "|"),
        ("b", "(b / bee)", "|"),
        ("and", "(a / and)", "r|r"),
        ("c", "(c / cow)", "|"),
    ]);
    [0, 1, 3].into_iter().for_each(|operand| _ = case.link(2, &[("op1", 1.0)], operand));
    assert_same(&case.parse(true, false), "(n / and :op1 (a / ant) :op2 (b / bee) :op3 (c / cow))");
}

#[test]
fn a_word_that_fits_nowhere_is_skipped_or_becomes_a_fragment() {
    let mut case =
        Case::new(&[("dogs", "(d / dog)", "|"), ("bark", "(b / bark-01)", "0|"), ("blue", "(b / blue)", "|")]);
    case.link(1, &[("ARG0", 1.0)], 0);
    let reading = case.parse(true, true);
    assert_same(&reading, "(b / bark-01 :ARG0 (d / dog))");
    assert_eq!(reading.skipped, ["blue"]);
    assert_same(&case.parse(true, false), "(a / and :op1 (b / bark-01 :ARG0 (d / dog)) :op2 (l / blue))");
}

#[test]
fn an_early_update_teaches_the_part_that_can_be_derived() {
    use crate::learn::gradient::{Learner, Update};
    use crate::lexicon::{Analysis, Entry, Link};

    let mut case =
        Case::new(&[("dogs", "(d / dog)", "|"), ("bark", "(b / bark-01)", "0|"), ("here", "(h / here)", "|")]);
    case.link(1, &[("ARG0", 1.0)], 0);
    case.link(1, &[("time", 0.7), ("location", 0.3)], 2);
    let entry = |(entity, concept)| Entry {
        span: entity..entity + 1,
        fragment: Fragment::concept(concept),
        template: Template::default(),
        entity,
    };
    let link = |(role, dependent)| Link { head: 1, dependent, role: Role::new(role, false) };
    // The lattice lacks the right sense of the verb.
    let gold = Analysis {
        entries: ["dog", "bark-02", "here"].into_iter().enumerate().map(entry).collect(),
        attachments: [("ARG0", 0), ("location", 2)].map(link).into(),
        references: Vec::new(),
    };
    let sentence = &Sentence::new(&case.analysed);
    let features = Features { sentence, lattice: &case.lattice, inventory: &case.inventory };
    let mut weights = initial_weights();
    let learn =
        |early_updates| Learner { weights: &weights, early_updates, factor_graph: true }.gradient(features, &gold);
    assert_eq!(learn(false), (Weights::default(), Update::None));
    let (gradient, update) = learn(true);
    assert_eq!(update, Update::Early);

    weights.add_scaled(&gradient, 0.5);
    let guide =
        Guide { inventory: &case.inventory, networks: &[], lexicon: &Lexicon::default(), lists: &WordLists::default() };
    let readings =
        Search { guide, weights: &weights, has_factor_graph: true }.readings(features, &ParseOptions::default());
    assert_same(&readings[0], "(b / bark-01 :ARG0 (d / dog) :location (h / here))");
}
