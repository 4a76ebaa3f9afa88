#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| stokeslab_fuzz::observation(bytes));
