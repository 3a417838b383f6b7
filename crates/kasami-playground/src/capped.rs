//! Text that a renderer writes, up to a size that a page can hold.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::Value;

const MOST_BYTES: usize = 4 << 20;

struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_BYTES {
            return Err(io::Error::other(
                "this is too long for the page; the command can write it",
            ));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) fn text<E>(write: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<String>
where
    anyhow::Error: From<E>,
{
    let mut out = Capped(Vec::new());
    write(&mut out)?;
    Ok(String::from_utf8_lossy(&out.0).into_owned())
}

/// The values of a text that has one a line.
pub(crate) fn json_lines(text: &str) -> Result<Vec<Value>> {
    Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}
