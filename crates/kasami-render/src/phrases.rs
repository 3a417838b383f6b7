//! Foreign text and numbers as a message shows them.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_have_three_digits() {
        let shown = [2.5e-8, 0.000_999_9, 0.012_34, 120.0].map(duration);
        assert_eq!(shown, ["25.0 ns", "1.00 ms", "12.3 ms", "120 s"]);
    }
}
