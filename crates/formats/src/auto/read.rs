//! Reads plain and extended AUTO, as CCGbank, C&C, EasyCCG and depccg write it.
//!
//! Bracketed trees have the same headers, so they are found here too.

use std::io::BufRead;

use starling_grammar::{Analysis, Category};

use super::{EASYCCG_FAILURE, NO_POS};
use crate::builder::{self, Builder};
use crate::escape::from_auto;
use crate::record::Located;
use crate::source::Source;
use crate::{MAX_DEPTH, ReadError, Record, SyntaxError, ptb};

/// What the parsers write in place of a tree.
const FAILURES: [&str; 3] = [EASYCCG_FAILURE, "(<L NP POS POS FAILED NP>)", "(<L NP FAILED XX XX XX XX NP>)"];

pub(crate) struct Reader<R> {
    source: Source<R>,
}

pub(super) struct Header {
    line: usize,
    pub(super) id: usize,
    score: f32,
    /// CCGbank names its sentences, and escapes `/` and `*` as the Penn Treebank does.
    treebank: bool,
}

impl Header {
    pub(super) fn new(text: &str, line: usize, next_id: usize) -> Self {
        let id = text.split([' ', '\t', ',']).next().and_then(|id| id.parse().ok());
        let value = |key| text.split_once(key)?.1.split([' ', '\t', ',']).next()?.parse().ok();
        let score = value("log probability=").or_else(|| value("Prob=")).unwrap_or(0.0);
        Self { line, id: id.unwrap_or(next_id), score, treebank: text.starts_with("wsj_") }
    }
}

impl<R: BufRead> Reader<R> {
    pub(crate) fn new(input: R) -> Self {
        Self { source: Source::new(input) }
    }

    pub(crate) fn read(&mut self, next_id: usize) -> Result<Option<Located>, ReadError> {
        if !self.skip_comments()? {
            return Ok(None);
        }
        let header = match self.source.rest().trim_end().strip_prefix("ID=") {
            None => Header::new("", self.source.line(), next_id),
            Some(text) => {
                let header = Header::new(text, self.source.line(), next_id);
                self.source.next_line()?;
                let blank = self.source.line() > header.line && self.source.rest().trim().is_empty();
                // An empty line in place of the tree is how extended AUTO marks a failure.
                if (!self.skip_comments()? || self.source.rest().starts_with("ID=")) && blank {
                    return Ok(Some((header.line, Builder::default().skip(header.id))));
                }
                header
            }
        };
        if self.source.rest().starts_with('(') && !self.source.rest().starts_with("(<") {
            return Ok(Some((header.line, ptb::read(&mut self.source, header.id, header.score)?)));
        } else if !self.source.rest().starts_with("(<") {
            return Err(self.source.expected("a tree that starts with `(<`"));
        }
        let record = sentence(self.source.take_while(|_| true).trim_end(), &header);
        Ok(Some((header.line, record.map_err(|error| error.at(self.source.line()))?)))
    }

    /// Moves to the next line that says something; false if there is none.
    fn skip_comments(&mut self) -> Result<bool, ReadError> {
        while self.source.peek()? == Some('#') {
            self.source.next_line()?;
        }
        Ok(!self.source.rest().is_empty())
    }
}

pub(super) fn sentence(line: &str, header: &Header) -> Result<Record, SyntaxError> {
    let mut tree = Tree { rest: line, builder: Builder::default() };
    if FAILURES.contains(&line) {
        return Ok(tree.builder.skip(header.id));
    }
    let root = tree.node(0)?;
    if !tree.rest.is_empty() {
        return Err(SyntaxError::expected("the end of the line after the tree", tree.rest.trim_start()));
    }
    // `POS` is also the tag of the possessive ending, so only a whole sentence of them means that there are none.
    let untagged = tree.builder.tokens.iter().all(|token| token.pos == NO_POS);
    for token in &mut tree.builder.tokens {
        if untagged {
            token.pos.clear();
        }
        if header.treebank {
            token.word = token.word.replace(r"\/", "/").replace(r"\*", "*");
        }
    }
    Ok(tree.builder.finish(header.id, root, header.score))
}

/// A category, where CCGbank's `A[conj]` is the parsers' `A\A`.
pub(super) fn category(text: &str) -> Result<Category, SyntaxError> {
    Ok(match text.strip_suffix("[conj]") {
        Some(conjunct) => conjunct.parse().map(|conjunct: Category| Category::backward(conjunct.clone(), conjunct))?,
        // A misprint in CCGbank 1.1.
        None if text == r"((S[b]\NP)/NP)/" => text[..text.len() - 1].parse()?,
        None => text.parse()?,
    })
}

/// Reads by fields and never counts brackets, since categories and words hold them too.
struct Tree<'a> {
    rest: &'a str,
    builder: Builder,
}

impl<'a> Tree<'a> {
    fn eat(&mut self, mark: &str) -> bool {
        self.rest.trim_ascii_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn field(&mut self, what: &str) -> Result<&'a str, SyntaxError> {
        let rest = self.rest.trim_ascii_start();
        let (field, rest) = rest.split_at(rest.find([' ', '\t']).unwrap_or(rest.len()));
        self.rest = rest;
        if field.is_empty() { Err(SyntaxError::expected(what, "")) } else { Ok(field) }
    }

    /// Takes the next field if it is the last of its node's label, up to and including the `>`.
    fn last_field(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_ascii_start();
        let end = rest.find([' ', '\t', '>'])?;
        self.rest = rest[end..].strip_prefix('>')?;
        Some(&rest[..end])
    }

    fn expected(&self, what: &str) -> SyntaxError {
        SyntaxError::expected(what, self.rest.trim_start())
    }

    fn node(&mut self, depth: usize) -> Result<Analysis, SyntaxError> {
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep());
        }
        let node = if self.eat("(<L") {
            self.leaf()?
        } else if self.eat("(<T") {
            let (category, rule, count) = self.label()?;
            let children = (0..count).map(|_| self.node(depth + 1)).collect::<Result<_, _>>()?;
            builder::step(category, rule, children)?
        } else {
            return Err(self.expected("`(<T` or `(<L`"));
        };
        if self.eat(")") { Ok(node) } else { Err(self.expected("`)`")) }
    }

    /// The category, the rule if the format is extended, and the number of children.
    fn label(&mut self) -> Result<(Category, Option<&'a str>, usize), SyntaxError> {
        let category = category(self.field("a category")?)?;
        let rule = Some(self.field("the head field")?).filter(|field| !matches!(*field, "0" | "1"));
        if rule.is_some() && !self.eat("0") && !self.eat("1") {
            return Err(self.expected("0 or 1 for the head"));
        }
        match [("1>", 1), ("2>", 2)].into_iter().find(|(mark, _)| self.eat(mark)) {
            Some((_, count)) => Ok((category, rule, count)),
            None => Err(self.expected("`1>` or `2>` for the number of children")),
        }
    }

    fn leaf(&mut self) -> Result<Analysis, SyntaxError> {
        let category = category(self.field("a category")?)?;
        let mut field = || self.field("the five or seven fields of a leaf");
        let (first, second, third) = (field()?, field()?, field()?);
        let token = if self.last_field().is_some() {
            builder::token(&from_auto(third), "", first, "")
        } else {
            let (entity, _chunk) = (self.field("the end of a leaf")?, self.field("the end of a leaf")?);
            self.last_field().ok_or_else(|| self.expected("the end of a leaf"))?;
            builder::token(&from_auto(first), &from_auto(second), third, entity)
        };
        Ok(self.builder.leaf(category, token))
    }
}
