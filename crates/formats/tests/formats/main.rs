//! Tests of every reader and writer, through the crate's public interface.

mod dialects;
mod fuzz;
mod generators;
mod lenient_json;
mod malformed;
mod pictures;
mod round_trip;
mod rows_and_lines;
mod writers;

use starling_formats::{Format, Options, ReadError, Reader, Record, TreeFormat, Writer};
use starling_grammar::dependencies::dependencies;
use starling_grammar::{Analysis, Derivation, Parse, Token};

/// Words that are markup somewhere.
const AWKWARD_WORDS: &[&str] = &[
    "'",
    "\"",
    "\\",
    "<",
    ">",
    "&",
    "|",
    "_",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "%",
    "$",
    "#",
    "'s",
    "a\\'b",
    ":-)",
    ">)",
    "(<L",
    "</svg>",
    "<script>",
    "&amp;",
    "]]>",
    "\\x41\\",
    "a_1",
    "\x01",
    "\x1b[31m",
    "\0",
    "\x7f",
    "😀",
    "👩‍🔬",
    "日本語",
    "é",
    "␁",
    "XX",
    "*",
    "ID=2",
    "/*",
    ".",
];

const SPOKESMAN: &str = r"(<T S[dcl] rp 0 2> (<T S[dcl] ba 1 2> (<T NP fa 1 2> (<L NP[nb]/N A a DT O O NP[nb]/N>) (<L N spokesman spokesman NN O O N>) ) (<L S[dcl]\NP lied lie VBD O O S[dcl]\NP>) ) (<L . . . . O O .>) )";

/// "A spokesman lied ." with its dependencies.
fn spokesman() -> Record {
    let mut record = read_one(TreeFormat::Auto, SPOKESMAN);
    record.parse.score = -0.25;
    record.dependencies = dependencies(&record.parse);
    record
}

/// A sentence of nouns that nothing joins.
fn fragments(id: usize, words: &[&str]) -> Record {
    let leaves = (0..words.len()).map(|index| Derivation::leaf("N".parse().unwrap(), index)).collect();
    Record::new(id, words.join(" "), Parse::new(Token::from_words(words.to_vec()), Analysis::Fragments(leaves), -9.0))
}

fn skipped(id: usize, words: &[&str]) -> Record {
    let parse = Parse::new(Token::from_words(words.to_vec()), Analysis::Skipped("too long".into()), 0.0);
    Record::new(id, words.join(" "), parse)
}

fn try_read(format: TreeFormat, text: &str) -> Result<Vec<Record>, ReadError> {
    Reader::new(format, text.as_bytes()).collect()
}

fn read(format: TreeFormat, text: &str) -> Vec<Record> {
    try_read(format, text).unwrap_or_else(|error| panic!("{format}: {error} in\n{text}"))
}

fn read_one(format: TreeFormat, text: &str) -> Record {
    let mut records = read(format, text);
    assert_eq!(records.len(), 1);
    records.remove(0)
}

fn write(format: Format, records: &[Record]) -> String {
    write_with(format, Options::default(), records)
}

fn write_with(format: Format, options: Options, records: &[Record]) -> String {
    let writer = Writer::new(format, options);
    let mut document = writer.open(Vec::new()).unwrap();
    for readings in records.chunk_by(Record::is_same_sentence) {
        let mut buffer = Vec::new();
        writer.write(readings, &mut buffer);
        document.append(&buffer).unwrap();
    }
    String::from_utf8(document.finish().unwrap()).unwrap()
}

fn words(record: &Record) -> Vec<&str> {
    record.parse.tokens.iter().map(|token| token.word.as_str()).collect()
}

fn tree(record: &Record) -> String {
    record.parse.analysis.derivations().iter().map(Derivation::to_string).collect::<Vec<_>>().join(" + ")
}
