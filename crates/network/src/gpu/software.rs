//! Settings for a software adapter, where compiling and timing the candidates for one matrix product takes seconds.
//!
//! Burn cannot switch tuning off at run time, but its fusion engine takes plug-ins. One claims every product and
//! reduction and runs a fixed kernel in its place, so the network, and training too, need not know. With no choice
//! made by the clock, results are also the same on every run. Burn's own fusions are taken out: they compile a kernel
//! for each chain of operations, and let some products slip past the plug-in.

use burn::backend::cubecl::dtype_to_storage_type;
use burn::backend::fusion::stream::Context;
use burn::backend::fusion::{FuserProperties, FuserStatus, OperationFuser};
use burn::backend::ir::{FloatOperationIr, NumericOperationIr, OperationIr, TensorIr};
use burn_cubecl::CubeBackend;
use burn_cubecl::fusion::{
    self, CubeFuser, CubeFusionHandle, CubeOptimization, FallbackOperation, FusedOperation, OptimizationProvider,
};
use burn_cubecl::kernel::reduce::{KernelReduceStrategy, reduce_dim};
use burn_cubecl::ops::numeric::empty_device_dtype;
use cubecl::config::autotune::AutotuneLevel;
use cubecl::config::{CubeClRuntimeConfig, RuntimeConfig};
use cubek_reduce::components::instructions::ReduceOperationConfig;

/// Applies the settings to the whole process, unless it has used Burn on a GPU already, or the user has asked for a
/// level of tuning.
pub(super) fn skip_tuning() {
    let mut config = CubeClRuntimeConfig::default();
    // Training has a few other tuned operations. Every other level would first measure the adapter's peak speed.
    config.autotune.level = AutotuneLevel::Full;
    config.autotune.bench.min_samples = 1;
    config.autotune.bench.max_samples = 1;
    if std::env::var_os("CUBECL_AUTOTUNE_LEVEL").is_none() && CubeClRuntimeConfig::try_set(config.override_from_env()) {
        // These can fail only if fusion is running already, and then tuning merely takes its time.
        for built_in in fusion::BUILTIN_NAMES {
            let _ = fusion::remove(built_in);
        }
        let _ = fusion::register(UntunedFuser::default());
    }
}

/// The operations that have a fixed kernel.
enum Step {
    Product,
    Reduction { axis: usize, kind: ReduceOperationConfig },
}

impl Step {
    fn of(operation: &OperationIr) -> Option<Self> {
        let (reduction, kind) = match operation {
            OperationIr::Float(dtype, FloatOperationIr::Matmul(_)) => {
                return operation.inputs().all(|input| input.dtype == *dtype).then_some(Self::Product);
            }
            OperationIr::NumericFloat(_, NumericOperationIr::SumDim(sum)) => (sum, ReduceOperationConfig::Sum),
            OperationIr::NumericFloat(_, NumericOperationIr::MeanDim(mean)) => (mean, ReduceOperationConfig::Mean),
            OperationIr::NumericFloat(_, NumericOperationIr::MaxDim(max)) => (max, ReduceOperationConfig::Max),
            _ => return None,
        };
        Some(Self::Reduction { axis: reduction.axis, kind })
    }
}

/// Looks at one operation, and takes it if it is a [`Step`].
#[derive(Clone, Default)]
struct UntunedFuser {
    taken: Option<OperationIr>,
    is_closed: bool,
}

impl OptimizationProvider for UntunedFuser {
    type Operation = Untuned;

    fn fuser(&self, _: &cubecl::Device) -> CubeFuser {
        CubeFuser::new(Self::default())
    }
}

impl OperationFuser<CubeOptimization> for UntunedFuser {
    fn fuse(&mut self, operation: &OperationIr) {
        if !self.is_closed && Step::of(operation).is_some() {
            self.taken = Some(operation.clone());
        }
        self.is_closed = true;
    }

    fn finish(&mut self) -> CubeOptimization {
        CubeOptimization::new(Untuned(self.taken.clone().expect("only a ready fuser is finished")))
    }

    fn reset(&mut self) {
        *self = Self::default();
    }

    fn status(&self) -> FuserStatus {
        if self.is_closed { FuserStatus::Closed } else { FuserStatus::Open }
    }

    fn properties(&self) -> FuserProperties {
        FuserProperties { score: self.len() as u64, ready: self.taken.is_some() }
    }

    fn len(&self) -> usize {
        usize::from(self.taken.is_some())
    }

    fn clone_dyn(&self) -> Box<dyn OperationFuser<CubeOptimization>> {
        Box::new(self.clone())
    }
}

struct Untuned(OperationIr);

impl FusedOperation for Untuned {
    const NAME: &'static str = "Untuned";
    type State = OperationIr;

    fn num_ops_fused(&self) -> usize {
        1
    }

    fn run(&mut self, context: &mut Context<CubeFusionHandle>, _: &dyn Fn(usize) -> Box<dyn FallbackOperation>) {
        // A plan is reused, so it names its tensors relatively; the context says which they are this time.
        let actual = |tensor: &TensorIr| TensorIr { status: tensor.status, ..context.tensors[&tensor.id].clone() };
        let (Some(step), Some(out)) = (Step::of(&self.0), self.0.outputs().next().map(actual)) else {
            unreachable!("the fuser takes only steps, and each has an output");
        };
        let inputs: Vec<_> =
            self.0.inputs().map(|input| context.handles.get_float_tensor::<CubeBackend>(&actual(input))).collect();
        let first = inputs[0].clone();
        let output = match step {
            Step::Product => {
                let output =
                    empty_device_dtype(first.client.clone(), first.device.clone(), out.shape.clone(), out.dtype);
                let tensors = [first, inputs[1].clone(), output.clone()].map(|tensor| tensor.into_tensor_arg());
                starling_kernels::gpu::product(&output.client, tensors, &out.shape, dtype_to_storage_type(out.dtype));
                output
            }
            Step::Reduction { axis, kind } => reduce_dim(first, None, axis, KernelReduceStrategy::Unspecified, kind)
                .expect("Burn has checked the axis"),
        };
        context.handles.register_float_tensor::<CubeBackend>(&out.id, output);
    }

    fn to_state(&self) -> OperationIr {
        self.0.clone()
    }

    fn from_state(_: &cubecl::Device, state: OperationIr) -> Self {
        Self(state)
    }
}
