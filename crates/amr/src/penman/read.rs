//! Reads corpora.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, PenmanError, Token};
use crate::graph::{Graph, NodeId, Value};

// A graph's λ-term is about as deep as the graph is large, and terms are walked by recursion.
const MAX_DEPTH: usize = 500;
const MAX_EDGES: usize = 5_000;

/// One graph of a corpus, with what its comments say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which the graph opens, from 1.
    pub line: usize,
    /// Its `# ::id`.
    pub id: Option<String>,
    /// Its `# ::snt`, or else its `# ::tok`.
    pub sentence: Option<String>,
    /// The graph; `None` for `()`, which stands for no meaning.
    pub graph: Option<Graph>,
}

/// Reads every graph of `text`, each with the `# ::id` and `# ::snt` comments before it.
pub fn read_corpus(text: &str) -> Result<Vec<Entry>, PenmanError> {
    let mut lexer = Lexer::new(text);
    let mut entries = Vec::new();
    let mut entry = Entry::default();
    // The line of a `::snt` that still waits for its graph.
    let mut waiting = None;
    let no_graph = |line| PenmanError::new(line, "this sentence has no graph after it");
    loop {
        match lexer.next()? {
            Token::End => return waiting.map_or(Ok(entries), |line| Err(no_graph(line))),
            Token::Comment(comment) => {
                if let Some(id) = field(comment, "::id") {
                    entry.id = Some(id.to_owned());
                }
                if let Some(sentence) = field(comment, "::snt") {
                    if let Some(line) = waiting.replace(lexer.line) {
                        return Err(no_graph(line));
                    }
                    entry.sentence = Some(sentence.to_owned());
                } else if let Some(tokens) = field(comment, "::tok") {
                    entry.sentence.get_or_insert_with(|| tokens.to_owned());
                }
            }
            Token::Open => {
                entry.line = lexer.line;
                entry.graph = Reader { start: lexer.line, lexer: &mut lexer }.graph()?;
                entries.push(std::mem::take(&mut entry));
                waiting = None;
            }
            found @ (Token::Close | Token::Role(_)) if !entries.is_empty() => {
                let cause = format!("{found} is outside any graph; the graph before it has a `)` too many");
                return Err(PenmanError::new(lexer.line, cause));
            }
            found => {
                let cause = format!("expected a graph in PENMAN notation or a `#` comment, but found {found}");
                return Err(PenmanError::new(lexer.line, cause));
            }
        }
    }
}

/// The value of `key` in a comment such as `::id 7 ::date today`. A sentence that starts a line may hold ` ::` itself.
fn field<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    let value =
        |text: &'a str| text.strip_prefix(key).filter(|rest| rest.chars().next().is_none_or(char::is_whitespace));
    if ["::snt", "::tok"].iter().any(|text| comment.split_whitespace().next() == Some(text)) {
        return value(comment).map(str::trim);
    }
    let rest =
        comment.starts_with("::").then(|| comment.match_indices("::").find_map(|(at, _)| value(&comment[at..])))??;
    rest.split(" ::").next().map(str::trim)
}

/// Reads one graph, whose `(` has been taken.
struct Reader<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    start: usize,
}

impl<'a> Reader<'a, '_> {
    fn graph(&mut self) -> Result<Option<Graph>, PenmanError> {
        let (variable, concept) = match self.next()? {
            Token::Close => return Ok(None),
            first => self.instance(first)?,
        };
        let mut graph = Graph::new(&concept);
        let mut nodes = FxHashMap::from_iter([(variable, Graph::ROOT)]);
        let mut symbols: Vec<(NodeId, usize, &str)> = Vec::new();
        let mut open = vec![Graph::ROOT];
        let mut edges = 0;
        while let Some(&node) = open.last() {
            let role = match self.next()? {
                Token::Close => {
                    open.pop();
                    continue;
                }
                Token::Role("") => return Err(self.error("a role has no name after its colon")),
                Token::Role(role) => role,
                Token::Open if self.lexer.is_at_margin => return Err(self.unclosed()),
                found => return Err(self.error(format!("expected a role such as `:ARG0` or `)`, but found {found}"))),
            };
            let line = self.lexer.line;
            match self.next()? {
                Token::Open => {
                    let first = self.next()?;
                    let (variable, concept) = self.instance(first)?;
                    let child = graph.add_child(node, role, &concept);
                    if nodes.insert(variable, child).is_some() {
                        return Err(self.error(format!("the variable `{variable}` is introduced twice")));
                    }
                    open.push(child);
                }
                Token::Symbol(symbol) => {
                    symbols.push((node, graph.edges(node).len(), symbol));
                    graph.add_attribute(node, role, Value::Symbol(symbol.into()));
                }
                Token::Text(text) => graph.add_attribute(node, role, Value::Text(text.as_str().into())),
                _ => return Err(PenmanError::new(line, format!("the role `:{role}` has no value"))),
            }
            edges += 1;
            if open.len() > MAX_DEPTH || edges > MAX_EDGES {
                return Err(self.error(format!("a graph may have at most {MAX_DEPTH} levels and {MAX_EDGES} edges")));
            }
        }
        for (node, index, symbol) in symbols {
            if let Some(&to) = nodes.get(symbol) {
                graph.resolve(node, index, to);
            }
        }
        Ok(Some(graph))
    }

    /// `variable / concept`
    fn instance(&mut self, first: Token<'a>) -> Result<(&'a str, String), PenmanError> {
        let Token::Symbol(variable) = first else {
            return Err(self.error(format!("expected a variable after `(`, but found {first}")));
        };
        let line = self.lexer.line;
        let no_concept =
            || PenmanError::new(line, format!("`{variable}` has no concept: write `({variable} / concept`"));
        if self.next()? != Token::Slash {
            return Err(no_concept());
        }
        match self.next()? {
            Token::Symbol(concept) => Ok((variable, concept.to_owned())),
            Token::Text(concept) => Ok((variable, concept)),
            _ => Err(no_concept()),
        }
    }

    /// The next token of the graph, which must have one.
    fn next(&mut self) -> Result<Token<'a>, PenmanError> {
        loop {
            match self.lexer.next()? {
                Token::Comment(comment) if !comment.starts_with("::") => {}
                Token::Comment(_) | Token::End => return Err(self.unclosed()),
                token => return Ok(token),
            }
        }
    }

    fn unclosed(&self) -> PenmanError {
        PenmanError::new(self.start, "the graph that opens here is not closed: it lacks a `)`")
    }

    fn error(&self, cause: impl Into<String>) -> PenmanError {
        PenmanError::new(self.lexer.line, cause)
    }
}
