//! Scoring Starling's own parser.

use starling_formats::{Needs, lines};
use starling_input::Sentence;
use starling_pipeline::{Error, Options, ParsedSentence, Pipeline};
use starling_treebank::corpora::Word;
use starling_treebank::evaluation::{Evaluation, Labelled};

/// Parses the gold words, which the model sees without their labels, and scores the best parses.
pub fn score_syntax(gold: &[Labelled], mut options: Options) -> Result<Evaluation, Error> {
    ensure!(
        gold.iter().any(|sentence| !sentence.words.is_empty()),
        "dependency rows hold no sentences to parse: give their AUTO or .stagged file too, or use --parsed"
    );
    let bare = |word: &Word| {
        let mut bare = lines::Word::default();
        bare.word.clone_from(&word.text);
        bare
    };
    let sentence = |(id, gold): (usize, &Labelled)| Ok(Sentence::annotated(id, gold.words.iter().map(bare).collect()));
    let sentences: Vec<Result<Sentence, Error>> = (1..).zip(gold).map(sentence).collect();

    options.annotator.needs = Needs::default();
    let best = |parsed: &ParsedSentence| Labelled::from(&parsed.readings[0].parse);
    let (mut evaluation, mut gold) = (Evaluation::default(), gold.iter());
    Pipeline::with_options(options)?.parse_stream(
        sentences.into_iter(),
        |chunk| chunk.iter().map(best).collect::<Vec<_>>(),
        |chunk| {
            chunk.iter().zip(&mut gold).for_each(|(predicted, gold)| evaluation.add(gold, predicted));
            Ok(())
        },
    )?;
    Ok(evaluation)
}
