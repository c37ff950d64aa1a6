//! Follows a derivation's steps with head variables.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::heads::Heads;
use super::markup::Markup;
use super::part::{PartId, Variable};
use super::{Dependency, table};
use crate::{Category, Derivation, Rule, Side, Slash, Token};

/// Far more categories than any model has, so that only an endless stream of new ones empties the caches.
const CACHE_LIMIT: usize = 20_000;

#[derive(Default)]
struct Walker {
    words: FxHashMap<Category, Markup>,
    changes: FxHashMap<(Category, Category), Markup>,
    heads: Heads,
    pending: Vec<Variable>,
}

thread_local! {
    static WALKER: RefCell<Walker> = RefCell::default();
}

#[derive(Clone, Copy)]
struct Constituent {
    part: PartId,
    /// Whether this is a coordinator with its right conjunct. `part` is then the conjunct alone.
    awaits_conjunct: bool,
}

/// The dependencies that `keep` accepts. It is also told whether the path of the link is one that evaluation counts.
pub(super) fn collect(
    derivations: &[Derivation],
    tokens: &[Token],
    keep: impl Fn(&Dependency, bool) -> bool,
) -> Vec<Dependency> {
    let mut links = Vec::with_capacity(tokens.len() + tokens.len() / 4);
    WALKER.with_borrow_mut(|walker| {
        if walker.words.len() + walker.changes.len() > CACHE_LIMIT {
            *walker = Walker::default();
        }
        for derivation in derivations {
            let leaves = walker.walk(derivation, tokens);
            for slot in &walker.heads.slots {
                let (head, category) = leaves[slot.leaf];
                walker.heads.words(slot.variable, &mut walker.pending, |argument| {
                    let link =
                        Dependency { head, category: category.clone(), slot: slot.number, argument, reach: slot.reach };
                    if head != argument && keep(&link, slot.scored) {
                        links.push(link);
                    }
                });
            }
        }
    });
    links.sort_unstable_by_key(|link| (link.head, link.slot, link.argument));
    links.dedup();
    links
}

impl Walker {
    /// Fills `heads`, and returns the leaves that its slots refer to.
    fn walk<'a>(&mut self, derivation: &'a Derivation, tokens: &[Token]) -> SmallVec<[(usize, &'a Category); 64]> {
        self.heads.clear();
        let mut leaves = SmallVec::new();
        let mut done = SmallVec::<[Constituent; 32]>::new();
        // Pre-order backwards meets children before their parent, the right one first, and needs no recursion.
        let nodes: SmallVec<[&Derivation; 128]> = derivation.nodes().collect();
        for node in nodes.into_iter().rev() {
            let mut pop = || done.pop().expect("children come before their parent");
            let constituent = match node {
                Derivation::Leaf { category, token } => {
                    leaves.push((*token, category));
                    whole(self.word(category, leaves.len() - 1, *token, tokens))
                }
                Derivation::Unary { category, child, .. } => self.change(pop(), child.category(), category),
                Derivation::Binary { category, rule, left, right } => {
                    let (first, second) = (pop(), pop());
                    self.step(*rule, (first, left.category()), (second, right.category()), category)
                }
            };
            done.push(constituent);
        }
        leaves
    }

    fn word(&mut self, category: &Category, leaf: usize, token: usize, tokens: &[Token]) -> PartId {
        if !self.words.contains_key(category) {
            self.words.insert(category.clone(), Markup::of_word(category));
        }
        let markup = &self.words[category];
        let exception = markup.subject_control.as_deref();
        let exception = exception.filter(|_| tokens.get(token).is_some_and(table::has_subject_control));
        self.heads.instantiate(exception.unwrap_or(markup), Some((leaf, token)))
    }

    fn change(&mut self, child: Constituent, from: &Category, to: &Category) -> Constituent {
        if from == to || (from.is_atom() && to.is_atom()) {
            return child;
        }
        let markup = self.changes.entry((from.clone(), to.clone())).or_insert_with(|| Markup::of_change(from, to));
        let rule = self.heads.instantiate(markup, None);
        whole(self.heads.combine(rule, child.part, 0).unwrap_or(child.part))
    }

    fn step(
        &mut self,
        rule: Rule,
        (left, left_category): (Constituent, &Category),
        (right, right_category): (Constituent, &Category),
        result: &Category,
    ) -> Constituent {
        if right.awaits_conjunct && rule.combinator() == Some((Side::Right, 0)) {
            let both = self.heads.coordinate(left.part, right.part);
            if lacks_object(result) {
                self.heads.extract_argument(both);
            }
            return Constituent { part: both, ..left };
        }
        if rule == Rule::Conjunction
            && result != right_category
            && !is_comma_adjunct(left_category, right_category, result)
        {
            return Constituent { part: right.part, awaits_conjunct: true };
        }
        let combined = match rule.combinator() {
            Some((Side::Left, degree)) => {
                let secondary = self.as_modifier(right, right_category);
                self.heads.combine(left.part, secondary, degree)
            }
            Some((Side::Right, degree)) => {
                let primary = self.as_modifier(right, right_category);
                self.heads.combine(primary, left.part, degree)
            }
            None => None,
        };
        match (combined, rule.head(left_category, right_category)) {
            (Some(part), _) => whole(part),
            (None, Side::Left) => self.change(left, left_category, result),
            (None, Side::Right) => self.change(right, right_category, result),
        }
    }

    /// Some parsers let "and X" compose, or be modified, like any other `X\X`. It then stands as a plain modifier.
    fn as_modifier(&mut self, constituent: Constituent, category: &Category) -> PartId {
        match category.split() {
            Some((_, _, conjunct)) if constituent.awaits_conjunct => self.change(constituent, conjunct, category).part,
            _ => constituent.part,
        }
    }
}

fn whole(part: PartId) -> Constituent {
    Constituent { part, awaits_conjunct: false }
}

/// Whether conjuncts of this category are clauses that share an object: right node raising.
fn lacks_object(category: &Category) -> bool {
    category.split().is_some_and(|(result, slash, argument)| {
        slash == Slash::Forward && result.name() == Some("S") && matches!(argument.name(), Some("NP" | "PP"))
    })
}

/// Read without features, `, S[ng]\NP => (S\NP)\(S\NP)` looks like coordination. It makes an adjunct.
fn is_comma_adjunct(mark: &Category, phrase: &Category, result: &Category) -> bool {
    let is_nonfinite = matches!(phrase.target().feature(), Some("ng" | "pss" | "to" | "adj"));
    mark.is_punctuation() && is_nonfinite && result.target().feature().is_none()
}
