//! Failures of the device.

/// A failure of the device, as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Fault(pub(super) String);

impl Fault {
    /// Burn and wgpu report a cause over several lines, often with a backtrace after it.
    pub(super) fn new(error: impl std::fmt::Display) -> Self {
        let error = error.to_string();
        let lines = error.lines().map(str::trim).take_while(|line| !line.starts_with("0: "));
        Self(lines.filter(|line| !line.is_empty()).take(6).collect::<Vec<_>>().join(" "))
    }

    /// Runs `work`, which calls into Burn. Most of Burn's operations can report a device's failure only by a panic.
    pub(super) fn catch<T>(work: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Self::new(message.unwrap_or("the driver failed")))
        })
    }
}
