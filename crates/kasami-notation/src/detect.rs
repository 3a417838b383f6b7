//! Tells a file's notation from its content. The extension only breaks a tie.
//!
//! The way that most rules begin narrows the choice, and what their bodies hold settles it.

use rustc_hash::FxHashSet;

use crate::Notation;
use crate::read::{is_name_char, is_prime, is_quote, raw_string};

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    /// `<a> ::=`
    Angled,
    /// `a ->`
    Arrow,
    /// `a ::=`
    Defines,
    /// `a =`
    Equals,
    /// `a :`
    Colon,
}

const OPENINGS: [Opening; 5] =
    [Opening::Colon, Opening::Equals, Opening::Defines, Opening::Arrow, Opening::Angled];

/// The notation, unless no line looks like a rule.
pub(crate) fn detect(name: &str, text: &str) -> Option<Notation> {
    let extension =
        name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase();
    if ["<?xml", "<structure>", "<!--"].iter().any(|start| text.trim_start().starts_with(start)) {
        return Some(Notation::Jflap);
    }

    let mut votes = [0usize; OPENINGS.len()];
    let (mut heads, mut bodies) = (Vec::new(), Vec::new());
    let (mut has_start, mut has_token) = (false, false);
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        if let Some(directive) = line.strip_prefix('%') {
            if directive.starts_with(['%', '{']) && !directive.starts_with("%%") {
                return Some(Notation::Yacc);
            }
            has_start |= directive.trim_start().starts_with("start");
            has_token |= directive.starts_with("token");
        }
        if line.starts_with(['#', ';']) && line != ";" || line.starts_with("//") {
            continue;
        }
        match opening(line) {
            Some((opening, head, body)) => {
                votes[opening as usize] += 1;
                heads.push(head);
                bodies.push(body);
            }
            None if !heads.is_empty() => bodies.push(line),
            None => {}
        }
    }
    let best = OPENINGS.into_iter().max_by_key(|&opening| votes[opening as usize])?;
    if has_token {
        return Some(Notation::Yacc);
    }
    if has_start && (best == Opening::Arrow || votes[Opening::Colon as usize] == 0) {
        return Some(Notation::Cfg);
    }
    if heads.is_empty() {
        return None;
    }
    Some(match best {
        Opening::Angled => Notation::Bnf,
        Opening::Colon => Notation::Yacc,
        Opening::Arrow if bodies.iter().any(|body| has_string(body)) => Notation::Cfg,
        Opening::Arrow if is_native_without_strings(&heads, &bodies) => Notation::Cfg,
        Opening::Arrow => Notation::Compact,
        Opening::Defines => after_defines(&heads, &bodies, &extension),
        Opening::Equals => after_equals(heads.len(), &bodies, &extension),
    })
}

/// How a line begins a rule, with its head, which may be on the line before, and its body.
fn opening(line: &str) -> Option<(Opening, &str, &str)> {
    const SYMBOLS: [(&str, Opening); 17] = [
        ("->", Opening::Arrow),
        ("-->", Opening::Arrow),
        ("→", Opening::Arrow),
        ("⟶", Opening::Arrow),
        ("➔", Opening::Arrow),
        ("⇒", Opening::Arrow),
        ("=>", Opening::Arrow),
        ("−>", Opening::Arrow),
        ("–>", Opening::Arrow),
        ("—>", Opening::Arrow),
        ("\\to", Opening::Arrow),
        ("\\rightarrow", Opening::Arrow),
        ("::=", Opening::Defines),
        (":=", Opening::Equals),
        ("=/", Opening::Equals),
        ("=", Opening::Equals),
        (":", Opening::Colon),
    ];
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let line =
        unnumbered.strip_prefix(':').filter(|_| unnumbered.len() < line.len()).unwrap_or(line);
    let line = line.trim_start();
    let skipped = match line.chars().next()? {
        '<' => line.find('>')?,
        '⟨' => line.find('⟩')?,
        '`' => raw_string(line)?.1,
        _ => 0,
    };
    let candidates = line[skipped..].char_indices().map(|(at, c)| (skipped + at, c));
    for (at, c) in candidates.filter(|&(_, c)| !c.is_ascii_alphanumeric()) {
        if let Some((symbol, opening)) =
            SYMBOLS.iter().find(|(symbol, _)| line[at..].starts_with(symbol))
        {
            let opening = if line.starts_with(['<', '⟨']) { Opening::Angled } else { *opening };
            let head = line[..at].split_whitespace().next_back().unwrap_or_default();
            return Some((opening, head, &line[at + symbol.len()..]));
        }
        if c == '|' || c == '*' || c == ';' || (is_quote(c) && (at == 0 || !is_prime(c))) {
            break;
        }
    }
    None
}

/// The text outside strings, and each string with its quotes. A prime opens no string.
fn pieces(mut body: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let mut last = ' ';
        let opens = |&(_, c): &(usize, char)| {
            let is_primed = is_prime(c) && is_name_char(last);
            last = if is_primed { last } else { c };
            is_quote(c) && !is_primed
        };
        let start = body.char_indices().find(opens).map_or(body.len(), |(at, _)| at);
        let (plain, rest) = match raw_string(&body[start..]) {
            Some((_, length)) => (start, start + length),
            None => (body.len(), body.len()),
        };
        let piece = (&body[..plain], &body[plain..rest]);
        body = &body[rest..];
        (rest > 0).then_some(piece)
    })
}

fn has_string(body: &str) -> bool {
    pieces(body).any(|(_, string)| string.chars().nth(2).is_some())
}

/// The insides of the square brackets in a text, and what follows each.
fn brackets(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split('[').skip(1).filter_map(|rest| rest.split_once(']'))
}

fn has_range(inside: &str) -> bool {
    let kinds: [fn(&u8) -> bool; 3] =
        [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    inside.as_bytes().windows(3).any(|three| {
        three[1] == b'-'
            && three[0] < three[2]
            && kinds.iter().any(|is| is(&three[0]) && is(&three[2]))
    })
}

/// Whether the terminals are classes, as in `N -> [0-9]+`, and not brackets, as in `S -> [S]`.
fn is_native_without_strings(heads: &[&str], bodies: &[&str]) -> bool {
    let heads: FxHashSet<&str> = heads.iter().copied().collect();
    let is_class = |inside: &str| {
        !inside.is_empty()
            && !inside.contains(' ')
            && !inside.split(|c| !is_name_char(c)).any(|word| heads.contains(word))
    };
    let classes =
        || bodies.iter().flat_map(|body| brackets(body)).filter(|(inside, _)| is_class(inside));
    let is_certain = |(inside, after): (&str, &str)| {
        has_range(inside)
            || inside.contains('\\')
            || inside.starts_with('^')
            || after.starts_with(['*', '+', '?', '{'])
    };
    let names_are_heads = |body: &&str| {
        let outside = body.split('[').enumerate().map(|(index, part)| match part.split_once(']') {
            Some((inside, after)) if index > 0 && is_class(inside) => after,
            _ => part,
        });
        outside
            .flat_map(|part| part.split(|c: char| c.is_whitespace() || "|()?*+".contains(c)))
            .all(|word| word.is_empty() || word == "ε" || heads.contains(word))
    };
    let has_capital = |(inside, _): (&str, &str)| inside.contains(char::is_uppercase);
    bodies
        .iter()
        .any(|body| body.contains("\\p{") || body.contains("\\P{") || body.contains("\"\""))
        || classes().any(is_certain)
        || (classes().next().is_some()
            && !classes().any(has_capital)
            && bodies.iter().all(names_are_heads))
}

fn after_defines(heads: &[&str], bodies: &[&str], extension: &str) -> Notation {
    let all = || bodies.iter().flat_map(|body| pieces(body));
    let follows = |text: &str, mark: &str, is: fn(char) -> bool| {
        text.split(mark).skip(1).any(|after| after.starts_with(is))
    };
    let has_code = all().any(|(plain, _)| follows(plain, "#x", |c| c.is_ascii_hexdigit()));
    let has_strings = bodies.iter().any(|body| has_string(body));
    if has_code {
        return Notation::W3cEbnf;
    }
    if heads.contains(&"root") && (extension == "gbnf" || !has_w3c_marks(bodies)) {
        return Notation::Gbnf;
    }
    let hint = match extension {
        "gbnf" => Some(Notation::Gbnf),
        "ebnf" | "w3c-ebnf" => Some(Notation::W3cEbnf),
        _ => None,
    };
    let has_empty = all().any(|(_, string)| !string.is_empty());
    if !has_strings && !has_empty && !is_native_without_strings(heads, bodies) {
        let words = || bodies.iter().flat_map(|body| body.split(|c| !is_name_char(c) && c != '-'));
        let heads: FxHashSet<&str> = heads.iter().copied().collect();
        let has_terminals = words().any(|word| !word.is_empty() && !heads.contains(word));
        return hint.filter(|_| !has_terminals).unwrap_or(Notation::Compact);
    }

    // Wirth's `[ x ]` and `{ x }`, which must not pass for a class or a count.
    let has_wirth = bodies.iter().any(|body| {
        let is_option = |(inside, _): (&str, &str)| {
            let name = inside.trim();
            let is_spaced = inside.starts_with(' ') && inside.ends_with(' ') && !name.is_empty();
            is_spaced
                || (name.len() > 2
                    && raw_string(name).is_some_and(|(_, length)| {
                        name.starts_with(is_quote) && length == name.len()
                    }))
        };
        brackets(body).any(is_option)
            || pieces(body).any(|(plain, _)| {
                plain.ends_with('{')
                    || follows(plain, "{", |c| c == ' ' || c.is_alphabetic())
                        && !plain.contains(['\\', '['])
                        && !plain.contains(|c: char| c.is_ascii_digit())
            })
    });
    let has_count = all().any(|(plain, _)| follows(plain, "{", |c| c.is_ascii_digit()));
    let has_escape = bodies.iter().any(|body| follows(body, "\\", |c| "nrtx".contains(c)));
    if has_wirth
        && !bodies.iter().flat_map(|body| brackets(body)).any(|(inside, _)| has_range(inside))
    {
        Notation::IsoEbnf
    } else if has_w3c_marks(bodies) {
        Notation::W3cEbnf
    } else if has_count || has_escape {
        Notation::Gbnf
    } else {
        hint.unwrap_or(Notation::W3cEbnf)
    }
}

/// Whether a body has what GBNF lacks: single quotes, subtraction or a block comment.
fn has_w3c_marks(bodies: &[&str]) -> bool {
    bodies.iter().any(|body| {
        let (mut closer, mut is_escaped) = (None, false);
        for (at, c) in body.char_indices() {
            match (closer, c) {
                _ if std::mem::take(&mut is_escaped) => {}
                (Some(_), '\\') => is_escaped = true,
                (Some(']'), ']') | (Some('"'), '"') | (Some('”'), '“' | '”') => closer = None,
                (Some(_), _) => {}
                (None, '[') => closer = Some(']'),
                (None, '"') => closer = Some('"'),
                (None, '“' | '”' | '„') => closer = Some('”'),
                (None, '#') => break,
                (None, '\'' | '‘' | '’') => return true,
                (None, _) if body[at..].starts_with(" - ") || body[at..].starts_with("/*") => {
                    return true;
                }
                (None, _) => {}
            }
        }
        false
    })
}

fn after_equals(rules: usize, bodies: &[&str], extension: &str) -> Notation {
    let (mut abnf, mut iso, mut ends, mut bars, mut has_strings) = (0, 0, 0, 0, false);
    for body in bodies {
        let mut in_prose = false;
        'line: for (plain, string) in pieces(body) {
            for (at, c) in plain.char_indices() {
                let after = &plain[at + c.len_utf8()..];
                match c {
                    '<' | '>' => in_prose = c == '<',
                    _ if in_prose => {}
                    ';' | '.' if string.is_empty() && after.trim().is_empty() => ends += 1,
                    ';' if after.trim_start().starts_with("(*")
                        || opening(after).is_some() && after.trim_end().ends_with(';') =>
                    {
                        ends += 1
                    }
                    ';' => break 'line,
                    '(' if after.starts_with("* ") => break 'line,
                    '/' | '%' => abnf += 1,
                    '*' if after.starts_with(|c: char| c.is_alphanumeric() || "([".contains(c)) => {
                        abnf += 1
                    }
                    ',' | '{' => iso += 1,
                    '|' => bars += 1,
                    _ => {}
                }
            }
            has_strings |= !string.is_empty();
        }
    }
    if extension == "abnf" && iso == 0 {
        Notation::Abnf
    } else if !has_strings && abnf == 0 && ends == 0 && bars > 0 {
        Notation::Compact
    } else if iso + bars > abnf
        || (ends >= rules && abnf <= ends)
        || (abnf == 0 && extension.ends_with("ebnf"))
    {
        Notation::IsoEbnf
    } else {
        Notation::Abnf
    }
}
