//! Broken files give an error with a line, never a panic.

use starling_formats::TreeFormat::{Auto, Conll, Jigg, Json, Prolog, Ptb, Xml};
use starling_formats::{Format, MAX_DEPTH, Reader, Record};
use starling_grammar::{Analysis, Category, Derivation, Parse, Rule, Token};

use crate::round_trip::READABLE;
use crate::{read_one, spokesman, try_read, write};

#[test]
fn errors_name_the_line_and_the_cause() {
    let jigg = |spans: &str| {
        format!(
            "<root><sentence><tokens><token id='t' surf='a'/></tokens>\n<ccg root='a'>\n{spans}</ccg></sentence></root>"
        )
    };
    let cases = [
        (Auto, "ID=1\n(<L N NN NN a N>)\nID=2\n", "line 3: expected a tree that starts with `(<`, but the input ends"),
        (Auto, "\n(<T NP 0 2> (<L N NN NN a N>) )", "line 2: expected `(<T` or `(<L`, found `)`"),
        (Auto, "(<L N NN NN a N>) )", "line 1: expected the end of the line after the tree, found `)`"),
        (Auto, "(<L (N NN NN a N>)", "line 1: malformed category `(N`: a bracket is not closed"),
        (Auto, "Owls hunt.", "line 1: expected a tree that starts with `(<`, found `Owls hunt.`"),
        (Xml, "<candc>\n<ccg>\n<lf word='a'/></ccg>", "line 3: <lf> has no `cat` attribute"),
        (Xml, "<candc>\n<ccg>\n<rule cat='N'/></ccg>", "line 3: a node of category N has 0 children, not 1 or 2"),
        (Xml, "<candc>\n<ccg>\n\n", "line 3: the input ends inside the <ccg> of line 2"),
        (Xml, "\n<html/>", "line 2: <html> is not <candc> or <root>"),
        (Xml, "\nOwls hunt.", "line 2: expected an XML element, found `Owls hunt.`"),
        (
            Jigg,
            &jigg("<span id='a' category='N' child='a'/>"),
            "line 3: <span> points to span `a`, which is missing or already used",
        ),
        (
            Jigg,
            &jigg("<span id='a' category='N' terminal='u'/>"),
            "line 3: <span> points to `u`, which is not the next token",
        ),
        (Prolog, "ccg(1,\n t(n, 'a, b)).", "line 2: expected a closing quote, but the line ends"),
        (Prolog, "ccg(1,\n fa(n,\n  x)).", "line 2: expected a rule with a category and children, found `fa`"),
        (Prolog, "ccg(1, lf(1,1,'N')).\nccg(2, lf(2,1,'N')).", "line 2: expected the w(...) fact of word 1"),
        (Prolog, "Owls hunt.", "line 1: expected a fact such as ccg(1, ...), found `Owls hunt.`"),
        (Ptb, "(ROOT\n (NP (N a)\n)", "line 3: expected `)`, but the input ends"),
        (
            Ptb,
            "(ROOT (S (NP (DT A) (NN dog)) (VP barked)))",
            "line 1: no label has a slash: this is a phrase-structure tree, not a derivation",
        ),
        (
            Conll,
            "1 a a N N _ 0 root _ _",
            "line 1: expected ten columns, with a piece of an AUTO tree in the last, found `1 a a N N _ 0 root _ _`",
        ),
        (
            Conll,
            "1 a a N N _ 0 NP _ (<L N NN NN a N>)",
            "line 1: the word or the category differs from that in the last column",
        ),
        (Json, "\n{\"tokens\": []}", "line 2: \"tree\" is missing"),
        (Json, r#"{"tokens": [{"word": 1}]}"#, "line 1: \"word\" is not a string"),
        (
            Json,
            r#"{"tokens": [], "tree": {"category": "N", "token": 0}}"#,
            "line 1: the tree's leaves are not the tokens in order",
        ),
        (
            Json,
            "{\"id\": 1\n{\"id\": 2}",
            "line 2: expected `,` or `}`, found `{\"id\": 2}` (in the record that begins on line 1)",
        ),
    ];
    for (format, text, message) in cases {
        assert_eq!(try_read(format, text).unwrap_err().to_string(), message);
    }
}

#[test]
fn bytes_that_are_not_utf8_are_reported_and_end_the_reading() {
    let mut reader = Reader::new(Auto, &b"(<L N NN NN a N>)\n(<L N NN NN \xe9 N>)\n(<L N NN NN a N>)\n"[..]);
    assert!(reader.next().unwrap().is_ok());
    assert_eq!(reader.next().unwrap().unwrap_err().line(), 2);
    assert!(reader.next().is_none());
}

#[test]
fn a_file_cut_anywhere_inside_a_sentence_is_an_error_on_its_last_line() {
    for (format, source) in READABLE {
        let text = write(format, &[spokesman()]);
        for end in text.find("spokesman").unwrap()..text.trim_end().len() {
            let error = try_read(source, &text[..end]).expect_err(&text[..end]);
            assert_eq!(error.line(), text[..end].lines().count(), "{format}: {error}");
        }
    }
}

/// A right-branching tree whose last leaf has `depth` nodes above it.
fn deep(depth: usize) -> Record {
    let (noun, modifier): (Category, Category) = ("N".parse().unwrap(), "N/N".parse().unwrap());
    let root = (0..depth).rev().fold(Derivation::leaf(noun.clone(), depth), |right, token| {
        Derivation::binary(noun.clone(), Rule::ForwardApplication, Derivation::leaf(modifier.clone(), token), right)
    });
    Record::new(1, String::new(), Parse::new(Token::from_words(vec!["a"; depth + 1]), Analysis::Complete(root), 0.0))
}

#[test]
fn the_depth_limit_is_exact_in_every_format() {
    for (format, source) in READABLE {
        let record = read_one(source, &write(format, &[deep(MAX_DEPTH)]));
        assert_eq!(record.parse.analysis, deep(MAX_DEPTH).parse.analysis, "{format}");
        let error = try_read(source, &write(format, &[deep(MAX_DEPTH + 1)])).unwrap_err();
        assert_eq!(error.cause(), "the tree is nested more than 1000 levels deep", "{format}");
    }
}

#[test]
fn the_deepest_tree_can_be_written_in_every_format() {
    for &format in Format::ALL {
        assert!(!write(format, &[deep(MAX_DEPTH)]).is_empty());
    }
}

#[test]
fn endless_nesting_is_refused() {
    let openings = [
        (Auto, "", "(<T N 0 1> "),
        (Xml, "<candc><ccg>", "<rule cat='N'>"),
        (Prolog, "ccg(1,", "tr(n,"),
        (Prolog, "ccg(1,", "["),
        (Prolog, "ccg(1,", "("),
        (Prolog, "ccg(1,", "\\+"),
        (Ptb, "(ROOT ", "(N "),
        (Conll, "1 a a N N _ 0 N _ ", "(<T N 0 1> "),
        (Json, "{\"cat\":", "["),
        (Json, "{\"tree\":", "{\"children\":["),
    ];
    for (format, start, level) in openings {
        let error = try_read(format, &(start.to_owned() + &level.repeat(100_000))).unwrap_err();
        assert_eq!(error.cause(), "the tree is nested more than 1000 levels deep", "{format}");
    }
}
