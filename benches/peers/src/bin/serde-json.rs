//! `serde_json` at its fastest: it checks the syntax and builds nothing.

fn main() {
    let text = kasami_peers::text();
    kasami_peers::time_parse(|| serde_json::from_str::<serde::de::IgnoredAny>(&text).ok());
}
