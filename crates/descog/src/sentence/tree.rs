//! Dependency trees, read off a derivation or given by another parser.

use starling_grammar::{Category, Derivation, Parse, Rule};
use starling_logic::Symbol;

/// A dependency tree over the tokens of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub(super) heads: Vec<Option<usize>>,
    pub(super) relations: Vec<Symbol>,
}

impl Tree {
    /// A tree from each token's head, counted from 0, and its relation to it.
    ///
    /// Further roots are hung from the first. `None` if a head is not a token, or if the heads form a cycle.
    pub fn new<'a>(arcs: impl IntoIterator<Item = (Option<usize>, &'a str)>) -> Option<Tree> {
        let (heads, relations): (Vec<_>, Vec<_>) =
            arcs.into_iter().map(|(head, relation)| (head, Symbol::new(relation))).unzip();
        for word in 0..heads.len() {
            let (mut at, mut steps) = (word, 0);
            while let Some(head) = *heads.get(at)? {
                (at, steps) = (head, steps + 1);
                if steps > heads.len() {
                    return None;
                }
            }
        }
        Some(Tree { heads, relations }.with_one_root())
    }

    /// The tree of a derivation. A functor heads its argument, unless it is a modifier, a determiner or a conjunction.
    pub(crate) fn of(parse: &Parse) -> Tree {
        let length = parse.tokens.len();
        let mut tree = Tree { heads: vec![None; length], relations: vec![Symbol::new("root"); length] };
        for derivation in parse.analysis.derivations() {
            tree.attach(derivation);
        }
        tree.with_one_root()
    }

    fn with_one_root(mut self) -> Tree {
        let root = self.heads.iter().position(Option::is_none);
        for word in root.map_or(0, |root| root + 1)..self.heads.len() {
            if self.heads[word].is_none() {
                (self.heads[word], self.relations[word]) = (root, Symbol::new("fragment"));
            }
        }
        self
    }

    /// Adds the arcs within `derivation`, and returns its head word.
    fn attach(&mut self, derivation: &Derivation) -> usize {
        let (rule, left, right) = match derivation {
            Derivation::Leaf { token, .. } => return *token,
            Derivation::Unary { child, .. } => return self.attach(child),
            Derivation::Binary { rule, left, right, .. } => (*rule, &**left, &**right),
        };
        let (left_word, right_word) = (self.attach(left), self.attach(right));
        let (head, dependent, phrase, side) = match heads_left(rule, left, right) {
            true => (left_word, right_word, right, '>'),
            false => (right_word, left_word, left, '<'),
        };
        let relation = match phrase.rule() {
            Some(Rule::Conjunction) => "conjunct".to_owned(),
            Some(Rule::TypeRaising) => "NP".to_owned(),
            _ => phrase.category().without_features().to_string(),
        };
        self.heads[dependent] = Some(head);
        self.relations[dependent] = Symbol::new(&format!("{side}{relation}"));
        head
    }
}

fn heads_left(rule: Rule, left: &Derivation, right: &Derivation) -> bool {
    use Rule::*;
    match rule {
        ForwardApplication | ForwardComposition | ForwardCrossed | GeneralisedForward | GeneralisedForwardCrossed => {
            !defers(left.category())
        }
        BackwardApplication
        | BackwardComposition
        | BackwardCrossed
        | GeneralisedBackward
        | GeneralisedBackwardCrossed => defers(right.category()) || right.rule() == Some(Conjunction),
        Conjunction | LeftPunctuation | LeftTypeChange | Funny => false,
        _ => true,
    }
}

/// Whether a functor leaves its argument as the head of the phrase.
fn defers(functor: &Category) -> bool {
    let is_determiner =
        |(result, _, argument): (&Category, _, &Category)| result.name() == Some("NP") && argument.name() == Some("N");
    functor.is_modifier() || functor.is_type_raised() || functor.split().is_some_and(is_determiner)
}
