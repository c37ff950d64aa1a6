//! The line reader: encodings, line endings, errors and pipes.

mod common;

use std::io::{self, Read};

use common::{seeded, text_of};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use starling_text::Lines;

/// Hands over a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

/// Stands for a pipe on which nothing more has been written yet.
struct Stalled;

impl Read for Stalled {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("read past the end of the line");
    }
}

fn read(source: impl Read) -> Result<Vec<String>, String> {
    Lines::new(source).map(|line| line.map(|line| line.text).map_err(|error| error.to_string())).collect()
}

fn encodings(text: &str) -> [Vec<u8>; 3] {
    [
        text.as_bytes().to_vec(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]
}

#[test]
fn the_same_text_reads_the_same_however_it_was_saved() {
    let lines = ["“One” café", "", "two \u{10a}\u{a0d} 👍", "three"];
    for mark in ["", "\u{feff}"] {
        for ending in ["\n", "\r\n", "\r"] {
            for last in ["", ending] {
                for bytes in encodings(&format!("{mark}{}{last}", lines.join(ending))) {
                    for step in [1, 3, 1000] {
                        assert_eq!(read(Trickle(&bytes, step)).unwrap(), lines, "{bytes:?}");
                    }
                }
            }
        }
    }
}

#[test]
fn lines_are_numbered_and_may_outgrow_the_buffer() {
    let text = format!("a\n\n{}\nb", "x".repeat(200_000));
    let found: Vec<_> = Lines::new(text.as_bytes()).map(Result::unwrap).map(|l| (l.number, l.text.len())).collect();
    assert_eq!(found, [(1, 1), (2, 0), (3, 200_000), (4, 1)]);
    assert!(read(io::empty()).unwrap().is_empty());
}

#[test]
fn a_line_on_a_pipe_is_handed_over_at_once() {
    for ending in ["\n", "\r", "\r\n"] {
        for bytes in encodings(&format!("Hi{ending}")) {
            assert_eq!(Lines::new(bytes.chain(Stalled)).next().unwrap().unwrap().text, "Hi");
        }
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases: [(&[u8], &str); 7] = [
        (b"th\xc3\xa9 \xff", "line 1: the text at column 5 is not valid UTF-8"),
        (b"th\xc3\xa9\ncaf\xe9 noir\n", "line 2: the text at column 4 is not valid UTF-8"),
        (b"\xff\xfea\0\n\0\x00\xd8b\0", "line 2: the text at column 1 is not valid UTF-16LE"),
        (b"\xff\xfe\0\0a\0\0\0", "line 1: the text is in UTF-32"),
        (b"%PDF-1.7\n", "line 1: this is a PDF file"),
        (b"\x1f\x8b\x08\0", "line 1: this is a gzip file"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "line 1: this is binary data"),
    ];
    for (bytes, wanted) in cases {
        let error = read(bytes).unwrap_err();
        assert!(error.starts_with(wanted), "{error}");
    }
    assert!(read(io::repeat(0)).unwrap_err().contains("binary"));
}

#[test]
fn a_malformed_line_is_reported_and_kept() {
    let found: Vec<_> = Lines::new(&b"a\xffb\n\xc3\xa9"[..]).map(|line| line.ok().map(|line| line.text)).collect();
    assert_eq!(found, [None, Some("a\u{fffd}b".to_owned()), Some("é".to_owned())]);
}

#[test]
fn code_pages_are_detected_or_chosen() {
    let western = b"First.\n\x93The caf\xe9\x92s bill was \xa35,\x94 she said.";
    assert_eq!(read(&western[..]).unwrap()[1], "“The café’s bill was £5,” she said.");
    let (sender, guesses) = std::sync::mpsc::channel();
    Lines::new(&western[..]).on_guess(move |line, page| sender.send((line, page.to_string())).unwrap()).for_each(drop);
    assert_eq!(guesses.recv().unwrap(), (2, "windows-1252".to_owned()));

    for (label, text) in [("mac_roman", "é"), ("latin-1", "Ž"), ("cp1251", "Ћ")] {
        let mut lines = Lines::new(&b"\x8e"[..]).with_encoding(Some(label.parse().unwrap()));
        assert_eq!(lines.next().unwrap().unwrap().text, text);
    }
}

#[test]
fn a_short_text_is_western_unless_it_shows_otherwise() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    let western =
        ["It cost £3m.", "£5", "Add ½ cup at 20°C ± 2.", "¥300 or €2", "A naïve señor", "10 m³ © Ann", "Crème"];
    let others = [
        (WINDOWS_1250, "Wałęsa mieszkał w Gdańsku, a nie w Łodzi."),
        (WINDOWS_1251, "Он сказал, что собака лает."),
        (SHIFT_JIS, "犬がほえています。猫は寝ています。"),
    ];
    for (encoding, text) in western.map(|text| (WINDOWS_1252, text)).into_iter().chain(others) {
        assert_eq!(read(&*encoding.encode(text).0).unwrap(), [text]);
    }
}

#[test]
fn a_line_over_the_limit_comes_in_pieces() {
    for text in ["some words, and then more words after those", &"é👍".repeat(20)] {
        for bytes in encodings(&format!("\u{feff}{text}\r\nnext")) {
            let lines: Vec<_> = Lines::new(&bytes[..]).with_limit(20).map(Result::unwrap).collect();
            let [pieces @ .., last_piece, next] = &lines[..] else { panic!("{lines:?}") };
            assert!(!pieces.is_empty() && pieces.iter().all(|piece| piece.is_cut && piece.number == 1));
            assert!(!last_piece.is_cut && next.number == 2 && next.text == "next");
            assert_eq!(Lines::new(&bytes[..]).with_limit(20).into_text().unwrap(), format!("{text}\nnext\n"));
        }
    }
}

fn plain(text: &str) -> Vec<String> {
    Lines::new(text.as_bytes()).without_escapes(drop).flatten().map(|line| line.text).collect()
}

#[test]
fn a_terminal_s_codes_are_left_out_on_request() {
    let text =
        "\x1b[1;31mNo\x1b(B\x1b[m dog \x1b[38;5;9mb\x1b[Karks.\n\x1b]8;;file:é\x1b\\A link\x1b]8;;\x07.\n\x1b é [0m";
    assert_eq!(plain(text), ["No dog barks.", "A link.", "\x1b é [0m"]);
    assert_eq!(read(text.as_bytes()).unwrap().join("\n"), text);
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn arbitrary_bytes_give_lines_in_order(
        bytes in vec(prop_oneof![8 => select(&b"a \n\r\0\xff\xfe\xd8"[..]), 1 => any::<u8>()], 0..48),
        at_a_time in 1..8_usize,
    ) {
        let mut number = 1;
        for line in Lines::new(Trickle(&bytes, at_a_time)).with_limit(16) {
            prop_assert_eq!(line.as_ref().map_or_else(|error| error.line(), |line| line.number), number);
            if let Ok(line) = line {
                prop_assert!(!line.text.contains(['\n', '\r']));
                number += usize::from(!line.is_cut);
            }
        }
    }

    #[test]
    fn broken_codes_never_take_the_next_line(text in text_of("\x1b|\x1b[|\x1b]|(|\\|\x07|1;|m|é", 6)) {
        let lines = plain(&format!("A line that opens the file, and is long enough to show that this is text.{text}\nEnd"));
        prop_assert_eq!(lines.last().map(String::as_str), Some("End"));
    }
}
