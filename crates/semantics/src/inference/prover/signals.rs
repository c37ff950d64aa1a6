//! Catching and sending signals, on systems that have them.
#![allow(unsafe_code, reason = "the standard library has no signals")]

use std::process::Child;
use std::sync::atomic::{AtomicI32, Ordering};

/// The signal that is ending the process, or 0.
static SIGNAL: AtomicI32 = AtomicI32::new(0);

pub(super) fn is_signalled() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

#[cfg(unix)]
extern "C" fn note(signal: libc::c_int) {
    SIGNAL.store(signal, Ordering::Relaxed);
}

pub(super) fn catch() {
    #[cfg(unix)]
    for signal in [libc::SIGTERM, libc::SIGINT, libc::SIGHUP] {
        // SAFETY: the handler only stores to an atomic.
        unsafe {
            // What `nohup` or the shell has set to be ignored stays so.
            if libc::signal(signal, note as extern "C" fn(libc::c_int) as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

/// Ends this process as the signal would have.
pub(super) fn die() {
    let signal = SIGNAL.load(Ordering::Relaxed);
    // SAFETY: neither call touches memory.
    #[cfg(unix)]
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
    // The first process of a container is not ended by default.
    std::process::exit(128 + signal);
}

#[cfg_attr(not(unix), allow(unused_variables))]
pub(super) fn kill_group(leader: &Child) {
    // SAFETY: the call touches no memory. The leader has not been waited for, so the group is still its own.
    #[cfg(unix)]
    unsafe {
        libc::killpg(leader.id() as libc::pid_t, libc::SIGKILL);
    }
}
