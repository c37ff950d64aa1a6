//! The forward pass of one of the guide's networks.
//!
//! A word starts as its encoder vector and its features, and a recurrent pass each way mixes in its neighbours. That
//! vector chooses the word's lexeme. A site adds its concepts and two more passes, and chooses a template. A pair
//! of sites adds the path between them in Starling's derivation, and chooses whether they are joined and how.

use rustc_hash::FxHashMap;
use starling_induction::Feature;

use super::tables::{Layer, Shape};
use super::tape::{Tape, Vector};

/// The shares that training leaves out: of hidden vectors, of the encoder's, of the features of words and sites, and
/// of wide features and those of pairs. The last two also scale the sums in use, so stored models depend on them.
const DROPOUT: f32 = 0.25;
const EMBEDDING_DROPOUT: f32 = 0.4;
const FEATURE_DROPOUT: f32 = 0.2;
const SPARSE_DROPOUT: f32 = 0.1;
/// Keeps the encoder's vector from drowning the features, which start at zero.
const EMBEDDING_SCALE: f32 = 0.5;

/// The features that have rows in a table.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
#[serde(from = "Vec<Feature>", into = "Vec<Feature>")]
pub struct Vocabulary {
    features: Vec<Feature>,
    rows: FxHashMap<Feature, u32>,
}

impl From<Vec<Feature>> for Vocabulary {
    fn from(features: Vec<Feature>) -> Self {
        Vocabulary { rows: features.iter().copied().zip(0..).collect(), features }
    }
}

impl From<Vocabulary> for Vec<Feature> {
    fn from(vocabulary: Vocabulary) -> Self {
        vocabulary.features
    }
}

impl Vocabulary {
    pub fn len(&self) -> usize {
        self.features.len()
    }
}

/// A list of lists of table rows, in one allocation.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    rows: Vec<u32>,
    ends: Vec<u32>,
}

impl Rows {
    /// Adds a list: the rows of those `features` that have one.
    pub fn push(&mut self, vocabulary: &Vocabulary, features: &[Feature]) {
        self.rows.extend(features.iter().filter_map(|feature| vocabulary.rows.get(feature)));
        self.ends.push(self.rows.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    fn get(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.rows[start as usize..self.ends[index] as usize]
    }
}

/// What the network is told about the words of a sentence.
#[derive(Default)]
pub struct WordInput<'a> {
    pub embeddings: Vec<&'a [f32]>,
    pub features: Rows,
    /// The words of each segment. At each word the empty one comes first, and then the lexemes that start there.
    pub spans: Vec<std::ops::Range<usize>>,
    pub deep: Rows,
    pub wide: Rows,
}

/// What it is told about the sites.
#[derive(Default)]
pub struct SiteInput {
    pub words: Vec<usize>,
    pub features: Rows,
    /// A list for each head and dependent, head by head.
    pub pairs: Rows,
}

/// The scores of a pair of sites.
#[derive(Clone, Copy)]
pub struct PairOutput {
    hidden: Vector,
    /// For being head and dependent in the derivation, against the dependent's other heads.
    pub attachment: Vector,
    /// For being joined by any edge, a reference too.
    pub edge: Vector,
    /// For being joined by a reference.
    pub reference: Vector,
    /// For the second being a later mention of the first, against 0 for a new thing.
    pub identity: Vector,
}

pub struct SiteOutput {
    pub templates: Vec<Vector>,
    /// For being the top, against the site's heads.
    pub tops: Vec<Vector>,
    /// As [`SiteInput::pairs`]; `None` for a site with itself.
    pub pairs: Vec<Option<PairOutput>>,
}

/// One network at work on one sentence.
pub struct Pass<'t> {
    pub tape: Tape<'t>,
    words: Vec<Vector>,
}

impl<'t> Pass<'t> {
    pub fn new(mut tape: Tape<'t>, shape: Shape, input: &WordInput) -> Self {
        let mut alone = Vec::new();
        for (word, embedding) in input.embeddings.iter().enumerate() {
            let padded =
                embedding.iter().map(|it| it * EMBEDDING_SCALE).chain(std::iter::repeat(0.0)).take(shape.embedding);
            let embedding = tape.constant(padded);
            let embedding = tape.dropout(embedding, EMBEDDING_DROPOUT);
            let projected = tape.project(Layer::Input, embedding);
            let features = tape.rows(Layer::Features, input.features.get(word), FEATURE_DROPOUT);
            let sum = tape.sum(projected, features);
            alone.push(tape.dropout(sum, DROPOUT));
        }
        let words = in_context(&mut tape, [Layer::Rightward, Layer::Leftward], &alone);
        Pass { tape, words }
    }

    /// The score of each segment.
    pub fn segments(&mut self, input: &WordInput) -> Vec<Vector> {
        let tape = &mut self.tape;
        let hidden = |&word| {
            let hidden = tape.linear(Layer::Word, word);
            let hidden = tape.relu(hidden);
            tape.dropout(hidden, DROPOUT)
        };
        let hidden: Vec<_> = self.words.iter().map(hidden).collect();
        let score = |(segment, span): (usize, &std::ops::Range<usize>)| {
            let deep = tape.rows(Layer::Features, input.deep.get(segment), 0.0);
            let wide = tape.rows(Layer::Wide, input.wide.get(segment), SPARSE_DROPOUT);
            hidden[span.clone()].iter().fold(wide, |score, &word| {
                let own = tape.dot(word, deep);
                tape.sum(score, own)
            })
        };
        input.spans.iter().enumerate().map(score).collect()
    }

    pub fn sites(&mut self, input: &SiteInput) -> SiteOutput {
        let tape = &mut self.tape;
        // Dropout on a probe does for every pair at once what it would do on each hidden vector.
        let [top, attachment, edge, reference, identity] = [0, 1, 2, 3, 4].map(|row| {
            let probe = tape.rows(Layer::Probes, &[row], 0.0);
            tape.dropout(probe, DROPOUT)
        });
        let (mut templates, mut tops, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        let mut sites = Vec::new();
        for (site, &word) in input.words.iter().enumerate() {
            let word = tape.linear(Layer::Site, self.words[word]);
            let features = tape.rows(Layer::Features, input.features.get(site), FEATURE_DROPOUT);
            let hidden = tape.sum(word, features);
            let hidden = tape.relu(hidden);
            sites.push(tape.dropout(hidden, DROPOUT));
        }
        for hidden in in_context(tape, [Layer::SitesRightward, Layer::SitesLeftward], &sites) {
            templates.push(tape.linear(Layer::Template, hidden));
            tops.push(tape.dot(hidden, top));
            ends.push(tape.linear(Layer::Ends, hidden));
        }
        let pair = |index: usize| {
            let (head, dependent) = (index / ends.len(), index % ends.len());
            (head != dependent).then(|| {
                let both = tape.product(ends[head].part(0, 4), ends[dependent].part(1, 4));
                let features = tape.rows(Layer::Features, input.pairs.get(index), SPARSE_DROPOUT);
                let parts = [ends[head].part(2, 4), ends[dependent].part(3, 4), features];
                let hidden = parts.into_iter().fold(both, |sum, part| tape.sum(sum, part));
                let hidden = tape.relu(hidden);
                let [attachment, edge, reference, identity] =
                    [attachment, edge, reference, identity].map(|probe| tape.dot(hidden, probe));
                PairOutput { hidden, attachment, edge, reference, identity }
            })
        };
        SiteOutput { pairs: (0..input.pairs.len()).map(pair).collect(), templates, tops }
    }

    /// The scores of the roles between a pair, given that it is joined.
    pub fn roles(&mut self, pair: PairOutput) -> Vector {
        let hidden = self.tape.dropout(pair.hidden, DROPOUT);
        self.tape.linear(Layer::Role, hidden)
    }
}

/// Each vector, plus what a recurrent pass from each side has gathered on reaching it.
fn in_context(tape: &mut Tape, [rightward, leftward]: [Layer; 2], alone: &[Vector]) -> Vec<Vector> {
    let (before, after) = (recur(tape, rightward, alone.iter()), recur(tape, leftward, alone.iter().rev()));
    let add = |((&own, before), after)| {
        let context = tape.join(before, after);
        let context = tape.dropout(context, DROPOUT);
        tape.sum(own, context)
    };
    alone.iter().zip(before).zip(after.into_iter().rev()).map(add).collect()
}

/// The states of a long short-term memory (Hochreiter and Schmidhuber, 1997) after each input.
fn recur<'v>(tape: &mut Tape, layer: Layer, inputs: impl Iterator<Item = &'v Vector>) -> Vec<Vector> {
    let zeros = tape.constant(std::iter::repeat_n(0.0, tape.columns(layer) / 4));
    let (mut state, mut memory) = (zeros, zeros);
    let step = |&input| {
        let both = tape.join(input, state);
        let gates = tape.linear(layer, both);
        let [keep, write, show] = [0, 1, 2].map(|gate| tape.sigmoid(gates.part(gate, 4)));
        let news = tape.tanh(gates.part(3, 4));
        let (kept, written) = (tape.product(keep, memory), tape.product(write, news));
        memory = tape.sum(kept, written);
        let squashed = tape.tanh(memory);
        state = tape.product(show, squashed);
        state
    };
    inputs.map(step).collect()
}
