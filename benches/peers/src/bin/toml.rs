//! The `toml` crate at its fastest: into tables that borrow from the text.

fn main() {
    let text = kasami_peers::text();
    kasami_peers::time_parse(|| toml::de::DeTable::parse(&text).ok());
}
