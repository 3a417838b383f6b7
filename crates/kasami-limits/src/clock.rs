//! The time, as the limits read it.

use std::sync::Arc;
use std::time::Duration;

/// Tells the time since some fixed moment.
#[derive(Clone)]
pub(crate) enum Clock {
    System,
    Given(Arc<dyn Fn() -> Duration + Send + Sync>),
}

impl Clock {
    pub(crate) fn now(&self) -> Duration {
        match self {
            Self::System => system_time(),
            Self::Given(now) => now(),
        }
    }
}

fn system_time() -> Duration {
    use std::sync::OnceLock;
    use std::time::Instant;

    static EPOCH: OnceLock<Instant> = OnceLock::new();
    // WebAssembly without an operating system has no clock, and `Instant` panics there.
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Duration::ZERO;
    }
    EPOCH.get_or_init(Instant::now).elapsed()
}
