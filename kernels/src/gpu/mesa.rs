//! Keeps Mesa's Vulkan layer from writing to standard error on machines without a desktop.

/// Switches off the layer that sorts adapters by the display they drive, if there can be no display to ask.
///
/// Without `XDG_RUNTIME_DIR`, as in containers and batch jobs, the layer prints an error each time adapters are
/// listed. Only the environment can switch it off, so this does nothing once the process has a second thread.
pub fn quieten_mesa() {
    let is_set = |name| std::env::var_os(name).is_some();
    let is_wanted = ["XDG_RUNTIME_DIR", "DISPLAY", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"].into_iter().any(is_set);
    if cfg!(target_os = "linux") && !is_wanted && std::fs::read_dir("/proc/self/task").is_ok_and(|all| all.count() == 1)
    {
        // SAFETY: this is the only thread, so nothing reads the environment meanwhile.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
