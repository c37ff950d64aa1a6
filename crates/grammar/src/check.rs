//! Checks that a grammar licenses a derivation.

use crate::{Category, Combination, Derivation, Grammar, Origin, Rule};

/// Why the search could not have found a derivation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// No rule of the grammar takes this step.
    #[error("no rule gives {0}")]
    Unlicensed(String),
    /// The step is valid, but another bracketing is the normal one.
    #[error("not in normal form: {0}")]
    NotNormalForm(String),
    /// The top category may not span a sentence.
    #[error("{0} is not a root category")]
    NotRoot(Category),
    /// The leaves are not the tokens 0, 1, 2 and so on.
    #[error("the words are out of order")]
    WordOrder,
}

impl Grammar {
    /// Checks the rules, the normal form and the root of a sentence's derivation.
    /// Absorbed punctuation may attach at any height, and seen rules are not consulted.
    pub fn check(&self, derivation: &Derivation) -> Result<(), Violation> {
        if !derivation.leaves().enumerate().all(|(position, (token, _))| position == token) {
            return Err(Violation::WordOrder);
        }
        self.origin(derivation)?;
        let top = derivation.category();
        self.root_score(top).map(|_| ()).ok_or_else(|| Violation::NotRoot(top.clone()))
    }

    fn origin(&self, node: &Derivation) -> Result<Origin, Violation> {
        let offers = |steps: Vec<Combination>| {
            steps.iter().any(|step| Some(step.rule) == node.rule() && step.category == *node.category())
        };
        let (licensed, origin) = match node {
            Derivation::Leaf { category, token } => return Ok(Origin::of_word(*token, category)),
            Derivation::Unary { rule, child, .. } => {
                (offers(self.change(child.category())), self.origin(child)?.after_unary(*rule))
            }
            Derivation::Binary { rule, left, right, .. } => {
                let (left_origin, right_origin) = (self.origin(left)?, self.origin(right)?);
                let origin = match rule {
                    Rule::LeftPunctuation => Some(right_origin),
                    Rule::RightPunctuation => Some(left_origin),
                    _ => Origin::after_binary(*rule, left_origin, right_origin),
                };
                (offers(self.combine(left.category(), right.category())), origin)
            }
        };
        if !licensed {
            return Err(Violation::Unlicensed(describe(node)));
        }
        origin.ok_or_else(|| Violation::NotNormalForm(describe(node)))
    }
}

fn describe(step: &Derivation) -> String {
    let children: Vec<&str> = step.children().map(|child| child.category().as_str()).collect();
    format!("{} => {} ({})", children.join(" "), step.category(), step.rule().map_or("", Rule::name))
}
