//! The CoNLL-U reader.

use starling_treebank::ud::{ReadError, Reader, Sentence};

/// Reads rows whose columns are written with spaces.
fn read(file: &str) -> Result<Vec<Sentence>, ReadError> {
    let tabbed = |line: &str| if line.contains("# ") { line.to_owned() } else { line.replace(' ', "\t") };
    Reader::new(file.split('\n').map(tabbed).collect::<Vec<_>>().join("\n").as_bytes(), "a.conllu").collect()
}

fn offsets(sentence: &Sentence) -> Vec<(usize, usize)> {
    sentence.tokens().iter().map(|token| (token.start, token.end)).collect()
}

#[test]
fn ranges_and_empty_nodes_are_not_words() {
    let file = "\u{feff}# sent_id = s1\r\n1-2 Zoë's _ _ _ _ _ _ _ _\r\n1 Zoë Zoë PROPN NNP _ 3 nsubj 3:nsubj|3.1:nsubj _\r\n\
                2 's be AUX VBZ _ 3 cop _ _\r\n3 here here ADV RB _ 0 root 0:root _\r\n3.1 is _ _ _ _ _ _ _ _\r\n\r\n\r\n\
                1 Go go VERB VB _ 0 root _ _";
    let sentences = read(file).unwrap();
    let [first, second] = sentences.as_slice() else { panic!("{sentences:?}") };
    assert_eq!((first.id.as_deref(), &*first.text, second.line), (Some("s1"), "Zoë's here", 9));
    assert_eq!(first.words[0].enhanced, [(2, "nsubj".to_owned())]);
    assert_eq!((first.words[1].head, first.words[2].head), (Some(2), None));
    assert_eq!(offsets(first), [(0, 3), (3, 5), (6, 10)]);
}

#[test]
fn a_word_that_the_text_contracts_has_an_empty_range() {
    let file = "# text = du pain\n1-2 du _ _ _ _ _ _ _ _\n1 de _ _ _ _ 3 case _ _\n2 le _ _ _ _ 3 det _ _\n3 pain _ _ _ _ 0 root _ _";
    assert_eq!(offsets(&read(file).unwrap()[0]), [(0, 0), (0, 0), (3, 7)]);
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    for (row, message) in [
        ("2 on on", "expected 10 columns separated by tabs, found 3"),
        ("3 on on ADV RB _ 1 advmod _ _", "expected word 2, found the ID `3`"),
        ("2 on on ADV RB _ x advmod _ _", "the head `x` is not a number"),
        ("2 on on ADV RB _ 7 advmod _ _", "the head 7 is past the sentence's 2 words"),
        ("2 on on ADV RB _ 1 advmod advmod _", "the enhanced edge `advmod` is not HEAD:RELATION"),
        ("2  on ADV RB _ 1 advmod _ _", "expected a CoNLL-U row: an index, a tab and a word"),
    ] {
        let error = read(&format!("1 Go go VERB VB _ 0 root _ _\n{row}\n")).unwrap_err();
        assert_eq!(error.to_string(), format!("a.conllu:2: {message}"));
    }
}

#[test]
fn reading_ends_at_the_first_error() {
    let mut reader = Reader::new(&b"\n\xff\n\nmore"[..], "a.conllu");
    assert_eq!(reader.next().unwrap().unwrap_err().to_string(), "a.conllu:2: the line is not valid UTF-8");
    assert!(reader.next().is_none());
}
