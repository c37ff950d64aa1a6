//! No text makes a reader panic, hang or overflow its stack.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use starling_descog::Names;
use starling_descog::corpus;
use starling_descog::geoquery::from_funql;
use starling_descog::notation::Notation;

use crate::PARROT;
use crate::corpora::{DERIVATION, read_gmb};

const LINKED: &str = "%%% ø Ada slept not .\nb1 REF x1 % Ada [0...3]\nb1 Name x1 \"ada\" % Ada [0...3]\n\
    b1 PRESUPPOSITION b2\nb2 CONDITION b3\nb3 CONSEQUENCE b4\nb4 NEGATION b5 % not [10...13]\nb5 REF e1\n\
    b5 sleep \"v.01\" e1\nb5 Agent e1 x1\n";
const SBN: &str = "p00/d0001\nAda hopes not.\nfemale.n.02 Name \"Ada Lee\" hope.v.01 Agent -1 Proposition >1 \
    CONTINUATION <0 NEGATION <1 time.n.08 Decade '192X' ALTERNATION <2 owl.n.01 Quantity - ANA -3\n\n\
    %%% Owls .\nowl.n.01 % Owls [0-4]\nPRECONDITION <1\nnest.n.01 Of -1\n";
const QUERIES: &str = "1\tName a lake .\tanswer(A,(lake(A),\\+ loc(A,B),const(B,cityid('new york',_))))\n";
const FUNQL: &str = "(answer (largest (state (next_to_2 (stateid texas:e)))))";
const NAMES: &str = "state('ohio','oh','columbus',10.8e+6).\nriver('red',1638,['texas']).\nohio :- NP : ohio:s\n";

/// What the notations give a meaning to, and some text that is awkward to slice.
const PIECES: &[&str] = &[
    "",
    " ",
    "\n",
    "\n\n",
    "\t",
    "\r",
    "\0",
    "\"",
    "'",
    "(",
    ")",
    "[",
    "]",
    ",",
    ".",
    "%",
    "%%% ",
    "#",
    "<",
    ">",
    "/",
    "+",
    "-",
    "0",
    "1",
    "2",
    "99999999999999999999",
    "b1",
    "x1",
    "é",
    "\u{2028}",
    "🦉",
    "&",
    "\\",
    "~",
    "...",
];

/// `sample` after a few edits. Each replaces a stretch by one of the pieces, or by a stretch from elsewhere in it.
fn damaged(sample: &str) -> impl Strategy<Value = String> + use<> {
    let sample: Vec<char> = sample.chars().collect();
    let edit = (any::<Index>(), 0..8usize, select(PIECES), proptest::option::of(any::<Index>()));
    proptest::collection::vec(edit, 1..5).prop_map(move |edits| {
        let mut text = sample.clone();
        for (at, length, piece, source) in edits {
            let start = at.index(text.len() + 1);
            let replacement: Vec<char> = match source {
                Some(source) => sample[source.index(sample.len())..].iter().copied().take(3 * length).collect(),
                None => piece.chars().collect(),
            };
            text.splice(start..text.len().min(start + length), replacement);
        }
        text.into_iter().collect()
    })
}

/// Reads `text` in every way. Whatever is read must come out well formed.
fn read_and_write(notation: Notation, text: &str) {
    let examples = corpus::read_str("absent", text).into_iter().flat_map(|corpus| corpus.examples);
    let of_corpus = examples.map(|example| example.graph);
    for graph in notation.read_all(text).into_iter().chain([notation.read(text)]).flatten().chain(of_corpus) {
        for notation in [notation, Notation::Sbn] {
            let written = notation.write(&graph);
            assert!(notation != Notation::Sbn || notation.read(&written).is_ok(), "{text}\n{written}");
        }
        assert!(graph.to_drs().to_formula().is_closed(), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn damaged_clauses(old in damaged(&PARROT.replace(';', "\n")), new in damaged(LINKED)) {
        read_and_write(Notation::Clauses, &old);
        read_and_write(Notation::Clauses, &new);
    }

    #[test]
    fn damaged_sbn(text in damaged(SBN)) {
        read_and_write(Notation::Sbn, &text);
    }

    #[test]
    fn damaged_queries(queries in damaged(QUERIES), funql in damaged(FUNQL)) {
        read_and_write(Notation::Prolog, &queries);
        if let Ok(graph) = from_funql(&funql) {
            assert!(Notation::Prolog.write(&graph).ends_with(")\n"));
        }
    }

    #[test]
    fn damaged_names(text in damaged(NAMES)) {
        assert!(Names::read(&text).len() <= text.len());
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn damaged_derivations(text in damaged(DERIVATION)) {
        match read_gmb(&text, "7") {
            Ok(corpus) => assert!(corpus.write().starts_with("%%% ")),
            Err(error) => assert!(error.contains("en.der.xml") || error.contains("no sentence"), "{error}"),
        }
    }
}

#[test]
fn deep_nesting_is_refused() {
    for depth in [1000, 50_000] {
        let nested = |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
        for operator in ["NOT", "NEGATION"] {
            let clauses: String = (1..depth).map(|level| format!("b{level} {operator} b{}\n", level + 1)).collect();
            assert!(Notation::Clauses.read(&clauses).is_err());
        }
        assert!(Notation::Sbn.read(&nested("NEGATION <1 ", "owl.n.01", "")).is_err());
        for (open, close) in [("not(", ")"), ("(", ")"), ("[", "]"), ("\\+ ", "")] {
            assert!(Notation::Prolog.read(&format!("answer(A,{})", nested(open, "lake(A)", close))).is_err());
            assert!(Names::read(&format!("state({}).", nested(open, "ohio", close))).len() <= 1);
        }
        assert!(from_funql(&format!("(answer {})", nested("(state ", "all:e", ")"))).is_err());
        let drs = nested("<drs><dom/><con><not>", "<drs><dom/><con/></drs>", "</not></con></drs>");
        let document = format!("<xdrs-output><der><lex><token>No</token><sem>{drs}</sem></lex></der></xdrs-output>");
        assert!(read_gmb(&document, "7").is_err());
    }
}
