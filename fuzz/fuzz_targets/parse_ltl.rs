//! Any bytes give a result or a clear error.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sepgrk_fuzz::any_bytes::parse_ltl(bytes));
