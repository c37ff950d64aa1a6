//! Reads both dialects, and depccg's variant of Boxer's.

use std::io::BufRead;

use starling_grammar::{Analysis, Category, Derivation, Rule, Token};

use super::{attributes, boxer};
use crate::builder::{self, Builder};
use crate::glue::FRAGMENTS;
use crate::record::Located;
use crate::syntax::prolog::{self, Term};
use crate::{MAX_DEPTH, ReadError, SyntaxError};

pub(crate) struct Reader<R> {
    facts: prolog::Reader<R>,
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { facts: prolog::Reader::new(input, MAX_DEPTH) }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        while let Some(fact) = self.facts.fact()? {
            let Term::Compound(name, arguments, line) = fact else { continue };
            let mut tree = Tree::default();
            let (id, analysis) = match (&*name, &arguments[..]) {
                ("ccg", [id, root]) => (id, tree.node(root, line, 0)?),
                ("fragments", [id, Term::List(pieces)]) => {
                    let pieces = tree.nodes(pieces, line, 0)?;
                    (id, builder::step(Category::atom(FRAGMENTS, None), None, pieces).map_err(|e| e.at(line))?)
                }
                ("skipped", [id, reason, Term::List(leaves)]) => {
                    tree.nodes(leaves, line, 0)?;
                    (id, Analysis::Skipped(reason.spelling()))
                }
                ("ccg", _) => return Err(ReadError::new(line, "ccg(...) takes a number and one tree")),
                _ => continue,
            };
            if tree.has_table {
                self.table(&mut tree.builder.tokens)?;
            }
            return Ok(Some((line, tree.builder.finish(id.spelling().parse().unwrap_or(next_id), analysis, 0.0))));
        }
        Ok(None)
    }

    /// Fills in the tokens from the `w/8` facts after their tree.
    fn table(&mut self, tokens: &mut [Token]) -> Result<(), ReadError> {
        for (position, token) in (1..).zip(tokens) {
            let (row, line) = match self.facts.fact()? {
                Some(Term::Compound(name, row, line)) if name == "w" => (row, line),
                _ => (Vec::new(), self.facts.line()),
            };
            match &row[..] {
                [_, place, word, lemma, pos, _chunk, entity, _] if place.spelling().parse() == Ok(position) => {
                    *token = Token { category: token.category.take(), ..read_token([word, lemma, pos, entity]) };
                }
                _ => return Err(ReadError::new(line, format!("expected the w(...) fact of word {position}"))),
            }
        }
        Ok(())
    }
}

fn read_token(fields: [&Term; 4]) -> Token {
    let [word, lemma, pos, entity] = fields.map(Term::spelling);
    builder::token(&word, &lemma, &pos, &entity)
}

#[derive(Default)]
struct Tree {
    builder: Builder,
    has_table: bool,
}

impl Tree {
    fn nodes(&mut self, terms: &[Term], line: usize, depth: usize) -> Result<Vec<Analysis>, ReadError> {
        terms.iter().map(|term| self.node(term, line, depth)).collect()
    }

    fn node(&mut self, term: &Term, parent_line: usize, depth: usize) -> Result<Analysis, ReadError> {
        let no_rule = |found: &str, line| SyntaxError::expected("a rule with a category and children", found).at(line);
        let &Term::Compound(ref name, ref arguments, line) = term else {
            return Err(no_rule(&term.spelling(), parent_line));
        };
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep().at(line));
        }
        if matches!(name.as_str(), "t" | "lf") {
            return self.leaf(name, arguments).map_err(|error| error.at(line));
        }
        // Categories and perhaps a degree come first, then the children.
        let (labels, children) =
            arguments.split_at(arguments.partition_point(|term| !matches!(term, Term::Compound(..))));
        let (Some(first), Some(last), false) = (labels.first(), labels.last(), children.is_empty()) else {
            return Err(no_rule(name, line));
        };
        let mut children = self.nodes(children, line, depth + 1)?;
        let result = boxer::category(&if self.has_table { last } else { first }.spelling()).map_err(|e| e.at(line))?;
        // depccg wraps left punctuation in a type change that changes nothing.
        if let [Analysis::Complete(Derivation::Binary { category, rule: Rule::LeftPunctuation, .. })] = &children[..]
            && *category == result
        {
            return Ok(children.remove(0));
        }
        builder::step(result, Some(boxer::rule_name(name)), children).map_err(|error| error.at(line))
    }

    fn leaf(&mut self, name: &str, arguments: &[Term]) -> Result<Analysis, SyntaxError> {
        let (label, token) = match (name, arguments) {
            ("t", [label, word, lemma, pos, _chunk, entity]) => (label, read_token([word, lemma, pos, entity])),
            ("t", [label, word, Term::List(attributes)]) => (label, attributes::token(word, attributes)),
            ("lf", [_, _, label]) => {
                self.has_table = true;
                (label, Token::default())
            }
            _ => return Err(SyntaxError::new("a leaf is t(Cat, Word, Lemma, POS, Chunk, NER) or lf(Id, N, Cat)")),
        };
        Ok(self.builder.leaf(boxer::category(&label.spelling())?, token))
    }
}
