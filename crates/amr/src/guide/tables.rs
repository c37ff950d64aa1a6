//! The weights of one network, their gradient, and the optimiser's memory.

use std::ops::Index;

use rand::Rng;
use serde::{Deserialize, Serialize};
use starling_kernels::training::{AdamStep, adam};

/// A table of weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// A vector for each feature.
    Features,
    /// A number for each wide feature.
    Wide,
    /// From the encoder's vector of a word.
    Input,
    /// The gates of the two recurrent passes.
    Rightward,
    Leftward,
    /// To the vector that chooses a word's lexeme.
    Word,
    /// To the vector of a site.
    Site,
    /// The gates of the two passes over the sites.
    SitesRightward,
    SitesLeftward,
    /// From a site to its parts in a pair, as head and as dependent.
    Ends,
    Template,
    Role,
    /// A vector for each score that is a single number.
    Probes,
}

/// The sizes that fix the shape of every layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    pub width: usize,
    pub embedding: usize,
    pub features: usize,
    pub wide_features: usize,
    pub templates: usize,
    pub roles: usize,
}

impl Shape {
    pub const PROBES: usize = 5;

    /// The rows and columns of each [`Layer`], in order.
    fn layers(self) -> [(usize, usize); 13] {
        let Shape { width, embedding, features, wide_features, templates, roles } = self;
        let gates = (width + width / 2 + 1, 2 * width);
        let from_hidden = |columns| (width + 1, columns);
        [
            (features, width),
            (wide_features, 1),
            (embedding + 1, width),
            gates,
            gates,
            from_hidden(width),
            from_hidden(width),
            gates,
            gates,
            from_hidden(4 * width),
            from_hidden(templates),
            from_hidden(roles),
            (Self::PROBES, width),
        ]
    }

    /// The size of one network as [`Tables::write`] stores it, unless the shape is absurd.
    pub fn stored_bytes(self) -> Option<usize> {
        let Shape { width, embedding, features, wide_features, templates, roles } = self;
        let in_range = [width, embedding, features, wide_features, templates, roles].iter().all(|&size| size < 1 << 26);
        (in_range && width > 0 && width % 2 == 0 && templates > 0 && roles > 0)
            .then(|| self.layers().iter().map(|(rows, columns)| rows * (columns + size_of::<f32>())).sum())
    }
}

/// A row-major matrix.
#[derive(Clone, Debug)]
pub struct Table {
    columns: usize,
    values: Vec<f32>,
}

impl Table {
    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.columns..][..self.columns]
    }
}

/// A [`Table`] for each [`Layer`].
#[derive(Clone, Debug)]
pub struct Tables(Vec<Table>);

impl Index<Layer> for Tables {
    type Output = Table;

    fn index(&self, layer: Layer) -> &Table {
        &self.0[layer as usize]
    }
}

impl Tables {
    fn zeros(shape: Shape) -> Self {
        Tables(shape.layers().map(|(rows, columns)| Table { columns, values: vec![0.0; rows * columns] }).into())
    }

    /// Weights to start from. Features start at zero, so that a rare one says little.
    pub fn random(shape: Shape, rng: &mut impl Rng) -> Self {
        let mut tables = Self::zeros(shape);
        for table in &mut tables.0[Layer::Input as usize..] {
            let bound = (1.5 / (table.values.len() / table.columns).max(shape.width) as f32).sqrt();
            table.values.iter_mut().for_each(|value| *value = rng.random_range(-bound..bound));
        }
        tables
    }

    /// The weights as they will be when they are read back.
    pub fn rounded(self, shape: Shape) -> Self {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        Self::read(shape, &bytes).unwrap_or(self)
    }

    /// Appends each row as a little-endian `f32` scale and a signed byte for each weight.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        for row in self.0.iter().flat_map(|table| table.values.chunks(table.columns)) {
            let scale = row.iter().fold(f32::MIN_POSITIVE, |most, value| most.max(value.abs() / 127.0));
            bytes.extend(scale.to_le_bytes());
            bytes.extend(row.iter().map(|value| (value / scale).round() as i8 as u8));
        }
    }

    /// Reads what [`write`](Self::write) wrote; `None` if it is cut short or a scale is absurd.
    pub fn read(shape: Shape, mut bytes: &[u8]) -> Option<Self> {
        let mut tables = Self::zeros(shape);
        for row in tables.0.iter_mut().flat_map(|table| table.values.chunks_mut(table.columns)) {
            let (scale, rest) = bytes.split_first_chunk()?;
            let scale = Some(f32::from_le_bytes(*scale)).filter(|scale| scale.abs() < 10.0)?;
            let (stored, rest) = rest.split_at_checked(row.len())?;
            row.iter_mut().zip(stored).for_each(|(value, &byte)| *value = f32::from(byte as i8) * scale);
            bytes = rest;
        }
        Some(tables)
    }
}

/// The gradient of a mini-batch, and Adam's averages of the earlier ones.
pub struct Gradient {
    sums: Tables,
    means: Tables,
    squares: Tables,
    /// The rows with a gradient, of the layers that are looked up by row.
    touched: Vec<Vec<u32>>,
    is_touched: Vec<Vec<bool>>,
    /// The other layers that have one.
    is_whole: Vec<bool>,
}

impl Gradient {
    pub fn new(shape: Shape) -> Self {
        let layers = shape.layers();
        Gradient {
            sums: Tables::zeros(shape),
            means: Tables::zeros(shape),
            squares: Tables::zeros(shape),
            touched: vec![Vec::new(); layers.len()],
            is_touched: layers.iter().map(|(rows, _)| vec![false; *rows]).collect(),
            is_whole: vec![false; layers.len()],
        }
    }

    pub fn row(&mut self, layer: Layer, row: u32) -> &mut [f32] {
        if !std::mem::replace(&mut self.is_touched[layer as usize][row as usize], true) {
            self.touched[layer as usize].push(row);
        }
        let table = &mut self.sums.0[layer as usize];
        &mut table.values[row as usize * table.columns..][..table.columns]
    }

    pub fn whole(&mut self, layer: Layer) -> &mut [f32] {
        self.is_whole[layer as usize] = true;
        &mut self.sums.0[layer as usize].values
    }

    /// Moves `tables` down the gradient, and clears it. Rows without a gradient stay as they are.
    pub fn apply(&mut self, tables: &mut Tables, rate: f32) {
        const WEIGHT_DECAY: f32 = 0.05;
        /// A wide weight acts alone, not as one of a vector, so it needs longer steps.
        const WIDE_RATE: f32 = 3.0;
        let retained = 1.0 - rate * WEIGHT_DECAY;
        for (layer, table) in tables.0.iter_mut().enumerate() {
            let (columns, rate) = (table.columns, if layer == Layer::Wide as usize { WIDE_RATE * rate } else { rate });
            let step = AdamStep { rate, retained, gradient_scale: 1.0, beta1: 0.8, beta2: 0.98, epsilon: 1e-3 };
            let whole = std::mem::take(&mut self.is_whole[layer]).then_some(0..table.values.len());
            let rows = self.touched[layer].drain(..).map(|row| {
                self.is_touched[layer][row as usize] = false;
                row as usize * columns..(row as usize + 1) * columns
            });
            for part in rows.chain(whole) {
                let [sums, means, squares] = [&mut self.sums, &mut self.means, &mut self.squares]
                    .map(|memory| &mut memory.0[layer].values[part.clone()]);
                adam(step, &mut table.values[part], means, squares, sums);
                sums.fill(0.0);
            }
        }
    }
}
