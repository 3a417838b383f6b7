//! A flag for every limit.

use std::time::Duration;

use clap::Args;
use kasami::{Limit, LimitError, Limits};

use crate::options::memory;
use crate::progress;
use crate::status::{self, Status};

/// How long after `--timeout` a command may take to stop by itself.
const GRACE: Duration = Duration::from_millis(500);

/// `--timeout` and the `--max-…` flags.
#[derive(Args)]
pub(crate) struct LimitArgs {
    /// Give up after this long in all; `inf` never does [default: an hour a step]
    #[arg(long, value_name = "SECONDS", help_heading = "Limits", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Memory for a table, forest or search, such as 512M [default: 4G, or what the system allows]
    #[arg(long, value_name = "SIZE", help_heading = "Limits", value_parser = parse_size)]
    max_memory: Option<u64>,

    /// Memory for the Earley cache, which is rebuilt when full [default: 64M]
    #[arg(long, value_name = "SIZE", help_heading = "Limits", value_parser = parse_size)]
    max_cache: Option<u64>,

    /// Size of the files of one grammar [default: 64M]
    #[arg(long, value_name = "SIZE", help_heading = "Limits", value_parser = parse_size)]
    max_grammar_bytes: Option<u64>,

    /// Rules plus body symbols of a grammar [default: 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_grammar_size: Option<u64>,

    /// Rules plus body symbols of a normal form [default: 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_form_size: Option<u64>,

    /// Depth of nested groups in a grammar [default: 1000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_nesting: Option<u64>,

    /// Largest count in a repetition [default: 100000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_repeat: Option<u64>,
}

impl LimitArgs {
    /// The limits, which also drive the progress bar. Call it once: it starts the clock.
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::new().with_progress(progress::report);
        let memory = self.max_memory.or_else(|| {
            memory::available().map(|available| available.min(limits.get(Limit::Memory)))
        });
        for (limit, value) in [
            (Limit::Memory, memory),
            (Limit::Cache, self.max_cache),
            (Limit::GrammarBytes, self.max_grammar_bytes),
            (Limit::GrammarSize, self.max_grammar_size),
            (Limit::NormalFormSize, self.max_form_size),
            (Limit::Nesting, self.max_nesting),
            (Limit::Repeat, self.max_repeat),
        ] {
            if let Some(value) = value {
                limits = limits.with(limit, value);
            }
        }
        progress::clear();
        if let Some(timeout) = self.timeout {
            limits = limits.with_deadline_in(timeout);
            start_watchdog(timeout);
        }
        limits
    }
}

/// Ends a process that cannot look at the clock, such as one that waits for a silent pipe.
fn start_watchdog(timeout: Duration) {
    // Without this thread, the library's own checks still apply.
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(timeout.saturating_add(GRACE));
        let allowed = u64::try_from(timeout.as_millis()).unwrap_or(u64::MAX);
        status::report(&LimitError::reached(Limit::Time, allowed).into());
        std::process::exit(Status::NoAnswer as i32);
    });
}

pub(crate) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds above 0, such as 10 or 0.5"),
    }
}

/// Bytes, or a number with K, M, G or T. Each is 1,024 of the last, with or without `B` or `iB`.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 4096, 512K, 64M or 1.5G";
    let text = text.to_ascii_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = &text[number.len()..];
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number >= 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as u64)
        }
        _ => Err(EXPECTED),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        for (text, bytes) in [
            ("4096", 4096),
            ("100B", 100),
            ("512k", 512 << 10),
            ("64MB", 64 << 20),
            ("1.5 GiB", 3 << 29),
        ] {
            assert_eq!(parse_size(text), Ok(bytes), "{text}");
        }
        for text in ["", "G", "-1", "1X", "1,5G", "nan", "1é"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
