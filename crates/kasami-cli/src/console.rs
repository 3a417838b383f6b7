//! Colour, and messages on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use kasami::notation::printable;
use kasami_render::style::{BAD, paint};

use crate::progress;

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
