//! The rules by which the bytes of a file become an input.
//!
//! `encoding_rs_io` would not do: it turns malformed bytes into U+FFFD, which a grammar may accept,
//! and does not tell which encoding a byte-order mark chose, which a rejection names.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};
use kasami::{Recognizer, Unit};

/// Bytes asked for in one read: few system calls, and the engine still finds them in the cache.
const CHUNK: usize = 128 << 10;
const FIRST_CHUNK: usize = 4 << 10;

/// Stands for bytes that are not valid in their encoding. No UTF-8 holds it, so they are rejected.
const INVALID: u8 = 0xff;

/// How the bytes of a file or of standard input become an input: a byte-order mark is honoured
/// and dropped, and so is one final line end if no terminal can match a line feed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decoding {
    encoding: &'static Encoding,
    honours_mark: bool,
    drops_line_end: bool,
}

impl Decoding {
    /// The rules for the input of `recognizer`. Raw bytes have no byte-order mark.
    pub(super) fn new(recognizer: &Recognizer) -> Self {
        Self {
            encoding: UTF_8,
            honours_mark: recognizer.unit() != Unit::Bytes,
            drops_line_end: !recognizer.can_match('\n'),
        }
    }

    /// With `true`, keeps a byte-order mark and a final line end, as `--exact` does.
    pub(super) fn exact(self, exact: bool) -> Self {
        if exact { Self { honours_mark: false, drops_line_end: false, ..self } } else { self }
    }

    pub(super) fn encoding(self, encoding: &'static Encoding) -> Self {
        Self { encoding, ..self }
    }

    pub(super) fn keeping_line_end(self) -> Self {
        Self { drops_line_end: false, ..self }
    }

    pub(super) fn read<'a>(self, reader: Box<dyn Read + 'a>) -> Text<'a> {
        Text { reader, rules: self, stage: Stage::Start, buffer: Vec::new(), filled: 0, dropped: 0 }
    }
}

/// An input that is decoded piece by piece into a sliding window.
pub(crate) struct Text<'a> {
    reader: Box<dyn Read + 'a>,
    rules: Decoding,
    stage: Stage,
    /// Decoded up to `filled`. The rest is room for the next read.
    buffer: Vec<u8>,
    filled: usize,
    dropped: u64,
}

enum Stage {
    Start,
    Utf8,
    Transcoding(Box<Decoder>),
    End,
}

impl Text<'_> {
    /// The input that has been read and not yet [`discard`](Self::discard)ed.
    pub(crate) fn window(&self) -> &[u8] {
        let read = &self.buffer[..self.filled];
        match read {
            _ if !self.rules.drops_line_end => read,
            // A line end is held back until something follows it.
            [text @ .., b'\r', b'\n'] | [text @ .., b'\n'] => text,
            [text @ .., b'\r'] if !self.has_ended() => text,
            _ => read,
        }
    }

    /// The offset of the window in the input.
    pub(crate) fn offset(&self) -> u64 {
        self.dropped
    }

    pub(crate) fn encoding(&self) -> &'static Encoding {
        self.rules.encoding
    }

    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.stage, Stage::End)
    }

    /// Forgets the first `count` bytes of the window.
    pub(crate) fn discard(&mut self, count: usize) {
        self.buffer.copy_within(count..self.filled, 0);
        self.filled -= count;
        self.dropped += count as u64;
    }

    /// Waits for more bytes, and returns whether yet more may follow.
    pub(crate) fn advance(&mut self) -> io::Result<bool> {
        if self.has_ended() {
            return Ok(false);
        }
        let mut fresh = self.filled;
        let mut more = self.read_once()?;
        if let Stage::Start = self.stage {
            while more && self.rules.honours_mark && may_become_mark(&self.buffer[..self.filled]) {
                more = self.read_once()?;
            }
            self.choose_encoding();
            fresh = 0;
        }
        if let Stage::Transcoding(decoder) = &mut self.stage {
            let raw = self.buffer[fresh..self.filled].to_vec();
            self.buffer.truncate(fresh);
            transcode(decoder, &raw, !more, &mut self.buffer);
            self.filled = self.buffer.len();
        }
        if !more {
            self.stage = Stage::End;
        }
        Ok(more)
    }

    fn read_once(&mut self) -> io::Result<bool> {
        let seen = usize::try_from(self.dropped).unwrap_or(CHUNK).saturating_add(self.filled);
        let end = self.filled + seen.clamp(FIRST_CHUNK, CHUNK);
        if self.buffer.len() < end {
            self.buffer.try_reserve(end - self.buffer.len())?;
            self.buffer.resize(end, 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.filled..end]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|count| self.filled += count).map(|n| n > 0),
            }
        }
    }

    fn choose_encoding(&mut self) {
        if self.rules.honours_mark
            && let Some((encoding, length)) = Encoding::for_bom(&self.buffer[..self.filled])
        {
            self.rules.encoding = encoding;
            self.discard(length);
            self.dropped = 0;
        }
        self.stage = if self.rules.encoding == UTF_8 {
            Stage::Utf8
        } else {
            Stage::Transcoding(Box::new(self.rules.encoding.new_decoder_without_bom_handling()))
        };
    }
}

fn may_become_mark(start: &[u8]) -> bool {
    matches!(start, [0xef] | [0xef, 0xbb] | [0xfe] | [0xff])
}

fn transcode(decoder: &mut Decoder, mut raw: &[u8], last: bool, out: &mut Vec<u8>) {
    let mut piece = [0; 4 << 10];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(raw, &mut piece, last);
        out.extend_from_slice(&piece[..written]);
        raw = &raw[read..];
        match result {
            DecoderResult::InputEmpty => return,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => out.push(INVALID),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const USUAL: Decoding = Decoding { encoding: UTF_8, honours_mark: true, drops_line_end: true };

    /// Checks every place at which a pipe could split the file, with a window that slides.
    #[track_caller]
    fn check(rules: Decoding, file: &[u8], input: &[u8]) {
        for split in 0..=file.len() {
            let mut text = rules.read(Box::new(file[..split].chain(&file[split..])));
            let mut seen = Vec::new();
            while !text.has_ended() {
                text.advance().unwrap();
                assert_eq!(text.offset(), seen.len() as u64);
                seen.extend_from_slice(text.window());
                text.discard(text.window().len());
            }
            assert_eq!(seen, input, "split at {split}");
        }
    }

    #[test]
    fn one_final_line_end_is_dropped() {
        check(USUAL, b"ab\n", b"ab");
        check(USUAL, b"a\r\nb\r\n", b"a\r\nb");
        check(USUAL, b"ab\n\n", b"ab\n");
        check(USUAL, b"ab\r", b"ab\r");
        check(USUAL, b"\n", b"");
        check(USUAL.keeping_line_end(), b"ab\r\n", b"ab\r\n");
    }

    #[test]
    fn a_byte_order_mark_names_the_encoding() {
        check(USUAL, b"\xef\xbb\xbf\xef\xbb\xbfa", "\u{feff}a".as_bytes());
        check(USUAL, b"\xff\xfe\xe9\0\x3d\xd8\0\xde\r\0\n\0", "é😀".as_bytes());
        check(USUAL, b"\xfe\xff\0a", b"a");
        check(USUAL, b"\xef\xbb", b"\xef\xbb");
        check(USUAL.encoding(encoding_rs::WINDOWS_1252), b"\xef\xbb\xbf\xc3\xa9", "é".as_bytes());
        check(USUAL.exact(true), b"\xef\xbb\xbfa\n", b"\xef\xbb\xbfa\n");
    }

    #[test]
    fn malformed_bytes_stay_invalid() {
        check(USUAL, b"\xff\xfea\0\x3d\xd8b\0", b"a\xffb");
        check(USUAL, b"\xff\xfea\0b", b"a\xff");
        check(USUAL.encoding(encoding_rs::WINDOWS_1252), b"caf\xe9\n", "café".as_bytes());
    }
}
