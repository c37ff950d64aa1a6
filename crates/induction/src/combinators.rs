//! Application and composition, worked out once for each pair of categories.

use smallvec::SmallVec;
use starling_grammar::{Category, CategoryId, Inventory, Rule, Side};

use crate::Expr;

/// Numbers categories as they come, and remembers what each pair makes. Keep one for each thread.
#[derive(Clone, Debug)]
pub struct Combinators {
    rules: Vec<Rule>,
    inventory: Inventory,
    /// By left and right category: 0 if not yet known, else one more than a place in `results`.
    table: Vec<Vec<u32>>,
    results: Vec<SmallVec<[(Rule, CategoryId); 2]>>,
}

impl Combinators {
    /// A table for `rules`, which should be application and composition of the first degree.
    pub fn new(rules: &[Rule]) -> Self {
        Self { rules: rules.into(), inventory: Inventory::default(), table: Vec::new(), results: vec![SmallVec::new()] }
    }

    /// The number of `category`.
    pub fn id(&mut self, category: &Category) -> CategoryId {
        self.inventory.intern(category)
    }

    /// The category with the number `id`.
    pub fn category(&self, id: CategoryId) -> &Category {
        &self.inventory.categories()[id.index()]
    }

    /// Each rule that joins `left` and `right`, with its result.
    #[inline]
    pub fn results(&mut self, left: CategoryId, right: CategoryId) -> &[(Rule, CategoryId)] {
        let known = self.table.get(left.index()).and_then(|row| row.get(right.index())).copied().unwrap_or(0);
        let place = if known == 0 { self.work_out(left, right) } else { known };
        &self.results[place as usize - 1]
    }

    #[cold]
    fn work_out(&mut self, left: CategoryId, right: CategoryId) -> u32 {
        let categories = (self.category(left).clone(), self.category(right).clone());
        let made = self.rules.iter().filter_map(|&rule| Some((rule, rule.apply(&categories.0, &categories.1)?)));
        let made: SmallVec<_> = made.map(|(rule, category)| (rule, self.inventory.intern(&category))).collect();
        let mut place = 1;
        if !made.is_empty() {
            self.results.push(made);
            place = self.results.len() as u32;
        }
        self.table.resize(self.inventory.len(), Vec::new());
        self.table[left.index()].resize(self.inventory.len(), 0);
        self.table[left.index()][right.index()] = place;
        place
    }

    /// The meaning that `rule` makes of two neighbours' meanings.
    pub fn meaning(rule: Rule, left: &Expr, right: &Expr) -> Option<Expr> {
        let (side, degree) = rule.combinator()?;
        let (functor, argument) = if side == Side::Left { (left, right) } else { (right, left) };
        match degree {
            0 => functor.apply(argument),
            1 => functor.compose(argument),
            _ => None,
        }
    }
}
