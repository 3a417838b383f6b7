//! How much memory the system lets this process spend.

/// A memory limit that is reached before the system refuses an allocation or kills the process.
#[cfg(unix)]
pub(super) fn available() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    // A vector that grows reserves up to twice what it holds, and reserved addresses count.
    let addresses = [Resource::As, Resource::Data].map(|kind| getrlimit(kind).current);
    let addresses = addresses.into_iter().flatten().map(|bytes| bytes / 8 * 3);
    addresses.chain(resident().map(|bytes| bytes / 4 * 3)).min()
}

#[cfg(not(unix))]
pub(super) fn available() -> Option<u64> {
    None
}

/// The smaller of the machine's memory and the container's.
#[cfg(target_os = "linux")]
fn resident() -> Option<u64> {
    let machine = rustix::system::sysinfo();
    let machine = u128::from(machine.totalram) * u128::from(machine.mem_unit);
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .iter()
        .find_map(|path| std::fs::read_to_string(path).ok())
        .and_then(|text| text.trim().parse().ok());
    u64::try_from(machine).into_iter().chain(container).min()
}

#[cfg(all(unix, not(target_os = "linux")))]
fn resident() -> Option<u64> {
    None
}
