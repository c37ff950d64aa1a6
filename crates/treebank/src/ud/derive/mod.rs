//! Passes categories down a phrase to its words, and combines the words into a derivation.

mod clusters;

use starling_grammar::{Category, Combination, Derivation, Grammar, Rule, Side, Slash};

use super::phrase::categories::{atom, np};
use super::phrase::{Cluster, Phrase, Shape};
use super::tree::Tree;
use super::{Cause, Failure};

/// The longest spelling of a category. Each modifier of a modifier doubles it.
const MAX_CATEGORY_LENGTH: usize = 110;

/// The most words in a clause, such as *I would say*, whose verb may make it a modifier.
const MAX_PARENTHETICAL: usize = 4;

pub(super) struct Deriver<'a> {
    grammar: &'a Grammar,
    tree: &'a Tree<'a>,
    /// The words that are leaves of the phrase. The rest is punctuation, which the word before it absorbs.
    is_leaf: Vec<bool>,
}

impl<'a> Deriver<'a> {
    /// The derivation of a phrase and of the punctuation in and after it.
    pub fn run(grammar: &'a Grammar, tree: &'a Tree<'a>, phrase: &Phrase) -> Result<Derivation, Failure> {
        let mut deriver = Deriver { grammar, tree, is_leaf: vec![false; tree.len()] };
        deriver.find_leaves(phrase);
        if phrase.gap.is_some() {
            return Err(Failure::new(Cause::Extraction, "a gap has no filler"));
        }
        deriver.derive(phrase, &phrase.category)
    }

    fn find_leaves(&mut self, phrase: &Phrase) {
        match &phrase.shape {
            Shape::Word(word) => self.is_leaf[*word] = true,
            Shape::Gap => {}
            Shape::Complement { functor: first, argument: second, .. }
            | Shape::Adjunct { head: first, adjunct: second, .. }
            | Shape::Apposition { head: first, appositive: second } => {
                [first, second].into_iter().for_each(|part| self.find_leaves(part));
            }
            Shape::Coordination { left, coordinator, right } => {
                [left, coordinator, right].into_iter().for_each(|part| self.find_leaves(part));
            }
            Shape::Parenthesis { bracket: mark, content } | Shape::Interpolation { comma: mark, content } => {
                self.is_leaf[*mark] = true;
                self.find_leaves(content);
            }
            Shape::Changeable(inner) | Shape::Abstraction(inner) | Shape::Topic(inner) => self.find_leaves(inner),
            Shape::Clusters { verb, clusters, .. } => {
                clusters.iter().flat_map(Cluster::phrases).chain([&**verb]).for_each(|part| self.find_leaves(part));
            }
        }
    }

    /// A derivation of category `goal`, or `goal/Y` if the phrase has a gap `Y`.
    fn derive(&self, phrase: &Phrase, goal: &Category) -> Result<Derivation, Failure> {
        let fail = |cause| self.tree.fail(cause, phrase.words.map_or(0, |(first, _)| first));
        if goal.as_str().len() > MAX_CATEGORY_LENGTH {
            return Err(fail(Cause::ComplexCategory));
        }
        match &phrase.shape {
            Shape::Word(word) => Ok(self.leaf(*word, goal.clone())),
            Shape::Gap => Err(fail(Cause::Extraction)),
            Shape::Complement { functor, argument, .. } if functor.gap.is_some() && argument.gap.is_some() => {
                Err(fail(Cause::Extraction))
            }
            Shape::Complement { functor, argument, side } => self.complement(functor, argument, *side, goal),
            Shape::Adjunct { adjunct, .. } | Shape::Apposition { appositive: adjunct, .. } if adjunct.gap.is_some() => {
                Err(fail(Cause::Extraction))
            }
            Shape::Adjunct { head, adjunct, side } => self.adjunct(head, adjunct, *side, goal),
            Shape::Apposition { head, appositive } if *goal == np() => {
                self.step(self.derive(head, goal)?, self.derive(appositive, goal)?, |step| {
                    step.rule == Rule::Apposition
                })
            }
            Shape::Apposition { head, appositive } => self.adjunct(head, appositive, Side::Right, goal),
            Shape::Coordination { left, right, .. } if left.gap != right.gap => Err(fail(Cause::Extraction)),
            Shape::Coordination { left, coordinator, right } => self.coordination(left, coordinator, right, goal),
            Shape::Parenthesis { bracket, content } => {
                let modified = goal.split().map(|(result, ..)| result);
                let is_in_noun =
                    |modified: &&Category| modified.target().name() == Some("N") && content.category == np();
                let category = modified.filter(is_in_noun).unwrap_or(&content.category);
                let bracket = self.leaf(*bracket, Category::forward(goal.clone(), category.clone()));
                self.combine(bracket, self.derive(content, category)?, Side::Left, 0)
            }
            Shape::Interpolation { comma, content } => {
                let (mark, report) = (self.leaf(*comma, atom(",")), self.derive(content, &content.category)?);
                let (left, right) = if *comma < report.span().start { (mark, report) } else { (report, mark) };
                self.step(left, right, |step| step.category == *goal)
            }
            Shape::Changeable(inner) => {
                let changes = self.grammar.change(&inner.category).into_iter().filter(|_| inner.gap.is_none());
                match changes.into_iter().find(|change| change.category == *goal) {
                    Some(change) => {
                        Ok(Derivation::unary(change.category, change.rule, self.derive(inner, &inner.category)?))
                    }
                    None if *goal != inner.category
                        && is_unmarked_clause(inner)
                        && inner.length() > MAX_PARENTHETICAL =>
                    {
                        Err(fail(Cause::Parenthetical))
                    }
                    None => self.derive(inner, goal),
                }
            }
            Shape::Topic(topic) => {
                let marked = Category::atom(if topic.is_bare() { "N" } else { "NP" }, Some("top"));
                let mut changes = self.grammar.change(&marked).into_iter().filter(|_| goal.is_topicalised());
                let change = changes.find(|change| change.category.is_topicalised());
                let change = change.ok_or_else(|| fail(Cause::Topicalisation))?;
                Ok(Derivation::unary(change.category, change.rule, self.derive(topic, &marked)?))
            }
            Shape::Clusters { verb, roles, clusters } => self.clusters(verb, roles, clusters, goal),
            Shape::Abstraction(inner) => match goal.split() {
                Some((result, Slash::Forward, gap)) if inner.gap.as_ref() == Some(gap) => self.derive(inner, result),
                _ => Err(fail(Cause::Extraction)),
            },
        }
    }

    fn leaf(&self, word: usize, category: Category) -> Derivation {
        let is_absorbed = |&mark: &usize| self.tree.is_punctuation(mark) && !self.is_leaf[mark];
        let mark = |mark: usize| Derivation::leaf(self.tree.punctuation(mark), mark);
        let mut node =
            (word + 1..).take_while(is_absorbed).fold(Derivation::leaf(category.clone(), word), |node, next| {
                Derivation::binary(category.clone(), Rule::RightPunctuation, node, mark(next))
            });
        if (0..word).all(|before| is_absorbed(&before)) {
            for before in (0..word).rev() {
                node = Derivation::binary(category.clone(), Rule::LeftPunctuation, mark(before), node);
            }
        }
        node
    }

    fn complement(
        &self,
        functor: &Phrase,
        argument: &Phrase,
        side: Side,
        goal: &Category,
    ) -> Result<Derivation, Failure> {
        let is_determined =
            goal.name() == Some("NP") && goal.feature() != Some("top") && argument.category.name() == Some("N");
        let result = if is_determined { Category::atom("NP", Some("nb")) } else { goal.clone() };
        let function = self.derive(functor, &Category::functor(result, slash(side), argument.category.clone()))?;
        if matches!(argument.shape, Shape::Gap) {
            return Ok(function);
        }
        let given = self.derive(argument, &argument.category)?;
        match (side, functor.gap.is_some()) {
            (Side::Right, false) => self.combine(function, given, Side::Left, usize::from(argument.gap.is_some())),
            (Side::Left, false) => self.combine(given, function, Side::Right, 0),
            // The functor still seeks its gap, so the argument is raised and the two compose.
            (Side::Right, true) => self.combine(function, self.raise(given, Slash::Backward)?, Side::Right, 1),
            (Side::Left, true) => self.combine(self.raise(given, Slash::Forward)?, function, Side::Left, 1),
        }
    }

    fn raise(&self, node: Derivation, direction: Slash) -> Result<Derivation, Failure> {
        let raising = self.grammar.change(node.category()).into_iter().find(|change| {
            change.rule == Rule::TypeRaising && change.category.split().is_some_and(|(_, slash, _)| slash == direction)
        });
        match raising {
            Some(change) => Ok(Derivation::unary(change.category, change.rule, node)),
            None => Err(Failure::new(Cause::Extraction, format!("{} cannot be type-raised", node.category()))),
        }
    }

    fn adjunct(&self, head: &Phrase, adjunct: &Phrase, side: Side, goal: &Category) -> Result<Derivation, Failure> {
        let modifier = self.derive(adjunct, &modifier(goal, side))?;
        self.modify(self.derive(head, goal)?, modifier, side)
    }

    /// Applies a modifier, or composes it with a head that still seeks arguments.
    fn modify(&self, head: Derivation, modifier: Derivation, side: Side) -> Result<Derivation, Failure> {
        let modified = modifier.category().split().map_or(0, |(_, _, argument)| argument.arity());
        let degree = head.category().arity().saturating_sub(modified);
        match side {
            Side::Left => self.combine(modifier, head, side, degree),
            Side::Right => self.combine(head, modifier, side, degree),
        }
    }

    fn coordination(
        &self,
        left: &Phrase,
        coordinator: &Phrase,
        right: &Phrase,
        goal: &Category,
    ) -> Result<Derivation, Failure> {
        let first = self.derive(left, goal)?;
        let is_participle = |phrase: &Phrase| matches!(phrase.predicate_feature(), Some("adj" | "pss" | "pt" | "ng"));
        let is_alike = left.category == right.category
            || is_participle(left) && is_participle(right)
            || goal.without_features() != left.category.without_features()
            || left.gap.is_some()
            || goal.name() == Some("N");
        if !is_alike {
            // No rule joins unlike categories. The coordinator becomes a functor, so that both keep their own.
            let functor = Category::forward(modifier(goal, Side::Right), right.category.clone());
            let second = self.derive(right, &right.category)?;
            let adjunct = self.combine(self.derive(coordinator, &functor)?, second, Side::Left, 0)?;
            return self.modify(first, adjunct, Side::Right);
        }
        let (word, second) = (self.derive(coordinator, &coordinator.category)?, self.derive(right, goal)?);
        let conjunct = self.step(word, second, |step| step.rule == Rule::Conjunction)?;
        self.combine(first, conjunct, Side::Right, 0)
    }

    /// Application or composition of this degree, with the functor on this side.
    fn combine(
        &self,
        left: Derivation,
        right: Derivation,
        functor: Side,
        degree: usize,
    ) -> Result<Derivation, Failure> {
        self.step(left, right, |step| step.rule.combinator() == Some((functor, degree)))
    }

    fn step(
        &self,
        left: Derivation,
        right: Derivation,
        wanted: impl Fn(&Combination) -> bool,
    ) -> Result<Derivation, Failure> {
        let mut steps = self.grammar.combine(left.category(), right.category()).into_iter();
        match steps.find(wanted) {
            Some(step) => Ok(Derivation::binary(step.category, step.rule, left, right)),
            None => {
                let detail = format!("no rule joins {} and {}", left.category(), right.category());
                Err(Failure::new(Cause::Ungrammatical, detail))
            }
        }
    }
}

/// Whether nothing at the clause's left edge, neither a marker nor an auxiliary, could take a modifier's category.
fn is_unmarked_clause(phrase: &Phrase) -> bool {
    phrase.is_sentence() && !matches!(phrase.category.feature(), Some("em" | "qem" | "for" | "q" | "wq"))
        || matches!(phrase.predicate_feature(), Some("dcl" | "b"))
}

fn slash(argument: Side) -> Slash {
    match argument {
        Side::Left => Slash::Backward,
        Side::Right => Slash::Forward,
    }
}

/// Whether a category is a modifier, and not a verb such as *do* whose complement happens to match its result.
fn is_adjunct(category: &Category) -> bool {
    category.is_modifier() && !matches!(category.target().feature(), Some("b" | "ng" | "pss" | "pt" | "dcl"))
}

/// The category of an adjunct on this side of a head. It ignores features, and complements that the head still seeks.
fn modifier(head: &Category, side: Side) -> Category {
    let mut modified = head;
    while let Some((result, Slash::Forward, _)) = modified.split()
        && side == Side::Right
        && !is_adjunct(modified)
        && !matches!(result.name(), Some("N" | "NP"))
    {
        modified = result;
    }
    // Modifiers of adjectives keep `[adj]`, as in CCGbank, and those after a wh-question keep `[wq]`.
    let keeps_features = match modified.target().feature() {
        _ if is_adjunct(modified) => true,
        Some("adj") => !modified.is_atom(),
        Some("wq") => side == Side::Right || !modified.is_atom(),
        _ if modified.is_atom() => false,
        _ => modified.target().name() != Some("S") || side == Side::Left && seeks_rightwards(modified),
    };
    let modified = if keeps_features { modified.clone() } else { modified.without_features() };
    let direction = if side == Side::Left { Slash::Forward } else { Slash::Backward };
    Category::functor(modified.clone(), direction, modified)
}

fn seeks_rightwards(category: &Category) -> bool {
    category.split().is_some_and(|(_, slash, _)| slash == Slash::Forward)
}
