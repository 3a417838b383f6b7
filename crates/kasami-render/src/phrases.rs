//! Foreign text and numbers as a message shows them.

use kasami::Limit;
use kasami::notation::printable;

/// `text` in double quotes, safe to show.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", printable(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// As [`quote`], with an ellipsis for what comes after `most` characters.
pub fn quote_start(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", quote(&text[..cut])),
        None => quote(text),
    }
}

/// `count` with its noun, such as "1 rule" or "2 rules".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A time with three digits or so, such as "12.5 ms".
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|(scale, _)| seconds >= scale * 0.9995).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = [99.95, 9.995].iter().filter(|&&bound| value < bound).count();
    format!("{value:.decimals$} {unit}")
}

/// A number of bytes, such as "1.50 MiB".
pub fn size(bytes: u64) -> String {
    match bytes.checked_ilog(1024).unwrap_or(0) {
        0 => format!("{bytes} B"),
        power => {
            let prefix = ["Ki", "Mi", "Gi", "Ti", "Pi", "Ei"][power as usize - 1];
            format!("{:.2} {prefix}B", bytes as f64 / 1024f64.powi(power as i32))
        }
    }
}

/// The flag that sets a limit, with its kind of value.
pub fn flag_of(limit: Limit) -> Option<&'static str> {
    Some(match limit {
        Limit::Time => "--timeout SECONDS",
        Limit::Memory => "--max-memory SIZE",
        Limit::Cache => "--max-cache SIZE",
        Limit::GrammarBytes => "--max-grammar-bytes SIZE",
        Limit::GrammarSize => "--max-grammar-size N",
        Limit::NormalFormSize => "--max-form-size N",
        Limit::Nesting => "--max-nesting N",
        Limit::Repeat => "--max-repeat N",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_binary_prefixes() {
        let shown = [0, 1023, 1024, 3 << 19, u64::MAX].map(size);
        assert_eq!(shown, ["0 B", "1023 B", "1.00 KiB", "1.50 MiB", "16.00 EiB"]);
    }

    #[test]
    fn durations_have_three_digits() {
        let shown = [2.5e-8, 0.000_999_9, 0.012_34, 120.0].map(duration);
        assert_eq!(shown, ["25.0 ns", "1.00 ms", "12.3 ms", "120 s"]);
    }
}
