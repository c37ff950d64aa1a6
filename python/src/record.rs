//! One reading of a sentence. It stays in Rust, and Python objects are made only for the parts that are asked for.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use starling_ccg::formats::{Format, Options, Reader, TreeFormat, Writer};
use starling_ccg::grammar::dependencies::dependencies;
use starling_ccg::grammar::{Analysis, Category, Derivation, Token};

use crate::on_large_stack;

/// The version of a pickled record. Raise it when [`Record::__getnewargs__`] changes, and keep reading the old ones.
const PICKLE_VERSION: u32 = 1;

/// The fields of Python's `Token`.
pub type TokenRow<'a> = (&'a str, usize, usize, &'a str, &'a str, &'a str, Option<&'a str>);
/// Category, rule, number of children and, for a leaf, the index of its token.
type NodeRow<'a> = (&'a str, Option<&'static str>, usize, Option<usize>);

pub fn token_row(token: &Token) -> TokenRow<'_> {
    let Token { word, start, end, lemma, pos, entity, category } = token;
    (word, *start, *end, lemma, pos, entity, category.as_ref().map(Category::as_str))
}

fn node_row(node: &Derivation) -> NodeRow<'_> {
    let token = if let Derivation::Leaf { token, .. } = node { Some(*token) } else { None };
    (node.category().as_str(), node.rule().map(|rule| rule.name()), node.children().count(), token)
}

/// The data behind Python's `Sentence`.
#[pyclass(frozen, module = "starling_ccg._native")]
pub struct Record(pub starling_ccg::Record);

#[pymethods]
impl Record {
    /// Restores a pickled record.
    #[new]
    fn new(py: Python<'_>, version: u32, json: &str, formula: Option<String>, scopes: Vec<String>) -> PyResult<Self> {
        if version > PICKLE_VERSION {
            return Err(PyValueError::new_err("this sentence was pickled by a newer version of starling-ccg"));
        }
        on_large_stack(py, || {
            let read = Reader::new(TreeFormat::Json, json.as_bytes()).next().transpose();
            let read = read.map_err(|error| PyValueError::new_err(format!("the pickled sentence is damaged: {error}")));
            let mut record = read?.ok_or_else(|| PyValueError::new_err("the pickled sentence is empty"))?;
            record.dependencies = dependencies(&record.parse);
            (record.formula, record.scopes) = (formula, scopes);
            Ok(Record(record))
        })
    }

    /// The JSON record, whose layout is a promise, and the extras that its reader leaves out.
    fn __getnewargs__(&self) -> (u32, String, Option<&str>, &[String]) {
        let mut json = Vec::new();
        Writer::new(Format::Json, Options::default()).write(std::slice::from_ref(&self.0), &mut json);
        (PICKLE_VERSION, String::from_utf8_lossy(&json).into_owned(), self.fol(), self.scopes())
    }

    fn __eq__(&self, other: &Self) -> bool {
        let (this, other) = (&self.0, &other.0);
        this.is_same_sentence(other)
            && (this.rank, &this.parse, &this.formula, &this.scopes)
                == (other.rank, &other.parse, &other.formula, &other.scopes)
    }

    #[getter]
    fn id(&self) -> usize {
        self.0.id
    }

    #[getter]
    fn rank(&self) -> Option<usize> {
        self.0.rank
    }

    #[getter]
    fn text(&self) -> &str {
        &self.0.text
    }

    #[getter]
    fn status(&self) -> &'static str {
        self.0.parse.analysis.status()
    }

    #[getter]
    fn reason(&self) -> Option<&str> {
        if let Analysis::Skipped(reason) = &self.0.parse.analysis { Some(reason) } else { None }
    }

    #[getter]
    fn score(&self) -> f32 {
        self.0.parse.score
    }

    /// As it is printed: widening the `f32` would add digits.
    #[getter]
    fn confidence(&self) -> Option<f64> {
        self.0.confidence.map(|confidence| (f64::from(confidence) * 1e4).round() / 1e4)
    }

    #[getter]
    fn fol(&self) -> Option<&str> {
        self.0.formula.as_deref()
    }

    #[getter]
    fn scopes(&self) -> &[String] {
        &self.0.scopes
    }

    fn caveats(&self) -> Vec<(&str, Vec<usize>)> {
        self.0.caveats.iter().map(|caveat| (&*caveat.kind, caveat.tokens.clone())).collect()
    }

    fn symbols(&self) -> Vec<(&str, Vec<usize>)> {
        self.0.symbols.iter().map(|symbol| (&*symbol.name, symbol.tokens.clone())).collect()
    }

    fn __len__(&self) -> usize {
        self.0.parse.tokens.len()
    }

    fn tokens(&self) -> Vec<TokenRow<'_>> {
        self.0.parse.tokens.iter().map(token_row).collect()
    }

    /// The nodes in pre-order, under a root like the JSON record's if there are fragments.
    fn nodes(&self) -> Vec<NodeRow<'_>> {
        let analysis = &self.0.parse.analysis;
        let pieces = analysis.derivations();
        let root = matches!(analysis, Analysis::Fragments(_)).then(|| ("FRAG", Some("fragments"), pieces.len(), None));
        root.into_iter().chain(pieces.iter().flat_map(Derivation::nodes).map(node_row)).collect()
    }

    fn dependencies(&self) -> Vec<(usize, &str, usize, usize)> {
        self.0.dependencies.iter().map(|link| (link.head, link.category.as_str(), link.slot, link.argument)).collect()
    }
}
