//! What a prover answers, in any language.

/// What became of an attempt to show that some formulas cannot all be true.
#[derive(Debug, PartialEq, Eq)]
pub(in crate::inference) enum Outcome {
    /// Those at these places cannot.
    Refuted(Vec<usize>),
    Satisfiable,
    GaveUp,
    TimedOut,
}

/// No label is a part of another, so each can be searched for in a proof.
pub(super) fn label(place: usize) -> String {
    format!("formula_{place}_given")
}

/// The places of the formulas that a proof names; all of them, if it names none.
pub(super) fn named(proof: &str, count: usize) -> Vec<usize> {
    let places: Vec<usize> = (0..count).filter(|place| proof.contains(&label(*place))).collect();
    if places.is_empty() { (0..count).collect() } else { places }
}

pub(super) fn abridged(line: Option<&str>) -> String {
    line.unwrap_or("nothing").chars().take(200).collect()
}
