//! How a BNF file is written, judged from all of it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::is_ellipsis;
use super::pieces::{Piece, Pieces};
use crate::read::scan;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Dialect {
    /// Every mark is a terminal, apart from a `?`, `*` or `+` that is attached to a name.
    #[default]
    Bare,
    /// The terminals are in quotes, so the marks are EBNF's operators.
    Quoted,
    /// A textbook's EBNF: bare terminals, with `[ ]`, `{ }` and some `( )` as operators.
    Extended,
    /// The SQL standard's: bare terminals, with `[ ]`, `{ }` and `...` as operators.
    Sql,
}

#[derive(Default)]
pub(super) struct Survey<'t> {
    pub(super) heads: FxHashSet<&'t str>,
    pub(super) dialect: Dialect,
    pub(super) ends_rules: bool,
    /// Where the parentheses are that have a bar within them or a repetition after them.
    pub(super) groups: FxHashSet<usize>,
    /// The terminals without quotes that are words.
    pub(super) words: FxHashSet<&'t str>,
    /// Whether all terminals but one word are in quotes.
    pub(super) has_one_word: bool,
}

/// What speaks for each dialect.
#[derive(Default)]
struct Signs<'t> {
    has_quotes: bool,
    has_class: bool,
    /// Marks without quotes that can only be terminals.
    has_marks: bool,
    /// Brackets that make no sense as terminals.
    has_operators: bool,
    is_sql: bool,
    /// Braces that repeat, which the standard's never do.
    has_lists: bool,
    rules: usize,
    ends: usize,
    open: Vec<Bracket<'t>>,
}

struct Bracket<'t> {
    start: usize,
    before: Piece<'t>,
    has_bar: bool,
    has_only_keywords: bool,
}

impl<'t> Survey<'t> {
    pub(super) fn of(text: &'t str, epsilon: Option<&str>) -> Self {
        let (mut survey, mut signs) = (Self::default(), Signs::default());
        let mut pieces = Pieces::new(text);
        let mut last = Piece::Bar;
        while let Some((piece, range)) = pieces.next(&survey) {
            if let Some(open) = signs.open.last_mut() {
                open.has_only_keywords &= match piece {
                    Piece::Bare(word) => is_keyword(word) || word == "}",
                    _ => piece == Piece::Bar,
                };
            }
            match piece {
                Piece::Head(name) => {
                    survey.heads.insert(name);
                    signs.rules += 1;
                    signs.open.clear();
                }
                Piece::Quoted(_) | Piece::Escaped(_) => signs.has_quotes = true,
                Piece::Class(_) => signs.has_class = true,
                // `( | )` lists two terminals.
                Piece::Bar if matches!(last, Piece::Bare("(" | "[" | "{")) => signs.open.clear(),
                Piece::Bar => {
                    signs.open.iter_mut().rev().take(1).for_each(|open| open.has_bar = true)
                }
                // The standard gives its punctuation names, which leaves the brackets free.
                Piece::Name("left paren" | "comma") => {
                    signs.is_sql |= matches!(last, Piece::Bare("{" | "["));
                }
                Piece::Bare(word) if epsilon == Some(word) || scan::is_epsilon(word) => {}
                Piece::Bare(word) => survey.bare(word, range, last, &mut pieces, &mut signs),
                Piece::Name(_) | Piece::Sign(_) | Piece::Prose | Piece::Gap => {}
            }
            last = piece;
        }
        let Signs { has_quotes, has_class, has_marks, has_operators, rules, ends, .. } = signs;
        let is_all_quoted = !has_marks && (survey.words.is_empty() || !survey.groups.is_empty());
        survey.dialect = match is_all_quoted {
            true if has_quotes || (has_class && has_operators) => Dialect::Quoted,
            _ if signs.is_sql && !signs.has_lists => Dialect::Sql,
            _ if has_operators => Dialect::Extended,
            _ => Dialect::Bare,
        };
        survey.has_one_word = has_quotes && !has_marks && survey.words.len() == 1;
        survey.ends_rules =
            survey.dialect == Dialect::Quoted || (ends >= rules && (rules > 1 || has_quotes));
        survey
    }

    fn bare(
        &mut self,
        word: &'t str,
        range: Range<usize>,
        last: Piece<'t>,
        pieces: &mut Pieces<'t>,
        signs: &mut Signs<'t>,
    ) {
        let is_attached = !pieces.text[..range.start].ends_with(char::is_whitespace);
        let rest = pieces.rest().trim_start_matches([' ', '\t']);
        let is_infix = rest.starts_with(|c| c == '<' || scan::is_quote(c));
        match word {
            ";" if pieces.is_at_rule_end() => signs.ends += 1,
            ";" | "#" | "//" if !is_infix && !rest.starts_with('|') && signs.has_quotes => {
                pieces.skip_line();
            }
            "(" | "[" | "{" => signs.open.push(Bracket {
                start: range.start,
                before: last,
                has_bar: false,
                has_only_keywords: true,
            }),
            ")" | "]" | "}" => {
                let Some(open) = signs.open.pop().filter(|_| last != Piece::Bar) else { return };
                let is_repeated = word != "]" && is_postfix(pieces.rest());
                // `<term> { + <term> }`
                let is_list = word == "}" && matches!(last, Piece::Name(_)) && open.before == last;
                signs.has_operators |= open.has_bar || is_repeated || is_list;
                // `DROP { TABLE | VIEW }`. Square brackets tell nothing: `ID [ NUM ]` has terminals.
                signs.is_sql |= word == "}" && open.has_bar && open.has_only_keywords;
                signs.has_lists |= is_list && !rest.starts_with(['.', '…']);
                if word == ")" && (open.has_bar || is_repeated) {
                    self.groups.extend([open.start, range.start]);
                }
            }
            "?" | "*" | "+" if is_attached || !is_infix => {}
            _ if is_ellipsis(word) && matches!(last, Piece::Name(_) | Piece::Bare("}" | "]")) => {
                let repeats = is_attached || last == Piece::Bare("}");
                signs.is_sql |= repeats;
                signs.has_marks |= !repeats;
            }
            _ if word.chars().all(scan::is_name_char) => self.words.extend([word]),
            _ => signs.has_marks = true,
        }
    }
}

/// Whether `text` begins with a `?`, `*` or `+` that ends its alternative, or has a space after it.
pub(super) fn is_postfix(text: &str) -> bool {
    let after = text.strip_prefix(['?', '*', '+']);
    after.is_some_and(|after| after.chars().next().is_none_or(|c| c.is_whitespace() || c == '|'))
}

fn is_keyword(word: &str) -> bool {
    word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
}
