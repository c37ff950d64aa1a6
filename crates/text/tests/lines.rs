//! The line reader: encodings, line endings, errors and pipes.

use std::io::{self, Read};

use rand::prelude::*;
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
    let cases: [(&[u8], &str); 6] = [
        (b"fine\ncaf\xe9 noir\n", "line 2: byte 0xE9 at column 4 is not valid UTF-8"),
        (b"\xff\xfea\0\n\0\x00\xd8b\0", "line 2: a character is not valid UTF-16"),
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
fn arbitrary_bytes_give_lines_in_order_and_one_error_at_most() {
    let mut random = StdRng::seed_from_u64(3);
    for _ in 0..3000 {
        let bytes: Vec<u8> = (0..random.random_range(0..24))
            .map(|_| *[b'a', b'a', b'\n', b'\r', 0, 0xff, 0xfe, 0xd8, random.random()].choose(&mut random).unwrap())
            .collect();
        let lines: Vec<_> = Lines::new(Trickle(&bytes, random.random_range(1..8))).collect();
        for (index, line) in lines.iter().enumerate() {
            match line {
                Ok(line) => assert!(line.number == index + 1 && !line.text.contains(['\n', '\r', '\0'])),
                Err(error) => assert!(error.line() == index + 1 && index + 1 == lines.len()),
            }
        }
    }
}
