//! The `rayon` pool, on systems that may refuse to start a thread.
//!
//! `rayon` panics on every use of a global pool that it could not start. So ask [`available`]
//! first, and leave `rayon` alone if that is 1.

#[cfg(feature = "parallel")]
pub use self::pool::{available, start};

/// Without the feature `parallel`, there is only the calling thread.
#[cfg(not(feature = "parallel"))]
pub fn available() -> usize {
    1
}

#[cfg(feature = "parallel")]
mod pool {
    use std::error::Error;
    use std::sync::OnceLock;

    use rayon::ThreadPoolBuilder;

    /// Whether the global pool runs, once that was tried.
    static RUNS: OnceLock<bool> = OnceLock::new();

    /// The threads of the current pool, which is started if need be.
    pub fn available() -> usize {
        let is_in_pool = rayon::current_thread_index().is_some() && RUNS.get() != Some(&false);
        // On WebAssembly `rayon` falls back to one thread by itself, unless a start has failed.
        let runs = is_in_pool || cfg!(target_family = "wasm") || start(ThreadPoolBuilder::new());
        if runs { rayon::current_num_threads() } else { 1 }
    }

    /// Starts the global pool unless that has been done, and tells whether it runs.
    pub fn start(builder: ThreadPoolBuilder) -> bool {
        // The error for a pool that the program has started by itself has no cause.
        *RUNS.get_or_init(|| {
            builder.build_global().err().is_none_or(|error| error.source().is_none())
        })
    }
}
