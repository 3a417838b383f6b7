//! The EBNF of the XML specification, with the comments and marks that its tools add.

use std::ops::Range;

use logos::{Lexer, Logos};

use super::class::{self, Members};
use super::scan::{self, is_name_char};
use super::{File, doubt};
use crate::Diagnostic;
use crate::report::Halt;
use crate::syntax::{Action, Expr, Parser, Style, Token, TokenSyntax};

const STYLE: Style =
    Style { only_names_begin_rules: true, ..Style::by_lines("s ::= 'a' s | 'b'", "/* text */") };
const JOINERS: &[char] = &['-', '.'];

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[\s\u{feff}\u{200b}]+")]
#[logos(skip r"<\?[A-Z]+\?>")]
enum Lexeme {
    #[regex("[A-Za-z0-9_]+")]
    Word,
    #[token("::=")]
    Define,
    #[regex(r#"["'“”„‘’]"#)]
    Quote,
    #[regex("#x[0-9A-Fa-f]+")]
    Code,
    #[token("[")]
    Class,
    #[regex(r"\[[ \t\u{a0}]*(wfc|WFC|vc|VC|nsc|NSC)[ \t]*:")]
    Constraint,
    /// A reference to a rule of another specification, with that one's short name after it.
    #[regex(r"\[[ \t]*(https?|ftp)://[^\]\s]+[ \t]*\][A-Za-z]*")]
    Link,
    #[regex(r"\.\.\.?|…")]
    Ellipsis,
    #[regex("[()?*+|-]")]
    Operator,
    #[regex(r"/\*|\(\*")]
    BlockComment,
    #[regex("#|//|;")]
    LineComment,
    #[token("@terminals")]
    #[token("<?TOKENS?>")]
    #[regex("Productions for terminals:?")]
    Terminals,
    /// REx's mark of the rule that says what is skipped.
    #[regex(r"/\*[ \t]*ws:[ \t]*definition[ \t]*\*/")]
    SpaceDefinition,
    #[regex(r"/\*[ \t]*ws:[ \t]*explicit[ \t]*\*/")]
    ExplicitSpace,
    #[token("@pass")]
    Pass,
    #[token("$")]
    EndOfInput,
    #[regex(r"[^\s\u{feff}\u{200b}]", priority = 0)]
    Other,
}

pub(super) fn parse(file: File) -> Result<(), Halt> {
    let first_rule = file.syntax.definitions.len();
    let mut lexer = Lexeme::lexer(file.text);
    let mut parser = Parser::new(file, STYLE);
    let (mut classes, mut marks) = (doubt::Classes::default(), Marks::default());
    while let Some(lexeme) = lexer.next() {
        let lexeme = lexeme.unwrap_or(Lexeme::Other);
        match lexeme {
            Lexeme::Terminals => drop(marks.terminals.get_or_insert(lexer.span().start)),
            Lexeme::SpaceDefinition => marks.space_definition = Some(lexer.span().start),
            Lexeme::ExplicitSpace => drop(marks.explicit_space.get_or_insert(lexer.span())),
            Lexeme::Pass => parser.begin_body(lexer.span())?,
            _ => {}
        }
        let Some(token) = translate(lexeme, &mut lexer, &mut parser.file) else { continue };
        if matches!(lexeme, Lexeme::Class) {
            classes.push(&token, lexer.span());
        }
        parser.push(token, lexer.span())?;
    }
    parser.flush()?;
    classes.doubt(&mut parser.file);
    doubt::idle_parentheses(&mut parser.file);
    marks.declare(&mut parser, first_rule);
    Ok(())
}

/// Where a file says what its tokens are.
#[derive(Default)]
struct Marks {
    terminals: Option<usize>,
    space_definition: Option<usize>,
    explicit_space: Option<Range<usize>>,
}

impl Marks {
    fn declare(self, parser: &mut Parser, first_rule: usize) {
        let mut skipped = parser.take_bodies();
        let file = &mut parser.file;
        if let Some(terminals) = self.terminals {
            let rules = &file.syntax.definitions[first_rule..];
            let before = |mark: usize| rules.partition_point(|it| (it.head.start as usize) < mark);
            let section = rules[before(terminals)..].iter().map(|rule| rule.name);
            file.syntax.declarations.token_section.extend(section);
            let space = self.space_definition.and_then(|mark| rules[..before(mark)].last());
            if let Some((name, head)) = space.map(|rule| (rule.name, rule.head)) {
                skipped.push(file.syntax.add(Expr::Name(name), head));
            }
            if let Some(range) = self.explicit_space {
                let warning = Diagnostic::warning("`ws: explicit` is not applied");
                let help = "white space is skipped here too, unless the rule is made a token";
                file.warn_once(warning.help(help), range);
            }
        }
        for pattern in skipped {
            let token = TokenSyntax::new(pattern, Action::Skip, file.syntax.span(pattern));
            file.syntax.declarations.lexicon().tokens.push(token);
        }
    }
}

fn translate<'t>(
    lexeme: Lexeme,
    lexer: &mut Lexer<'t, Lexeme>,
    file: &mut File,
) -> Option<Token<'t>> {
    let written = lexer.slice();
    Some(match lexeme {
        Lexeme::Word => Token::name(scan::name(lexer, JOINERS)),
        Lexeme::Other if written.starts_with(is_name_char) => match scan::name(lexer, JOINERS) {
            name if scan::is_epsilon(name) => Token::Empty,
            name => Token::name(name),
        },
        Lexeme::Define => Token::Define,
        Lexeme::Quote => string(lexer, file),
        Lexeme::Code => {
            let code = class::code(&written[2..], 16);
            class::token(class::code_range(code, code))
        }
        Lexeme::Class => {
            if let Some(length) = label_length(lexer) {
                lexer.bump(length);
                return None;
            }
            let class = class::bracketed(lexer, Members::Hash);
            doubt_backslash(lexer, file);
            class
        }
        Lexeme::Link => Token::Prose,
        Lexeme::Ellipsis => Token::Ellipsis,
        Lexeme::Constraint => {
            let fault = scan::skip_comment(lexer, "]");
            let note = Diagnostic::note("constraints such as this one are not checked");
            file.warn_once(note, lexer.span());
            return fault;
        }
        Lexeme::Operator => {
            doubt::infix_operator_after_name(file, lexer.span());
            Token::operator(written)
        }
        Lexeme::BlockComment => {
            return scan::skip_comment(lexer, if written == "/*" { "*/" } else { "*)" });
        }
        // A semicolon may also end a rule, with the next one on the same line.
        Lexeme::LineComment
            if written == ";" && !begins_line(lexer) && is_head(lexer.remainder()) =>
        {
            Token::End
        }
        Lexeme::LineComment => {
            scan::skip_line(lexer);
            return None;
        }
        Lexeme::Terminals | Lexeme::SpaceDefinition | Lexeme::ExplicitSpace | Lexeme::Pass => {
            return None;
        }
        Lexeme::EndOfInput => Token::Operand(file.syntax.add(Expr::End, file.span(lexer.span()))),
        Lexeme::Other => doubt::stray_mark(written),
    })
}

/// Warns of a class such as `[^\n]`, which lists a backslash and a letter.
fn doubt_backslash(lexer: &Lexer<Lexeme>, file: &mut File) {
    let is_escape = |after: &str| after.starts_with(|c| "nrtfxuUsdwp".contains(c));
    if lexer.slice().split('\\').skip(1).any(is_escape) {
        let warning = Diagnostic::warning("a backslash in this class stands for itself");
        let help = "W3C's EBNF has no escapes: write a line feed as `#xA`, and a tab as `#x9`";
        file.warn_once(warning.help(help), lexer.span());
    }
}

fn string<'t>(lexer: &mut Lexer<'t, Lexeme>, file: &mut File) -> Token<'t> {
    if let Some(string) = scan::escaped_quote(lexer) {
        doubt::escaped_quote(file, lexer.span());
        return string;
    }
    let opening = lexer.slice().len();
    let content = scan::raw(lexer);
    let last_word = lexer.slice()[opening..].trim_end();
    // Copies of the XML grammar lose the quote after a keyword, where only one repair is possible.
    if content.is_err() && last_word.len() > 1 && last_word.bytes().all(|b| b.is_ascii_uppercase())
    {
        let span = file.span(lexer.span());
        file.report.warn(|| {
            Diagnostic::warning("this quote is never closed").at(span, "read as if it ended here")
        });
        return Token::literal(last_word);
    }
    doubt::raw_string(file, lexer.span(), "write a line feed as `#xA`");
    scan::literal(content)
}

/// The length of the rest of a label such as `[12a]`, which begins a line and precedes a head.
fn label_length(lexer: &Lexer<Lexeme>) -> Option<usize> {
    let rest = lexer.remainder();
    let after = rest.trim_start_matches(is_name_char).strip_prefix(']')?;
    let head = after.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
    (begins_line(lexer) && is_head(head)).then_some(rest.len() - after.len())
}

fn begins_line(lexer: &Lexer<Lexeme>) -> bool {
    let mut before = lexer.source()[..lexer.span().start].chars().rev();
    before.find(|&c| c == '\n' || !c.is_whitespace()).is_none_or(|c| c == '\n')
}

fn is_head(text: &str) -> bool {
    let name = text.trim_start_matches(' ');
    let after = name.trim_start_matches(|c| is_name_char(c) || JOINERS.contains(&c));
    after.len() < name.len() && after.trim_start().starts_with("::=")
}
