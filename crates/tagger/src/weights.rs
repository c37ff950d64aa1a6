//! `weights.safetensors`: reading it in place, and writing it.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use half::{bf16, f16};
use rustc_hash::FxHashMap;
use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use sha2::{Digest, Sha256};
use starling_kernels::inference::Linear;

use crate::layout::TensorSpec;

/// The key, among the file's metadata, of the [`checksum`] of its tensors. A file from elsewhere has none.
const CHECKSUM: &str = "sha256";

/// How the large matrices are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// A byte for each weight and a scale for each row: what the CPU back end computes with.
    Int8,
    /// Unrounded, at four times the size.
    Float32,
}

/// The tensors of a file that has been checked against a layout.
pub(crate) struct Weights {
    bytes: Cow<'static, [u8]>,
    tensors: FxHashMap<String, Entry>,
}

struct Entry {
    dtype: Dtype,
    columns: usize,
    bytes: Range<usize>,
    /// One for each row of an `I8` matrix.
    scales: Vec<f32>,
}

/// A view of one tensor as rows of its last dimension.
#[derive(Clone, Copy)]
pub(crate) struct Tensor<'a> {
    entry: &'a Entry,
    bytes: &'a [u8],
}

impl Weights {
    pub(crate) fn new(bytes: Cow<'static, [u8]>, specs: &[TensorSpec]) -> Result<Self, String> {
        let (header, metadata) =
            SafeTensors::read_metadata(&bytes).map_err(|error| format!("not a whole safetensors file ({error})"))?;
        // The offsets count from the end of the header, which follows its own eight-byte length.
        let data = header + size_of::<u64>();
        let find = |name: &str, shape: &[usize], int8: bool| {
            let info = metadata.info(name).ok_or_else(|| format!("the tensor {name} is missing"))?;
            if info.shape != shape {
                return Err(format!("the tensor {name} has shape {:?}, but the config needs {shape:?}", info.shape));
            }
            let range = data + info.data_offsets.0..data + info.data_offsets.1;
            let entry = Entry { dtype: info.dtype, columns: shape[shape.len() - 1], bytes: range, scales: Vec::new() };
            match info.dtype {
                Dtype::I8 if int8 => Ok(entry),
                Dtype::F32 | Dtype::F16 | Dtype::BF16 => {
                    let values = Tensor::new(&entry, &bytes).values();
                    let finite = values.iter().fold(true, |finite, value| finite & value.is_finite());
                    finite.then_some(entry).ok_or_else(|| format!("the tensor {name} holds a value that is not finite"))
                }
                other => Err(format!("the tensor {name} has the unsupported type {other}")),
            }
        };
        let mut tensors = FxHashMap::default();
        for TensorSpec { name, shape, .. } in specs {
            let mut entry = find(name, shape, shape.len() == 2)?;
            if entry.dtype == Dtype::I8 {
                entry.scales = Tensor::new(&find(&scale_name(name), &shape[..1], false)?, &bytes).values();
            }
            tensors.insert(name.clone(), entry);
        }
        Ok(Self { bytes, tensors })
    }

    /// The file that holds `values` under the layout `specs`.
    pub(crate) fn serialise(
        specs: &[TensorSpec],
        values: &BTreeMap<String, Vec<f32>>,
        precision: Precision,
    ) -> Result<Vec<u8>, String> {
        let floats = |values: &[f32]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>();
        let mut stored = Vec::new();
        for TensorSpec { name, shape, quantised } in specs {
            let values = values.get(name).ok_or_else(|| format!("the tensor {name} is missing"))?;
            if values.len() != shape.iter().product::<usize>() {
                return Err(format!("the tensor {name} has {} values, but its shape is {shape:?}", values.len()));
            }
            if !values.iter().all(|value| value.is_finite()) {
                return Err(format!("the tensor {name} holds a value that is not finite"));
            }
            if *quantised && precision == Precision::Int8 {
                let (steps, scales) = quantise(values, shape[1]);
                stored.push((name.clone(), Dtype::I8, &shape[..], bytemuck::cast_slice(&steps).to_vec()));
                stored.push((scale_name(name), Dtype::F32, &shape[..1], floats(&scales)));
            } else {
                stored.push((name.clone(), Dtype::F32, &shape[..], floats(values)));
            }
        }
        let mut views = Vec::new();
        for (name, dtype, shape, bytes) in &stored {
            let view = TensorView::new(*dtype, shape.to_vec(), bytes).map_err(|error| error.to_string())?;
            views.push((name.clone(), view));
        }
        let metadata = HashMap::from([(CHECKSUM.to_owned(), checksum(&views))]);
        safetensors::serialize(views, Some(metadata)).map_err(|error| error.to_string())
    }

    /// Checks that the values are those that were saved, which their shapes cannot show.
    pub(crate) fn verify(&self) -> Result<(), String> {
        let (_, header) = SafeTensors::read_metadata(&self.bytes).map_err(|error| error.to_string())?;
        let Some(saved) = header.metadata().as_ref().and_then(|metadata| metadata.get(CHECKSUM)) else { return Ok(()) };
        let file = SafeTensors::deserialize(&self.bytes).map_err(|error| error.to_string())?;
        if checksum(&file.tensors()) != *saved {
            return Err(format!(
                "this file is damaged or was edited: it does not match the `{CHECKSUM}` in its metadata"
            ));
        }
        Ok(())
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn get(&self, name: &str) -> Option<Tensor<'_>> {
        self.tensors.get(name).map(|entry| Tensor::new(entry, &self.bytes))
    }
}

impl<'a> Tensor<'a> {
    fn new(entry: &'a Entry, file: &'a [u8]) -> Self {
        Self { entry, bytes: &file[entry.bytes.clone()] }
    }

    fn value_size(self) -> usize {
        self.entry.dtype.bitsize() / 8
    }

    pub(crate) fn values(self) -> Vec<f32> {
        let mut values = vec![0.0; self.bytes.len() / self.value_size()];
        for (row, values) in values.chunks_exact_mut(self.entry.columns).enumerate() {
            self.read_row(row, values);
        }
        values
    }

    pub(crate) fn read_row(self, row: usize, values: &mut [f32]) {
        fn decode<const N: usize>(bytes: &[u8], values: &mut [f32], decode: impl Fn([u8; N]) -> f32) {
            values.iter_mut().zip(bytes.as_chunks().0).for_each(|(value, bytes)| *value = decode(*bytes));
        }
        let size = self.entry.columns * self.value_size();
        let bytes = &self.bytes[row * size..][..size];
        match self.entry.dtype {
            Dtype::I8 => {
                let scale = self.entry.scales[row];
                decode(bytes, values, |byte| f32::from(i8::from_le_bytes(byte)) * scale);
            }
            Dtype::F16 => decode(bytes, values, |bytes| f16::from_le_bytes(bytes).to_f32()),
            Dtype::BF16 => decode(bytes, values, |bytes| bf16::from_le_bytes(bytes).to_f32()),
            _ => decode(bytes, values, f32::from_le_bytes),
        }
    }

    /// The matrix as bytes that the kernels accept and a scale for each row, without copying if it is stored so.
    pub(crate) fn int8(self) -> (Cow<'a, [i8]>, Cow<'a, [f32]>) {
        let stored: &[i8] = bytemuck::cast_slice(self.bytes);
        if self.entry.dtype == Dtype::I8 && stored.chunks_exact(self.entry.columns).all(Linear::accepts) {
            return (Cow::Borrowed(stored), Cow::Borrowed(&self.entry.scales));
        }
        let (steps, scales) = quantise(&self.values(), self.entry.columns);
        (Cow::Owned(steps), Cow::Owned(scales))
    }
}

/// SHA-256 of the tensors' data, in the order of their names.
fn checksum(tensors: &[(String, TensorView)]) -> String {
    let by_name: BTreeMap<&str, &[u8]> = tensors.iter().map(|(name, view)| (name.as_str(), view.data())).collect();
    format!("{:x}", by_name.into_values().fold(Sha256::new(), |hasher, data| hasher.chain_update(data)).finalize())
}

fn scale_name(matrix: &str) -> String {
    format!("{matrix}.scale")
}

/// Rounds each row to the finest steps at which its values fit a byte and its pairs keep to [`Linear::PAIR_LIMIT`].
fn quantise(values: &[f32], columns: usize) -> (Vec<i8>, Vec<f32>) {
    // Rounding may add one to a pair's sum.
    const STEPS: f32 = (Linear::PAIR_LIMIT - 1) as f32;
    let mut steps = Vec::with_capacity(values.len());
    let quantise_row = |row: &[f32]| {
        let pairs = row.as_chunks().0.iter().map(|[a, b]| a / STEPS + b / STEPS);
        let singles = row.iter().map(|value| value / STEPS);
        let scale = singles.chain(pairs).fold(f32::MIN_POSITIVE, |most, step| step.abs().max(most));
        steps.extend(row.iter().map(|value| (value / scale + 0.5_f32.copysign(*value)) as i8));
        scale
    };
    let scales = values.chunks_exact(columns).map(quantise_row).collect();
    (steps, scales)
}
