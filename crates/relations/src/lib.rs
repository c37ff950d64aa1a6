//! Typed relation clusters, entailment graphs and cross-lingual alignment, learned from text.
