//! Dependency rows, and sentences with tags on one line.

use starling_formats::{Format, ScoredTag, TagFormat, lines, rows};
use starling_grammar::dependencies::Reach;

use crate::{AWKWARD_WORDS, fragments, skipped, spokesman, write};

fn read_rows(text: &str) -> Vec<Vec<String>> {
    let show = |row: &rows::Row| {
        format!("{}:{} {} {} {}:{}", row.head_word, row.head, row.category, row.slot, row.argument_word, row.argument)
    };
    rows::read(text.as_bytes()).unwrap().iter().map(|rows| rows.iter().map(show).collect()).collect()
}

#[test]
fn both_row_formats_are_written_and_read() {
    let mut record = spokesman();
    record.dependencies[1].reach = Reach::Unbounded;
    let records = [record, skipped(2, &["Eh"])];
    let (deps, parg) = (write(Format::Deps, &records), write(Format::Parg, &records));
    assert_eq!(deps, "A_1 NP[nb]/N 1 spokesman_2\nlied_3 S[dcl]\\NP 1 spokesman_2\n\n<c> Eh|XX|SKIP\n\n");
    assert!(parg.starts_with(
        "<s id=\"1\"> 3\n1\t0\tNP[nb]/N\t1\tspokesman\tA\n1\t2\tS[dcl]\\NP\t1\tspokesman\tlied\t<XU>\n<\\s>\n<s id=\"2\""
    ));
    for text in [deps, parg] {
        assert_eq!(read_rows(&text), [vec!["A:0 NP[nb]/N 1 spokesman:1", r"lied:2 S[dcl]\NP 1 spokesman:1"], vec![]]);
    }
}

#[test]
fn raw_candc_output_loses_its_markup() {
    let text = "# made by a parser\n\n\n#_1 (N{Y}/N{Y*}<1>){_} 1 a_b_2 0\n<c> #|#|N/N a_b|NN|N\n\n";
    assert_eq!(read_rows(text), [vec![], vec!["#:0 N/N 1 a_b:1"]]);
}

#[test]
fn broken_rows_are_reported() {
    let error = |text: &str| rows::read(text.as_bytes()).unwrap_err().to_string();
    assert_eq!(error("\na_0 N/N 1 b_2"), "line 2: expected word_position, from 1, found `a_0`");
    assert_eq!(error("<s id=\"1\"> 1\n1 0 N/N 1 b a\n"), r"line 2: expected <\s>, but the input ends");
}

#[test]
fn tagged_tokens_have_two_to_five_fields() {
    let labels = |line: &str| {
        let word = lines::tagged(line).unwrap().remove(0);
        [Some(word.word), word.lemma, word.pos, word.entity].map(Option::unwrap_or_default).join(" ")
    };
    assert_eq!(labels("Owls|NNS hunt|VBP"), "Owls  NNS ");
    assert_eq!(labels("Owls|NNS|O"), "Owls  NNS O");
    assert_eq!(labels("Owls|owl|NNS|O|I-NP"), "Owls owl NNS O");
    assert_eq!(labels("||SYM"), "|  SYM ");
    assert_eq!(labels("a|b|SYM hunt|VBP"), "a|b  SYM ");
    for line in ["Owls hunt", "Owls|NNS hunt", "a|DT|O b|NN c|VB|O", "|NN"] {
        assert!(lines::tagged(line).is_err(), "{line}");
    }
}

#[test]
fn tag_formats_give_back_awkward_words_and_exact_probabilities() {
    let tokens = fragments(1, AWKWARD_WORDS).parse.tokens;
    let tag = |category: &str, probability| ScoredTag { category: category.parse().unwrap(), probability };
    let tags = vec![vec![tag("N", 0.912_345_6), tag(r"(S\NP)/NP", 1.5e-7)]; tokens.len()];
    let line = |format: TagFormat| {
        let mut out = Vec::new();
        format.write(1, None, "", &tokens, &tags, &mut out);
        String::from_utf8(out).unwrap()
    };
    let scored = lines::supertags(&line(TagFormat::Supertags)).unwrap();
    assert!(scored.iter().map(|word| &word.tags).eq(&tags));
    for words in [scored, lines::stagged(&line(TagFormat::Stagged)).unwrap()] {
        assert!(words.iter().map(|word| &word.word).eq(AWKWARD_WORDS));
    }
    let json: serde_json::Value = serde_json::from_str(&line(TagFormat::Json)).unwrap();
    assert!(json.as_object().unwrap().keys().eq(["id", "text", "tokens"]));
}

#[test]
fn scored_supertags_are_sorted_and_checked() {
    let words = lines::supertags("Owls\tNNS\t2\tNP 0.1 N 0.9|| SYM 1 conj 1 | . . 1 . 1.0").unwrap();
    assert!(words.iter().map(|word| (&*word.word, word.tags[0].category.as_str())).eq([
        ("Owls", "N"),
        ("|", "conj"),
        (".", ".")
    ]));
    let error = |line| lines::supertags(line).unwrap_err().to_string();
    assert_eq!(error("a DT 1 N -0.5"), "expected a probability from 0 to 1 for word 1, found `-0.5`");
    assert_eq!(error("a DT 1 N 1|b NN 0"), "expected a category for word 2, but the line ends");
    assert_eq!(error("a DT 1 N/ 1"), "malformed category `N/`: expected an atom such as NP");
}
