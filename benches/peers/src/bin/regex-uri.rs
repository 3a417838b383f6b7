//! The `regex` crate on the language of the rule `URI` in RFC 3986.

fn main() {
    let regex = regex::Regex::new(&pattern()).expect("a valid pattern");
    kasami_peers::time_lines(|line| regex.is_match(line));
}

fn pattern() -> String {
    let plain = r"A-Za-z0-9\-._~!$\&'()*+,;=";
    let char_or = |more: &str| format!("(?:[{plain}{more}]|%[0-9A-Fa-f]{{2}})");
    let (in_user, in_name, in_path) = (char_or(":"), char_or(""), char_or(":@"));
    let in_query = char_or(":@/?");

    let future = format!(r"[vV][0-9A-Fa-f]+\.[{plain}:]+");
    // An IPv4 address is a registered name too.
    let host = format!(r"(?:\[(?:{}|{future})\]|{in_name}*)", ipv6());
    let segments = format!("(?:/{in_path}*)*");
    let hierarchy =
        format!("//(?:{in_user}*@)?{host}(?::[0-9]*)?{segments}|/?(?:{in_path}+{segments})?");
    format!(r"^[A-Za-z][A-Za-z0-9+\-.]*:(?:{hierarchy})(?:\?{in_query}*)?(?:#{in_query}*)?$")
}

fn ipv6() -> String {
    let group = "[0-9A-Fa-f]{1,4}";
    let octet = "(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])";
    let groups = |count: usize| match count {
        0 => String::new(),
        1 => group.into(),
        _ => format!(r"(?:{group}:){{{}}}(?:{group}:{group}|{octet}(?:\.{octet}){{3}})", count - 2),
    };
    // `::` stands for at least one of the eight groups.
    let shortened = (0..=7).map(|before: usize| match before {
        0 => format!("::{}", groups(7)),
        _ => format!("(?:(?:{group}:){{0,{}}}{group})?::{}", before - 1, groups(7 - before)),
    });
    Vec::from_iter(shortened.chain([groups(8)])).join("|")
}
