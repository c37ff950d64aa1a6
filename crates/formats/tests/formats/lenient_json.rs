//! JSON as Python writes it.

use starling_formats::lenient_json::{Exact, value};
use starling_formats::{Format, TreeFormat};

use crate::{read, write};

#[test]
fn what_python_writes_is_read_and_the_rest_is_left_alone() {
    let cases = [
        (r#""\ud83d \ude00 \ud83d\ude00 \ud83d\ud83d\ude00 \\ud83d""#, r#""� � 😀 �😀 \\ud83d""#),
        (r#"[NaN, Infinity, -Infinity, 1e999, "NaN \" Infinity"]"#, r#"[null,null,null,null,"NaN \" Infinity"]"#),
        ("[-18446744073709551617, 18446744073709551615, 0.9234567165374756]", ""),
        (r#"{"a": {"b": [340282366920938463463374607431768211456]}}"#, ""),
    ];
    for (written, wanted) in cases {
        let wanted = if wanted.is_empty() { written.replace(' ', "") } else { wanted.to_owned() };
        assert_eq!(Exact(&value(written).unwrap()).to_string(), wanted);
    }
    assert_eq!(value("[1, Nope]").unwrap_err().to_string(), "not valid JSON: expected value at column 5");
    assert!(value(&("[".repeat(1000) + &"]".repeat(1000))).unwrap_err().to_string().contains("too deeply"));
}

#[test]
fn a_record_keeps_its_large_id_and_survives_a_lone_surrogate() {
    let record = r#"{"document": 123456789012345678901234567890, "offset": 0, "score": NaN,
        "tokens": [{"word": "a\udc80"}], "tree": {"category": "N", "token": 0}}"#;
    let written = write(Format::Json, &read(TreeFormat::Json, record));
    assert!(written.contains(r#""document":123456789012345678901234567890,"#) && written.contains("a�"), "{written}");
}
