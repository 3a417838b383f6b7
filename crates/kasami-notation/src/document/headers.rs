//! What courses write around their rules: the tuple `G = (V, Σ, P, S)`, the sets that it names,
//! and headers such as `Terminals: a b`.

use rustc_hash::FxHashSet;

use super::lines::{Head, words};
use super::{Document, Rewrite, range_in};
use crate::read::{arrow_length, is_name_char, is_prime};

/// The usual names for a set of symbols, whose members tell which of the two it is.
const SETS: [&str; 15] =
    ["V", "N", "T", "Σ", "∑", "Sigma", "VN", "VT", "Vn", "Vt", "V_N", "V_T", "V_n", "V_t", "NT"];

#[derive(Clone, Copy, PartialEq)]
enum Header {
    Symbols,
    Start,
    Rules,
}

struct Extraction<'t> {
    rewrite: Rewrite<'t>,
    sets: Vec<Vec<&'t str>>,
    /// The parts of the tuple that are only names.
    named: Vec<&'t str>,
    start: Option<&'t str>,
    has_found: bool,
    /// A bracket was never closed, so that looking for more would take quadratic time.
    is_unbalanced: bool,
    /// Only the first line that begins with a brace can begin the set of rules.
    has_braces: bool,
}

pub(super) fn extract<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let text = &*document.text;
    if !has_arrow(text) {
        return None;
    }
    let mut found = Extraction {
        rewrite: Rewrite::of(text),
        sets: Vec::new(),
        named: Vec::new(),
        start: None,
        has_found: false,
        is_unbalanced: false,
        has_braces: false,
    };
    let mut rest = found.preamble(text);
    while !rest.is_empty() {
        let (line, after) = first_line(rest);
        rest = match found
            .equation(rest)
            .or_else(|| found.braced_rules(rest))
            .or_else(|| found.header(line, after))
        {
            Some(rest) => {
                found.has_found = true;
                without_filler(rest)
            }
            None => {
                found.rewrite.keep_line(line);
                after
            }
        };
    }
    found.has_found.then(|| found.finish(document))
}

impl<'t> Extraction<'t> {
    /// Takes the first lines as far as they only list symbols, as programs for exercises want
    /// them, and gives what is left. A variable that has a line to itself is the start.
    fn preamble(&mut self, text: &'t str) -> &'t str {
        let (heads, mut alone, mut rest) = (heads(text), Vec::new(), text);
        loop {
            let (line, after) = first_line(rest);
            let symbols = members(line);
            let is_terminal = |symbol: &&str| {
                symbol.parse::<u32>().is_ok()
                    || symbol.chars().count() == 1 && !symbol.starts_with(char::is_uppercase)
            };
            let is_list = symbols.iter().all(|symbol| heads.contains(symbol))
                || symbols.iter().all(is_terminal)
                    && !has_arrow(line)
                    && !line.starts_with(['#', '{']);
            let is_head = !symbols.is_empty() && arrow_length(after.trim_start()).is_some();
            if after.is_empty() || !is_list || is_head {
                break;
            }
            if let [name] = symbols[..]
                && heads.contains(name)
            {
                alone.push(name);
            }
            self.has_found |= !symbols.is_empty();
            self.rewrite.skip(line);
            rest = after;
        }
        if let [start] = alone[..] {
            self.start = Some(start);
        }
        rest
    }

    /// Takes `{S -> aSb, S -> ab}` or a tuple that has no name, and gives what is left.
    fn braced_rules(&mut self, text: &'t str) -> Option<&'t str> {
        let text = text.trim_start_matches([' ', '\t']);
        if self.is_unbalanced
            || !(text.starts_with('{') || text.starts_with("({"))
            || self.has_braces
        {
            return None;
        }
        let found = bracketed(text);
        self.is_unbalanced = found.is_none();
        let (parts, rest) = found?;
        self.has_braces = true;
        match parts[..] {
            [_, _, _, _] if text.starts_with('(') => parts.iter().for_each(|part| self.set(part)),
            [first, ..] if has_arrow(first) && Head::of(first).is_some() => {
                self.set(&text[..text.len() - rest.len()]);
            }
            _ => return None,
        }
        Some(rest)
    }

    /// Takes `G = (…)`, `V = {…}` or `P = {…}` from the first line on, and gives what is left.
    fn equation(&mut self, text: &'t str) -> Option<&'t str> {
        let at = text.find(['\n', '=', ':']).filter(|&at| !text[at..].starts_with('\n'))?;
        let (before, value) = (&text[..at], text[at + 1..].trim_start());
        let name = before.split_whitespace().next_back()?;
        if self.is_unbalanced || has_arrow(before) || !value.starts_with(['{', '(', '<', '⟨']) {
            return None;
        }
        let Some((parts, rest)) = bracketed(value) else {
            self.is_unbalanced = true;
            return None;
        };
        let whole = &value[..value.len() - rest.len()];
        let is_named = SETS.contains(&name) || self.named.contains(&name) || kind(before).is_some();
        match (value.starts_with('{'), &parts[..]) {
            (true, _) if is_named || has_arrow(whole) => self.set(whole),
            (false, [_, _, _, _]) => parts.iter().for_each(|part| self.set(part)),
            _ => return None,
        }
        if before.split_whitespace().count() > 3 {
            self.rewrite.skip(before);
        }
        Some(rest)
    }

    fn set(&mut self, written: &'t str) {
        match written.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
            Some(rules) if has_arrow(rules) => self.rewrite.keep_line(rules.trim()),
            Some(symbols) => self.sets.push(members(symbols)),
            None if self.named.len() < 4 => self.named.push(written),
            None => {}
        }
    }

    /// Takes `Start: S` or the like, whose value may be on the next line, and gives what is left.
    fn header(&mut self, line: &'t str, after: &'t str) -> Option<&'t str> {
        if let Some(start) = start_in_sentence(line) {
            self.start = Some(start);
            return Some(after);
        }
        let (label, value) = line.split_once([':', '=']).unwrap_or_else(|| label_and_value(line));
        // After the sets, `S = A` names the start, and `P:` begins the rules.
        let lettered = match (label.trim(), value.split_whitespace().count()) {
            ("S", 1) if value.trim().starts_with(char::is_uppercase) => Some(Header::Start),
            ("P" | "R", 0) => Some(Header::Rules),
            _ => None,
        };
        let header = kind(label).or(lettered.filter(|_| !self.sets.is_empty()));
        let header = header.filter(|_| !value.starts_with([':', '=', '>']))?;
        let (value, after) = match value.trim() {
            "" if header == Header::Rules => return Some(after),
            "" if header == Header::Symbols => listed_lines(after),
            "" => first_line(after.trim_start()),
            value => (value, after),
        };
        match header {
            Header::Rules => self.rewrite.keep_line(value),
            _ if has_arrow(value) => return None,
            Header::Symbols => self.sets.push(members(value)),
            Header::Start => {
                self.start = Some(unquoted(value.trim().trim_end_matches(['.', ',', ';'])))
            }
        }
        Some(after)
    }

    fn finish<'d>(self, document: &Document<'d>) -> Document<'d> {
        let mut bare = document.then(self.rewrite);
        let heads = heads(&bare.text);
        let (variables, terminals): (Vec<_>, Vec<_>) =
            self.sets.iter().partition(|set| set.iter().any(|member| heads.contains(member)));
        let terminals: FxHashSet<&str> = terminals.into_iter().flatten().copied().collect();
        // Some books let the first set hold the terminals too.
        let variables = variables.into_iter().flatten().filter(|name| !terminals.contains(*name));
        // Books differ on whether the start comes third or last, and call the rules `P` or `R`.
        let candidates = self.named.iter().rev().take(2).filter(|name| heads.contains(*name));
        let named = candidates.min_by_key(|name| matches!(**name, "P" | "R"));
        let start = self.start.or(named.copied()).map(String::from);
        let declared = &mut bare.declared;
        declared.start = start;
        declared.variables = variables.map(|&name| name.to_owned()).collect();
        declared.terminals = terminals.into_iter().map(String::from).collect();
        bare
    }
}

/// What is left after the marks and the word that lead on to the next equation.
fn without_filler(text: &str) -> &str {
    let text = text.trim_start_matches([' ', ',', ';', '.', ':']);
    let after = |word| text.strip_prefix(word).filter(|rest| !rest.starts_with(is_name_char));
    let rest = ["and", "where", "with", "mit", "und", "avec", "con"].into_iter().find_map(after);
    rest.map_or(text, |rest| rest.trim_start_matches([' ', ':']))
}

/// The two parts of a header without a sign, such as `START S`.
fn label_and_value(line: &str) -> (&str, &str) {
    let is_word = |word: &&str| {
        word.len() > 2 && !word.contains([',', '{']) || ["of", "#", "##", "-", "*"].contains(word)
    };
    let last = line.split_whitespace().take_while(is_word).last();
    line.split_at(last.map_or(0, |word| range_in(line, word).end))
}

/// The lines up to the next header or rule, and what is left.
fn listed_lines(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    let is_listed = |line: &&str| {
        let label = line.split([':', '=']).next().unwrap_or_default();
        !line.trim().is_empty() && !has_arrow(line) && kind(label_and_value(label).0).is_none()
    };
    let mut lines = text.split_inclusive('\n');
    let first = lines.next().map_or(0, str::len);
    let further = lines.take_while(is_listed).take_while(|line| members(line).len() == 1);
    text.split_at(first + further.map(str::len).sum::<usize>())
}

fn kind(label: &str) -> Option<Header> {
    let label = label.trim().trim_matches(['-', '*', '•', '#', ' ', '[', ']']).to_lowercase();
    // `Terminals (T)`, `Start symbol S`
    let label = label.split('(').next().unwrap_or_default().replace(['-', '*'], "");
    let is_filler = |word: &&str| ["the", "set", "of", "symbol", "symbols"].contains(word);
    let words = label.split([' ', '_']).filter(|word| word.chars().count() > 1 && !is_filler(word));
    Some(match &*words.collect::<String>() {
        "terminals" | "terminal" | "alphabet" | "variables" | "nonterminals" | "nonterminal" => {
            Header::Symbols
        }
        "start" | "startvariable" | "startsymbol" | "starting" | "initial" | "axiom" => {
            Header::Start
        }
        "productions" | "rules" | "productionrules" => Header::Rules,
        _ => return None,
    })
}

/// The name in "S is the start symbol" or "The start variable is S".
fn start_in_sentence(line: &str) -> Option<&str> {
    let all: Vec<&str> = line.split([' ', ',', '.', ';']).filter(|w| !w.is_empty()).collect();
    let is_start = |word: &str| word.eq_ignore_ascii_case("start") || word == "starting";
    let name = all.windows(4).find_map(|window| match *window {
        [name, "is" | "as", "the", start] if is_start(start) => Some(name),
        [start, "symbol" | "variable" | "nonterminal", "is", name] if is_start(start) => Some(name),
        _ => None,
    });
    let is_name = |name: &&str| name.starts_with(|c: char| c.is_uppercase() || c == '<');
    name.filter(is_name).filter(|name| *name != "What" && *name != "Which" && !has_arrow(line))
}

/// The names before arrows, also where several rules share a line.
fn heads(text: &str) -> FxHashSet<&str> {
    let parts = text.split(['\n', ',', ';']).map(str::trim);
    let names = parts.filter_map(|part| Head::of(part).map(|head| head.name));
    names.flat_map(|name| [name, words(name).next().unwrap_or(name)]).collect()
}

/// The symbols of `a, b, c` or `a b c`. A comma between commas is one of them.
fn members(list: &str) -> Vec<&str> {
    let list = list.trim();
    let inside = |open, close| list.strip_prefix(open)?.strip_suffix(close);
    // Square brackets are two terminals, unless they hold strings.
    let strings = inside('[', ']').filter(|inside| inside.starts_with(['\'', '"']));
    let parts =
        inside('{', '}').or(strings).unwrap_or(list).split(|c: char| c == ',' || c.is_whitespace());
    parts.map(unquoted).filter(|part| !part.is_empty()).collect()
}

fn unquoted(symbol: &str) -> &str {
    match symbol.len() > 2 && !symbol.starts_with(is_name_char) {
        true => symbol.trim_matches(|c| c == '"' || is_prime(c)),
        false => symbol,
    }
}

/// The parts between the commas of the bracket that `text` begins with, and what follows it.
/// Only braces nest, since other brackets may be terminals.
fn bracketed(text: &str) -> Option<(Vec<&str>, &str)> {
    let opener = text.chars().next()?;
    let closer = "})>⟩".chars().nth("{(<⟨".chars().position(|c| c == opener)?)?;
    let (mut parts, mut start, mut depth) = (Vec::new(), opener.len_utf8(), 0_usize);
    for (at, c) in text.char_indices().skip(1) {
        if depth == 0 && (c == ',' || c == closer) {
            parts.push(text[start..at].trim());
            start = at + c.len_utf8();
            if c == closer {
                return Some((parts, &text[start..]));
            }
        }
        depth = (depth + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
    }
    None
}

fn has_arrow(text: &str) -> bool {
    let mut signs = text.char_indices().filter(|(_, c)| !c.is_ascii_alphanumeric() && *c != ' ');
    signs.any(|(at, _)| arrow_length(&text[at..]).is_some())
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_once('\n').unwrap_or((text, &text[text.len()..]))
}
