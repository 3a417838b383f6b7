//! No reader panics on any bytes, and its messages are harmless text.
#![no_main]

#[path = "../../crates/kasami-notation/tests/notation/any_bytes.rs"]
mod any_bytes;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last byte picks the notation, and a line feed picks detection: any grammar file is a seed.
    if let Some((&choice, bytes)) = bytes.split_last() {
        any_bytes::check_reading(choice, bytes);
    }
});
