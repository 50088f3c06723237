#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| evoscope::fuzz::formula(input));
