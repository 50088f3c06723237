#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| evoscope::fuzz::table(input));
