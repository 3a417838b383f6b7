//! Parses all of a `.g4` file but the bodies of its rules.

use kasami_grammar::Span;

use super::body::Body;
use super::characters;
use super::cursor::Cursor;
use super::unit::{Code, Command, Kind, Rule, Unit, Word};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::{Halt, Report};

/// A fault in the file, or a limit.
pub(super) enum Stop {
    Fault(Diagnostic),
    Halt(Halt),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Self {
        Self::Fault(fault)
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// Whether a text begins as an ANTLR grammar does.
pub(crate) fn has_header(text: &str) -> bool {
    header(&mut Cursor::new(text, 0)).is_ok()
}

pub(super) fn parse(text: &str, source: u32, report: &mut Report) -> Result<Unit, Halt> {
    let mut cursor = Cursor::new(text, source);
    let mut unit = header(&mut cursor)
        .map_err(|fault| report.halt(fault.help("an ANTLR grammar begins like `grammar Name;`")))?;
    while !cursor.rest().is_empty() {
        match item(&mut cursor, &mut unit, report) {
            Ok(()) => {}
            Err(Stop::Halt(halt)) => return Err(halt),
            Err(Stop::Fault(fault)) => {
                report.error(fault)?;
                cursor.recover();
            }
        }
    }
    Ok(unit)
}

fn header(cursor: &mut Cursor) -> Result<Unit, Diagnostic> {
    let kinds = [("lexer", Kind::Lexer), ("parser", Kind::Parser)];
    let kind = kinds.into_iter().find(|(word, _)| cursor.take_keyword(word));
    if !cursor.take_keyword("grammar") {
        return Err(cursor.expected("`grammar`"));
    }
    let name = cursor.word("the name of the grammar")?;
    cursor.expect(";")?;
    Ok(Unit {
        kind: kind.map_or(Kind::Combined, |(_, kind)| kind),
        name,
        imports: Vec::new(),
        vocabulary: None,
        is_caseless: false,
        tokens: Vec::new(),
        channels: Vec::new(),
        modes: Vec::new(),
        rules: Vec::new(),
        code: Code::default(),
    })
}

fn item(cursor: &mut Cursor, unit: &mut Unit, report: &mut Report) -> Result<(), Stop> {
    if cursor.take_opening("options") {
        for (name, value) in options(cursor)? {
            match &*name.text {
                "tokenVocab" => unit.vocabulary = Some(value),
                "caseInsensitive" => unit.is_caseless = truth(&value)?,
                "superClass" => {
                    unit.code.super_class = Some(Span { end: value.span.end, ..name.span })
                }
                _ => {}
            }
        }
    } else if cursor.take_opening("tokens") {
        unit.tokens.extend(names(cursor)?);
    } else if cursor.take_opening("channels") {
        unit.channels.extend(names(cursor)?);
    } else if cursor.is_at("@") {
        named_action(cursor, &mut unit.code)?;
    } else if cursor.take_keyword("import") {
        loop {
            let name = cursor.word("the name of a grammar")?;
            unit.imports.push(if cursor.take("=") {
                cursor.word("the name of a grammar")?
            } else {
                name
            });
            if !cursor.take(",") {
                break cursor.expect(";")?;
            }
        }
    } else if cursor.take_keyword("mode") {
        unit.modes.push(cursor.word("the name of a mode")?);
        cursor.expect(";")?;
    } else {
        let rule = rule(cursor, unit.modes.len().checked_sub(1), report)?;
        unit.rules.push(rule);
    }
    Ok(())
}

/// The names and values after `options {`.
pub(super) fn options(cursor: &mut Cursor) -> Result<Vec<(Word, Word)>, Diagnostic> {
    let mut options = Vec::new();
    while !cursor.take("}") {
        let name = cursor.word("an option or `}`")?;
        cursor.expect("=")?;
        let start = cursor.offset();
        let mut text = String::new();
        if cursor.is_at("{") {
            cursor.code('{', '}')?;
        } else if cursor.is_at("'") {
            text.extend(characters::literal(cursor)?.codes.into_iter().filter_map(char::from_u32));
        } else {
            // Of a qualified name, only the last part can be that of a file.
            while text.is_empty() || cursor.take(".") {
                text = cursor.word("a value")?.text.into();
            }
        }
        options.push((name, Word { text: text.into(), span: cursor.since(start) }));
        cursor.expect(";")?;
    }
    Ok(options)
}

fn truth(value: &Word) -> Result<bool, Diagnostic> {
    value
        .text
        .parse()
        .map_err(|_| Diagnostic::error("expected `true` or `false`").at(value.span, ""))
}

fn names(cursor: &mut Cursor) -> Result<Vec<Word>, Diagnostic> {
    let mut names = Vec::new();
    while !cursor.take("}") {
        names.push(cursor.word("a name or `}`")?);
        if !cursor.is_at("}") {
            cursor.expect(",")?;
        }
    }
    Ok(names)
}

/// `@init {…}` or `@lexer::members {…}`.
fn named_action(cursor: &mut Cursor, code: &mut Code) -> Result<(), Diagnostic> {
    cursor.expect("@")?;
    cursor.word("the name of an action")?;
    if cursor.take("::") {
        cursor.word("the name of an action")?;
    }
    skip_code(cursor, "{}", code)
}

/// Passes the code between the two `brackets`.
pub(super) fn skip_code(
    cursor: &mut Cursor,
    brackets: &str,
    code: &mut Code,
) -> Result<(), Diagnostic> {
    if !cursor.is_at(&brackets[..1]) {
        return Err(cursor.expected(&cite(&brackets[..1])));
    }
    let [open, close] = [0, 1].map(|index| char::from(brackets.as_bytes()[index]));
    code.first_action.get_or_insert(cursor.code(open, close)?);
    Ok(())
}

fn rule(cursor: &mut Cursor, mode: Option<usize>, report: &mut Report) -> Result<Rule, Stop> {
    let is_fragment = cursor.take_keyword("fragment");
    let name = cursor.word("a rule")?;
    let (alternatives, commands, code) = (Vec::new(), Vec::new(), Code::default());
    let mut rule =
        Rule { name, is_fragment, mode, is_caseless: None, alternatives, commands, code };
    while !cursor.take(":") {
        if cursor.is_at("[") || cursor.take_keyword("returns") || cursor.take_keyword("locals") {
            skip_code(cursor, "[]", &mut rule.code)?;
        } else if cursor.take_keyword("throws") {
            while cursor.word("an exception").is_ok() && (cursor.take(",") || cursor.take(".")) {}
        } else if cursor.take_opening("options") {
            let options = options(cursor)?;
            let caseless = options.iter().rfind(|(name, _)| &*name.text == "caseInsensitive");
            rule.is_caseless = caseless.map(|(_, value)| truth(value)).transpose()?;
        } else if cursor.is_at("@") {
            named_action(cursor, &mut rule.code)?;
        } else {
            return Err(cursor.expected("`:`").into());
        }
    }
    loop {
        let alternative =
            Body::new(cursor, rule.is_lexical(), &mut rule.code).alternative(report)?;
        rule.alternatives.push(alternative);
        if !cursor.take("|") {
            break;
        }
    }
    let arrow = cursor.ahead(2);
    if rule.is_lexical() && cursor.take("->") {
        while rule.commands.is_empty() || cursor.take(",") {
            rule.commands.push(command(cursor)?);
        }
        if rule.alternatives.len() > 1 || cursor.is_at("|") {
            let error =
                Diagnostic::error("a rule with commands has only one alternative").at(arrow, "");
            return Err(error
                .help("put the alternatives in brackets, or make a rule of each")
                .into());
        }
    }
    cursor.expect(";")?;
    while cursor.take_keyword("catch") {
        skip_code(cursor, "[]", &mut rule.code)?;
        skip_code(cursor, "{}", &mut rule.code)?;
    }
    if cursor.take_keyword("finally") {
        skip_code(cursor, "{}", &mut rule.code)?;
    }
    Ok(rule)
}

fn command(cursor: &mut Cursor) -> Result<Command, Diagnostic> {
    let name = cursor.word("a command")?;
    // ANTLR finds a command by a name that begins with a capital, so that spelling works too.
    let with_argument = match &*name.text {
        "skip" | "Skip" => return Ok(Command::Skip),
        "more" | "More" => return Ok(Command::More),
        "popMode" | "PopMode" => return Ok(Command::PopMode),
        "type" | "Type" => Command::Type,
        "channel" | "Channel" => Command::Channel,
        "mode" | "Mode" => Command::Mode,
        "pushMode" | "PushMode" => Command::PushMode,
        other => {
            return Err(Diagnostic::error(format!("unknown command {}", cite(other))).at(name.span, "").help(
                "the commands are `skip`, `more`, `type`, `channel`, `mode`, `pushMode` and `popMode`",
            ));
        }
    };
    cursor.expect("(")?;
    let argument = cursor.word("a name")?;
    cursor.expect(")")?;
    Ok(with_argument(argument))
}
