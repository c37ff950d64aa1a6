//! Saving and opening model folders.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use starling_folder::{AtomicFile, Draft, Folder, Format, write_atomically};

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
fn saved_again_by_an_editor_a_file_is_read_in_any_encoding() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "año\nb")]);
    let utf16: Vec<u8> = "\u{feff}año\r\nb".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(path.path().join("a"), utf16).unwrap();
    assert_eq!(Folder::open(path.path()).unwrap().text("a").unwrap(), "año\nb\n");
}

#[test]
fn a_cut_or_changed_file_is_refused() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "one\ntwo\n")]);
    let folder = Folder::open(path.path()).unwrap();
    for (text, cause) in [("one\n", "has 4 bytes, and was saved with 8"), ("one\ntoo\n", "does not match its checksum")]
    {
        fs::write(path.path().join("a"), text).unwrap();
        for error in [folder.text("a").unwrap_err(), folder.bytes("a").unwrap_err()] {
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}

#[test]
fn an_editable_file_may_change_but_not_lose_its_end() {
    let path = tempfile::tempdir().unwrap();
    let mut draft = Draft::create(path.path(), FORMAT).unwrap();
    draft.write_editable("a", "one\ntwo\n", "# end").unwrap();
    draft.commit(&7).unwrap();
    let read = |text| {
        fs::write(path.path().join("a"), text).unwrap();
        Folder::open(path.path()).unwrap().text("a")
    };
    assert!(read("two\n# end\n").is_ok() && read("one\ntwo\n# end\nthree\n").is_ok());
    for cut in ["", "one\n", "one\ntwo\n# en"] {
        assert!(read(cut).unwrap_err().to_string().contains("cut short"));
    }
}

#[test]
fn a_folder_without_checksums_opens() {
    let path = tempfile::tempdir().unwrap();
    fs::write(path.path().join("model.json"), r#"{"kind": "toy", "format_version": 1, "files": ["a"]}"#).unwrap();
    fs::write(path.path().join("a"), "any").unwrap();
    assert_eq!(Folder::open_as(path.path(), FORMAT).unwrap().text("a").unwrap(), "any\n");
}

#[test]
fn a_kill_at_any_step_of_the_commit_leaves_one_whole_model() {
    const FILES: [&str; 3] = ["a", "model.json", "b"];
    for moved in [None, Some(0), Some(1), Some(2), Some(3)] {
        let path = tempfile::tempdir().unwrap();
        let path = path.path();
        save(path, FORMAT, &[("a", "old"), ("b", "old")]);
        let pending = path.join(if moved.is_some() { ".starling-committed" } else { ".starling-staged" });
        save(&pending, FORMAT, &[("a", "new"), ("b", "new")]);
        fs::write(path.join(".starling-lock"), "").unwrap();
        for name in &FILES[..moved.unwrap_or(0)] {
            fs::rename(pending.join(name), path.join(name)).unwrap();
        }
        let expected = if moved.is_some() { b"new" } else { b"old" };
        let contents = || ["a", "b"].map(|name| Folder::open(path).unwrap().bytes(name).unwrap());
        assert_eq!(contents(), [expected; 2]);
        drop(Draft::create(path, FORMAT).unwrap());
        assert_eq!(contents(), [expected; 2]);
        assert_eq!(names(path), ["a", "b", "model.json"]);
    }
}

#[test]
fn a_second_draft_is_refused_and_a_dropped_one_leaves_nothing() {
    let path = tempfile::tempdir().unwrap();
    let model = path.path().join("new/model");
    let first = Draft::create(&model, FORMAT).unwrap();
    assert!(Draft::create(&model, FORMAT).unwrap_err().to_string().contains("another run is writing"));
    drop(first);
    assert!(names(path.path()).is_empty());
}

#[test]
fn an_amendment_to_a_model_that_has_since_been_replaced_is_refused() {
    let path = tempfile::tempdir().unwrap();
    save(path.path(), FORMAT, &[("a", "old")]);
    let draft = Draft::amend(&Folder::open(path.path()).unwrap());
    save(path.path(), FORMAT, &[("a", "new")]);
    assert!(draft.commit(&7).unwrap_err().to_string().contains("has changed this model"));
}

#[test]
fn inputs_and_the_users_files_are_not_written_over() {
    let path = tempfile::tempdir().unwrap();
    let file = |name| path.path().join(name);
    save(path.path(), FORMAT, &[("a", "old"), ("stale", "old")]);
    fs::write(file("b"), "mine").unwrap();
    let mut draft = Draft::create(path.path(), FORMAT).unwrap();
    for input in ["a", "./stale", "model.json"] {
        assert!(draft.reserve(&["a"], [file(input)]).unwrap_err().to_string().contains("this input is also"));
    }
    assert_eq!(draft.reserve(&["a"], [file("b")]), Ok(()));
    assert!(draft.reserve(&["b"], [file("c")]).unwrap_err().to_string().contains("no part of a model"));
    assert!(draft.write("b", |_| Ok(())).is_err());
}

#[test]
fn an_atomic_file_has_one_writer_and_appears_whole() {
    let path = tempfile::tempdir().unwrap();
    let target = path.path().join("a");
    fs::write(path.path().join(".a.partial"), "left by a kill").unwrap();
    write_atomically(&target, b"old").unwrap();
    let mut file = AtomicFile::create(&target).unwrap();
    file.write_all(b"new").unwrap();
    assert_eq!(AtomicFile::create(&target).unwrap_err().kind(), io::ErrorKind::WouldBlock);
    drop(file);
    assert_eq!((names(path.path()), fs::read(&target).unwrap()), (vec!["a".to_owned()], b"old".to_vec()));
}
