//! Locks, compression and checkpoints, as a program that uses the library meets them.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use starling_input::{Sentence, Source};
use starling_output::{Claim, Output};

const WORDS: [&str; 4] = ["one", "two", "three", "four"];
const WHOLE: &str = "one\ntwo\nthree\nfour\nend\n";

/// Writes the words and a footer, but breaks off in the middle of the word `last`. Gives how many were already there.
fn run(path: &Path, last: Option<&str>) -> io::Result<usize> {
    let mut sentences = WORDS.into_iter().zip(1..).map(|(word, id)| Sentence::raw(id, word));
    let claim = Claim::new(path)?.with_checkpoints(&[], 7, true)?;
    let mut done = claim.skip_done(&mut sentences)?;
    let (kept, mut output) = (done.sentences, claim.open()?);
    for sentence in sentences {
        write!(output, "{}", sentence.text)?;
        if last == Some(&sentence.text) {
            return Ok(kept);
        }
        writeln!(output)?;
        done.count(sentence.id, &sentence.text, 1);
        output.checkpoint(&done)?;
    }
    writeln!(output, "end")?;
    output.finish().map(|()| kept)
}

fn text(path: &Path) -> String {
    Source::File(path.to_owned()).read_text().unwrap()
}

#[test]
fn a_run_goes_on_from_its_checkpoint_under_any_compression() {
    let folder = tempfile::tempdir().unwrap();
    for (name, signature) in [("a.txt", &b"one"[..]), ("a.gz", b"\x1f\x8b"), ("a.ZST", b"\x28\xb5\x2f\xfd")] {
        let path = folder.path().join(name);
        let kept = [Some("two"), Some("four"), None, None].map(|last| run(&path, last).unwrap());
        assert_eq!((kept, &*text(&path)), ([0, 1, 3, 4], WHOLE));
        assert!(fs::read(&path).unwrap().starts_with(signature));
    }
}

#[test]
fn a_changed_output_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let changes = [
        (Some("three"), "One\ntwo\nthr"),
        (Some("three"), "one\n"),
        (Some("three"), "Some other file, and a longer one.\n"),
        (None, "one\ntwo\nthree\nfour\nend\nmy note\n"),
        (None, "one\ntwo\nthree\nfour\nEnd\n"),
    ];
    for (number, (last, changed)) in changes.into_iter().enumerate() {
        let path = folder.path().join(number.to_string());
        run(&path, last).unwrap();
        fs::write(&path, changed).unwrap();
        assert!(run(&path, None).unwrap_err().to_string().contains("or replaced"), "{changed:?}");
        assert_eq!(fs::read_to_string(&path).unwrap(), changed);
    }
}

#[test]
fn a_file_has_one_writer_under_all_its_names() {
    let folder = tempfile::tempdir().unwrap();
    let (path, alias) = (folder.path().join("out"), folder.path().join("alias"));
    let mut first = Output::create(&path).unwrap();
    writeln!(first, "mine").and_then(|()| first.deliver()).unwrap();
    fs::hard_link(&path, &alias).unwrap();
    assert_eq!(Output::create(&alias).err().map(|error| error.kind()), Some(io::ErrorKind::WouldBlock));
    first.finish().unwrap();
    assert_eq!(text(&path), "mine\n");
    assert!(Output::create(&alias).is_ok());
}

#[test]
fn a_compressed_file_is_valid_when_empty_and_small_when_delivered_often() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.gz", "a.zst"] {
        let path = folder.path().join(name);
        Output::create(&path).unwrap().finish().unwrap();
        assert!(text(&path).is_empty() && path.metadata().unwrap().len() > 0);

        let mut output = Output::create(&path).unwrap();
        (0..1000).try_for_each(|_| writeln!(output, "the same line").and_then(|()| output.deliver())).unwrap();
        output.finish().unwrap();
        assert!(text(&path).lines().count() == 1000 && path.metadata().unwrap().len() < 500);
    }
}
