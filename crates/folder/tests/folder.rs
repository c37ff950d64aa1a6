//! Saving and opening model folders.

use std::fs;
use std::io;
use std::path::Path;

use starling_folder::{Draft, Folder, Format};

const FORMAT: Format = Format { kind: "toy", version: 1 };

fn save(path: &Path, format: Format, files: &[(&str, &str)]) {
    let mut draft = Draft::create(path, format).unwrap();
    for (name, text) in files {
        draft.write(name, |file| file.write_all(text.as_bytes())).unwrap();
    }
    draft.commit(&7).unwrap();
}

fn names(path: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name().display().to_string()).collect();
    names.sort();
    names
}

#[test]
fn a_new_model_replaces_the_old_ones_files_and_no_others() {
    let path = tempfile::tempdir().unwrap();
    fs::write(path.path().join("notes.txt"), "mine").unwrap();
    save(path.path(), FORMAT, &[("a", "old"), ("b", "old")]);
    save(path.path(), FORMAT, &[("a", "new")]);
    assert_eq!(names(path.path()), ["a", "model.json", "notes.txt"]);
    assert_eq!(Folder::open(path.path()).unwrap().text("a").unwrap(), "new\n");
}

#[test]
fn a_failed_draft_leaves_the_old_model_whole() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "old")]);
    let mut draft = Draft::create(path.path(), FORMAT).unwrap();
    draft.write("a", |file| file.write_all(b"new")).unwrap();
    let error = draft.write("b", |_| Err(io::Error::other("the disk is full"))).unwrap_err();
    assert!(error.to_string().ends_with("b: the disk is full"), "{error}");
    drop(draft);
    assert_eq!(names(path.path()), ["a", "model.json"]);
    assert_eq!(Folder::open(path.path()).unwrap().bytes("a").unwrap(), b"old");
}

#[test]
fn amending_keeps_the_other_files() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "kept")]);
    let mut draft = Draft::amend(&Folder::open(path.path()).unwrap());
    draft.write("b", |file| file.write_all(b"added")).unwrap();
    draft.commit(&8).unwrap();
    let folder = Folder::open(path.path()).unwrap();
    assert!(folder.has("a") && folder.has("b"));
    assert_eq!(folder.settings::<u8>(), Ok(8));
}

#[test]
fn newer_versions_and_other_kinds_are_refused() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), Format { version: 2, ..FORMAT }, &[]);
    let error = Folder::open_as(path.path(), FORMAT).unwrap_err().to_string();
    assert!(error.contains("format version 2 is newer"), "{error}");
    let other = Format { kind: "other", version: 2 };
    assert!(Folder::open_as(path.path(), other).unwrap_err().to_string().contains("of kind `toy`"));
    assert!(Draft::create(path.path(), other).unwrap_err().to_string().contains("choose another"));
}

#[test]
fn a_file_in_the_way_is_reported_before_any_work() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(Draft::create(file.path().join("model"), FORMAT).unwrap_err().to_string().contains("needs a folder"));
}

#[test]
fn edited_files_are_read_in_any_encoding() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "")]);
    let utf16: Vec<u8> = "\u{feff}año\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(path.path().join("a"), utf16).unwrap();
    assert_eq!(Folder::open(path.path()).unwrap().text("a").unwrap(), "año\nb\n");
}
