//! The learners' readers on damaged files: each must give a result or an error, and never panic or hang.

mod common;

use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use starling_ccg::amr::lists::WordLists;
use starling_ccg::amr::penman::read_corpus;
use starling_ccg::folder::Folder;
use starling_ccg::induction::ubl::{self, Data, Example, Name, Ontology, Request};
use starling_ccg::induction::{Expr, Weights};
use starling_ccg::relations::alignment::{Bilingual, Candidate};
use starling_ccg::relations::entailment::{Cues, Graph};
use starling_ccg::relations::paths::{Extractor, Names};
use starling_ccg::relations::{self, Corpus, Predicate};

const EXAMPLES: &str = "// two spellings\nwho wrote emma\n(lambda $0 e (and (wrote:t $0 emma:b) (exists $1 (p:t $1))))\n\n\
    how many do not\n(count:<<e,t>,i> (lambda $0:e (or:<t*,t> (not:<t,t> (q:<a,t> $0)) (r:<a,<b,t>> $0 \"x y\":b))))\n";
const PENMAN: &str =
    "# ::id 1\n# ::snt Ann wants to go\n(w / want-01~e.1\n :ARG0 (p/person :name \"A\\u006en\")\n :ARG1 p)\n";
const LISTS: &str = "hop-01 ARG0: x ARG2: y\nVERBALIZE baker TO person :ARG0-of bake-01 :polarity -\n\
    ::DERIV-VERB \"fly\" ::DERIV-NOUN \"flight\"\nUSE-HAVE-REL-ROLE-91-ARG2 niece\n";

/// What a damaged place may get: the syntax of every reader, and what trips arithmetic and slicing.
const DEBRIS: [&str; 30] = [
    "",
    "(",
    ")",
    "\n",
    "\t",
    " ",
    ":",
    "/",
    "\"",
    "\\",
    "$",
    "$9",
    "#",
    "#300",
    "<",
    ">",
    ",",
    "|||",
    "[",
    "]",
    "{",
    "}",
    "-",
    "0",
    "99",
    "4294967296",
    "1e39",
    "é",
    "\u{feff}",
    "\0",
];

/// Where to damage a text, how many bytes to take out, and what to put in.
#[derive(Clone, Debug)]
struct Damage(Vec<(Index, usize, &'static str)>);

fn damage() -> impl Strategy<Value = Damage> {
    let length = prop_oneof![4 => 0..3_usize, 1 => 0..40_usize];
    proptest::collection::vec((any::<Index>(), length, select(DEBRIS.to_vec())), 1..4).prop_map(Damage)
}

impl Damage {
    fn to_bytes(&self, mut bytes: Vec<u8>) -> Vec<u8> {
        for (place, length, debris) in &self.0 {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), debris.bytes());
        }
        bytes
    }

    fn to(&self, text: &str) -> String {
        String::from_utf8_lossy(&self.to_bytes(text.into())).into_owned()
    }

    /// A copy of a stored model, which has no checksums, with one of its files damaged.
    fn to_model(&self, fixture: &str, victim: Index) -> common::Folder {
        let entries = fs::read_dir(common::fixture(fixture)).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        let copy = common::Folder::new();
        for path in &paths {
            let bytes = fs::read(path).unwrap();
            let bytes = if path == victim.get(&paths) { self.to_bytes(bytes) } else { bytes };
            copy.write(path.file_name().unwrap().to_str().unwrap(), bytes);
        }
        copy
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() }
}

fn has_line(text: &str, line: usize) -> bool {
    (1..=text.lines().count() + 1).contains(&line)
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn examples_of_terms_are_refused_by_line_or_can_be_written_again(damage in damage()) {
        let text = damage.to(EXAMPLES);
        match Example::read_all(&text) {
            Err(error) => prop_assert!(has_line(&text, error.line)),
            Ok(examples) => {
                for example in &examples {
                    let written = example.meaning.to_string();
                    prop_assert_eq!(written.parse::<Expr>().map(|term| term.size()), Ok(example.meaning.size()));
                }
                let fault = Data::new(&[examples], Vec::new(), Ontology::default()).err();
                prop_assert!(fault.is_none_or(|fault| has_line(&text, fault.error.line)));
            }
        }
    }

    #[test]
    fn side_files_and_weights_are_read_or_refused_by_line(damage in damage()) {
        let [types, signatures, names, weights] = [
            "(\n(a e)\n(b a) // a comment\nc\n)",
            "(\n(wrote:t a b t)\n(p:t c t)\n)",
            "emma :- NP : emma:b\nnovels :- S|NP : (lambda $0 e (p:t $0)))",
            "00000000000000ff\t0.5\n1\t-2e3\n",
        ].map(|text| damage.to(text));
        let mut ontology = Ontology::default();
        let faults = [
            (&types, ontology.read_types(&types).err()),
            (&signatures, ontology.read_signatures(&signatures).err()),
            (&names, Name::read_all(&names).err()),
            (&weights, Weights::read(&weights).err()),
        ];
        prop_assert!(faults.iter().all(|(text, fault)| fault.as_ref().is_none_or(|fault| has_line(text, fault.line))));
        let _ = Data::new(&[Example::read_all(EXAMPLES).unwrap()], Name::read_all(&names).unwrap_or_default(), ontology);
    }

    #[test]
    fn amr_corpora_are_refused_by_line_and_word_lists_never(damage in damage()) {
        let text = damage.to(PENMAN);
        prop_assert!(read_corpus(&text).err().is_none_or(|error| has_line(&text, error.line)));
        let mut lists = WordLists::default();
        lists.read(&damage.to(LISTS));
        prop_assert!(serde_json::from_value::<WordLists>(serde_json::to_value(lists).unwrap()).is_ok());
    }

    #[test]
    fn what_is_read_of_predicates_names_and_translations_can_be_used(damage in damage()) {
        if let Ok(predicate) = damage.to("author.n(be,of)").parse::<Predicate>() {
            prop_assert_eq!(predicate.to_string().parse(), Ok(predicate));
        }
        if let Ok(names) = Names::from_text(&damage.to("en\tfr\nRome\tRome\tcity\nThe Hague\tLa Haye\n"), "names") {
            Extractor::new(names, "fr").by_words(&damage.to("Rome est loin de La Haye."));
        }
        if let Ok(candidate) = damage.to("3 ||| l&apos; eau |0-1| ||| lm= -2 ||| -1").parse::<Candidate>() {
            Candidate::plain(candidate.translation());
            prop_assert!(candidate.with_agreement(1.0).contains("Meaning0="));
        }
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn damaged_parsers_are_refused_or_run(damage in damage(), victim in any::<Index>()) {
        let copy = damage.to_model("ubl-1", victim);
        if let Ok(model) = Folder::open(copy.path("")).and_then(|folder| ubl::Model::open(&folder)) {
            model.interpret("who wrote emma", Request::default());
        }
        let copy = damage.to_model("amr-1", victim);
        let _ = Folder::open(copy.path("")).and_then(|folder| starling_ccg::amr::Parser::open(&folder));
    }

    #[test]
    fn damaged_relations_are_refused_or_run(damage in damage(), victim in any::<Index>()) {
        let copy = damage.to_model("cues-1", victim);
        let path = &copy.path("");
        if let (Ok(model), Ok(corpus), Ok(cues)) = (relations::Model::open(path), Corpus::open(path), Cues::open(path)) {
            model.types(3);
            Graph::learn(&model, &corpus, &cues, &Default::default()).unwrap();
        }
        if let Ok(model) = Bilingual::open(damage.to_model("bilingual-1", victim).path("")) {
            model.relations().iter().for_each(|relation| _ = model.types_of(relation));
        }
    }
}

#[test]
fn nesting_has_a_limit() {
    let deep = |opening: &str| opening.repeat(100_000);
    for opening in ["(f ", "(lambda $0:e ", "(and:<t*,t> ", "(("] {
        assert!(deep(opening).parse::<Expr>().unwrap_err().to_string().contains("too deep"));
    }
    assert!(Name::read_all(&format!("a :- {}NP : a:e", deep("("))).is_err());
    assert!(Name::read_all(&format!("a :- {}NP : a:e", deep("NP/"))).is_err());
    assert!(Ontology::default().read_types(&deep("(")).is_err());
    let typed = format!("a\n(lambda $0:e (f:{}t{} $0))", deep("<e,"), deep(">"));
    assert!(Data::new(&[Example::read_all(&typed).unwrap()], Vec::new(), Ontology::default()).is_err());
    assert!(serde_json::from_str::<WordLists>(&deep("{\"frames\":")).is_err());
}
