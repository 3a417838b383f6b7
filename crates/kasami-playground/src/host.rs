//! What `playground/src/worker.ts` calls, and the clock that it gives.
//!
//! Requests and answers pass through one buffer, so nothing here follows a pointer of the host's.
#![allow(unsafe_code)]

use std::cell::RefCell;
use std::time::Duration;

use crate::Playground;

// SAFETY: the worker supplies a function of this type, and instantiation fails without one.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
}

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PLAYGROUND: RefCell<Playground> =
        RefCell::new(Playground::new(|| Duration::from_secs_f64(milliseconds() / 1e3)));
}

/// Makes the buffer `length` bytes long, keeping what it starts with, and returns its address.
// SAFETY: nothing else in the module has this name or the next.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and returns the length of that.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(buffer)).into_bytes();
        buffer.len()
    })
}
