//! Reading lexicons.
#[test]
fn the_shipped_lexicons_are_well_typed() {
    for name in ["events", "plain"] {
        starling_semantics::Lexicon::open(name).unwrap();
    }
}
