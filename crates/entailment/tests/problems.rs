//! Reading problems in the layouts of the field's data sets.

use std::io::Cursor;

use proptest::prelude::*;
use serde_json::json;
use starling_entailment::{Entry, Gold, holds_problems, read_problems};
use starling_semantics::inference::Answer;

const SAMPLES: [&str; 9] = [
    r#"{"id": "p", "premises": ["A hen sat, alone."], "hypothesis": "No hen sat.", "gold": "no"}"#,
    r#"{"pairID": "p", "sentence1": "A hen sat, alone.", "sentence2": "No hen sat.", "gold_label": "contradiction"}"#,
    r#"{"idx": "p", "premise": "A hen sat, alone.", "hypothesis": "No hen sat.", "label": 2}"#,
    r#"{"example_id": "p", "premises": "A hen sat, alone.\n", "conclusion": "No hen sat.", "label": "False"}"#,
    "[\n {\"id\": \"p\", \"premise\": \"A hen sat, alone.\",\n \"hypothesis\": \"No hen sat.\", \"label\": false}\n]",
    "pair_ID\tsentence_A\tsentence_B\tscore\tentailment_judgment\np\tA hen sat, alone.\tNo hen sat.\t3.5\tCONTRADICTION\n",
    "\nindex\tpairID\tsentence1\tsentence2\tgold_label\n0\tp\tA hen sat, alone.\tNo hen sat.\tcontradiction\n\n",
    "id,premise,hypothesis,label\np,\"A hen sat, alone.\",No hen sat.,2\n",
    "<?xml version=\"1.0\"?>\n<fracas-problems><comment>Hens &amp; eggs</comment>\n\
     <problem id=\"p\" fracas_answer=\"no\"><p idx=\"1\">\n A hen sat,\n alone. </p><q>Did none?</q>\
     <h>No hen sat.</h></problem></fracas-problems>",
];

fn read(text: &str) -> Vec<Entry> {
    read_problems(Cursor::new(text.to_owned())).unwrap().map(Result::unwrap).collect()
}

#[test]
fn every_layout_gives_the_same_problem() {
    for sample in SAMPLES {
        let [entry] = &read(sample)[..] else { panic!("{sample}") };
        let problem = entry.problem.as_ref().expect(sample);
        assert_eq!((&entry.id, problem.gold), (&json!("p"), Some(Gold::Is(Answer::No))), "{sample}");
        assert_eq!(
            (&problem.premises[..], &*problem.hypothesis),
            (&["A hen sat, alone.".to_owned()][..], "No hen sat.")
        );
        assert!(holds_problems(sample.as_bytes()), "{sample}");
    }
    assert!(!holds_problems(&b"{\"text\": \"A hen sat.\"}"[..]) && !holds_problems(&b"A|DT|NP/N hen|NN|N"[..]));
}

#[test]
fn a_bad_record_keeps_its_place() {
    let faults = |text: &str| read(text).into_iter().map(|entry| (entry.line, entry.problem.err())).collect::<Vec<_>>();
    let table = "premise\thypothesis\nonly one\n\"Go\" she said.\tShe spoke.\na\tb\tc\n";
    let too_wide = Some("the row has 3 columns, and the heading 2".to_owned());
    assert_eq!(faults(table), [(2, Some("missing field `hypothesis`".to_owned())), (3, None), (4, too_wide)]);
    assert_eq!(faults(&format!("[]\n{}", SAMPLES[0])), [(1, Some("expected a JSON object".to_owned())), (2, None)]);
    let cut = faults(&SAMPLES[8].replace("</fracas-problems>", "<problem>"));
    assert!(matches!(&cut[..], [(3, None), (_, Some(cause))] if cause.contains("ends inside")), "{cut:?}");
}

#[test]
fn a_label_that_nobody_agreed_on_is_no_gold() {
    assert_eq!(["-", "-1", "undef", "not_entailment"].map(Gold::from_label), [None, None, None, Some(Gold::NotYes)]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_files_end_without_a_panic(sample in 0..SAMPLES.len(), cut in 0..200_usize, junk in "[\\[\\]{}<>\",\t\né&a]{0,4}", depth in 0..600_usize) {
        let (start, rest) = SAMPLES[sample].split_at(cut.min(SAMPLES[sample].len()));
        let text = format!("{start}{}{rest}", junk.repeat(depth));
        let count = read_problems(Cursor::new(text.clone())).map_or(0, Iterator::count);
        prop_assert!(count <= text.len());
    }
}
