//! Every public path of release 0.1 still resolves. Nothing is ever taken out of this file.

#![allow(unused_imports, deprecated)]

mod root {
    use starling_ccg::{
        Analyser, Annotator, Constraints, Device, Entailer, EntailerOptions, Error, Interpretation, Interpreter,
        InterpreterOptions, MeaningFormat, ModelSource, Options, ParsedSentence, Pipeline, Record, Sentence,
        TaggedSentence, WordNetSource,
    };
}

mod amr {
    use starling_ccg::amr::{Event, LearnOptions, NoExamples, ParseOptions, Parser, Reading, learn};
}

mod amr_align {
    use starling_ccg::amr::align::{
        Alignment, Kind, Pair, Piece, align, date, name_class, name_parts, notation, number, ordinal, stems, tokenize,
        unit, without_negation,
    };
}

mod amr_draw {
    use starling_ccg::amr::draw::{dot, svg};
}

mod amr_graph {
    use starling_ccg::amr::graph::{Edge, Graph, NodeId, Target, Value, invert, is_frame, is_inverse, stem};
}

mod amr_lambda {
    use starling_ccg::amr::lambda::{
        ID, NotAGraph, REFERENCE, REL, REL_OF, SKOLEM, and, instance, placeholder, reference, relation, show, skolem,
        to_graph, to_term, underspecify, value,
    };
}

mod amr_lists {
    use starling_ccg::amr::lists::WordLists;
}

mod amr_penman {
    use starling_ccg::amr::penman::{Entry, PenmanError, read_corpus};
}

mod amr_smatch {
    use starling_ccg::amr::smatch::{Counts, Effort, Measure, correspond, smatch};
}

mod cli {
    use starling_ccg::cli::main;
}

mod descog {
    use starling_ccg::descog::{Event, FORMAT, Input, MAX_TOKENS, Names, Parser, Reading, Scoring, Settings, Tree};
}

mod descog_corpus {
    use starling_ccg::descog::corpus::{Corpus, CorpusError, Example, Parts, is_gmb, read, read_str};
}

mod descog_geoquery {
    use starling_ccg::descog::geoquery::{Answer, Database, DatabaseError, Value, from_funql, names};
}

mod descog_graph {
    use starling_ccg::descog::graph::{Graph, Link, Node, ReferentId, WrapperId, logical_forms};
}

mod descog_notation {
    use starling_ccg::descog::notation::{Notation, SyntaxError};
}

mod descog_score {
    use starling_ccg::descog::score::{Counts, Effort, Omega, clauses, is_same, matched_nodes, omega};
}

mod evaluation {
    use starling_ccg::evaluation::{Accuracy, Confusion, DependencyScores, Evaluation, Labelled, Overlap};
}

mod folder {
    use starling_ccg::folder::{Draft, Error, Folder, Format, read_text};
}

mod formats {
    use starling_ccg::formats::{
        Document, EasyCcgFormat, Format, MAX_DEPTH, Needs, Options, PackedRelation, Provenance, ReadError, Reader,
        Record, ScoredTag, SyntaxError, TagFormat, TreeFormat, UnknownFormat, Writer,
    };
}

mod formats_lines {
    use starling_ccg::formats::lines::{Word, stagged, supertags, tagged};
}

mod formats_rows {
    use starling_ccg::formats::rows::{Row, read};
}

mod grammar {
    use starling_ccg::grammar::{
        Analysis, Beam, Category, CategoryError, CategoryId, Combination, CommaRule, Derivation, Grammar, Inventory,
        Lattice, LogProb, Origin, Parse, Root, Rule, SeenRules, Shape, Side, Slash, Span, Tag, TagDictionary, Token,
        UnaryRule, Violation,
    };
}

mod grammar_dependencies {
    use starling_ccg::grammar::dependencies::{
        Dependency, Reach, dependencies, dependencies_of, is_ignored, scored_dependencies,
    };
}

mod induction {
    use starling_ccg::induction::{
        Analysed, Combinators, Expr, ExprError, Feature, Form, Lexeme, LexemeId, Lexicon, LineError, Model1, Optimiser,
        Parts, Plain, Schedule, Style, Template, TemplateId, Weights,
    };
}

mod induction_chart {
    use starling_ccg::induction::chart::{
        Beam, Chart, Event, Grammar, Node, NodeId, Proposal, Proposals, Reading, Root, Tree, log_add,
    };
}

mod induction_ubl {
    use starling_ccg::induction::ubl::{
        Data, Example, FORMAT, Fault, LexiconKind, Model, Name, Ontology, Options, Reading, Report, Request, Stage,
        learn,
    };
}

mod logic {
    use starling_ccg::logic::{
        Argument, Atom, Condition, Connective, Description, DiscourseRelation, Drs, Formula, Handle, Hint, Machine,
        Notation, Operand, Problem, Quantifier, ReductionError, Sort, Status, Symbol, SyntaxError, Term, Type,
        TypeError, UnknownNotation, Variable,
    };
}

mod logic_number {
    use starling_ccg::logic::number::value;
}

mod relations {
    use starling_ccg::relations::{
        Answer, Class, Cluster, ClusterId, Context, Corpus, Error, Fact, Kind, Learner, Link, Member, Mention,
        Modality, Model, Packed, PackedFact, Passage, Predicate, PredicateError, Query, Reader, Reading, Sense,
        Settings, Type, TypeSummary,
    };
}

mod relations_alignment {
    use starling_ccg::relations::alignment::{
        Aligner, Answer, Bilingual, Candidate, Meaning, Member, Relation, Settings,
    };
}

mod relations_entailment {
    use starling_ccg::relations::entailment::{Cues, Edge, Evidence, Graph, Label, Settings};
}

mod relations_paths {
    use starling_ccg::relations::paths::{
        Argument, EnglishParser, Extractor, Names, Question, Side, Statement, TreeWord,
    };
}

mod search {
    use starling_ccg::search::{Effort, MAX_WORDS, Options, Outcome, Reading, Searcher};
}

mod semantics {
    use starling_ccg::semantics::{Discourse, Lexicon, LexiconError, Meaning, Options};
}

mod semantics_inference {
    use starling_ccg::semantics::inference::{
        Answer, EventKnowledge, InferenceError, Prover, Reasoner, Verdict, WordNet, fill_ellipsis,
    };
}

mod tagger {
    use starling_ccg::tagger::{
        Architecture, Backend, Choices, Config, CpuBackend, Encoded, Encoder, Error, FORMAT_VERSION, LEMMA_CHOICES,
        Labels, LemmaRule, Model, Precision, Request, SHAPES, Scores, Subwords, Tagged, Tagger, Window, WordSpan,
        batches,
    };
}

mod tagger_layout {
    use starling_ccg::tagger::layout::{DISTANCE_BUCKETS, TensorSpec, distance_bucket, tensors};
}

mod text {
    use starling_ccg::text::{
        Encoding, Line, Lines, ReadError, Sentence, Sentences, Splitter, Token, canonical, is_space, month, sentences,
        split_at_spaces, tokenize,
    };
}

mod treebank_corpora {
    use starling_ccg::treebank::corpora::{
        CorpusError, Example, OpenData, Source, Unlabelled, Word, read, read_auto, read_conllu, read_gmb,
        read_gmb_documents, read_pmb, read_stagged, read_str,
    };
}

mod treebank_ud {
    use starling_ccg::treebank::ud::{Cause, Converter, Failure, MAX_WORDS, ReadError, Reader, Sentence, Word};
}
