//! The files of tools whose notations are not read.

use std::ops::Range;

use crate::Diagnostic;
use crate::document::{Document, Opening, opening};

struct Tool {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line can only be this tool's.
    owns: fn(&str) -> bool,
    /// Whether a line is likely this tool's, in a file that no notation reads.
    suggests: fn(&str) -> bool,
    advice: &'static str,
}

/// In a long manual, a few lines look like any tool's by chance.
const LINES_PER_SUGGESTION: usize = 100;

const PEG: &str = "its choices are ordered, so the same rules mean another language as a \
    context-free grammar; rewrite them in the `cfg` notation";
const REWRITE: &str = "rewrite the rules in the `cfg` notation, as in `S -> \"a\" S | ε`";

const TOOLS: [Tool; 10] = [
    Tool {
        name: "tree-sitter",
        extensions: &[],
        owns: |line| {
            starts_with_any(line, &["module.exports", "export default"])
                && line.contains("grammar(")
        },
        suggests: |line| {
            line.contains(": $ =>")
                || line.contains(": ($) =>")
                || line.contains("\"type\": \"SYMBOL\"")
                || line == "\"rules\": {"
        },
        advice: REWRITE,
    },
    Tool {
        name: "pest",
        extensions: &["pest"],
        owns: |line| {
            pest_body(line).is_some_and(|body| {
                !body.starts_with('{') || (body.contains(" ~ ") && !body.contains("\" ~ \""))
            })
        },
        suggests: |line| {
            pest_body(line).is_some_and(|body| body.contains('~') || body.contains("'..'"))
                || starts_with_any(line, &["~ ", "SOI ~"])
                || [" ~", "~ EOI", "= @{", "= _{"].iter().any(|end| line.ends_with(end))
        },
        advice: PEG,
    },
    Tool {
        name: "nearley",
        extensions: &["ne"],
        owns: |line| starts_with_any(line, &["@builtin ", "@{%", "@lexer ", "@preprocessor "]),
        suggests: |line| {
            ["{%", ":+", ":*", ":?"].iter().any(|mark| line.contains(mark)) && line.contains("->")
        },
        advice: REWRITE,
    },
    Tool {
        name: "lark",
        extensions: &["lark"],
        owns: |line| starts_with_any(line, &["%import common", "%ignore ", "?start:"]),
        suggests: |line| {
            matches!(opening(line), Some((Opening::Colon, head, body))
                if head.starts_with('?') || (body.starts_with(" /") && !body.starts_with(" /*")) || body.contains("\" -> "))
        },
        advice: REWRITE,
    },
    Tool {
        name: "ixml",
        extensions: &["ixml"],
        owns: |line| line.starts_with("ixml version"),
        suggests: |line| {
            matches!(opening(line), Some((Opening::Colon, _, body))
                if body.ends_with('.') && body.contains([',', ';']) && body.contains(['"', '\'']))
        },
        advice: REWRITE,
    },
    Tool {
        name: "LALRPOP",
        extensions: &["lalrpop"],
        owns: |_| false,
        suggests: |line| line == "grammar;",
        advice: REWRITE,
    },
    Tool {
        name: "Prolog",
        extensions: &["dcg"],
        owns: |line| {
            line.starts_with(char::is_lowercase) && line.contains(" --> [") && line.ends_with("].")
        },
        suggests: |_| false,
        advice: REWRITE,
    },
    Tool {
        name: "NLTK's feature structures",
        extensions: &["fcfg"],
        owns: |_| false,
        suggests: |line| {
            line.split_once("] -> ")
                .is_some_and(|(head, _)| head.contains('[') && head.contains('='))
        },
        advice: "give each combination of features a name of its own, such as `NP_sg`",
    },
    Tool {
        name: "Peggy",
        extensions: &["pegjs", "peggy"],
        owns: |_| false,
        suggests: |line| {
            line.contains("{ return ")
                && opening(line).is_some_and(|(sign, ..)| sign == Opening::Equals)
        },
        advice: PEG,
    },
    Tool {
        name: "PEG",
        extensions: &["peg"],
        owns: |_| false,
        suggests: |line| matches!(line.split_whitespace().nth(1), Some("<-" | "←")),
        advice: PEG,
    },
];

/// The refusal of another tool's file, and the line that gives it away, if one does.
pub(super) fn refusal(
    document: &Document,
    has_failed: bool,
) -> Option<(Diagnostic, Option<Range<usize>>)> {
    let text = &*document.text;
    let named = TOOLS.iter().find(|tool| tool.extensions.contains(&&*document.extension));
    let (tool, line) = named.map(|tool| (tool, None)).or_else(|| {
        let lines = || text.lines().map(str::trim);
        let fewest = has_failed.then(|| lines().count().div_ceil(LINES_PER_SUGGESTION));
        let suggestions = |tool: &Tool| lines().filter(|line| (tool.suggests)(line)).count();
        let likely = TOOLS.each_ref().map(|tool| fewest.is_some_and(|it| suggestions(tool) >= it));
        lines().find_map(|line| {
            let tells = |(tool, is_likely): &(&Tool, bool)| {
                (tool.owns)(line) || (*is_likely && (tool.suggests)(line))
            };
            let start = line.as_ptr().addr() - text.as_ptr().addr();
            TOOLS
                .iter()
                .zip(likely)
                .find(tells)
                .map(|(tool, _)| (tool, Some(start..start + line.len())))
        })
    })?;
    let message = format!("this is a grammar for {}, whose notation is not read", tool.name);
    let error = Diagnostic::error(message).help(tool.advice);
    Some((error.help("if it is in a known notation after all, name that with `--notation`"), line))
}

/// The warning for a file whose rules are each all within braces, as pest's are.
pub(super) fn doubt(text: &str) -> Option<Diagnostic> {
    let mut rules = text.lines().map(str::trim).filter(|line| opening(line).is_some()).peekable();
    rules.peek()?;
    rules.all(|rule| pest_body(rule).is_some_and(|body| body.ends_with('}'))).then(|| {
        Diagnostic::warning("the braces around each body are read as a repetition")
            .help("if this is a grammar for pest, that notation is not read")
    })
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start))
}

/// The body of `name = { … }`, which may have a modifier before its brace.
fn pest_body(line: &str) -> Option<&str> {
    let (name, body) = line.split_once(" = ")?;
    let is_name = name.trim_end().chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let braced = body.strip_prefix(['_', '@', '$', '!']).unwrap_or(body);
    (is_name && braced.starts_with("{ ") && !body.ends_with([';', '.'])).then_some(body)
}
