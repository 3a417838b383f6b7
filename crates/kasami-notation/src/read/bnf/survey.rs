//! How a BNF file is written, judged from all of it.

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
    /// The SQL standard's: bare terminals, with `[ ]`, `{ }` and `...` as operators.
    Sql,
}

#[derive(Default)]
pub(super) struct Survey<'t> {
    pub(super) heads: FxHashSet<&'t str>,
    pub(super) dialect: Dialect,
    pub(super) ends_rules: bool,
    /// Whether some parentheses have a bar within them or a repetition after them.
    pub(super) has_groups: bool,
    /// The one terminal that has no quotes where the others have.
    pub(super) only_word: Option<&'t str>,
}

impl<'t> Survey<'t> {
    pub(super) fn of(text: &'t str, epsilon: Option<&str>) -> Self {
        let mut survey = Self::default();
        let mut words = FxHashSet::default();
        let (mut has_quotes, mut has_class, mut has_marks, mut is_sql) =
            (false, false, false, false);
        let (mut rules, mut ends) = (0, 0);
        // For the innermost parenthesis that is open, whether it has a bar.
        let (mut group, mut last) = (None, Piece::Bar);
        let mut pieces = Pieces::new(text);
        while let Some((piece, range)) = pieces.next(&survey) {
            let is_attached = !text[..range.start].ends_with(char::is_whitespace);
            let rest = pieces.rest().trim_start_matches([' ', '\t']);
            let is_infix = rest.starts_with(|c| c == '<' || scan::is_quote(c));
            let follows_operand = matches!(last, Piece::Name(_) | Piece::Bare("}" | "]"));
            match piece {
                Piece::Head(name) => {
                    survey.heads.insert(name);
                    (rules, group) = (rules + 1, None);
                }
                Piece::Quoted(_) | Piece::Escaped(_) => has_quotes = true,
                Piece::Class(_) => has_class = true,
                Piece::Bar => group = group.map(|_| true).filter(|_| last != Piece::Bare("(")),
                Piece::Bare(";") if pieces.is_at_rule_end() => ends += 1,
                Piece::Bare(";" | "#" | "//")
                    if !is_infix && !rest.starts_with('|') && has_quotes =>
                {
                    pieces.skip_line();
                }
                Piece::Bare("(") => group = Some(false),
                Piece::Bare(")") => {
                    survey.has_groups |= group.take() == Some(true) && last != Piece::Bar
                }
                // The standard gives its punctuation names, which leaves the brackets free.
                Piece::Name("left paren" | "comma") => {
                    is_sql |= last == Piece::Bare("{") || last == Piece::Bare("[")
                }
                Piece::Bare(word) if is_ellipsis(word) && follows_operand => {
                    is_sql |= is_attached || last == Piece::Bare("}");
                    has_marks |= !is_attached && last != Piece::Bare("}");
                }
                Piece::Bare("[" | "]" | "{" | "}" | "ε" | "ϵ") => {}
                Piece::Bare("?" | "*" | "+") if is_attached || !is_infix => {
                    survey.has_groups |= is_attached && !is_infix && last == Piece::Bare(")");
                }
                Piece::Bare(word) if epsilon == Some(word) => {}
                Piece::Bare(word) if word.chars().all(scan::is_name_char) => {
                    words.insert(word);
                }
                Piece::Bare(_) => has_marks = true,
                Piece::Name(_) | Piece::Sign(_) | Piece::Prose | Piece::Gap => {}
            }
            last = piece;
        }
        let has_operators = words.is_empty() || (survey.has_groups && has_quotes);
        survey.dialect = match (has_quotes || has_class) && !has_marks && has_operators {
            true if has_quotes || survey.has_groups => Dialect::Quoted,
            _ if is_sql => Dialect::Sql,
            _ => Dialect::Bare,
        };
        survey.only_word =
            words.iter().next().copied().filter(|_| has_quotes && !has_marks && words.len() == 1);
        survey.ends_rules =
            survey.dialect == Dialect::Quoted || (ends >= rules && (rules > 1 || has_quotes));
        survey
    }
}
