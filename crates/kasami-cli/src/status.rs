//! Exit statuses, and the message that a failure ends with.

use std::io;
use std::process::ExitCode;

use kasami::LimitError;
use kasami::notation::ReadError;

use crate::console;
use crate::phrases::flag_of;

/// How a command ended. The status of several results is their `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// All accepted, no difference or ambiguity found, or simply done.
    #[default]
    Yes,
    /// Something rejected, different or ambiguous.
    No,
    /// A bad grammar, a bad call or a limit reached.
    NoAnswer,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// The status of a command's result. A failure is reported, unless it is a closed pipe.
pub(crate) fn conclude(result: anyhow::Result<Status>) -> Status {
    match result {
        Ok(status) => status,
        Err(error) if is_closed_pipe(&error) => Status::Yes,
        Err(error) => {
            report(&error);
            Status::NoAnswer
        }
    }
}

/// Prints an error with its causes and, if it is a limit, the flag that raises it.
pub(crate) fn report(error: &anyhow::Error) {
    match error.downcast_ref::<ReadError>() {
        Some(error) => console::diagnostic(&error.render(console::stderr_has_colour())),
        None => console::error(message(error)),
    }
    if let Some(flag) = limit_in(error).and_then(LimitError::limit).and_then(flag_of) {
        console::help(format_args!("raise the limit with {flag}"));
    }
}

/// An error with its causes. The library's errors quote their sources, which are not repeated.
pub(crate) fn message(error: &anyhow::Error) -> String {
    let causes = error.chain().skip(1).map(ToString::to_string);
    causes.fold(error.to_string(), |said, cause| match said.contains(&cause) {
        true => said,
        false => format!("{said}: {cause}"),
    })
}

/// Whether the reader of the output has gone away.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| {
        let of_json = || cause.downcast_ref().and_then(serde_json::Error::io_error_kind);
        cause.downcast_ref().map(io::Error::kind).or_else(of_json)
            == Some(io::ErrorKind::BrokenPipe)
    })
}

/// The limit that caused an error, if one did.
pub(crate) fn limit_in(error: &anyhow::Error) -> Option<&LimitError> {
    error.chain().find_map(|cause| cause.downcast_ref())
}
