//! Ends a command that runs out of memory, as under `ulimit -v`, with a message and status 2.
//!
//! Rust would abort, which may dump core, and an allocator of one's own is the only stable way to
//! step in. It is here and not in the library, whose users choose their own.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

#[global_allocator]
static ALLOCATOR: Checked = Checked;

struct Checked;

// SAFETY: each call goes to the system's allocator as it came, and its result comes back as it is.
unsafe impl GlobalAlloc for Checked {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(System.alloc(layout))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(System.alloc_zeroed(layout))
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(System.realloc(block, layout, size))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        System.dealloc(block, layout);
    }
}

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let message = concat!(env!("CARGO_BIN_NAME"), ": out of memory\n");
        // If standard error fails there is nowhere left to say so.
        let _ = std::io::stderr().write_all(message.as_bytes());
        std::process::exit(2);
    }
    block
}
