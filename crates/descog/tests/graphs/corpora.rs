use std::fs;

use starling_descog::corpus::{self, Corpus, Parts};
use starling_descog::notation::Notation;
use starling_descog::score::is_same;

use crate::drs;

const CLAUSES: &str = r#"%%% A note on how this was made
%%% ø Ada~Lee sang .
b1 REF x1             % Ada~Lee [0...7]
b1 Name x1 "ada~lee"  % Ada~Lee [0...7]
b2 REF e1             % sang [8...12]
b2 sing "v.01" e1     % sang [8...12]
b2 Agent e1 x1        %
                      % . [12...13]
"#;

/// "Owls do not hoot", whose verb phrase is not yet applied to its subject.
pub const DERIVATION: &str = r#"<xdrs-output><der id="1"><binaryrule>
<sem><lam><var>v0</var><alfa type="def">
  <drs><dom><dr name="x1"/></dom><con>
    <pred arg="x1" symbol="owl" type="n" sense="0"><indexlist><index pos="1">i1</index></indexlist></pred>
    <named arg="x1" symbol="r&amp;b" type="org"/></con></drs>
  <app><lam><var>v1</var><drs><dom/><con><not><merge>
    <drs><dom><dr name="e2"/></dom><con>
      <pred arg="e2" symbol="hoot" type="v" sense="0"><indexlist><index pos="4">i4</index></indexlist></pred>
      <rel arg1="e2" arg2="v1" symbol="agent" sense="0"/></con></drs>
    <app><var>v0</var><var>e2</var></app>
  </merge></not></con></drs></lam><var>x1</var></app>
</alfa></lam></sem>
<lex id="1"><token>Owls</token><sem><var>v0</var></sem></lex><lex id="2"><token>do</token></lex>
<lex id="3"><token>not</token></lex><lex id="4"><token>hoot</token></lex>
</binaryrule></der>
<der id="2"><lexlist><lex id="5"><token>Unparsed</token></lex></lexlist></der></xdrs-output>"#;

pub fn read_gmb(document: &str, parts: &str) -> Result<Corpus, String> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("p07/d0001")).unwrap();
    fs::write(folder.path().join("p07/d0001/en.der.xml"), document).unwrap();
    corpus::read(folder.path(), &parts.parse().unwrap()).map_err(|error| error.to_string())
}

fn anchored_words(corpus: &Corpus) -> Vec<&str> {
    let example = &corpus.examples[0];
    example.anchors.iter().map(|ranges| ranges.first().map_or("", |range| &example.text[range.clone()])).collect()
}

#[test]
fn the_comments_give_the_sentence_and_the_words_of_each_node() {
    let corpus = corpus::read_str("absent.clf", CLAUSES).unwrap();
    assert_eq!((corpus.notation, &*corpus.examples[0].text), (Notation::Clauses, "Ada Lee sang."));
    assert_eq!(anchored_words(&corpus), ["Ada Lee", "sang", ""]);
}

#[test]
fn a_raw_file_gives_the_sentences_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("train.txt");
    fs::write(&path, CLAUSES.replace("%%%", "%").replace('\n', "\r\n")).unwrap();
    let error = corpus::read(&path, &Parts::default()).unwrap_err().to_string();
    assert!(error.contains("train.txt: line 1: this DRS has no sentence"), "{error}");
    let utf16: Vec<u8> = "\u{feff}Ada-Lee sang!".encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(folder.path().join("train.txt.raw"), utf16).unwrap();
    assert_eq!(corpus::read(&path, &Parts::default()).unwrap().examples[0].text, "Ada-Lee sang!");
}

#[test]
fn faults_name_the_file_and_the_line() {
    let error = |text: &str| corpus::read_str("in.txt", text).unwrap_err().to_string();
    assert!(error(&format!("{CLAUSES}\n%%% Oh\nb1 REF\n")).starts_with("in.txt: line 11: `REF` takes one argument"));
    assert!(error("// queries\nName a lake .\tanswer(A,lake(A)\n").starts_with("in.txt: line 2: expected `,` or `)`"));
    assert!(
        error("1\tName a lake .\tanswer(A,lake(A))\nName one .\n").starts_with("in.txt: line 2: expected a sentence")
    );
    assert!(error("\n").contains("no sentence"));
}

#[test]
fn questions_are_read_with_or_without_their_numbers() {
    let corpus =
        corpus::read_str("in.tsv", "0\tName a lake .\tanswer(A,lake(A))\n\nAnd a river ?\tanswer(B,river(B))").unwrap();
    assert_eq!(corpus.write(), "Name a lake .\tanswer(A,lake(A))\nAnd a river ?\tanswer(A,river(A))\n");
}

#[test]
fn questions_may_come_from_a_spreadsheet() {
    let corpus = corpus::read_str("in.tsv", "Question\tQuery\n\"Name a \"\"lake\"\"\"\t\"answer(A,lake(A))\"").unwrap();
    assert_eq!(corpus.write(), "Name a \"lake\"\tanswer(A,lake(A))\n");
}

#[test]
fn a_derivations_root_is_reduced_and_merged() {
    let corpus = read_gmb(DERIVATION, "0-7").unwrap();
    let expected = drs(r#"b1 REF x1; b1 owl "n.00" x1; b1 Name-org x1 "r&b"; b1 NOT b2
        b2 REF e1; b2 hoot "v.00" e1; b2 agent e1 x1"#);
    assert_eq!((corpus.examples.len(), &*corpus.examples[0].text), (1, "Owls do not hoot"));
    assert!(is_same(&corpus.examples[0].graph, &expected), "{}", corpus.write());
    assert_eq!(anchored_words(&corpus), ["Owls", "", "", "hoot", ""]);
    assert_eq!(corpus::read_str("saved.clf", &corpus.write()).unwrap(), corpus);
}

#[test]
fn faults_in_a_derivation_name_the_document_and_the_line() {
    let endless = "<lam><var>v2</var><app><var>v2</var><var>v2</var></app></lam>";
    let cases = [
        (DERIVATION.replace(" symbol=\"hoot\"", ""), "en.der.xml: line 8: <pred> has no `symbol` attribute"),
        (DERIVATION.replace("not>", "never>"), "line 6: <never> with 1 parts"),
        (DERIVATION.replace("</merge>", "</app>"), "line 11: "),
        (DERIVATION[..DERIVATION.find("<not>").unwrap()].to_owned(), "line 6: the input ends inside the <con>"),
        (format!("<der id=\"1\"><sem><app>{endless}{endless}</app></sem></der>"), "too large to reduce"),
        (format!("<der id=\"1\"><sem>{}</der>", "<not>".repeat(9999)), "nested more than 250 levels"),
    ];
    for (document, expected) in cases {
        let error = read_gmb(&document, "7").unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
    assert!(read_gmb(DERIVATION, "8-99").unwrap_err().contains("no sentence"));
    assert!(["9-3", "100", "a"].iter().all(|parts| parts.parse::<Parts>().is_err()));
}
