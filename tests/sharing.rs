//! One loaded model serves callers with different settings.

use starling_ccg::semantics::Lexicon;
use starling_ccg::{ModelSource, Options, Pipeline, Record, Sentence};

fn fast() -> Pipeline {
    let mut options = Options::default();
    options.model = ModelSource::Fast;
    Pipeline::with_options(options).unwrap()
}

fn changed(pipeline: &Pipeline, change: impl FnOnce(&mut Options)) -> Pipeline {
    let mut options = pipeline.options().clone();
    change(&mut options);
    pipeline.reconfigured(options).unwrap()
}

fn readings(pipeline: &Pipeline, text: &str) -> Vec<Record> {
    pipeline.parse_sentence(Sentence::raw(1, text)).unwrap()
}

#[test]
fn callers_with_their_own_settings_use_one_tagger() {
    let plain = fast();
    let ranking = changed(&plain, |options| options.nbest = Some(3));
    let phrases = changed(&plain, |options| options.roots = Some(vec!["NP".parse().unwrap()]));
    let eventless = changed(&plain, |options| options.annotator.lexicon = Some(Lexicon::open("plain").unwrap()));
    for other in [&ranking, &phrases, &eventless] {
        assert!(std::ptr::eq(plain.tagger(), other.tagger()));
    }

    let root = |pipeline| readings(pipeline, "Dogs bark")[0].parse.analysis.derivations()[0].category().to_string();
    let formula = |pipeline| readings(pipeline, "A dog barked.").remove(0).formula.unwrap();
    // Twice, so that a searcher left by one caller would meet the other.
    for _ in 0..2 {
        assert_eq!(readings(&ranking, "She saw the man with the telescope.").len(), 3);
        assert_eq!(readings(&plain, "She saw the man with the telescope.").len(), 1);
        assert_eq!((root(&plain), root(&phrases)), ("S[dcl]".to_owned(), "NP".to_owned()));
        assert!(formula(&plain).contains("agent(") && !formula(&eventless).contains("agent("));
    }
}

#[test]
fn another_model_is_loaded() {
    let fast = fast();
    let accurate = changed(&fast, |options| options.model = ModelSource::Accurate);
    assert!(!std::ptr::eq(fast.tagger(), accurate.tagger()));
    assert_eq!(readings(&accurate, "Dogs bark.")[0].parse, readings(&Pipeline::new().unwrap(), "Dogs bark.")[0].parse);
}
