//! Colour, and messages on standard error.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use kasami::notation::printable;

use crate::progress;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const STRONG: Style = Style::new().bold();
const CAUTION: Style = AnsiColor::Yellow.on_default().bold();
const ASIDE: Style = AnsiColor::Cyan.on_default().bold();

pub(crate) fn set_colour(when: clap::ColorChoice) {
    match when {
        clap::ColorChoice::Auto => ColorChoice::Auto,
        clap::ColorChoice::Always => ColorChoice::AlwaysAnsi,
        clap::ColorChoice::Never => ColorChoice::Never,
    }
    .write_global();
}

pub(crate) fn stdout_has_colour() -> bool {
    AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
}

pub(crate) fn stderr_has_colour() -> bool {
    AutoStream::auto(io::stderr()).current_choice() == ColorChoice::AlwaysAnsi
}

/// `text` in `style` if `colour` is on, and plain if not.
pub(crate) fn paint(colour: bool, style: Style, text: impl Display) -> impl Display {
    let style = if colour { style } else { Style::new() };
    fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
}

pub(crate) fn error(message: impl Display) {
    labelled("error", BAD, &message);
}

pub(crate) fn warning(message: impl Display) {
    labelled("warning", CAUTION, &message);
}

pub(crate) fn note(message: impl Display) {
    labelled("note", ASIDE, &message);
}

pub(crate) fn help(message: impl Display) {
    labelled("help", ASIDE, &message);
}

fn labelled(label: &str, style: Style, message: &dyn Display) {
    let message = message.to_string();
    let lines: Vec<_> = message.split('\n').map(printable).collect();
    diagnostic(&format!("{}: {}", paint(stderr_has_colour(), style, label), lines.join("\n")));
}

/// Prints text that is already rendered and safe to standard error.
pub(crate) fn diagnostic(rendered: &str) {
    progress::clear();
    // If standard error is closed, there is nowhere to say so.
    let _ = io::stderr().write_all(format!("{}\n", rendered.trim_end()).as_bytes());
}
