//! Meanings in terms of learned relation clusters: all that this crate knows of them.

use std::sync::Arc;

use starling_formats::{PackedRelation, Record};
use starling_relations::{Model, PackedFact};
use starling_semantics::{Lexicon, Meaning, Options};

pub(crate) type Clusters = Arc<Model>;

/// The likeliest meaning. The record gets the distribution over the others.
pub(crate) fn interpret(clusters: &Clusters, record: &mut Record, lexicon: &Lexicon, options: Options) -> Meaning {
    let packed = clusters.interpret(&record.text, &record.parse, lexicon, options);
    record.relations = packed.facts().iter().map(relation).collect();
    packed.meanings(1).swap_remove(0).0
}

fn relation(PackedFact { fact, senses, .. }: &PackedFact) -> PackedRelation {
    PackedRelation {
        predicate: fact.predicate.to_string(),
        arguments: fact.arguments.each_ref().map(|mention| mention.text.clone()),
        relations: senses.iter().map(|sense| (sense.symbol.to_string(), sense.reversed, sense.probability)).collect(),
    }
}
