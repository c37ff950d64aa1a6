//! The terminal drawing, SVG, the page and LaTeX.

use quick_xml::events::Event;
use starling_formats::{Format, Options, Record, ScoredTag, TreeFormat};
use unicode_width::UnicodeWidthStr;

use crate::generators::corpus;
use crate::{AWKWARD_WORDS, SPOKESMAN, fragments, read_one, spokesman, write, write_with};

fn draw(record: &Record, width: Option<usize>) -> String {
    let mut options = Options::default();
    options.width = width;
    write_with(Format::Deriv, options, std::slice::from_ref(record))
}

#[test]
fn the_drawing_follows_the_textbooks_and_aligns_wide_characters() {
    let mut record = read_one(TreeFormat::Auto, &SPOKESMAN.replace("spokesman", "報道官"));
    record.formula = Some("lie(x)".into());
    let expected = r"ID=1  A 報道官 lied .

   A      報道官    lied     .
────────  ──────  ─────────  ─
NP[nb]/N    N     S[dcl]\NP  .
───────────────>
       NP
──────────────────────────<
          S[dcl]
────────────────────────────rp
            S[dcl]

lie(x)

";
    assert_eq!(draw(&record, None), expected);
}

#[test]
fn a_wide_drawing_is_cut_into_panels_that_refer_to_each_other() {
    let drawing = draw(&read_one(TreeFormat::Auto, &SPOKESMAN.replace("spokesman", "counterrevolutionary")), Some(40));
    let (whole, part) = drawing.split_once("\n[1]\n").unwrap();
    assert!(whole.contains("[1] A…counterre     lied     .") && part.contains("counterrevolutionary"), "{drawing}");
}

#[test]
fn the_drawing_fits_any_width_and_keeps_every_word() {
    for mut record in corpus(7, 60) {
        record.terms = vec![r"\P.exists x.(a_long_name(x) & P(x))".into(); 40];
        record.text.clear();
        for width in [12, 40, 80] {
            let drawing = draw(&record, Some(width));
            assert!(drawing.lines().all(|line| line.width() <= width), "{width}:\n{drawing}");
            assert!(!drawing.contains(|c: char| c.is_control() && c != '\n'));
            let drawn = record.parse.tokens.iter().filter(|token| token.category.is_some());
            let mut printable = drawn.filter(|token| !token.word.contains(char::is_control));
            assert!(printable.all(|token| drawing.contains(&token.word)), "{drawing}");
        }
    }
}

#[test]
fn colour_adds_nothing_but_colour() {
    let mut options = Options::default();
    options.color = true;
    let coloured = write_with(Format::Deriv, options, &[spokesman()]);
    let mut pieces = coloured.split('\x1b');
    let start = pieces.next().unwrap().to_owned();
    assert_ne!(start, coloured);
    assert_eq!(pieces.fold(start, |text, piece| text + piece.split_once('m').unwrap().1), draw(&spokesman(), None));
}

#[test]
fn terms_stand_under_their_own_nodes() {
    let mut record = spokesman();
    record.terms = ["root", "clause", "subject", "det", "noun", "verb", ""].map(String::from).into();
    let drawing = draw(&record, None);
    let lines: Vec<Vec<&str>> = drawing.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(lines[5], ["det", "noun", "verb"]);
    assert_eq!([lines[7][0], lines[8][0], lines[11][0], lines[14][0]], ["NP", "subject", "clause", "root"]);
}

/// The same sentence with every field that a user can reach set to `word`.
fn filled_with(word: &str) -> Record {
    let mut record = spokesman();
    for token in &mut record.parse.tokens {
        (token.word, token.lemma, token.pos) = (word.into(), word.into(), word.into());
    }
    (record.text, record.formula, record.drs) = (word.into(), Some(word.into()), Some(word.into()));
    record.terms = vec![word.into(); 7];
    record
}

#[test]
fn no_word_adds_a_tag_or_an_attribute_to_a_page_or_a_picture() {
    for format in [Format::Html, Format::Svg] {
        let markup = |word| write(format, &[filled_with(word)]).matches(['<', '>', '"']).count();
        for word in AWKWARD_WORDS {
            assert_eq!(markup(word), markup("word"), "{format}: {word}");
        }
    }
}

#[test]
fn many_sentences_make_one_well_formed_picture() {
    let svg = write(Format::Svg, &corpus(8, 30));
    let mut reader = quick_xml::Reader::from_str(&svg);
    let (mut pictures, mut offsets) = (0, Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == b"svg" => pictures += 1,
            Event::Start(tag) if tag.name().as_ref() == b"g" => offsets.push(tag.to_vec()),
            Event::Eof => break,
            _ => {}
        }
    }
    offsets.dedup();
    assert_eq!((pictures, offsets.len()), (1, corpus(8, 30).len()));
    assert!(!svg.contains(|c: char| c < ' ' && c != '\n'));
}

#[test]
fn the_page_has_every_reading_with_its_tags_and_loads_nothing() {
    let mut record = spokesman();
    record.tags = vec![vec![ScoredTag { category: "NP[nb]/N".parse().unwrap(), probability: 0.875 }]];
    let page = write(Format::Html, &[record.clone(), record]);
    assert_eq!([page.matches("<section").count(), page.matches("<article").count()], [1, 2]);
    assert!(
        page.contains("<th>NP[nb]/N</th><th>87.5%</th>") && page.contains("<title>lied S[dcl]\\NP 1 spokesman</title>")
    );
    assert!(["<script", "<link", " src=", "url(", "http:", "https:"].iter().all(|outside| !page.contains(outside)));
}

#[test]
fn latex_spans_columns_and_escapes_words() {
    let latex = write(Format::Latex, &[spokesman(), fragments(2, &["50%", r"\end", "😀"])]);
    assert!(latex.contains(r"\ccgcat{NP_{nb}/N} & \ccgcat{N} & \ccgcat{S_{dcl}\backslash NP} & \ccgcat{.} \\"));
    assert!(latex.contains(r"\multicolumn{3}{c}{\ccgrule{{<}}} \\"));
    assert!(latex.contains(r"\ccgword{50\%} & \ccgword{\ccgascii{92}end} & \ccgword{\ccgchar{1F600}{😀}}"));
}
