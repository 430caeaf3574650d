//! Refusing a result that cannot fit, rather than being killed for it.

use ged_core::{Control, Error, Result};

/// Below this many bytes, asking the system would cost more than it could save.
const SMALL: u128 = 1 << 26;

/// Values written between two looks at the control: 32 MB, or some 20 ms of page faults.
const STEP: usize = 1 << 22;

/// Fails if `bytes` are known to be more than the process can have.
pub(super) fn check(bytes: u128, what: impl FnOnce() -> String) -> Result<()> {
    if bytes > SMALL && bytes > available().unwrap_or(isize::MAX as u128) {
        return Err(Error::TooLarge {
            what: what(),
            bytes,
        });
    }
    Ok(())
}

/// `count` zeros, or an error that gives their size.
pub(super) fn zeros(count: u128, what: impl Fn() -> String, control: &Control) -> Result<Vec<f64>> {
    let bytes = count.saturating_mul(size_of::<f64>() as u128);
    check(bytes, &what)?;
    let mut values = Vec::new();
    let count = usize::try_from(count)
        .ok()
        .filter(|&count| values.try_reserve_exact(count).is_ok())
        .ok_or_else(|| Error::TooLarge {
            what: what(),
            bytes,
        })?;
    while values.len() < count {
        control.check()?;
        values.resize(count.min(values.len() + STEP), 0.0);
    }
    Ok(values)
}

/// The bytes that are free, where Linux says so. It grants allocations that it cannot back and
/// kills the process that touches them, so a successful allocation proves nothing there.
fn available() -> Option<u128> {
    let read = |path: &std::path::Path| std::fs::read_to_string(path).ok();
    let machine = free_memory(&read("/proc/meminfo".as_ref())?)?;
    let groups = read("/proc/self/cgroup".as_ref()).unwrap_or_default();
    let limits = limit_files(&groups).filter_map(|path| read(&path)?.trim().parse().ok());
    Some(limits.fold(machine, u128::min))
}

fn free_memory(meminfo: &str) -> Option<u128> {
    let kibibytes = |name| {
        let rest = meminfo.lines().find_map(|line| line.strip_prefix(name))?;
        rest.split_whitespace().next()?.parse::<u128>().ok()
    };
    Some(1024 * (kibibytes("MemAvailable:")? + kibibytes("SwapFree:").unwrap_or(0)))
}

/// The files that may hold a limit on the process's control group, or on one above it.
fn limit_files(groups: &str) -> impl Iterator<Item = std::path::PathBuf> {
    let own = groups
        .lines()
        .filter_map(|line| match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => Some(("/sys/fs/cgroup", group, "memory.max")),
            ("memory", group) => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
            _ => None,
        });
    own.flat_map(|(root, group, file)| {
        let above = std::path::Path::new(group).ancestors();
        above.map(move |group| std::path::Path::new(root).join(group).join(file))
    })
}

#[cfg(test)]
mod tests {
    use std::path::PathBuf;

    use super::{free_memory, limit_files};

    #[test]
    fn free_memory_counts_swap() {
        let meminfo = "MemTotal: 900 kB\nMemAvailable:    500 kB\nSwapFree:  20 kB\n";
        assert_eq!(free_memory(meminfo), Some(520 * 1024));
        assert_eq!(free_memory("MemTotal: 900 kB\n"), None);
    }

    #[test]
    fn limits_are_sought_in_every_enclosing_group() {
        let files: Vec<_> = limit_files("5:cpu:/x\n4:memory:/\n0::/jobs/7\n").collect();
        let expected = [
            "/sys/fs/cgroup/memory/memory.limit_in_bytes",
            "/sys/fs/cgroup/jobs/7/memory.max",
            "/sys/fs/cgroup/jobs/memory.max",
            "/sys/fs/cgroup/memory.max",
        ];
        assert_eq!(files, expected.map(PathBuf::from));
    }
}
