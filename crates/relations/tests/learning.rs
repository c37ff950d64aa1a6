//! Types and clusters from facts that no parser made.

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use starling_folder::Draft;
use starling_relations::{Error, Fact, Kind, Learner, Mention, Model, Passage, Settings};

/// A predicate, and whether it takes the arguments in the other order.
type Phrasing = (&'static str, bool);

/// Each relation's kinds of argument, and its phrasings.
const RELATIONS: [([Kind; 2], &[Phrasing]); 4] = [
    (
        [Kind::Person, Kind::Name],
        &[("write(agent,patient)", false), ("author.n(be,of)", false), ("by.p(be,object)", true)],
    ),
    ([Kind::Person, Kind::Place], &[("bear(patient,in)", false), ("birthplace.n(be,of)", true)]),
    ([Kind::Person, Kind::Date], &[("bear(patient,in)", false), ("birth+year.n(be,of)", true)]),
    ([Kind::Person, Kind::Place], &[("die(agent,in)", false), ("perish(agent,in)", false)]),
];

fn fact(kinds: [Kind; 2], (predicate, reversed): Phrasing, numbers: [usize; 2]) -> Fact {
    let [first, second] = [0, 1].map(|side| Mention::new(format!("{:?} {}", kinds[side], numbers[side]), kinds[side]));
    Fact::new(predicate.parse().unwrap(), if reversed { [second, first] } else { [first, second] })
}

/// Sixty people, with a few phrasings of each fact about them.
fn learn(settings: Settings) -> Model {
    let (mut learner, mut random) = (Learner::new(settings).unwrap(), StdRng::seed_from_u64(5));
    for (person, (kinds, phrasings)) in (0..60).flat_map(|person| RELATIONS.map(|relation| (person, relation))) {
        let numbers = [person, random.random_range(0..40)];
        let facts = (0..3).map(|_| fact(kinds, *phrasings.choose(&mut random).unwrap(), numbers)).collect();
        learner.add(&Passage { text: String::new(), document: person.into(), facts }).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let mut draft = Draft::create(folder.path(), Model::FORMAT).unwrap();
    let model = learner.finish(&mut draft).unwrap();
    draft.commit(&()).unwrap();
    assert_eq!(Model::open(folder.path()).unwrap().clusters(), model.clusters());
    model
}

fn with(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

#[test]
fn phrasings_of_a_relation_share_a_cluster_and_relations_do_not() {
    for seed in 0..5 {
        let model = learn(with(|settings| settings.seed = seed));
        let mut symbols = Vec::new();
        for (kinds, phrasings) in RELATIONS {
            let sense = |phrasing: &(&'static str, bool)| {
                let senses = model.senses(&fact(kinds, *phrasing, [100, 101]));
                assert!((senses.iter().map(|sense| sense.probability).sum::<f32>() - 1.0).abs() < 1e-4);
                (senses[0].symbol.clone(), senses[0].reversed != phrasing.1)
            };
            assert!(phrasings.iter().all(|phrasing| sense(phrasing) == sense(&phrasings[0])), "{seed} {phrasings:?}");
            assert!(!symbols.contains(&sense(&phrasings[0]).0), "{seed} {phrasings:?}");
            symbols.push(sense(&phrasings[0]).0);
        }
    }
}

#[test]
fn a_seed_gives_one_model() {
    assert_eq!(learn(Settings::default()).clusters(), learn(Settings::default()).clusters());
}

#[test]
fn cut_offs_and_stop_words_prune() {
    assert!(learn(with(|settings| settings.min_count = 1000.0)).clusters().is_empty());
    assert!(
        learn(with(|settings| settings.min_similarity = 1.1))
            .clusters()
            .iter()
            .all(|cluster| !cluster.has_paraphrases())
    );
    let model = learn(with(|settings| settings.stop.push("bear".to_owned())));
    let [place, date] = [1, 2].map(|at| model.senses(&fact(RELATIONS[at].0, RELATIONS[at].1[0], [1, 2])).remove(0));
    assert_eq!((place.cluster, &*place.symbol, &*date.symbol), (None, "bear(patient,in)", "bear(patient,in):date"));
}

#[test]
fn settings_out_of_range_are_refused() {
    for settings in [with(|settings| settings.types = 0), with(|settings| settings.min_count = f32::NAN)] {
        assert!(matches!(Learner::new(settings), Err(Error::Setting(_))));
    }
}
