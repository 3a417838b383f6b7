//! The recognizer that Kasami generates for the rule `URI` in RFC 3986.

#[allow(dead_code)]
mod uri {
    include!(env!("KASAMI_URI_RECOGNIZER"));
}

fn main() {
    kasami_peers::time_lines(uri::is_match);
}
