//! The grammar as tables over category ids.
//!
//! Composition makes the set of categories open-ended, so each entry is worked out on first use and then kept.

use std::ops::Range;

use rustc_hash::FxHashMap;
use starling_grammar::{Category, CategoryId, Combination, Grammar, Inventory, LogProb, Origin, Rule, Side};

/// Pairs of ids below this are looked up in an array. It holds a model's categories and the common derived ones.
const DENSE: usize = 1024;
/// Past this many rarer pairs the tables start again, which keeps memory flat on a long run.
const MAX_SPARSE: usize = 400_000;
/// The most arguments that a composed category may have. Treebanks stay well below it.
const MAX_ARITY: usize = 7;
const ORIGINS: usize = Origin::ALL.len();

/// One way to combine or change categories.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub category: CategoryId,
    pub score: LogProb,
    pub rule: Rule,
    pub head: Side,
    /// Whether it passes the seen-rules filter.
    pub seen: bool,
}

/// A run of steps: its start above the low byte and its length in it. Zero means "not worked out yet".
#[derive(Clone, Copy, Default)]
struct Entry(u32);

impl Entry {
    #[inline]
    fn steps(self) -> Range<usize> {
        let start = (self.0 >> 8) as usize;
        start..start + (self.0 & 0xff) as usize
    }
}

/// What is known of one category on its own.
#[derive(Clone, Copy)]
pub(crate) struct Facts {
    unary: Entry,
    pub root: Option<LogProb>,
    pub is_punctuation: bool,
}

pub(crate) struct RuleTable {
    grammar: Grammar,
    inventory: Inventory,
    steps: Vec<Step>,
    dense: Vec<u32>,
    sparse: FxHashMap<(CategoryId, CategoryId), Entry>,
    facts: Vec<Option<Facts>>,
    /// The normal form, by rule and the origins of the two children.
    origins: Vec<[[Option<Origin>; ORIGINS]; ORIGINS]>,
}

impl RuleTable {
    pub fn new(grammar: Grammar, inventory: Inventory) -> Self {
        let normal_form = |rule| {
            std::array::from_fn(|left| {
                std::array::from_fn(|right| Origin::after_binary(rule, Origin::ALL[left], Origin::ALL[right]))
            })
        };
        // A placeholder first, so that no real entry is zero.
        let unused = Step {
            category: CategoryId::new(0),
            score: LogProb::CERTAIN,
            rule: Rule::Unknown,
            head: Side::Left,
            seen: false,
        };
        RuleTable {
            grammar,
            inventory,
            steps: vec![unused],
            dense: vec![0; DENSE * DENSE],
            sparse: FxHashMap::default(),
            facts: Vec::new(),
            origins: Rule::all().map(normal_form).collect(),
        }
    }

    /// Forgets the cached pairs if there are very many. Category ids stay valid.
    pub fn trim(&mut self) {
        if self.sparse.len() > MAX_SPARSE {
            *self = RuleTable::new(std::mem::take(&mut self.grammar), std::mem::take(&mut self.inventory));
        }
    }

    pub fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    pub fn intern(&mut self, category: &Category) -> CategoryId {
        self.inventory.intern(category)
    }

    #[inline]
    pub fn step(&self, index: usize) -> Step {
        self.steps[index]
    }

    #[inline]
    pub fn origin(&self, rule: Rule, left: Origin, right: Origin) -> Option<Origin> {
        self.origins[rule as usize][left as usize][right as usize]
    }

    /// The indexes of the binary steps from a pair.
    #[inline]
    pub fn binary(&mut self, left: CategoryId, right: CategoryId) -> Range<usize> {
        match dense_index(left, right).map(|index| self.dense[index]) {
            Some(0) | None => self.binary_elsewhere(left, right).steps(),
            Some(entry) => Entry(entry).steps(),
        }
    }

    #[inline(never)]
    fn binary_elsewhere(&mut self, left: CategoryId, right: CategoryId) -> Entry {
        if let Some(&entry) = self.sparse.get(&(left, right)) {
            return entry;
        }
        let pair = (self.inventory[left].clone(), self.inventory[right].clone());
        let mut combinations = self.grammar.combine(&pair.0, &pair.1);
        let longest = MAX_ARITY.max(pair.0.arity()).max(pair.1.arity());
        combinations.retain(|combination| combination.category.arity() <= longest);
        let entry = self.store(combinations, Some(&pair));
        match dense_index(left, right) {
            Some(index) => self.dense[index] = entry.0,
            None => drop(self.sparse.insert((left, right), entry)),
        }
        entry
    }

    /// The indexes of the unary steps from a category.
    #[inline]
    pub fn unary(&mut self, category: CategoryId) -> Range<usize> {
        self.facts(category).unary.steps()
    }

    #[inline]
    pub fn facts(&mut self, id: CategoryId) -> Facts {
        self.facts.get(id.index()).copied().flatten().unwrap_or_else(|| self.learn(id))
    }

    #[cold]
    fn learn(&mut self, id: CategoryId) -> Facts {
        let category = self.inventory[id].clone();
        let facts = Facts {
            unary: self.store(self.grammar.change(&category), None),
            root: self.grammar.root_score(&category),
            is_punctuation: category.is_punctuation(),
        };
        self.facts.resize(self.inventory.len(), None);
        self.facts[id.index()] = Some(facts);
        facts
    }

    fn store(&mut self, mut combinations: Vec<Combination>, pair: Option<&(Category, Category)>) -> Entry {
        combinations.truncate(0xff);
        let entry = Entry((self.steps.len() as u32) << 8 | combinations.len() as u32);
        for Combination { rule, category, score } in combinations {
            let head = pair.map_or(Side::Left, |(left, right)| rule.head(left, right));
            let filter = pair.zip(self.grammar.seen_rules.as_ref());
            let seen = filter.is_none_or(|((left, right), seen_rules)| seen_rules.allows(rule, left, right));
            self.steps.push(Step { category: self.inventory.intern(&category), score, rule, head, seen });
        }
        entry
    }
}

#[inline]
fn dense_index(left: CategoryId, right: CategoryId) -> Option<usize> {
    (left.index() < DENSE && right.index() < DENSE).then(|| left.index() * DENSE + right.index())
}
