//! Damaged input of every kind gives records that can be written, or an error of one line.

use std::cell::Cell;
use std::fmt::Display;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use starling_formats::{Format, Reader, TagFormat, lines, rows};

use crate::generators::{corpus, runner};
use crate::round_trip::READABLE;
use crate::{spokesman, write};

/// `text` with a few stretches replaced, each by another of its own stretches or by any byte.
fn damaged(text: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let edit = (any::<Index>(), 0..12_usize, any::<Index>(), 0..12_usize, proptest::option::weighted(0.2, any::<u8>()));
    vec(edit, 1..3).prop_map(move |edits| {
        let mut damaged = text.clone();
        for (at, removed, from, added, byte) in edits {
            let at = at.index(damaged.len());
            let copied = text[from.index(text.len())..].iter().take(added).copied();
            damaged.splice(at..damaged.len().min(at + removed), copied.chain(byte));
        }
        damaged
    })
}

fn assert_printable(error: impl Display) {
    assert!(!error.to_string().contains(char::is_control), "{error}");
}

#[test]
fn damaged_trees() {
    for (format, source) in READABLE {
        let (accepted, refused) = (Cell::new(0), Cell::new(0));
        let check = |(file, output): (Vec<u8>, Format)| {
            for record in Reader::new(source, &file[..]) {
                let count = if record.is_ok() { &accepted } else { &refused };
                count.update(|count| count + 1);
                record.map_or_else(assert_printable, |record| assert!(!write(output, &[record]).is_empty()));
            }
            Ok(())
        };
        let files = damaged(write(format, &corpus(5, 3)).into_bytes());
        runner(4, 300).run(&(files, select(Format::ALL)), check).unwrap();
        assert!(accepted.get() > 50 && refused.get() > 50, "{format}: {accepted:?}, {refused:?}");
    }
}

#[test]
fn damaged_rows() {
    let check = |file: Vec<u8>| {
        rows::read(&file[..]).map_or_else(assert_printable, drop);
        Ok(())
    };
    for format in [Format::Deps, Format::Parg] {
        runner(4, 500).run(&damaged(write(format, &[spokesman()]).into_bytes()), check).unwrap();
    }
}

#[test]
fn damaged_tagged_lines() {
    let check = |line: Vec<u8>| {
        for read in [lines::tagged, lines::stagged, lines::supertags] {
            match read(&String::from_utf8_lossy(&line)) {
                Ok(words) => {
                    assert!(words.iter().flat_map(|word| &word.tags).all(|tag| (0.0..=1.0).contains(&tag.probability)))
                }
                Err(error) => assert_printable(error),
            }
        }
        Ok(())
    };
    for format in [TagFormat::Stagged, TagFormat::Supertags] {
        let mut line = Vec::new();
        format.write(1, None, "", &spokesman().parse.tokens, &[], &mut line);
        runner(4, 1000).run(&damaged(line), check).unwrap();
    }
}
