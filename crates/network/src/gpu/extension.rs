//! The CubeCL kernels as Burn operations, so that they join the network's stream of fused work.

use burn::backend::fusion::custom::TensorSpec;
use burn::backend::tensor::{FloatTensor, IntTensor};
use burn::backend::{Backend, Dispatch, backend_extension};
use burn::tensor::{DType, Int, Shape, Tensor};
use burn_cubecl::CubeBackend;
use burn_cubecl::kernel::into_contiguous;
use burn_cubecl::ops::numeric::empty_device_dtype;
use burn_cubecl::tensor::CubeTensor;
use starling_kernels::gpu::{self as kernels, Pruning};

/// Each operation takes `f32` logits with a row for each word, and gives flat `u32`s, row after row.
#[backend_extension(Cube, Fusion)]
trait LatticeOps: Backend {
    #[fusion(meta = |logits, _, _, pruning| flat(logits, Pruning::record_length(*pruning)))]
    fn prune(logits: FloatTensor<Self>, starts: IntTensor<Self>, longest: usize, pruning: Pruning) -> IntTensor<Self>;

    #[fusion(meta = |logits, count| flat(logits, *count))]
    fn best_labels(logits: FloatTensor<Self>, count: usize) -> IntTensor<Self>;

    #[fusion(meta = |logits| flat(logits, logits.shape[1]))]
    fn costs(logits: FloatTensor<Self>) -> IntTensor<Self>;
}

fn flat(logits: &TensorSpec, per_row: usize) -> TensorSpec {
    TensorSpec::new(Shape::new([logits.shape[0] * per_row]), DType::U32)
}

/// The number of rows of `logits`, and room for the result.
fn allocate(logits: &CubeTensor, per_row: usize) -> (usize, CubeTensor) {
    let rows = logits.meta.shape()[0];
    (rows, empty_device_dtype(logits.client.clone(), logits.device.clone(), Shape::new([rows * per_row]), DType::U32))
}

impl LatticeOps for CubeBackend {
    fn prune(logits: CubeTensor, starts: CubeTensor, longest: usize, pruning: Pruning) -> CubeTensor {
        let (_, records) = allocate(&logits, pruning.record_length());
        let sentences = starts.meta.shape()[0] - 1;
        let (logits, starts) = (logits.binding(), into_contiguous(starts).binding());
        kernels::prune(&records.client, logits, starts, sentences, longest, pruning, records.clone().binding());
        records
    }

    fn best_labels(logits: CubeTensor, count: usize) -> CubeTensor {
        let (rows, labels) = allocate(&logits, count);
        kernels::best_labels(&labels.client, rows, logits.into_tensor_arg(), count, labels.clone().into_buffer_arg());
        labels
    }

    fn costs(logits: CubeTensor) -> CubeTensor {
        let (rows, costs) = allocate(&logits, logits.meta.shape()[1]);
        kernels::log_softmax(&costs.client, rows, logits.into_tensor_arg(), costs.clone().into_buffer_arg());
        costs
    }
}

/// A [`kernels::WordRecord`] for each word. `starts` holds each sentence's first row, and then the last one's end.
pub(super) fn prune(logits: Tensor<2>, starts: Tensor<1, Int>, longest: usize, pruning: Pruning) -> Tensor<1, Int> {
    let (logits, starts) = (logits.cast(DType::F32).into_dispatch(), starts.cast(DType::I32).into_dispatch());
    Tensor::from_dispatch(<Dispatch as LatticeOps>::prune(logits, starts, longest, pruning))
}

/// Each word's `count` best labels.
pub(super) fn best_labels(logits: Tensor<2>, count: usize) -> Tensor<1, Int> {
    Tensor::from_dispatch(<Dispatch as LatticeOps>::best_labels(logits.cast(DType::F32).into_dispatch(), count))
}

/// The negated log-softmax of each row, in fixed point.
pub(super) fn costs(logits: Tensor<2>) -> Tensor<1, Int> {
    Tensor::from_dispatch(<Dispatch as LatticeOps>::costs(logits.cast(DType::F32).into_dispatch()))
}
