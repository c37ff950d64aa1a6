//! The rules and roots that a model carries as data.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{Category, Derivation, LogProb, Rule};

/// A unary rule: type raising if `to` has that shape, and otherwise a type change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UnaryRule {
    /// The rule applies to what this [accepts](Category::accepts).
    pub from: Category,
    /// Its result.
    pub to: Category,
    /// What each use adds to a derivation's score.
    #[serde(default)]
    pub score: LogProb,
}

/// A type change that needs punctuation on one side, such as `NP , => S/S`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CommaRule {
    /// The left child.
    pub left: Category,
    /// The right child.
    pub right: Category,
    /// The result.
    pub to: Category,
    /// What each use adds to a derivation's score.
    #[serde(default)]
    pub score: LogProb,
}

/// A category that may span a sentence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Root {
    /// Whatever this [accepts](Category::accepts) is a root.
    pub category: Category,
    /// What ending here adds to a derivation's score.
    #[serde(default)]
    pub score: LogProb,
}

/// The pairs of categories that a treebank composes or coordinates.
///
/// Application and punctuation are left unfiltered: they are right for any pair that they fit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<(Category, Category)>")]
pub struct SeenRules(BTreeSet<(Category, Category)>);

impl From<Vec<(Category, Category)>> for SeenRules {
    fn from(pairs: Vec<(Category, Category)>) -> Self {
        Self(pairs.iter().map(|(left, right)| Self::pair(left, right)).collect())
    }
}

impl SeenRules {
    /// Whether the filter has a say on this rule.
    pub fn governs(rule: Rule) -> bool {
        rule == Rule::Conjunction || rule.combinator().is_some_and(|(_, degree)| degree > 0)
    }

    /// Features are left out: no treebank composes every form of every verb.
    fn pair(left: &Category, right: &Category) -> (Category, Category) {
        (left.without_features(), right.without_features())
    }

    /// Adds the pairs of one derivation.
    pub fn observe(&mut self, derivation: &Derivation) {
        for node in derivation.nodes() {
            if let Derivation::Binary { rule, left, right, .. } = node
                && Self::governs(*rule)
            {
                self.0.insert(Self::pair(left.category(), right.category()));
            }
        }
    }

    /// Whether this step passes the filter.
    pub fn allows(&self, rule: Rule, left: &Category, right: &Category) -> bool {
        !Self::governs(rule) || self.0.contains(&Self::pair(left, right))
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no pair has been seen.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// One way to take a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Combination {
    /// The rule used.
    pub rule: Rule,
    /// Its result.
    pub category: Category,
    /// What the step adds to a derivation's score; never above zero.
    pub score: LogProb,
}

/// The rules and roots of a model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Grammar {
    /// The binary schemata in use.
    pub binary_rules: Vec<Rule>,
    /// Type changes and type raising.
    pub unary_rules: Vec<UnaryRule>,
    /// Type changes that need punctuation.
    #[serde(default)]
    pub comma_rules: Vec<CommaRule>,
    /// What may span a sentence.
    pub roots: Vec<Root>,
    /// The seen-rules filter, if the model has one. The search applies it; the methods here do not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seen_rules: Option<SeenRules>,
}

impl Grammar {
    /// The English grammar that new models start from. It has no seen rules.
    pub fn english() -> Grammar {
        serde_json::from_str(include_str!("english.json")).expect("the built-in grammar is valid")
    }

    /// Every binary step from these two categories, before the normal-form constraints.
    pub fn combine(&self, left: &Category, right: &Category) -> Vec<Combination> {
        let schemata = self.binary_rules.iter().filter_map(|&rule| {
            let category = rule.apply(left, right).filter(|_| !is_blocked(rule, right))?;
            Some(Combination { rule, category, score: LogProb::CERTAIN })
        });
        let rule = if left.is_punctuation() { Rule::LeftTypeChange } else { Rule::RightTypeChange };
        let changes = self.comma_rules.iter().filter(|change| change.left.accepts(left) && change.right.accepts(right));
        schemata
            .chain(changes.map(|change| Combination { rule, category: change.to.clone(), score: change.score }))
            .collect()
    }

    /// Every unary step from this category, before the normal-form constraints.
    pub fn change(&self, child: &Category) -> Vec<Combination> {
        let step = |unary: &UnaryRule| Combination {
            rule: Rule::infer_unary(&unary.from, &unary.to),
            category: unary.to.clone(),
            score: unary.score,
        };
        self.unary_rules.iter().filter(|unary| unary.from.accepts(child)).map(step).collect()
    }

    /// What it adds to a score to end on this category, if it is a root.
    pub fn root_score(&self, category: &Category) -> Option<LogProb> {
        self.roots.iter().filter(|root| root.category.accepts(category)).map(|root| root.score).max()
    }
}

/// The restrictions on schemata, all of which look at the right child.
fn is_blocked(rule: Rule, right: &Category) -> bool {
    match rule {
        // Steedman (2000): nothing crosses into a nominal.
        Rule::BackwardCrossed | Rule::GeneralisedBackwardCrossed => {
            right.split().is_some_and(|(_, _, argument)| matches!(argument.name(), Some("N" | "NP")))
        }
        Rule::Conjunction => right.is_punctuation() || right.is_coordinator(),
        // Two marks join by `rp`.
        Rule::LeftPunctuation => right.is_punctuation(),
        _ => false,
    }
}
