//! Sentences for the unit tests, with their analyses written out.

use starling_grammar::{Analysis, Parse, Token};
use starling_induction::Analysed;

use crate::corpus::Example;
use crate::notation::Notation;
use crate::{Input, Tree};

/// A sentence from words such as `dogs/dog/NNS/2`: form, lemma, tag and head, with 0 for the root.
pub fn input(words: &str) -> Input {
    let rows: Vec<Vec<&str>> = words.split(' ').map(|word| word.split('/').collect()).collect();
    let mut tokens = Token::from_words(rows.iter().map(|row| row[0]));
    tokens.iter_mut().zip(&rows).for_each(|(token, row)| (token.lemma, token.pos) = (row[1].into(), row[2].into()));
    let text = rows.iter().map(|row| row[0]).collect::<Vec<_>>().join(" ");
    let tree = Tree::new(rows.iter().map(|row| (row[3].parse::<usize>().unwrap().checked_sub(1), "dep"))).unwrap();
    Input::with_tree(Analysed::new(text, Parse::new(tokens, Analysis::Fragments(Vec::new()), 0.0)), tree).unwrap()
}

/// A sentence with its clauses, which `;` separates.
pub fn example(words: &str, clauses: &str) -> (Input, Example) {
    (input(words), Example::new("", Notation::Clauses.read(&clauses.replace("; ", "\n")).unwrap()))
}

/// The paper's running example, with the tree of its figure 2.
pub fn it_is_not_clear() -> (Input, Example) {
    example(
        "It/it/PRP/2 is/be/VBZ/3 not/not/RB/0 clear/clear/JJ/2",
        r#"b1 REF x1; b1 entity "n.01" x1; b1 REF t1; b1 time "n.08" t1; b1 EQU t1 "now"; b1 NOT b2; b2 REF s1; b2 Time s1 t1; b2 clear "a.01" s1; b2 Theme s1 x1"#,
    )
}
