//! Finding, choosing and opening an adapter.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use burn::backend::DispatchDevice;
use burn::tensor::{Device, DeviceKind, DeviceType};
use cubecl::device::WgpuDeviceKind;
use cubecl::prelude::Client;

use super::{Fault, software};

/// Which adapter to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The first that is a real GPU.
    Hardware,
    /// The first, even if it is software.
    #[default]
    Any,
    /// The one at this place in [`adapters`].
    Index(usize),
}

/// Something that runs GPU kernels. It shows as `gpu:0 (discrete)`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Adapter {
    /// Its place in [`adapters`], and the N of `--device gpu:N`.
    pub index: usize,
    /// Whether it is a real GPU, rather than one imitated on the CPU.
    pub hardware: bool,
    kind: Kind,
    device: cubecl::Device,
}

/// The kinds of adapter, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Cuda,
    Rocm,
    Discrete,
    Integrated,
    Virtual,
    Other,
    Software,
}

impl Kind {
    fn of(device: &cubecl::Device) -> Self {
        match device {
            cubecl::Device::Cuda(_) => Self::Cuda,
            cubecl::Device::Hip(_) => Self::Rocm,
            cubecl::Device::Wgpu(device) => match device.kind {
                WgpuDeviceKind::DiscreteGpu(_) => Self::Discrete,
                WgpuDeviceKind::IntegratedGpu(_) => Self::Integrated,
                WgpuDeviceKind::VirtualGpu(_) => Self::Virtual,
                WgpuDeviceKind::Cpu => Self::Software,
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }
}

impl fmt::Display for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gpu:{} ({})", self.index, format!("{:?}", self.kind).to_lowercase())
    }
}

/// The machine's adapters, best first: CUDA and ROCm devices if those features are on, then wgpu's discrete,
/// integrated, virtual and software adapters. None of them is started.
pub fn adapters() -> Vec<Adapter> {
    starling_kernels::gpu::quieten_mesa();
    // The `vulkan` and `metal` features need no entry: they change the shader compiler of wgpu's own adapters.
    let runtimes = [
        #[cfg(feature = "cuda")]
        DeviceType::Cuda,
        #[cfg(feature = "rocm")]
        DeviceType::Rocm,
        DeviceType::Wgpu,
    ];
    let mut devices = Vec::new();
    for runtime in runtimes {
        // A driver that is too broken to list its devices offers none.
        for device in Fault::catch(|| Ok(Device::enumerate(runtime).into_vec())).unwrap_or_default() {
            if let DispatchDevice::Cube(device) = device.as_dispatch() {
                devices.push((Kind::of(device), device.clone()));
            }
        }
    }
    devices.sort_by_key(|(kind, _)| *kind);
    let adapter = |(index, (kind, device))| Adapter { index, hardware: kind != Kind::Software, kind, device };
    devices.into_iter().enumerate().map(adapter).collect()
}

/// Why the GPU cannot be used. It displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    /// The machine has no adapter at all.
    #[error("no GPU adapter was found; install a Vulkan, Metal or DirectX 12 driver, or use the CPU")]
    NoAdapter,
    /// Hardware was asked for, and there is only a software adapter.
    #[error("no hardware GPU was found, only a software adapter")]
    NoHardware,
    /// An adapter was asked for by a number that none has.
    #[error("there is no GPU {index}; this machine has {}", list(.found))]
    NoSuchAdapter {
        /// The number asked for.
        index: usize,
        /// The adapters that there are.
        found: Vec<Adapter>,
    },
    /// The adapter did not start, or cannot run the model.
    #[error("cannot use the GPU: {0}")]
    Unusable(String),
}

fn list(adapters: &[Adapter]) -> String {
    adapters.iter().map(Adapter::to_string).collect::<Vec<_>>().join(", ")
}

impl From<Fault> for GpuError {
    fn from(fault: Fault) -> Self {
        Self::Unusable(fault.0)
    }
}

/// Starts the chosen adapter as a Burn device.
pub fn device(choice: Choice) -> Result<Device, GpuError> {
    let gpu = Gpu::open(choice)?;
    Ok(gpu.device.clone())
}

fn choose(mut found: Vec<Adapter>, choice: Choice) -> Result<Adapter, GpuError> {
    match choice {
        _ if found.is_empty() => Err(GpuError::NoAdapter),
        Choice::Hardware if !found[0].hardware => Err(GpuError::NoHardware),
        Choice::Hardware | Choice::Any => Ok(found.swap_remove(0)),
        Choice::Index(index) if index < found.len() => Ok(found.swap_remove(index)),
        Choice::Index(index) => Err(GpuError::NoSuchAdapter { index, found }),
    }
}

/// An adapter that has been started.
pub(super) struct Gpu {
    pub(super) adapter: Adapter,
    pub(super) device: Device,
    pub(super) client: Client,
    /// The first error that wgpu has reported outside any call since the last [`Gpu::check`].
    uncaptured: Arc<Mutex<Option<Fault>>>,
}

impl Gpu {
    /// A process can start each adapter only once, so all who choose it share it.
    pub(super) fn open(choice: Choice) -> Result<Arc<Self>, GpuError> {
        static OPEN: Mutex<Vec<Arc<Gpu>>> = Mutex::new(Vec::new());
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        let adapter = choose(adapters(), choice)?;
        if let Some(gpu) = open.iter().find(|gpu| gpu.adapter.device == adapter.device) {
            return Ok(gpu.clone());
        }
        let gpu = Arc::new(Fault::catch(|| Self::start(adapter))?);
        open.push(gpu.clone());
        Ok(gpu)
    }

    fn start(adapter: Adapter) -> Result<Self, Fault> {
        if !adapter.hardware {
            software::skip_tuning();
        }
        let uncaptured = Arc::new(Mutex::new(None));
        if let Some(kind) = wgpu_kind(&adapter.device) {
            match Device::wgpu_options().device_kind(kind).init_with_setup() {
                Ok((_, setup)) => {
                    // wgpu reports a full memory here, and the handler that this one replaces panics.
                    let slot = uncaptured.clone();
                    setup.device.on_uncaptured_error(Arc::new(move |error| {
                        slot.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(Fault::new(error));
                    }));
                }
                // The application has started the adapter for its own use of Burn.
                Err(burn::tensor::wgpu::WgpuInitError::Registration { .. }) => {}
                Err(error) => return Err(Fault::new(error)),
            }
        }
        Ok(Self { device: Device::new(adapter.device.clone()), client: adapter.device.client(), adapter, uncaptured })
    }

    /// Fails if the device has reported an error since the last check; whatever it computed meanwhile is suspect.
    pub(super) fn check(&self) -> Result<(), Fault> {
        self.uncaptured.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }
}

fn wgpu_kind(device: &cubecl::Device) -> Option<DeviceKind> {
    let cubecl::Device::Wgpu(device) = device else { return None };
    match device.kind {
        WgpuDeviceKind::DiscreteGpu(index) => Some(DeviceKind::DiscreteGpu(index)),
        WgpuDeviceKind::IntegratedGpu(index) => Some(DeviceKind::IntegratedGpu(index)),
        WgpuDeviceKind::VirtualGpu(index) => Some(DeviceKind::VirtualGpu(index)),
        WgpuDeviceKind::Cpu => Some(DeviceKind::Cpu),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn machine(kinds: &[WgpuDeviceKind]) -> Vec<Adapter> {
        let adapter = |(index, kind): (usize, &WgpuDeviceKind)| {
            let device = cubecl::Device::Wgpu(cubecl::device::WgpuDevice::new(kind.clone()));
            Adapter { index, hardware: *kind != WgpuDeviceKind::Cpu, kind: Kind::of(&device), device }
        };
        kinds.iter().enumerate().map(adapter).collect()
    }

    #[test]
    fn a_software_adapter_is_taken_only_when_any_will_do() {
        let software = || machine(&[WgpuDeviceKind::Cpu]);
        assert!(matches!(choose(software(), Choice::Hardware), Err(GpuError::NoHardware)));
        assert_eq!(choose(software(), Choice::Any).unwrap().to_string(), "gpu:0 (software)");
        assert!(matches!(choose(Vec::new(), Choice::Any), Err(GpuError::NoAdapter)));
    }

    #[test]
    fn a_wrong_number_is_answered_with_the_right_ones() {
        let both = || machine(&[WgpuDeviceKind::DiscreteGpu(0), WgpuDeviceKind::Cpu]);
        assert_eq!(choose(both(), Choice::Hardware).unwrap().index, 0);
        assert_eq!(choose(both(), Choice::Index(1)).unwrap().index, 1);
        let error = choose(both(), Choice::Index(2)).unwrap_err().to_string();
        assert_eq!(error, "there is no GPU 2; this machine has gpu:0 (discrete), gpu:1 (software)");
    }
}
