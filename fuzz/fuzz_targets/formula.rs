#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| chordline::fuzzing::formula(text));
