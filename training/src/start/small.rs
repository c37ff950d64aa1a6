//! Small networks that borrow their embeddings from a large encoder: the student and the window tagger.

use rand::rngs::StdRng;
use starling_network::SUBWORD_EMBEDDING;
use starling_tagger::{Architecture, Encoder, Subwords, Window};
use starling_treebank::corpora::Example;

use super::reduce::principal_components;
use super::{Body, Tensors};
use crate::job::Start;
use crate::{Error, labels};

/// The width of each of a student's attention heads.
const HEAD_WIDTH: usize = 32;
/// Taps of a student's convolutions. They give it the neighbouring words, which attention is slow to find.
const CONVOLUTION: usize = 5;
/// The root mean square of borrowed embeddings.
const SPREAD: f32 = 0.2;

fn embedding(body: &mut Body) -> Result<(Encoder, Vec<f32>), Error> {
    match (&body.architecture, body.tensors.remove(SUBWORD_EMBEDDING)) {
        (Architecture::Encoder(encoder), Some(table)) => Ok((encoder.clone(), table)),
        _ => {
            Err(Error::Setup("a new student takes its subwords from its teacher, and a window tagger has none".into()))
        }
    }
}

/// A new encoder of the shape that `start` gives, with the teacher's subwords.
pub fn student(mut teacher: Body, start: &Start, rng: &mut StdRng) -> Result<Body, Error> {
    let (mut encoder, table) = embedding(&mut teacher)?;
    if start.width > encoder.hidden || !start.width.is_multiple_of(HEAD_WIDTH) {
        let most = encoder.hidden;
        return Err(Error::Setup(format!(
            "--width must be a multiple of {HEAD_WIDTH}, and at most the teacher's {most}"
        )));
    }
    let table = principal_components(table, encoder.hidden, start.width, SPREAD, rng)?;
    (encoder.hidden, encoder.heads, encoder.layers) = (start.width, start.width / HEAD_WIDTH, start.layers);
    (encoder.intermediate, encoder.convolution, encoder.attachment) = (start.feed_forward, CONVOLUTION, 0);
    let tensors = Tensors::from([
        (SUBWORD_EMBEDDING.into(), table),
        ("embeddings.position_embeddings.weight".into(), sinusoids(encoder.positions, start.width)),
    ]);
    Ok(Body { architecture: Architecture::Encoder(encoder), tensors, tokenizer: teacher.tokenizer })
}

/// The positions of Vaswani et al. (2017). Unlike random ones, they mean something past the longest sentence seen.
fn sinusoids(positions: usize, width: usize) -> Vec<f32> {
    let value = |position: usize, column: usize| {
        let angle = position as f32 / 1000_f32.powf((column / 2 * 2) as f32 / width as f32);
        0.5 * SPREAD * if column.is_multiple_of(2) { angle.sin() } else { angle.cos() }
    };
    (0..positions).flat_map(|position| (0..width).map(move |column| value(position, column))).collect()
}

/// The window tagger of Lewis and Steedman (2014).
///
/// The paper starts from Turian et al.'s word embeddings. Here a word starts from the mean of its subwords in
/// `source`, and the vocabulary is the treebank's repeated words with every word that is a single subword.
pub fn window(mut source: Body, examples: &[Example], rng: &mut StdRng) -> Result<Body, Error> {
    let (encoder, table) = embedding(&mut source)?;
    let mut window = Window::default();
    let width = window.word_width;
    let table = principal_components(table, encoder.hidden, width, SPREAD, rng)?;

    let keys = || examples.iter().flat_map(|example| &example.words).map(|word| Window::keys(&word.text));
    labels::extend(&mut window.words, keys().map(|(word, _)| word), 2);
    labels::extend(&mut window.suffixes, keys().map(|(_, suffix)| suffix), 2);
    let tokenizer =
        tokenizers::Tokenizer::from_bytes(&source.tokenizer).map_err(|error| Error::Setup(error.to_string()))?;
    let whole_words = tokenizer.get_vocab(false).into_keys().filter(|entry| entry.chars().all(char::is_alphabetic));
    labels::extend(&mut window.words, whole_words.map(|word| Window::keys(&word).0), 1);

    let subwords = Subwords::new(&source.architecture, &source.tokenizer)?;
    let mut rows = vec![0.0; (Window::RESERVED_ROWS + window.words.len()) * width];
    for (row, word) in rows.chunks_exact_mut(width).skip(Window::RESERVED_ROWS).zip(&window.words) {
        for piece in subwords.encode(&[word]) {
            let ids = &piece.subwords[piece.words[0].first..=piece.words[0].last];
            for &id in ids {
                row.iter_mut()
                    .zip(&table[id as usize * width..])
                    .for_each(|(sum, value)| *sum += value / ids.len() as f32);
            }
        }
    }
    let tensors = Tensors::from([("window.words.weight".into(), rows)]);
    Ok(Body { architecture: Architecture::Window(window), tensors, tokenizer: Vec::new() })
}
