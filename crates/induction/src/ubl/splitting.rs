//! Splits a category and its meaning in two, by restricted higher-order unification (sections 4.1 and 4.2).

use starling_grammar::{Category, Rule, Slash};

use super::notation::{Notation, atom};
use crate::{Expr, Form};

/// The paper's N: the most conjuncts of one coordination that may be taken out.
const MAX_CONJUNCTS: usize = 4;
/// Subsets are taken only from coordinations up to this long.
const MAX_COORDINATION: usize = 10;
/// The most variables that a part may share with the rest.
const MAX_SHARED: usize = 3;
/// The most atoms in a new category.
const MAX_ATOMS: usize = 10;

/// A category with its meaning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sign {
    pub category: Category,
    pub meaning: Expr,
}

/// Two signs that a rule joins.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Split {
    pub rule: Rule,
    pub halves: [Sign; 2],
}

/// The paper's S_C: every pair that application or composition makes `whole` of.
pub fn splits(notation: &Notation, whole: &Sign) -> Vec<Split> {
    let outer = if let Form::Lambda(body) = whole.meaning.form() { occurrences(body, 0) } else { 0 };
    let mut splitter = Splitter { notation, variables: Vec::new(), outer };
    let mut splits = Vec::new();
    for cut in splitter.cuts(&whole.meaning, Some(&whole.category)) {
        let mut add = |slash, result: &Category, f: &Expr, g: Category| {
            let f = Sign { category: Category::functor(result.clone(), slash, cut.hole.clone()), meaning: f.clone() };
            let g = Sign { category: g, meaning: cut.part.clone() };
            if atoms(&f.category).max(atoms(&g.category)) <= MAX_ATOMS {
                splits.push(match (slash, cut.composes) {
                    (Slash::Forward, false) => Split { rule: Rule::ForwardApplication, halves: [f, g] },
                    (Slash::Forward, true) => Split { rule: Rule::ForwardComposition, halves: [f, g] },
                    (_, false) => Split { rule: Rule::BackwardApplication, halves: [g, f] },
                    (_, true) => Split { rule: Rule::BackwardComposition, halves: [g, f] },
                });
            }
        };
        for direction in [Slash::Forward, Slash::Backward] {
            match whole.category.split() {
                _ if !cut.composes => {
                    add(direction, &whole.category, &Expr::lambda(cut.rest.clone()), cut.hole.clone())
                }
                Some((result, slash, argument)) if slash.matches(direction) => {
                    add(direction, result, &cut.rest, Category::functor(cut.hole.clone(), slash, argument.clone()));
                }
                _ => {}
            }
        }
    }
    splits
}

pub fn atoms(category: &Category) -> usize {
    category.split().map_or(1, |(result, _, argument)| atoms(result) + atoms(argument))
}

/// A solution of `h = f(g)` or `h = λx. f(g(x))`.
struct Cut {
    /// The paper's g.
    part: Expr,
    /// What is left of h, with f's variable in the part's place. For composition that is the variable of h's first λ,
    /// which the part has taken over.
    rest: Expr,
    /// The category of f's variable.
    hole: Category,
    composes: bool,
}

struct Splitter<'n> {
    notation: &'n Notation,
    /// The categories of the variables in scope, the outermost first.
    variables: Vec<Category>,
    /// How often the variable of h's first λ is used.
    outer: usize,
}

impl Splitter<'_> {
    /// The cuts within `term`. The variables of a constant's argument, which has no `category`, are entities.
    fn cuts(&mut self, term: &Expr, category: Option<&Category>) -> Vec<Cut> {
        let mut cuts = Vec::new();
        if let Form::Lambda(body) = term.form() {
            let halves = category.and_then(Category::split);
            self.variables.push(halves.map_or_else(|| atom(false), |(_, _, argument)| argument.clone()));
            cuts = self.cuts(body, halves.map(|(result, ..)| result));
            self.variables.pop();
            cuts.iter_mut().for_each(|cut| cut.rest = Expr::lambda(cut.rest.clone()));
            return cuts;
        }
        let (parts, is_join) = (term.parts(), matches!(term.form(), Form::Join(..)));
        let mut function = if let Form::Variable(index) = term.head().form() { self.variable(*index) } else { None };
        for (place, part) in parts.iter().enumerate() {
            let halves = function.as_ref().and_then(Category::split);
            for cut in self.cuts(part, halves.map(|(_, _, argument)| argument)) {
                let others = parts.iter().enumerate().map(|(at, other)| if at == place { &cut.rest } else { other });
                cuts.push(Cut { rest: term.with_parts(others.cloned()), ..cut });
            }
            function = halves.map(|(result, ..)| result.clone());
        }
        if is_join && parts.len() <= MAX_COORDINATION {
            let subsets =
                (1..(1u32 << parts.len()) - 1).filter(|it| (2..=MAX_CONJUNCTS as u32).contains(&it.count_ones()));
            for subset in subsets {
                let side = |bit| (0..).zip(parts).filter(move |(at, _)| subset >> at & 1 == bit).map(|it| it.1.clone());
                for cut in self.take_out(&term.with_parts(side(1)), &atom(true)) {
                    cuts.push(Cut { rest: term.with_parts(side(0).chain([cut.rest.clone()])), ..cut });
                }
            }
        }
        if if is_join { parts.len() <= MAX_CONJUNCTS } else { term.constants().next().is_some() } {
            cuts.extend(self.take_out(term, &function.unwrap_or_else(|| atom(self.notation.is_truth(term)))));
        }
        cuts
    }

    fn variable(&self, index: u32) -> Option<Category> {
        self.variables.iter().rev().nth(index as usize).cloned()
    }

    /// The cuts that take out all of `term`, one for each order of its free variables. Abstracting over just those
    /// leaves no variable vacuous, and applies the new variable to nothing but variables, as the paper requires.
    fn take_out(&self, term: &Expr, result: &Category) -> Vec<Cut> {
        let free = term.free_variables();
        let depth = self.variables.len() as u32;
        let category = |index: u32| &self.variables[(depth - 1 - index) as usize];
        let mut cuts = Vec::new();
        for order in if free.len() <= MAX_SHARED { permutations(&free) } else { Vec::new() } {
            let body = term.renumbered(&|index| order.iter().rev().take_while(|it| **it != index).count() as u32);
            let part = order.iter().fold(body, |body, _| Expr::lambda(body));
            let mut add = |variable, arguments: &[u32], composes| {
                let rest = Expr::call(Expr::variable(variable), arguments.iter().map(|&it| expanded(it, category(it))));
                let take = |hole, &index| Category::functor(hole, Slash::Undirected, category(index).clone());
                cuts.push(Cut {
                    part: part.clone(),
                    rest,
                    hole: arguments.iter().rev().fold(result.clone(), take),
                    composes,
                });
            };
            add(depth, &order, false);
            if let [first, others @ ..] = &order[..]
                && first + 1 == depth
                && occurrences(term, *first) == self.outer
            {
                add(*first, others, true);
            }
        }
        cuts
    }
}

/// A variable in η-long form, as every term of the grammar is.
fn expanded(index: u32, category: &Category) -> Expr {
    let arity = category.arity() as u32;
    let arguments = std::iter::successors(category.split(), |(result, ..)| result.split());
    let arguments = arguments.zip((0..arity).rev()).map(|((_, _, argument), index)| expanded(index, argument));
    (0..arity).fold(Expr::call(Expr::variable(index + arity), arguments), |body, _| Expr::lambda(body))
}

fn occurrences(term: &Expr, index: u32) -> usize {
    let here = matches!(term.head().form(), Form::Variable(found) if *found == index);
    let index = index + u32::from(matches!(term.form(), Form::Lambda(_)));
    usize::from(here) + term.parts().iter().map(|part| occurrences(part, index)).sum::<usize>()
}

fn permutations(items: &[u32]) -> Vec<Vec<u32>> {
    items.iter().fold(vec![Vec::new()], |orders, &item| {
        let insert = |order: &Vec<u32>, place| [&order[..place], &[item], &order[place..]].concat();
        orders.iter().flat_map(|order| (0..=order.len()).map(move |place| insert(order, place))).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Combinators;

    fn sign(category: &str, meaning: &str) -> Sign {
        Sign { category: category.parse().unwrap(), meaning: meaning.parse().unwrap() }
    }

    fn halves(whole: &Sign) -> Vec<[Sign; 2]> {
        splits(&Notation::default(), whole).into_iter().map(|split| split.halves).collect()
    }

    #[test]
    fn the_papers_splits_are_found_and_its_forbidden_one_is_not() {
        let found = halves(&sign(r"S\NP", "(lambda $0 (in:t $0 tex:s))"));
        let (texas, relation) = (sign("NP", "tex:s"), "(lambda $1 (lambda $0 (in:t $0 $1)))");
        assert!(found.contains(&[sign(r"(S\NP)/NP", relation), texas.clone()]));
        assert!(found.contains(&[texas, sign(r"(S\NP)\NP", relation)]));
        let raised: Expr = "(lambda $0 (lambda $1 ($0 tex:s $1)))".parse().unwrap();
        assert!(found.iter().flatten().all(|half| half.meaning != raised));
    }

    #[test]
    fn composition_follows_the_outermost_slash() {
        let meaning = "(lambda $0 (state (borders $0)))";
        let pair = [sign("NP/NP", "(lambda $0 (state $0))"), sign("NP/NP", "(lambda $0 (borders $0))")];
        assert!(halves(&sign("NP/NP", meaning)).contains(&pair));
        let backward = splits(&Notation::default(), &sign(r"NP\NP", meaning));
        assert!(backward.iter().all(|split| split.rule != Rule::ForwardComposition));
    }

    #[test]
    fn at_most_four_conjuncts_are_taken_out() {
        let found = halves(&sign("S", "(and (a:t k) (b:t k) (c:t k) (d:t k) (e:t k) (f:t k))"));
        let taken = found.iter().flatten().filter(|half| half.category.as_str() == "S");
        assert_eq!(taken.map(|half| half.meaning.parts().len()).max(), Some(4));
    }

    #[test]
    fn every_split_of_every_half_recombines_and_has_no_vacuous_variable() {
        let meaning = "(argmax $0 (and (state:t $0) (loc:t $0 usa:c)) (count $1 (and (river:t $1) (loc:t $1 $0))))";
        let (mut signs, mut checked) = (vec![sign("NP", meaning)], 0);
        for _ in 0..3 {
            for whole in std::mem::take(&mut signs) {
                for Split { rule, halves: [left, right] } in splits(&Notation::default(), &whole) {
                    assert_eq!(
                        Combinators::meaning(rule, &left.meaning, &right.meaning).as_ref(),
                        Some(&whole.meaning)
                    );
                    assert!(whole.category.accepts(&rule.apply(&left.category, &right.category).unwrap()));
                    for term in left.meaning.subterms().chain(right.meaning.subterms()) {
                        assert!(!matches!(term.form(), Form::Lambda(body) if occurrences(body, 0) == 0), "{term}");
                    }
                    signs.extend([left, right]);
                    checked += 1;
                }
            }
        }
        assert!(checked > 1000);
    }
}
