//! What the C code of an action does to the stream of tokens.
//!
//! Whatever else it does, such as computing a value or checking its range, is passed over.

use kasami_grammar::ModeChange;

use super::code::{Code, arguments};
use super::prologue::Prologue;
use crate::cite::cite;
use crate::read::scan::{self, Escapes};
use crate::syntax::ParserTokens;

pub(super) struct Effect {
    pub(super) outcome: Outcome,
    pub(super) changes: Vec<ModeChange>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Skip,
    More,
    Reject,
    /// One of the grammar's [`ParserTokens`].
    Token(usize),
    Character(char),
    /// `yytext[0]`
    FirstCharacter,
    End,
}

/// The effect of an action, or what it does that cannot be read, to follow "it".
pub(super) fn read(
    action: &str,
    code: &Code,
    prologue: &Prologue,
    tokens: &ParserTokens,
) -> Result<Effect, String> {
    let is_kept = |word: &str| token_named(word, tokens).is_some() || word == "yyterminate";
    let words = code.expand(action, is_kept).ok_or("has macros that do not end")?;
    let walk = Walk { prologue, tokens, blocks: vec![], next: Guard::None, changes: vec![] };
    match moving_call(&words, code) {
        Some(name) => Err(format!("calls {}", cite(name))),
        None => walk.run(&words),
    }
}

fn moving_call<'w>(words: &'w [String], code: &Code) -> Option<&'w str> {
    let is_call =
        |at: usize| words[at] == "REJECT" || words.get(at + 1).is_some_and(|it| it == "(");
    let mut movers = (0..words.len()).filter(|&at| code.moves_input(&words[at]));
    movers.find(|&at| is_call(at) && !is_member(words, at)).map(|at| words[at].as_str())
}

fn is_member(words: &[String], at: usize) -> bool {
    at > 0 && matches!(&*words[at - 1], "." | "->")
}

/// What a statement is under.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum Guard {
    None,
    Condition,
    /// A loop or a `switch`, which takes a `break` for itself.
    Loop,
}

struct Walk<'a> {
    prologue: &'a Prologue<'a>,
    tokens: &'a ParserTokens,
    /// The guard of each open block, and what guards the current statement within the last.
    blocks: Vec<Guard>,
    next: Guard,
    changes: Vec<ModeChange>,
}

impl Walk<'_> {
    fn run(mut self, words: &[String]) -> Result<Effect, String> {
        // How it ends if no statement leaves it, and the ways that it may be left before that.
        let (mut outcome, mut early) = (Outcome::Skip, Vec::new());
        let (mut rest, mut mentioned) = (words, None);
        while let [word, after @ ..] = rest {
            let guard = self.next.max(self.blocks.last().copied().unwrap_or(Guard::None));
            let is_member = is_member(words, words.len() - rest.len());
            let statement =
                || &after[..after.iter().position(|it| it == ";").unwrap_or(after.len())];
            rest = after;
            let exit = match word.as_str() {
                "return" => {
                    rest = &after[statement().len()..];
                    self.returned(statement())?
                }
                "yyterminate" => Outcome::End,
                "continue" | "break" if guard != Guard::Loop => outcome,
                "goto" => return Err("has a `goto`".to_owned()),
                _ if is_complaint(word, after) => Outcome::Reject,
                "BEGIN" | "yy_push_state" | "yy_pop_state" | "yymore" if guard != Guard::None => {
                    return Err(format!("has {} under a condition", cite(word)));
                }
                "yymore" => {
                    outcome = Outcome::More;
                    continue;
                }
                _ => {
                    let is_token = !is_member && token_named(word, self.tokens).is_some();
                    mentioned = mentioned.or(is_token.then_some(word));
                    rest = self.pass(word, after, guard)?;
                    continue;
                }
            };
            if guard == Guard::None {
                (outcome, mentioned) = (exit, None);
                break;
            }
            // A check of the value, and the exit that follows its complaint, is no matter of syntax.
            if exit == Outcome::Reject {
                rest = self.rest_of_branch(rest);
            } else {
                early.push(exit);
            }
        }
        if early.iter().any(|&exit| exit != outcome) {
            return Err("returns a token that depends on a condition".to_owned());
        }
        // A macro of another file may hide a `return`.
        match mentioned {
            Some(token) => Err(format!("names {} but has no `return`", cite(token))),
            None => Ok(Effect { outcome, changes: self.changes }),
        }
    }

    /// Follows a word that does not leave the action, and gives the words still to be read.
    fn pass<'w>(
        &mut self,
        word: &str,
        after: &'w [String],
        guard: Guard,
    ) -> Result<&'w [String], String> {
        let line = || after.iter().position(|it| it == "\n").unwrap_or(after.len());
        match word {
            "if" | "catch" | "while" | "for" | "switch" => {
                let kind =
                    if matches!(word, "if" | "catch") { Guard::Condition } else { Guard::Loop };
                self.next = self.next.max(kind);
                return Ok(arguments(after).map_or(after, |(_, rest)| rest));
            }
            "else" | "?" => self.next = self.next.max(Guard::Condition),
            "{" => {
                self.blocks.push(guard);
                self.next = Guard::None;
            }
            "}" | ";" => {
                self.blocks.truncate(self.blocks.len().saturating_sub(usize::from(word == "}")));
                self.next = Guard::None;
            }
            "#" => {
                match after.first().map(String::as_str) {
                    Some("if" | "ifdef" | "ifndef") => {
                        self.blocks.push(guard.max(Guard::Condition))
                    }
                    Some("endif") => drop(self.blocks.pop()),
                    _ => {}
                }
                return Ok(&after[line()..]);
            }
            "BEGIN" => self.changes.push(ModeChange::Set(self.mode(after)?)),
            "yy_push_state" => self.changes.push(ModeChange::Push(self.mode(after)?)),
            "yy_pop_state" => self.changes.push(ModeChange::Pop),
            _ => {}
        }
        Ok(after)
    }

    /// Skips to the end of the guarded statement or block that `rest` is in.
    fn rest_of_branch<'w>(&self, rest: &'w [String]) -> &'w [String] {
        let (end, mut depth) = (if self.next == Guard::None { "}" } else { ";" }, 0usize);
        let is_end = |word: &String| {
            let is_end = depth == 0 && (word == end || word == "}");
            depth = (depth + usize::from(word == "{")).saturating_sub(usize::from(word == "}"));
            is_end
        };
        &rest[rest.iter().position(is_end).unwrap_or(rest.len())..]
    }

    /// The start condition that is the first argument.
    fn mode(&self, arguments: &[String]) -> Result<usize, String> {
        let name = arguments.iter().find(|word| *word != "(").map_or("", String::as_str);
        let mode = self.prologue.condition_numbers.get(name).copied();
        mode.ok_or_else(|| format!("begins {}, which is no start condition", cite(name)))
    }

    fn returned(&self, expression: &[String]) -> Result<Outcome, String> {
        let words: Vec<&str> =
            expression.iter().map(String::as_str).filter(|it| *it != "\n").collect();
        let is_choice = words.contains(&"?");
        let made = words.iter().find_map(|word| word.strip_prefix("make_"));
        let value = made.map_or_else(|| without_wrapping(&words), |name| vec![name]);
        let outcome = match value[..] {
            _ if is_choice => return Err("returns a token that depends on a condition".to_owned()),
            ["yytext", "[", "0", "]"] | ["*", "yytext"] | ["YYText", "[", "0", "]"] => {
                Some(Outcome::FirstCharacter)
            }
            ["-", "1"] => Some(Outcome::Reject),
            [only] => self.constant(only),
            _ => None,
        };
        outcome.ok_or_else(|| {
            format!("returns {}, which is no token of the grammar", cite(&words.concat()))
        })
    }

    fn constant(&self, word: &str) -> Option<Outcome> {
        if let Some(mut inside) = word.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
            return match inside.strip_prefix('\\') {
                Some(escape) => {
                    inside = escape;
                    scan::escape(&mut inside, Escapes::C).ok()
                }
                None => inside.chars().next(),
            }
            .map(|c| if c == '\0' { Outcome::End } else { Outcome::Character(c) });
        }
        let token = token_named(word, self.tokens);
        match word.strip_prefix(&*self.tokens.prefix).unwrap_or(word) {
            "YYerror" | "YYUNDEF" | "error" => Some(Outcome::Reject),
            _ if token.is_some_and(|index| !self.tokens.all[index].is_end) => {
                token.map(Outcome::Token)
            }
            "0" | "EOF" | "YYEOF" | "YY_NULL" => Some(Outcome::End),
            _ => token.map(|_| Outcome::End),
        }
    }
}

/// An expression without parentheses, casts, namespaces, and all before a last `=` or comma.
fn without_wrapping<'w>(words: &[&'w str]) -> Vec<&'w str> {
    let is_type = |word: &str| {
        matches!(
            word,
            "int" | "char" | "unsigned" | "enum" | "yytokentype" | "static_cast" | "<" | ">"
        ) || word.ends_with("_t")
            || word.ends_with("_type")
    };
    let (mut kept, mut depth) = (Vec::new(), 0usize);
    for &word in words {
        match word {
            // A call keeps its name, so that it is not taken for its argument.
            "(" => depth += usize::from(depth > 0 || !kept.is_empty() && kept != ["YYText"]),
            ")" => depth = depth.saturating_sub(1),
            "=" | "," if depth == 0 => kept.clear(),
            ":" if depth == 0 => kept.clear(),
            _ if is_type(word) => {}
            _ => kept.push(word),
        }
    }
    kept
}

fn token_named(word: &str, tokens: &ParserTokens) -> Option<usize> {
    let bare = word.strip_prefix(&*tokens.prefix).and_then(|bare| tokens.find(bare));
    bare.or_else(|| tokens.find(word)).filter(|&index| tokens.all[index].text().is_none())
}

/// Whether a word reports that the input is wrong.
fn is_complaint(word: &str, after: &[String]) -> bool {
    let name = word.to_ascii_lowercase();
    let is_harmless = ["str", "clear", "reset", "ferror", "has", "is", "get"]
        .iter()
        .any(|it| name.starts_with(it));
    let complains =
        name.contains("error") && !is_harmless || name.contains("fatal") || name == "abort";
    let fails = name == "exit" && after.get(1).is_some_and(|it| it != "0" && it != "EXIT_SUCCESS");
    word == "throw" || (complains || fails) && after.first().is_some_and(|next| next == "(")
}
