//! Latent Dirichlet Allocation by collapsed Gibbs sampling, over plain ids.
//!
//! Each slot of a predicate is a document, and each entity that fills it a word. A topic also generates the class of
//! the word, which is all that there is to go by for the many entities that a small corpus mentions once.

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};

/// The Dirichlet priors. They are sparse, so that a slot or an entity has few types.
pub(crate) const SLOT_PRIOR: f32 = 0.1;
pub(crate) const ENTITY_PRIOR: f32 = 0.01;
pub(crate) const CLASS_PRIOR: f32 = 0.1;

/// An entity seen in a slot. Ids count from 0, without large gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Observation {
    pub slot: u32,
    pub entity: u32,
    pub class: u32,
}

/// The final sample: for each slot, entity and class, how often it was given each topic.
pub(crate) struct Topics {
    pub slots: Vec<Vec<u32>>,
    pub entities: Vec<Vec<u32>>,
    pub classes: Vec<Vec<u32>>,
    pub totals: Vec<u32>,
}

/// Rows of counts, one column a topic, in one allocation.
struct Table {
    counts: Vec<u32>,
    topics: usize,
}

impl Table {
    fn new(ids: impl Iterator<Item = u32>, topics: usize) -> Self {
        Table { counts: vec![0; ids.max().map_or(0, |last| last as usize + 1) * topics], topics }
    }

    fn row(&mut self, id: u32) -> &mut [u32] {
        &mut self.counts[id as usize * self.topics..][..self.topics]
    }

    fn rows(&self) -> Vec<Vec<u32>> {
        self.counts.chunks(self.topics).map(<[u32]>::to_vec).collect()
    }
}

/// Samples a topic for each observation, `iterations` times over. There must be at least one topic.
pub(crate) fn fit(observations: &[Observation], topics: usize, iterations: usize, seed: u64) -> Topics {
    let mut slots = Table::new(observations.iter().map(|seen| seen.slot), topics);
    let mut entities = Table::new(observations.iter().map(|seen| seen.entity), topics);
    let mut classes = Table::new(observations.iter().map(|seen| seen.class), topics);
    let mut totals = vec![0_u32; topics];
    let entity_mass = (entities.counts.len() / topics) as f32 * ENTITY_PRIOR;
    let class_mass = (classes.counts.len() / topics) as f32 * CLASS_PRIOR;
    let scale_of = |total: u32| 1.0 / ((total as f32 + entity_mass) * (total as f32 + class_mass));
    let mut scales = vec![scale_of(0); topics];

    let mut random = StdRng::seed_from_u64(seed);
    let mut assigned = vec![0; observations.len()];
    let mut weights = vec![0.0; topics];
    for iteration in 0..=iterations {
        for (seen, topic) in observations.iter().zip(&mut assigned) {
            let mut rows = [slots.row(seen.slot), entities.row(seen.entity), classes.row(seen.class), &mut totals];
            if iteration == 0 {
                *topic = random.random_range(0..topics);
            } else {
                rows.iter_mut().for_each(|row| row[*topic] -= 1);
                scales[*topic] = scale_of(rows[3][*topic]);
                let mut sum = 0.0;
                for (at, weight) in weights.iter_mut().enumerate() {
                    sum += (rows[0][at] as f32 + SLOT_PRIOR)
                        * (rows[1][at] as f32 + ENTITY_PRIOR)
                        * (rows[2][at] as f32 + CLASS_PRIOR)
                        * scales[at];
                    *weight = sum;
                }
                let point = random.random::<f32>() * sum;
                *topic = weights.iter().filter(|weight| **weight <= point).count().min(topics - 1);
            }
            rows.iter_mut().for_each(|row| row[*topic] += 1);
            scales[*topic] = scale_of(rows[3][*topic]);
        }
    }
    Topics { slots: slots.rows(), entities: entities.rows(), classes: classes.rows(), totals }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entities_that_share_slots_share_a_topic() {
        // Even slots take even entities, and odd ones odd.
        let pairs = (0..8).flat_map(|slot| (0..20).map(move |entity| (slot, entity)));
        let observations: Vec<_> = pairs
            .filter(|(slot, entity)| slot % 2 == entity % 2)
            .map(|(slot, entity)| Observation { slot, entity, class: 0 })
            .collect();
        let topics = fit(&observations, 2, 100, 1);
        let best: Vec<bool> = topics.entities.iter().map(|counts| counts[0] > counts[1]).collect();
        assert!(best.iter().enumerate().all(|(entity, topic)| (*topic == best[0]) == (entity % 2 == 0)), "{best:?}");
        assert_eq!(topics.totals.iter().sum::<u32>() as usize, observations.len());
    }
}
