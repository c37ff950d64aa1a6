//! Bracketed trees in the style of the Penn Treebank.

use std::io::BufRead;

use starling_grammar::{Analysis, Category, Derivation, Rule, Token};

use crate::builder::{self, Builder};
use crate::glue::Glued;
use crate::source::Source;
use crate::{MAX_DEPTH, ReadError, Record, SyntaxError, auto, escape};

pub(crate) fn write(record: &Record, out: &mut Vec<u8>) {
    let tree = Glued::new(&record.parse);
    auto::write_scored_header(record, out);
    put!(out, "(ROOT");
    node(&tree.root, &tree.tokens, out);
    put!(out, ")\n");
}

fn node(derivation: &Derivation, tokens: &[Token], out: &mut Vec<u8>) {
    // Round brackets belong to the tree. depccg's category parser takes angle brackets in their place.
    let category = escape::replace(derivation.category().as_str(), |c| match c {
        '(' => Some("<"),
        ')' => Some(">"),
        _ => None,
    });
    put!(out, " ({category}");
    if let Derivation::Leaf { token, .. } = derivation {
        let word = escape::penn(&tokens[*token].word);
        // NLTK would take a backslash before the bracket for an escape.
        put!(out, " {word}{}", if word.ends_with('\\') { " " } else { "" });
    }
    derivation.children().for_each(|child| node(child, tokens, out));
    out.push(b')');
}

/// Reads the tree that starts here, over any number of lines.
pub(crate) fn read<R: BufRead>(source: &mut Source<R>, id: usize, score: f32) -> Result<Record, ReadError> {
    let line = source.line();
    let mut tree = Tree { source, builder: Builder::default() };
    let root = tree.root()?;
    let nodes = || root.derivations().iter().flat_map(Derivation::nodes);
    if nodes().all(|node| node.category().is_atom()) && nodes().any(|node| node.rule() == Some(Rule::Unknown)) {
        return Err(ReadError::new(line, "no label has a slash: this is a phrase-structure tree, not a derivation"));
    }
    Ok(tree.builder.finish(id, root, score))
}

struct Tree<'a, R> {
    source: &'a mut Source<R>,
    builder: Builder,
}

impl<R: BufRead> Tree<'_, R> {
    /// The tree, without the bracket around it that is labelled `ROOT`, `TOP` or not at all.
    fn root(&mut self) -> Result<Analysis, ReadError> {
        let label = self.source.rest()[1..].split(char::is_whitespace).next().unwrap_or_default();
        let wrapper = match label {
            "ROOT" | "TOP" | "" => label.len(),
            _ if label.matches('(').count() > label.matches(')').count() => 0,
            _ => return self.node(0),
        };
        self.source.take(1 + wrapper);
        let root = self.node(0)?;
        self.close().map(|()| root)
    }

    fn node(&mut self, depth: usize) -> Result<Analysis, ReadError> {
        if depth > MAX_DEPTH {
            return Err(SyntaxError::too_deep().at(self.source.line()));
        }
        let (category, line) = (self.open()?, self.source.line());
        let mut children = Vec::new();
        // depccg leaves a word that is a bracket as it is.
        while self.source.peek()? == Some('(') && !self.source.rest().starts_with("()") {
            children.push(self.node(depth + 1)?);
        }
        let node = if children.is_empty() { Ok(self.leaf(category)) } else { builder::step(category, None, children) };
        self.close()?;
        node.map_err(|error| error.at(line))
    }

    /// Takes a bracket and its label, which runs to the next space since depccg's have round brackets in them.
    fn open(&mut self) -> Result<Category, ReadError> {
        if self.source.peek()?.is_none() || !self.source.eat('(') {
            return Err(self.source.expected("`(` and a category"));
        }
        let label = self.source.take_while(|c| !c.is_whitespace()).replace('<', "(").replace('>', ")");
        label.parse().map_err(|error| SyntaxError::from(error).at(self.source.line()))
    }

    fn leaf(&mut self, category: Category) -> Analysis {
        let mut word = String::from(if self.source.eat(')') { ")" } else { "" });
        word += self.source.take_while(|c| !c.is_whitespace() && c != ')');
        self.builder.leaf(category, builder::token(&escape::from_penn(&word), "", "", ""))
    }

    fn close(&mut self) -> Result<(), ReadError> {
        self.source.peek()?;
        if self.source.eat(')') { Ok(()) } else { Err(self.source.expected("`)`")) }
    }
}
