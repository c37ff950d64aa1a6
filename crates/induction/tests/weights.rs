//! Features, the optimiser and IBM Model 1.

use starling_induction::{Feature, Model1, Optimiser, Schedule, Weights};

const A: Feature = Feature::named("a");

fn gradient(derivative: f32) -> Weights {
    let mut gradient = Weights::default();
    gradient.set(A, derivative);
    gradient
}

#[test]
fn weights_survive_their_file_and_a_bad_line_is_named() {
    let weights = gradient(0.1);
    assert_eq!(Weights::read(&weights.write()), Ok(weights.clone()));
    assert_eq!(Weights::read(&(weights.write() + "12\tNaN\n")).unwrap_err().line, 2);
    assert_ne!(A.with_text("b"), Feature::named("b").with(A));
}

#[test]
fn steps_shrink_and_are_averaged() {
    let (mut weights, mut optimiser) =
        (Weights::default(), Optimiser::new(Schedule::Decay { rate: 6.0, cooling: 1.0 }));
    let values = [(); 3].map(|()| {
        optimiser.step(&mut weights, &gradient(1.0));
        weights.get(A)
    });
    assert_eq!(values, [6.0, 9.0, 11.0]);
    assert!((optimiser.averaged(&weights).get(A) - 26.0 / 3.0).abs() < 1e-5);
}

#[test]
fn adagrad_divides_by_the_root_of_the_squared_gradients() {
    let (mut weights, mut optimiser) =
        (Weights::default(), Optimiser::new(Schedule::AdaGrad { rate: 1.0, damping: 0.0 }));
    [3.0, -4.0].into_iter().for_each(|derivative| optimiser.step(&mut weights, &gradient(derivative)));
    assert!((weights.get(A) - (1.0 - 0.8)).abs() < 1e-6);
}

#[test]
fn model_1_finds_the_translations() {
    let pairs = [("das haus", "the house"), ("das buch", "the book"), ("ein buch", "a book"), ("ein haus", "a house")];
    let pairs = pairs.map(|(source, target)| (source.split(' ').collect(), target.split(' ').collect()));
    let model = Model1::train(&pairs, 20);
    assert!(model.probability(Some(&"buch"), &"book") > 0.9);
    assert_eq!(model.probability(Some(&"buch"), &"house"), 0.0);
}
