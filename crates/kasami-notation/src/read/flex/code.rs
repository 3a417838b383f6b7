//! The macros and functions that a flex file defines for its actions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::{File, c};
use crate::report::Halt;

/// How deep macros may use each other, and how many tokens an action may become.
const DEEPEST: usize = 16;
const LONGEST: usize = 1 << 16;

/// What reads or moves the input behind the back of the patterns.
const MOVERS: [&str; 13] = [
    "input",
    "yyinput",
    "unput",
    "yyunput",
    "yyless",
    "REJECT",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_set_bol",
    "YY_FLUSH_BUFFER",
];

/// What is read in an action, but not followed into a function.
const STEERERS: [&str; 4] = ["BEGIN", "yy_push_state", "yy_pop_state", "yymore"];

#[derive(Default)]
pub(super) struct Code<'t> {
    macros: FxHashMap<&'t str, Macro<'t>>,
    /// The functions that move the input or steer the lexer, if only through others.
    movers: FxHashSet<&'t str>,
}

struct Macro<'t> {
    parameters: Option<Vec<&'t str>>,
    body: Vec<&'t str>,
}

impl<'t> Code<'t> {
    /// `blocks` hold the functions. A macro may stand anywhere in the file.
    pub(super) fn read(
        blocks: impl Iterator<Item = &'t str>,
        file: &mut File<'t, '_>,
    ) -> Result<Self, Halt> {
        let (mut code, text) = (Self::default(), file.text);
        let mut end = 0;
        for (at, _) in text.match_indices("define") {
            if at >= end && text[..at].trim_end_matches([' ', '\t']).ends_with('#') {
                end = at + code.add_macro(&text[at..]);
                file.poll(file.span(at..end))?;
            }
        }
        let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (&name, definition) in &code.macros {
            definition.body.iter().for_each(|word| users.entry(word).or_default().push(name));
        }
        for block in blocks {
            let block = block.trim_start().trim_start_matches("%{").trim_start_matches("%%");
            for (function, word) in words_in_functions(block) {
                users.entry(word).or_default().push(function);
            }
        }
        let mut pending: Vec<&str> = MOVERS.into_iter().chain(STEERERS).collect();
        while let Some(name) = pending.pop() {
            pending.extend(
                users.remove(name).into_iter().flatten().filter(|it| code.movers.insert(it)),
            );
        }
        Ok(code)
    }

    /// Reads the line that begins with `define`, and gives its length.
    fn add_macro(&mut self, text: &'t str) -> usize {
        let line: Vec<_> = c::tokens(text).take_while(|(token, _)| *token != "\n").collect();
        let words: Vec<_> = line.iter().map(|(token, _)| *token).collect();
        if let [_, (name, head), rest @ ..] = &line[..] {
            let is_function =
                rest.first().is_some_and(|(it, at)| *it == "(" && at.start == head.end);
            let close = words.iter().position(|word| *word == ")").filter(|_| is_function);
            let parameters = close
                .map(|end| words[3..end.max(3)].iter().copied().filter(|it| *it != ",").collect());
            let body = words[close.map_or(2, |end| end + 1)..].to_vec();
            self.macros.insert(name, Macro { parameters, body });
        }
        line.last().map_or(0, |(_, range)| range.end)
    }

    /// Whether a word of an action, once macros are replaced, moves the input or hides steering.
    pub(super) fn moves_input(&self, word: &str) -> bool {
        MOVERS.contains(&word) || self.movers.contains(word) && !self.macros.contains_key(word)
    }

    /// The tokens of an action with its macros replaced, unless they are too deep or too long.
    pub(super) fn expand(
        &self,
        action: &str,
        is_kept: impl Fn(&str) -> bool,
    ) -> Option<Vec<String>> {
        let mut tokens: Vec<String> =
            c::tokens(action).map(|(token, _)| token.to_owned()).collect();
        for _ in 0..DEEPEST {
            let (mut expanded, mut rest) = (Vec::new(), &tokens[..]);
            while let [first, after @ ..] = rest {
                let definition = self.macros.get(first.as_str()).filter(|_| !is_kept(first));
                rest =
                    definition.and_then(|it| it.apply(after, &mut expanded)).unwrap_or_else(|| {
                        expanded.push(first.clone());
                        after
                    });
                if expanded.len() > LONGEST.max(tokens.len()) {
                    return None;
                }
            }
            if expanded == tokens {
                return Some(tokens);
            }
            tokens = expanded;
        }
        None
    }
}

impl Macro<'_> {
    /// Adds the body to `out`, and gives what follows the arguments that `after` begins with.
    fn apply<'w>(&self, after: &'w [String], out: &mut Vec<String>) -> Option<&'w [String]> {
        let (arguments, rest) = match self.parameters {
            Some(_) => arguments(after)?,
            None => (Vec::new(), after),
        };
        let (mut hashes, first) = (0, out.len());
        for &word in &self.body {
            if word == "#" || out.len() > LONGEST {
                hashes += 1;
                continue;
            }
            let position = self.parameters.iter().flatten().position(|it| *it == word);
            let mut words = match position.and_then(|position| arguments.get(position)) {
                Some(_) if hashes == 1 => vec!["\"\"".to_owned()],
                Some(argument) => argument.to_vec(),
                None => vec![word.to_owned()],
            };
            // `##` pastes two tokens together.
            if hashes == 2
                && !words.is_empty()
                && let Some(last) = out[first..].last_mut()
            {
                *last += &words.remove(0);
            }
            out.append(&mut words);
            hashes = 0;
        }
        Some(rest)
    }
}

/// The arguments in the parentheses that `tokens` begin with, and what follows them.
pub(super) fn arguments(tokens: &[String]) -> Option<(Vec<&[String]>, &[String])> {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 1, 0);
    tokens.first().filter(|first| *first == "(")?;
    for (index, token) in tokens.iter().enumerate() {
        depth += i64::from(token == "(") - i64::from(token == ")");
        if depth == 0 || depth == 1 && token == "," {
            arguments.push(&tokens[start..index]);
            start = index + 1;
        }
        if depth == 0 {
            return Some((arguments, &tokens[start..]));
        }
    }
    None
}

/// Each token of a function's body, with that function's name.
fn words_in_functions(code: &str) -> Vec<(&str, &str)> {
    let (mut words, mut function, mut last) = (Vec::new(), "", "");
    let (mut braces, mut parentheses) = (0usize, 0usize);
    for (token, _) in c::tokens(code) {
        match token {
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            _ if braces > 0 => words.push((function, token)),
            "(" if parentheses == 0 => (function, parentheses) = (last, 1),
            "(" => parentheses += 1,
            ")" => parentheses = parentheses.saturating_sub(1),
            "\n" => {}
            _ => last = token,
        }
    }
    words
}
