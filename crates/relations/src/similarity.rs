//! Sparse vectors, and the pairs of them that have anything in common.

/// Weights of features, each feature at most once. Features count from 0, without large gaps.
pub(crate) type Vector = Vec<(u32, f32)>;

/// A feature is matched only in the vectors where it weighs most, which keeps the work linear in the corpus.
const MAX_POSTINGS: usize = 256;

fn features(vectors: &[Vector]) -> usize {
    vectors.iter().flatten().map(|(feature, _)| *feature as usize + 1).max().unwrap_or(0)
}

/// Turns counts into tf-idf weights and scales each vector to length 1, so that dot products are cosines.
pub(crate) fn tf_idf(vectors: &mut [Vector]) {
    let mut holders = vec![0_u32; features(vectors)];
    vectors.iter().flatten().for_each(|(feature, _)| holders[*feature as usize] += 1);
    let count = vectors.len() as f32;
    for vector in vectors {
        for (feature, weight) in vector.iter_mut() {
            *weight = weight.ln_1p() * (count / holders[*feature as usize] as f32).ln_1p();
        }
        normalise(vector);
    }
}

/// Scales a vector to length 1, unless it is 0.
pub(crate) fn normalise(vector: &mut Vector) {
    let length = vector.iter().map(|(_, weight)| weight * weight).sum::<f32>().sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|(_, weight)| *weight /= length);
    }
}

/// Each pair of vectors whose dot product is positive and at least `least`, the earlier vector first.
///
/// An inverted index finds them, so vectors that share no feature are never compared.
pub(crate) fn dot_products(vectors: &[Vector], least: f32) -> Vec<(u32, u32, f32)> {
    let mut index: Vec<Vec<(u32, f32)>> = vec![Vec::new(); features(vectors)];
    for (vector, id) in vectors.iter().zip(0..) {
        vector.iter().for_each(|&(feature, weight)| index[feature as usize].push((id, weight)));
    }
    for postings in index.iter_mut().filter(|postings| postings.len() > MAX_POSTINGS) {
        postings.sort_by(|one, other| other.1.total_cmp(&one.1));
        postings.truncate(MAX_POSTINGS);
        postings.sort_by_key(|(id, _)| *id);
    }
    let (mut pairs, mut sums, mut met) = (Vec::new(), vec![0.0; vectors.len()], Vec::new());
    for (vector, id) in vectors.iter().zip(0..) {
        for &(feature, weight) in vector {
            for &(other, other_weight) in index[feature as usize].iter().take_while(|(other, _)| *other < id) {
                if sums[other as usize] == 0.0 {
                    met.push(other);
                }
                sums[other as usize] += weight * other_weight;
            }
        }
        let products = met.drain(..).map(|other| (other, id, std::mem::take(&mut sums[other as usize])));
        pairs.extend(products.filter(|(_, _, product)| *product > 0.0 && *product >= least));
    }
    pairs
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_map, vec};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 10, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_index_finds_what_comparing_all_pairs_does(vectors in vec(btree_map(0..30_u32, 1.0..5_f32, 0..7), 40)) {
            let mut vectors: Vec<Vector> = vectors.into_iter().map(Vector::from_iter).collect();
            tf_idf(&mut vectors);
            let found = dot_products(&vectors, 0.2);
            assert!(!found.is_empty());
            for (one, other) in (0..40).flat_map(|other| (0..other).map(move |one| (one, other))) {
                let weight = |id| vectors[other].iter().find(|(feature, _)| *feature == id).map_or(0.0, |found| found.1);
                let product: f32 = vectors[one].iter().map(|&(id, own)| own * weight(id)).sum();
                let listed = found.iter().find(|pair| (pair.0 as usize, pair.1 as usize) == (one, other));
                assert_eq!(listed.is_some(), product >= 0.2);
                assert!(listed.is_none_or(|pair| (pair.2 - product).abs() < 1e-5 && product < 1.0001));
            }
        }
    }
}
