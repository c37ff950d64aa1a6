//! The computation that the `layout` module documents, in the plainest `f32`.

use starling_tagger::{Architecture, Encoded, Encoder, Model, Window, layout};

type Rows = Vec<Vec<f32>>;

pub struct Reference<'a>(pub &'a Model);

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(a: &[f32], b: &[f32]) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn log_softmax(scores: &[f32]) -> Vec<f32> {
    let total = scores.iter().map(|&score| f64::from(score).exp()).sum::<f64>().ln() as f32;
    scores.iter().map(|score| score - total).collect()
}

/// By Abramowitz and Stegun's formula 26.2.17 for the normal distribution, which is good to seven places.
fn gelu(x: f32) -> f32 {
    let z = f64::from(x.abs());
    let t = 1.0 / (1.0 + 0.231_641_9 * z);
    let terms = [1.330_274_429, -1.821_255_978, 1.781_477_937, -0.356_563_782, 0.319_381_53];
    let tail =
        terms.iter().fold(0.0, |sum, term| (sum + term) * t) * (-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt();
    x * (if x < 0.0 { tail } else { 1.0 - tail }) as f32
}

impl Reference<'_> {
    fn tensor(&self, name: &str) -> Vec<f32> {
        self.0.tensor(name).unwrap()
    }

    fn table(&self, name: &str, width: usize) -> Rows {
        self.tensor(&format!("{name}.weight")).chunks(width).map(<[f32]>::to_vec).collect()
    }

    fn linear(&self, name: &str, x: &Rows) -> Rows {
        let (weights, bias) = (self.table(name, x[0].len()), self.tensor(&format!("{name}.bias")));
        x.iter().map(|x| weights.iter().zip(&bias).map(|(row, bias)| dot(row, x) + bias).collect()).collect()
    }

    fn norm_of_sum(&self, name: &str, a: &Rows, b: &Rows) -> Rows {
        let (gain, bias) = (self.tensor(&format!("{name}.weight")), self.tensor(&format!("{name}.bias")));
        let normalise = |x: Vec<f32>| {
            let mean = x.iter().sum::<f32>() / x.len() as f32;
            let deviation = (x.iter().map(|x| (x - mean).powi(2)).sum::<f32>() / x.len() as f32).sqrt();
            (0..x.len()).map(|i| (x[i] - mean) / deviation * gain[i] + bias[i]).collect()
        };
        a.iter().zip(b).map(|(a, b)| normalise(add(a, b))).collect()
    }

    pub fn words(&self, sentence: &Encoded) -> Rows {
        match &self.0.config().architecture {
            Architecture::Encoder(encoder) => self.encode(encoder, sentence),
            Architecture::Window(window) => self.window(window, sentence),
            other => unreachable!("{other:?}"),
        }
    }

    fn encode(&self, encoder: &Encoder, sentence: &Encoded) -> Rows {
        let [words, positions, shapes] = ["word", "position", "shape"]
            .map(|name| self.table(&format!("embeddings.{name}_embeddings"), encoder.hidden));
        let ids = sentence.subwords.iter().zip(&sentence.shapes);
        let x = ids.map(|(&word, &shape)| add(&words[word as usize], &shapes[shape as usize])).collect();
        let mut x = self.norm_of_sum("embeddings.LayerNorm", &x, &positions);
        for layer in 0..encoder.layers {
            let name = |part: &str| format!("encoder.layer.{layer}.{part}");
            if encoder.convolution > 0 {
                x = convolve(&self.table(&name("convolution"), encoder.hidden), &x);
            }
            let projections =
                ["query", "key", "value"].map(|part| self.linear(&name(&format!("attention.self.{part}")), &x));
            let attended = self.linear(&name("attention.output.dense"), &attend(&projections, encoder.heads));
            x = self.norm_of_sum(&name("attention.output.LayerNorm"), &x, &attended);
            let mut inner = self.linear(&name("intermediate.dense"), &x);
            inner.iter_mut().flatten().for_each(|value| *value = gelu(*value));
            x = self.norm_of_sum(&name("output.LayerNorm"), &x, &self.linear(&name("output.dense"), &inner));
        }
        sentence
            .words
            .iter()
            .map(|word| add(&x[word.first], &x[word.last]).iter().map(|sum| sum / 2.0).collect())
            .collect()
    }

    fn window(&self, window: &Window, sentence: &Encoded) -> Rows {
        let words = self.table("window.words", window.word_width);
        let suffixes = self.table("window.suffixes", window.suffix_width);
        let shapes = self.table("window.shapes", window.shape_width);
        let features = |word: u32, suffix: u32, shape: u8| {
            [&words[word as usize][..], &suffixes[suffix as usize], &shapes[shape as usize]].concat()
        };
        let Encoded { subwords, shapes, .. } = sentence;
        let real = sentence.words.iter().map(|w| features(subwords[w.first], subwords[w.last], shapes[w.first]));
        let padding = vec![features(0, 0, 0); window.radius];
        [padding.clone(), real.collect(), padding].concat().windows(2 * window.radius + 1).map(<[_]>::concat).collect()
    }

    pub fn head(&self, name: &str, words: &Rows) -> Rows {
        self.linear(&format!("heads.{name}"), words).iter().map(|scores| log_softmax(scores)).collect()
    }

    pub fn attachments(&self, words: &Rows) -> Rows {
        let [queries, keys] = ["query", "key"].map(|part| self.linear(&format!("heads.attachment.{part}"), words));
        let bias = self.tensor("heads.attachment.distance");
        let score = |i: usize, j: usize| {
            dot(&queries[i], &keys[j]) / (keys[j].len() as f32).sqrt() + bias[layout::distance_bucket(i - j)]
        };
        (0..words.len()).map(|i| log_softmax(&(0..i).map(|j| score(i, j)).collect::<Vec<_>>())).collect()
    }
}

fn convolve(taps: &Rows, x: &Rows) -> Rows {
    let mut output = x.clone();
    for (i, row) in output.iter_mut().enumerate() {
        for (t, tap) in taps.iter().enumerate() {
            if let Some(neighbour) = (i + t).checked_sub(taps.len() / 2).and_then(|j| x.get(j)) {
                (0..row.len()).for_each(|column| row[column] += tap[column] * neighbour[column]);
            }
        }
    }
    output
}

fn attend([queries, keys, values]: &[Rows; 3], heads: usize) -> Rows {
    let width = queries[0].len() / heads;
    let attend_head = |query: &[f32], head: usize| {
        let columns = head * width..(head + 1) * width;
        let score = |key: &Vec<f32>| dot(&query[columns.clone()], &key[columns.clone()]) / (width as f32).sqrt();
        let weights = log_softmax(&keys.iter().map(score).collect::<Vec<_>>());
        columns
            .map(|c| weights.iter().zip(values).map(|(weight, value)| weight.exp() * value[c]).sum())
            .collect::<Vec<_>>()
    };
    queries.iter().map(|query| (0..heads).flat_map(|head| attend_head(query, head)).collect()).collect()
}
