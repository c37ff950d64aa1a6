use starling_amr::align::{
    date, name_class, name_parts, notation, number, ordinal, stems, tokenize, unit, without_negation,
};

use crate::tokens;

#[test]
fn compounds_are_split_and_names_are_kept() {
    for (text, expected) in [
        ("TNF-α-induced E-cadherin and beta-actin", "TNF-α - induced E-cadherin and beta-actin"),
        ("p-Akt, pERK1/2 and MEKi in MDA-MB-231", "p - Akt , p ERK1/2 and MEK i in MDA-MB-231"),
        ("the RAS-RAF axis in BRAFV600E co-cultures", "the RAS - RAF axis in BRAF V600E co-cultures"),
        ("Shc-Grb2 and BCR-ABL knock\u{2010}down (Fig. S2)", "Shc - Grb2 and BCR-ABL knock-down ( Fig. S2 )"),
        ("a 3-fold rise at 0.1-10nM", "a 3 - fold rise at 0.1 - 10 nM"),
        (r#"IC<sub>50</sub> of Apc<sup>-/-</sup> (Figure <xref rid="F1">1</xref>B)"#, "IC50 of Apc -/- ( Figure 1B )"),
        ("if a <b and c> d", "if a < b and c > d"),
        ("He 's red - faced -- is n't he ?", "He 's red - faced -- is n't he ?"),
        ("Never again", "Not ever again"),
        ("<b>", "< b >"),
        ("", ""),
    ] {
        assert_eq!(tokenize(text).join(" "), expected);
    }
}

#[test]
fn numbers_end_where_english_ends_them() {
    for (text, expected) in [
        ("Sixty - two sheep", Some((3, "62"))),
        ("three hundred and ten thousand , five hundred", Some((8, "310500"))),
        ("twelve and five", Some((1, "12"))),
        ("hundred and more", Some((1, "100"))),
        ("two three", Some((1, "2"))),
        ("1.5 million", Some((2, "1500000"))),
        ("12,500 - 13,000", Some((1, "12500"))),
        (".05", Some((1, "0.05"))),
        ("1.2.3", None),
        ("infinity", None),
        ("- one", None),
    ] {
        assert_eq!(number(&tokens(text)), expected.map(|(length, value)| (length, value.to_owned())), "{text}");
    }
    assert_eq!(
        ["Fourth", "twentieth", "22nd", "last", "north"].map(ordinal),
        [Some(4), Some(20), Some(22), Some(-1), None]
    );
}

#[test]
fn dates_and_times_become_entities() {
    for (text, length, fields) in [
        ("3rd of Feb. 2001 ,", 4, ":day 3 :month 2 :year 2001"),
        ("March , when", 1, ":month 3"),
        ("2020 - 02 - 29", 5, ":year 2020 :month 2 :day 29"),
        ("1980s", 1, ":decade 1980"),
        ("five pm", 2, r#":time "17:00""#),
        ("Mondays", 1, ":weekday (m / monday)"),
    ] {
        let found = date(&tokens(text)).map(|(length, graph)| (length, format!("{graph:#}")));
        assert_eq!(found, Some((length, format!("(d / date-entity {fields})"))));
    }
    assert!(["may", "12", "25:61", ""].iter().all(|text| date(&tokens(text)).is_none()));
}

#[test]
fn names_are_glued_again() {
    assert_eq!(name_parts(&tokens("Mitogen - Activated Kinase")), ["Mitogen-Activated", "Kinase"]);
    assert_eq!(name_parts(&tokens("siRNAs")), ["siRNA"]);
    assert_eq!(name_parts(&tokens("Ras")), ["Ras"]);
}

#[test]
fn stems_undo_derivation() {
    for (word, stem) in
        [("Activation", "activate"), ("carefully", "care"), ("bigger", "big"), ("up-regulated", "upregulate")]
    {
        assert!(stems(word).contains(&stem.to_owned()), "{word}");
    }
    assert_eq!(["unhappy", "useless", "happy"].map(without_negation), [Some("happy"), Some("use"), None]);
    assert_eq!(unit("µM"), Some(("concentration-quantity", "micromolar")));
}

#[test]
fn names_have_the_class_that_their_spelling_shows() {
    for (name, expected) in [
        ("ERK1/2", Some("kinase")),
        ("TNF-α", Some("ligand")),
        ("cyclin E1", Some("protein")),
        ("Raf / MEK / ERK", Some("cascade")),
        ("basal carcinomas", Some("tumour")),
        ("AZD1234", Some("molecule")),
        ("HCC1937", Some("cell-line")),
        ("helicase", Some("enzyme")),
        ("BAD", Some("protein")),
        ("bad", None),
        ("increase", None),
        ("1999", None),
    ] {
        assert_eq!(name_class(&tokens(name)), expected, "{name}");
    }
}

#[test]
fn residues_and_units_are_read() {
    for (text, expected) in [
        ("Tyr-705 of", Some((1, r#"(a / amino-acid :mod 705 :name (n / name :op1 "tyrosine"))"#))),
        ("mg kg −1", Some((3, "(c / concentration-quantity :unit (m / milligram-per-kilogram))"))),
        ("nM", Some((1, "(c / concentration-quantity :unit (n / nanomolar))"))),
        ("nm", Some((1, "(d / distance-quantity :unit (n / nanometer))"))),
        ("His", None),
        ("S2", None),
    ] {
        let found = notation(&tokens(text)).map(|(length, graph)| (length, format!("{graph:#}")));
        assert_eq!(found, expected.map(|(length, graph)| (length, graph.to_owned())), "{text}");
    }
}
