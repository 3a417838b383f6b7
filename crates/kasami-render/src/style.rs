//! The colours of a terminal.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const STRONG: Style = Style::new().bold();

/// `text` in `style` if `colour` is on, and plain if not.
pub fn paint(colour: bool, style: Style, text: impl Display) -> impl Display {
    let style = if colour { style } else { Style::new() };
    fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
}
