//! Streaming modes allocate as often for many lines as for few.
//!
//! The allocator counts for the whole process, so this executable has a single test.

// An allocator cannot be written without it.
#![allow(unsafe_code)]

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::sink;
use std::sync::atomic::{AtomicUsize, Ordering};

use hpc_filters::Tool;
use support::samples::{Kind, SAMPLES};
use support::Folder;

static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.fetch_add(1, Ordering::Relaxed);
        System.alloc(layout)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        System.dealloc(pointer, layout);
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(tool: Tool, arguments: &[&str], input: &[u8]) -> usize {
    let before = ALLOCATIONS.load(Ordering::Relaxed);
    assert_eq!(
        tool.run(arguments, input, sink(), sink()),
        0,
        "{arguments:?}"
    );
    ALLOCATIONS.load(Ordering::Relaxed) - before
}

#[test]
fn allocations_do_not_grow_with_the_input_or_the_output() {
    // Past the point where threads would start.
    const SMALL: usize = 600_000;
    for sample in SAMPLES
        .iter()
        .filter(|sample| matches!(sample.kind, Kind::ByLine | Kind::Streamed))
    {
        let count = |threads: &[&str], size| {
            let arguments = [&sample.arguments(), threads].concat();
            allocations(sample.tool(), &arguments, sample.repeated(size).as_bytes())
        };
        let has_threads = !sample.command.starts_with("rangestr");
        let one_thread: &[&str] = if has_threads { &["-j", "1"] } else { &[] };
        let (few, many) = (count(one_thread, SMALL), count(one_thread, 3 * SMALL));
        // A buffer may happen to double once more.
        assert!(many <= few + 2, "{}: {few}, then {many}", sample.command);
        if has_threads {
            // Each piece in flight has storage of its own, but there are thousands of lines.
            let shared = count(&["-j", "2"], 3 * SMALL);
            assert!(
                shared <= 5 * few + 100,
                "{}: {few}, then {shared}",
                sample.command
            );
        }
    }

    let folder = Folder::new();
    let tree = folder.write(
        "tree.yml",
        "data: {a: {type: array, subtype: float, size: 2}}",
    );
    let decode = ["-t", tree.to_str().unwrap(), "--decode", "a"];
    let count = |size| allocations(Tool::PDI_EVAL, &decode, &vec![65; size]);
    assert!(count(3 * SMALL) <= count(SMALL) + 2);

    for (tool, few, many) in [
        (Tool::HL_EXPAND, "r[1-9]n[1-9999]", "r[1-9]n[1-99999]"),
        (Tool::RANGESTR, "1-99999", "1-999999"),
    ] {
        assert!(allocations(tool, &[many], b"") <= allocations(tool, &[few], b"") + 2);
    }
}
