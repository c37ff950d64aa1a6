//! Interpreting with a model of DRS graphs.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use starling_descog::notation::Notation;
use starling_descog::{Input, Parser, Reading, Tree};
use starling_folder::{Folder, read_text};
use starling_input::Sentence;
use starling_pipeline::Error;
use starling_treebank::ud;

use super::parser::{Interpretation, InterpreterOptions, MeaningFormat, SemanticParser};
use crate::Analyser;

struct Graphs {
    parser: Parser,
    syntax: Syntax,
}

pub(super) fn open(folder: &Folder, options: &InterpreterOptions) -> Result<Box<dyn SemanticParser>, Error> {
    let parser = Parser::open(folder)?;
    let refuse = |cause| Err(starling_folder::Error::new(folder.path(), cause).into());
    match (parser.needs_trees(), &options.trees) {
        (true, None) => refuse("this model was learned with --trees, and needs them for these sentences too"),
        (false, Some(_)) => refuse("this model was learned without --trees, and knows only Starling's own"),
        (_, trees) => {
            let syntax = Syntax::new(trees.as_deref(), Analyser::for_model(folder, options.threads)?)?;
            Ok(Box::new(Graphs { parser, syntax }))
        }
    }
}

impl SemanticParser for Graphs {
    fn formats(&self) -> &'static [MeaningFormat] {
        match self.parser.notation() {
            Notation::Clauses | Notation::Sbn => {
                &[MeaningFormat::Clauses, MeaningFormat::Drs, MeaningFormat::Fol, MeaningFormat::Sbn]
            }
            _ => &[],
        }
    }

    fn interpret(&self, sentences: &[&str], options: &InterpreterOptions) -> Result<Vec<Vec<Interpretation>>, Error> {
        let write = |Reading { graph, probability, composition, .. }: Reading| {
            let meaning = match options.format {
                MeaningFormat::Drs => graph.to_drs().boxes(),
                MeaningFormat::Fol => graph.to_drs().to_formula().to_string(),
                MeaningFormat::Sbn => Notation::Sbn.write(&graph),
                MeaningFormat::Clauses if self.parser.notation() == Notation::Sbn => {
                    Notation::Clauses.write(&graph.in_clause_terms())
                }
                _ => self.parser.notation().write(&graph),
            };
            let derivation = options.derivations.then_some(composition);
            Interpretation { meaning, probability, derivation, ..Interpretation::default() }
        };
        let interpret = |input: &Input| self.parser.parse(input, options.nbest).into_iter().map(write).collect();
        Ok(self.syntax.analyse(sentences)?.par_iter().map(interpret).collect())
    }
}

/// Gives sentences their dependency trees: from Starling's derivations, or else from a CoNLL-U file.
pub struct Syntax {
    analyser: Analyser,
    given: Option<GivenTrees>,
}

struct GivenTrees {
    path: PathBuf,
    /// The words and the tree of each sentence, by its [`letters`].
    trees: HashMap<String, (Vec<String>, Tree)>,
}

impl Syntax {
    /// Reads the file of `trees`, if there is one.
    pub fn new(trees: Option<&Path>, analyser: Analyser) -> Result<Self, Error> {
        Ok(Syntax { given: trees.map(GivenTrees::read).transpose()?, analyser })
    }

    /// The parser's input for each sentence, in order.
    pub fn analyse(&self, texts: &[&str]) -> Result<Vec<Input>, Error> {
        let (mut sentences, mut trees) = (Vec::new(), Vec::new());
        for (&text, id) in texts.iter().zip(1..) {
            let given =
                self.given.as_ref().filter(|_| !text.trim().is_empty()).map(|given| given.find(text)).transpose()?;
            trees.push(given.map(|(_, tree)| tree));
            sentences.push(match given {
                Some((words, _)) => Sentence::from_words(id, words.clone(), Some(text.to_owned())),
                None => Sentence::raw(id, text),
            });
        }
        let input = |(analysed, tree): (_, Option<&Tree>)| match tree {
            Some(tree) => Input::with_tree(analysed, tree.clone()).expect("the words were given with the tree"),
            None => Input::new(analysed),
        };
        Ok(self.analyser.analyse(sentences)?.into_iter().zip(trees).map(input).collect())
    }
}

impl GivenTrees {
    fn read(path: &Path) -> Result<Self, starling_folder::Error> {
        let fault = |line: usize, cause: &str| starling_folder::Error::new(path, cause).at(line);
        let mut trees = HashMap::new();
        for sentence in ud::Reader::new(read_text(path)?.as_bytes(), "") {
            let sentence = sentence.map_err(|error| fault(error.line, &error.cause))?;
            let tree = Tree::new(sentence.words.iter().map(|word| (word.head, word.relation.as_str())));
            let tree = tree.ok_or_else(|| fault(sentence.line, "the heads of this sentence do not form a tree"))?;
            let words: Vec<String> = sentence.words.into_iter().map(|word| word.form).collect();
            for text in [words.concat(), sentence.text] {
                trees.insert(letters(&text), (words.clone(), tree.clone()));
            }
        }
        Ok(GivenTrees { path: path.to_owned(), trees })
    }

    fn find(&self, text: &str) -> Result<&(Vec<String>, Tree), starling_folder::Error> {
        let missing = || starling_folder::Error::new(&self.path, format_args!("there is no tree for {text:?}"));
        self.trees.get(&letters(text)).ok_or_else(missing)
    }
}

/// A sentence without its spaces, which is the same however it is tokenised.
fn letters(text: &str) -> String {
    text.split_whitespace().collect()
}
