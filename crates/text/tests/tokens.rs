//! Tokens: examples of each kind, and what holds for any input.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use starling_text::{Token, is_space, split_at_spaces, tokenize};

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

fn texts() -> impl Strategy<Value = String> {
    let pieces: Vec<_> = "a|I|n|t|s|5|000|U.S|Mr|www|com|http|://|can|not|km|é|İ|ʼ|'|’|`|.|.|,|:|-|/|@|#|&|$|%|+|(|)|\
                          \"|!|…|°| | |\t|\u{1c}|\u{a0}|\u{301}|\u{200d}|\u{ad}|👍|🇫|\u{345}"
        .split('|')
        .collect();
    let piece = prop_oneof![9 => select(pieces).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    vec(piece, 0..12).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 30_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_character_but_space_is_in_exactly_one_token(sentence in texts()) {
        assert_partition(&sentence, &tokenize(&sentence));
        assert_partition(&sentence, &split_at_spaces(&sentence));
    }
}

#[test]
fn long_runs_without_spaces_are_covered() {
    for piece in ["a.", "a+", "a@", "'s", "1,", ":)", "www.", "a/", "👍\u{200d}", "("] {
        let sentence = piece.repeat(20_000);
        assert_partition(&sentence, &tokenize(&sentence));
    }
}
