//! IBM Model 1 (Brown et al. 1993), which finds the symbols that translate each other in paired bags.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// The probability of each target symbol given a source symbol, or given none.
#[derive(Clone, Debug)]
pub struct Model1<S, T> {
    /// Source symbols count from 1, since 0 is the null symbol.
    sources: FxHashMap<S, u32>,
    targets: FxHashMap<T, u32>,
    /// Where each pair that was seen together has its probability.
    places: FxHashMap<(u32, u32), usize>,
    probabilities: Vec<f32>,
}

impl<S: Clone + Eq + Hash, T: Clone + Eq + Hash> Model1<S, T> {
    /// Runs `rounds` of expectation maximisation on pairs of source and target.
    pub fn train(pairs: &[(Vec<S>, Vec<T>)], rounds: usize) -> Self {
        Self::train_with_prior(pairs, rounds, |_, _| 0.0)
    }

    /// The same, counting each two symbols that meet as aligned `prior` times more, as for like spellings.
    pub fn train_with_prior(pairs: &[(Vec<S>, Vec<T>)], rounds: usize, prior: impl Fn(&S, &T) -> f32) -> Self {
        let (mut sources, mut targets, mut places) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
        let (mut owners, mut priors) = (Vec::new(), Vec::new());
        // For each target token, the places of its pairs with every source token.
        let mut choices: Vec<Vec<usize>> = Vec::new();
        for (source, target) in pairs {
            let mut givers = vec![(0, None)];
            givers.extend(source.iter().map(|symbol| (number(&mut sources, symbol), Some(symbol))));
            for symbol in target {
                let given = number(&mut targets, symbol);
                let place = |&(giver, spelled): &(u32, Option<&S>)| {
                    *places.entry((giver, given)).or_insert_with(|| {
                        owners.push(giver as usize);
                        priors.push(spelled.map_or(0.0, |spelled| prior(spelled, symbol)));
                        owners.len() - 1
                    })
                };
                choices.push(givers.iter().map(place).collect());
            }
        }
        let mut probabilities = vec![1.0 / targets.len().max(1) as f32; owners.len()];
        for _ in 0..rounds {
            let mut counts = priors.clone();
            for choice in &choices {
                let total: f32 = choice.iter().map(|&place| probabilities[place]).sum();
                choice.iter().for_each(|&place| counts[place] += probabilities[place] / total.max(f32::MIN_POSITIVE));
            }
            let mut totals = vec![f32::MIN_POSITIVE; sources.len() + 1];
            owners.iter().zip(&counts).for_each(|(&owner, count)| totals[owner] += count);
            probabilities = owners.iter().zip(&counts).map(|(&owner, count)| count / totals[owner]).collect();
        }
        Self { sources, targets, places, probabilities }
    }

    /// P(`target` | `source`), where `None` is the null symbol. It is 0 for two symbols that never met.
    pub fn probability(&self, source: Option<&S>, target: &T) -> f32 {
        let source = source.map_or(Some(&0), |source| self.sources.get(source));
        let place = source.zip(self.targets.get(target)).and_then(|(&s, &t)| self.places.get(&(s, t)));
        place.map_or(0.0, |&place| self.probabilities[place])
    }
}

fn number<K: Clone + Eq + Hash>(numbers: &mut FxHashMap<K, u32>, symbol: &K) -> u32 {
    let next = numbers.len() as u32 + 1;
    *numbers.entry(symbol.clone()).or_insert(next)
}
