#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| chordline::fuzzing::file(bytes, "input.xlsx"));
