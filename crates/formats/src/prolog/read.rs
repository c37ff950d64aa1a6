//! Reads both dialects, and depccg's variant of Boxer's.

use std::io::BufRead;

use starling_grammar::{Analysis, Category, Derivation, Rule, Token};

use super::boxer;
use super::term::{self, LIST, Term};
use crate::builder::{self, Builder};
use crate::glue::FRAGMENTS;
use crate::reader::Located;
use crate::source::Source;
use crate::{MAX_DEPTH, ReadError, SyntaxError};

pub(crate) struct Reader<R> {
    source: Source<R>,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { source: Source::new(input) }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        while let Some(fact) = term::fact(&mut self.source)? {
            let mut tree = Tree::default();
            let (id, analysis) = match (&*fact.text, fact.arguments()) {
                ("ccg", [id, root]) => (id, tree.node(root, 0)?),
                ("fragments", [id, pieces]) => {
                    let pieces = tree.nodes(pieces.arguments(), 0)?;
                    (id, builder::step(Category::atom(FRAGMENTS, None), None, pieces).map_err(|e| e.at(fact.line))?)
                }
                ("skipped", [id, reason, leaves]) => {
                    tree.nodes(leaves.arguments(), 0)?;
                    (id, Analysis::Skipped(reason.text.clone()))
                }
                ("ccg", _) => return Err(ReadError::new(fact.line, "ccg(...) takes a number and one tree")),
                _ => continue,
            };
            if tree.has_table {
                self.table(&mut tree.builder.tokens)?;
            }
            return Ok(Some((fact.line, tree.builder.finish(id.text.parse().unwrap_or(next_id), analysis, 0.0))));
        }
        Ok(None)
    }

    /// Fills in the tokens from the `w/8` facts after their tree.
    fn table(&mut self, tokens: &mut [Token]) -> Result<(), ReadError> {
        for (position, token) in (1..).zip(tokens) {
            let fact = term::fact(&mut self.source)?;
            match fact.as_ref().map(|fact| (&*fact.text, fact.arguments())) {
                Some(("w", [_, place, word, lemma, pos, _chunk, entity, _])) if place.text.parse() == Ok(position) => {
                    let category = token.category.take();
                    *token = Token { category, ..builder::token(&word.text, &lemma.text, &pos.text, &entity.text) };
                }
                _ => {
                    let line = fact.map_or(self.source.line(), |fact| fact.line);
                    return Err(ReadError::new(line, format!("expected the w(...) fact of word {position}")));
                }
            }
        }
        Ok(())
    }
}

#[derive(Default)]
struct Tree {
    builder: Builder,
    has_table: bool,
}

fn category(term: &Term) -> Result<Category, ReadError> {
    boxer::category(&term.text).map_err(|error| error.at(term.line))
}

impl Tree {
    fn nodes(&mut self, terms: &[Term], depth: usize) -> Result<Vec<Analysis>, ReadError> {
        terms.iter().map(|term| self.node(term, depth)).collect()
    }

    fn node(&mut self, term: &Term, depth: usize) -> Result<Analysis, ReadError> {
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep().at(term.line));
        }
        if matches!(&*term.text, "t" | "lf") {
            return self.leaf(term);
        }
        // Categories and perhaps a degree come first, then the children.
        let arguments = term.arguments();
        let (labels, children) = arguments.split_at(arguments.partition_point(|term| term.arguments.is_none()));
        let (Some(first), Some(last), false) = (labels.first(), labels.last(), children.is_empty()) else {
            return Err(SyntaxError::expected("a rule with a category and children", &term.text).at(term.line));
        };
        let mut children = self.nodes(children, depth + 1)?;
        let result = category(if self.has_table { last } else { first })?;
        // depccg wraps left punctuation in a type change that changes nothing.
        if let [Analysis::Complete(Derivation::Binary { category, rule: Rule::LeftPunctuation, .. })] = &children[..]
            && *category == result
        {
            return Ok(children.remove(0));
        }
        builder::step(result, Some(boxer::rule_name(&term.text)), children).map_err(|error| error.at(term.line))
    }

    fn leaf(&mut self, term: &Term) -> Result<Analysis, ReadError> {
        let (label, token) = match (&*term.text, term.arguments()) {
            ("t", [label, word, lemma, pos, _chunk, entity]) => {
                (label, builder::token(&word.text, &lemma.text, &pos.text, &entity.text))
            }
            // Later versions of Boxer list a token's attributes by name.
            ("t", [label, word, list]) if list.text == LIST => {
                let value = |key| list.arguments().iter().find_map(|pair| pair.text.strip_prefix(key)).unwrap_or("");
                (label, builder::token(&word.text, value("lemma:"), value("pos:"), value("namex:")))
            }
            ("lf", [_, _, label]) => {
                self.has_table = true;
                (label, Token::default())
            }
            _ => {
                return Err(ReadError::new(
                    term.line,
                    "a leaf is t(Cat, Word, Lemma, POS, Chunk, NER) or lf(Id, N, Cat)",
                ));
            }
        };
        Ok(self.builder.leaf(category(label)?, token))
    }
}
