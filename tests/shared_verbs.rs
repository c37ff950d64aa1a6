//! Gapping, argument clusters and topicalisation mean what the sentences that spell them out do.

mod common;

use common::stdout;

/// The formulas of a tree written `word/XPOS/head/relation`, under both lexicons.
fn formulas(tree: &str) -> [String; 2] {
    let row = |(id, word): (usize, &str)| {
        let [form, xpos, head, relation] = word.split('/').collect::<Vec<_>>()[..] else { panic!("{word}") };
        let classes = [("V", "VERB"), ("NNP", "PROPN"), ("N", "NOUN"), ("P", "PRON"), ("I", "ADP"), ("D", "DET")];
        let upos = classes.iter().find(|(prefix, _)| xpos.starts_with(prefix)).map_or("X", |(_, upos)| upos);
        format!("{id}\t{form}\t{}\t{upos}\t{xpos}\t_\t{head}\t{relation}\t_\t_\n", form.to_lowercase())
    };
    let file: String = (1..).zip(tree.split_whitespace()).map(row).collect();
    ["events", "plain"].map(|lexicon| stdout(&["convert", "--format", "fol", "--lexicon", lexicon], &*file))
}

#[test]
fn a_gapped_clause_has_the_verb_of_the_first() {
    let first = "No/DT/2/det boy/NN/3/nsubj ate/VBD/0/root rice/NN/3/obj";
    assert_eq!(
        formulas(&format!("{first} and/CC/7/cc no/DT/7/det girl/NN/3/conj figs/NNS/7/orphan")),
        formulas(&format!("{first} and/CC/8/cc no/DT/7/det girl/NN/8/nsubj ate/VBD/3/conj figs/NNS/8/obj")),
    );
}

#[test]
fn a_comma_between_gapped_clauses_means_what_the_last_coordinator_does() {
    let first = "Ola/NNP/2/nsubj won/VBD/0/root gold/NN/2/obj ,/,/5/punct";
    let gapped = "Ravi/NNP/2/conj silver/NN/5/orphan or/CC/8/cc Uma/NNP/2/conj bronze/NN/8/orphan";
    let full =
        "Ravi/NNP/6/nsubj won/VBD/2/conj silver/NN/6/obj or/CC/10/cc Uma/NNP/10/nsubj won/VBD/2/conj bronze/NN/10/obj";
    assert_eq!(formulas(&format!("{first} {gapped}")), formulas(&format!("{first} {full}")));
}

#[test]
fn each_cluster_is_an_event_of_its_own() {
    let first = "We/PRP/2/nsubj saw/VBD/0/root Oslo/NNP/2/obj by/IN/5/case bus/NN/2/obl";
    assert_eq!(
        formulas(&format!("{first} and/CC/7/cc Bern/NNP/2/conj on/IN/9/case foot/NN/7/orphan")),
        formulas(&format!("{first} and/CC/7/cc saw/VBD/2/conj Bern/NNP/7/obj on/IN/10/case foot/NN/7/obl")),
    );
    let first = "We/PRP/2/nsubj lent/VBD/0/root Ola/NNP/2/iobj skis/NNS/2/obj";
    assert_eq!(
        formulas(&format!("{first} or/CC/6/cc Uma/NNP/2/conj skates/NNS/6/orphan")),
        formulas(&format!("{first} or/CC/6/cc lent/VBD/2/conj Uma/NNP/6/iobj skates/NNS/6/obj")),
    );
}

#[test]
fn a_topic_is_the_object() {
    assert_eq!(
        formulas("That/DT/2/det debt/NN/4/obj Ola/NNP/4/nsubj repaid/VBD/0/root"),
        formulas("Ola/NNP/2/nsubj repaid/VBD/0/root that/DT/4/det debt/NN/2/obj"),
    );
    assert_eq!(
        formulas("Rice/NN/3/obj Ola/NNP/3/nsubj sold/VBD/0/root"),
        formulas("Ola/NNP/2/nsubj sold/VBD/0/root rice/NN/2/obj"),
    );
}
