//! How much memory the process may still take, so that work which cannot fit is refused before it starts.
//!
//! Linux says so in files: what is free, the caps of the control groups (versions 1 and 2), and the
//! limits of `ulimit -v` and `-d`. Other systems give no answer here, and nothing is refused.

use std::path::Path;

/// Less than this is taken without asking, which keeps small solves quick.
const SMALL: u64 = 16 << 20;

type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The bytes that the process may still take, if the system says.
pub fn available() -> Option<u64> {
    available_by(&read)
}

/// Fails with a sentence that starts with `what`, if it takes more bytes than are available.
pub fn check(what: impl std::fmt::Display, needed: u64) -> Result<(), String> {
    match (needed > SMALL).then(available).flatten() {
        Some(available) if available < needed => Err(shortage(what, needed, available)),
        _ => Ok(()),
    }
}

pub fn shortage(what: impl std::fmt::Display, needed: u64, available: u64) -> String {
    let [needed, available] = [needed, available].map(|bytes| bytes as f64 / 1e9);
    format!("{what} need about {needed:.2} GB of memory, but {available:.2} GB is free")
}

/// How many threads fit in a quarter of a limited address space; `None` if there is no limit.
#[cfg(feature = "cli")]
pub fn most_threads() -> Option<usize> {
    // The stack, and the arena that the GNU allocator reserves for each thread.
    const ADDRESSES_PER_THREAD: u64 = (2 + 64) << 20;
    addresses_left(&read).map(|bytes| (bytes / 4 / ADDRESSES_PER_THREAD).max(1) as usize)
}

fn read(path: &Path) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// The number that follows `key` at the start of a line.
fn number(files: Files, path: &str, key: &str) -> Option<u64> {
    files(Path::new(path))?.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
}

fn bytes_in_use(files: Files, key: &str) -> u64 {
    number(files, "/proc/self/status", key).unwrap_or(0) << 10
}

fn available_by(files: Files) -> Option<u64> {
    let free = number(files, "/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes << 10);
    // A group's own count of its use includes the file cache, which gives way.
    let in_group = group_cap(files).map(|cap| cap.saturating_sub(bytes_in_use(files, "VmRSS:")));
    [free, in_group, addresses_left(files)].into_iter().flatten().min()
}

fn addresses_left(files: Files) -> Option<u64> {
    let left =
        |(limit, used)| Some(number(files, "/proc/self/limits", limit)?.saturating_sub(bytes_in_use(files, used)));
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(left).min()
}

/// The least cap of the process's control group and those above it.
fn group_cap(files: Files) -> Option<u64> {
    let cap = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (top, name) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|controller| controller == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let own_cap = |group: &Path| files(&Path::new(top).join(group).join(name))?.trim().parse::<u64>().ok();
        Path::new(group).ancestors().filter_map(own_cap).min()
    };
    files(Path::new("/proc/self/cgroup"))?.lines().filter_map(cap).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(entries: &[(&str, &str)]) -> Option<u64> {
        let always =
            [("/proc/meminfo", "MemAvailable: 100 kB"), ("/proc/self/status", "VmSize:\t 3 kB\nVmRSS:\t 1 kB")];
        let find = |path: &Path| entries.iter().chain(&always).find(|entry| Path::new(entry.0) == path);
        available_by(&|path| find(path).map(|entry| entry.1.to_owned()))
    }

    #[test]
    fn the_tightest_limit_counts() {
        assert_eq!(available_by(&|_| None), None);
        assert_eq!(available_with(&[("/proc/self/limits", "Max address space  unlimited  unlimited")]), Some(102_400));
        assert_eq!(available_with(&[("/proc/self/limits", "Max address space  9072  unlimited")]), Some(6000));
        let version_2 = [
            ("/proc/self/cgroup", "0::/job/step"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "5024\n"),
        ];
        assert_eq!(available_with(&version_2), Some(4000));
        // A container sees its own group at the top, whatever path it is told.
        let version_1 = [
            ("/proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1\n0::/"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "3024\n"),
        ];
        assert_eq!(available_with(&version_1), Some(2000));
    }
}
