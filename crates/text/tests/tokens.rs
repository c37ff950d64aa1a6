//! Tokens: examples of each kind, and what holds for any input.

mod common;

use common::{seeded, text_of};
use proptest::prelude::*;
use starling_text::{Token, is_space, spellings, split_at_spaces, tokenize};

/// Each case is a sentence in which `¦` marks a token boundary that has no space.
fn check(cases: &[&str]) {
    for case in cases {
        let sentence = case.replace('¦', "");
        let words: Vec<_> = tokenize(&sentence).iter().map(|token| token.word).collect();
        assert_eq!(words, case.split([' ', '¦']).collect::<Vec<_>>(), "{sentence}");
    }
}

#[test]
fn abbreviations_keep_their_stops() {
    check(&[
        "Mr. J. R. Ewing of Ewing Oil Inc. left at 5 p.m. on Jan. 3¦.",
        "She has a Ph.D.¦, i.e. a doctorate¦, from the U.S.",
        "See No. 5¦, not fig. 2¦; I said no¦.",
        "They chose plan B¦.",
        "We sat¦. On Sat. we stood¦.",
        "the U.S.-led and anti-U.N. forces",
        "Mr.¦Smith went home¦.¦Then he slept",
    ]);
}

#[test]
fn contractions_split_as_in_the_penn_treebank() {
    check(&[
        "I¦'m sure he ca¦n't¦, wo¦n’t and should¦n't¦'ve¦.",
        "IT¦'S the dog¦’s and the dogs¦' and O'Brien¦'s",
        "i do¦nt know¦, you can¦not¦, we¦'re gon¦na¦, Gim¦me",
        "its well that were ill",
        "rock 'n' roll in the '90s¦, get 'em goin' at five o'clock",
        "John 's dog does n't bark",
        "the U.S.¦'s allies¦, y'¦all",
    ]);
}

#[test]
fn unknown_abbreviations_keep_their_stops() {
    check(&["the Linn. Soc. in Leeds¦.", "Cllr. Ito saw Tom¦. He left¦.", "ten per cent. of it"]);
}

#[test]
fn a_negation_is_read_however_its_apostrophe_was_typed() {
    let read = |tokens: Vec<Token>| {
        let mut words = spellings(tokens.iter().map(|token| token.word));
        words.retain(|word| word != "\"");
        words.join(" ").replace('’', "'")
    };
    let marks = "'|’|´|`|‘|ʼ|′|＇|\u{92}| ' | '|' | | ’ |\u{fffd}|â€™|&#39;|&apos;| &apos;|\\'|''| \u{301}";
    for mark in marks.split('|') {
        assert_eq!(read(tokenize(&format!("Bob didn{mark}t go"))), "Bob did n't go", "{mark:?}");
        assert_eq!(read(tokenize(&format!("I can{mark}t"))), "I ca n't", "{mark:?}");
    }
    assert_eq!(
        read(split_at_spaces("DON ' T , won t , did n ' t , isn &apos;t")),
        "DO n't , wo n't , did n't , is n't"
    );
    assert_eq!(read(tokenize("Ann´s dog and O`Brien")), "Ann 's dog and O'Brien");
    for plain in ["Can T cells divide", "for n t is small", "at time t", "`` a '' ` b ´"] {
        assert_eq!(read(split_at_spaces(plain)), plain);
    }
}

#[test]
fn invisible_differences_vanish_from_the_spelling() {
    let words = ["café", "cafe\u{301}", "ca\u{ad}fé", "\u{200b}cafe\u{2060}\u{301}"];
    assert_eq!(spellings(words), ["café"; 4]);
    assert_eq!(spellings(["\u{200b}", "New York", "a- b c"]), ["\u{200b}", "New York", "a- b c"]);
}

#[test]
fn quotes_brackets_and_dashes_stand_alone() {
    check(&[
        "“¦Well¦,¦” she said (¦softly¦)¦, \"¦no¦.¦\"",
        "'¦Berlin¦' and ‘¦Dublin¦’ and '¦20 years¦' and ``¦this¦''",
        "Wait¦...¦what¦?!¦—¦no¦!!! yes¦--¦maybe¦…",
        "a well-known mother-in-law - and pre- and post-war cats¦/¦dogs and/or mice",
        "-LRB- a -RRB-",
    ]);
}

#[test]
fn numbers_stay_whole_and_lose_their_units() {
    check(&[
        "$¦1,234.50¦, £¦5¦m¦, US$¦3¦bn and 20¦€ are 3.5¦%¦, .25 or -7¦.",
        "On 12/31/1999 or 2020-01-05 at 10:30¦am or 5¦p.m. call 555-0123",
        "1¦,¦2¦,¦3 in the 1990s¦, the 21st 3D film¦, a 5-year 50%-owned 10¦kg load at 20¦°C",
        "1990¦–¦1995 AT&T C++ C#",
    ]);
}

#[test]
fn addresses_stay_whole() {
    check(&[
        "See https://example.org/a_(b)?c=1&d=2#e¦, (¦www.example.org/x¦)¦.",
        "Write to <¦first.last+tag@mail.example.org¦>¦, @some_one or #topic¦.",
        "Edit /etc/hosts¦, ~/.profile¦, C:\\Temp\\a.txt or src/main.rs¦.",
        "Call std::env::args() with --force and $HOME if E=mc^2¦.",
        "example.com¦'s report.pdf is at example.org/files¦.",
        "the “¦.shop¦” and .com domains",
    ]);
}

#[test]
fn emoticons_and_emoji_are_one_token_each() {
    check(&["fine :-) great¦:) sad :( ;P <3 ^_^", "Note¦:¦Do this (¦see 8¦)", "👨‍👩‍👧¦👍🏽¦🇫🇷¦🇩🇪 ok¦❤️ 1️⃣"]);
}

#[test]
fn invisible_characters_stay_with_their_words() {
    check(&["cafe\u{301}¦, co\u{ad}operate \u{200b}now¦.\u{200e}", "a \u{200b} b", "\u{1b}[1;32m¦Go¦\u{1b}[0m"]);
}

#[test]
fn given_tokens_are_kept() {
    let tokens = split_at_spaces(" né  can't\u{a0}go. ");
    let found: Vec<_> = tokens.iter().map(|token| (token.word, token.chars.clone())).collect();
    assert_eq!(found, [("né", 1..3), ("can't", 5..10), ("go.", 11..14)]);
}

fn assert_partition(sentence: &str, tokens: &[Token]) {
    let characters: Vec<char> = sentence.chars().collect();
    for token in tokens {
        assert!(!token.word.is_empty(), "{sentence:?}");
        assert_eq!(&sentence[token.bytes.clone()], token.word);
        assert_eq!(characters[token.chars.clone()].iter().collect::<String>(), token.word);
    }
    let joined: String = tokens.iter().map(|token| token.word).collect();
    assert_eq!(joined, sentence.replace(is_space, ""), "{sentence:?}");
}

const PIECES: &str = "a|I|n|t|s|5|000|U.S|Mr|www|com|http|://|can|not|didn|km|é|İ|ʼ|'|’|`|.|.|,|:|-|/|@|#|&|$|%|+|(|)|\
                      \"|!|…|°| | |\t|\u{1c}|\u{a0}|\u{301}|\u{200d}|\u{ad}|👍|🇫|\u{345}";

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn every_character_but_space_is_in_exactly_one_token(sentence in text_of(PIECES, 12)) {
        let tokens = tokenize(&sentence);
        assert_partition(&sentence, &tokens);
        assert_partition(&sentence, &split_at_spaces(&sentence));
        prop_assert!(spellings(tokens.iter().map(|token| token.word)).iter().all(|word| !word.is_empty()));
    }
}

#[test]
fn long_runs_without_spaces_are_covered() {
    for piece in ["a.", "a+", "a@", "'s", "1,", ":)", "www.", "a/", "👍\u{200d}", "("] {
        let sentence = piece.repeat(20_000);
        assert_partition(&sentence, &tokenize(&sentence));
    }
}
