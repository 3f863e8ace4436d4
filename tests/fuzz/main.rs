//! The fuzz target. COCOTTE_SEED names a file in `seeds`, and so the parser. Run it with scripts/fuzz.
#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;

static SEED: LazyLock<String> = LazyLock::new(|| std::env::var("COCOTTE_SEED").unwrap_or_default());
static FOLDER: LazyLock<PathBuf> = LazyLock::new(std::env::temp_dir);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    cocotte_core::import::fuzzing::feed(&SEED, bytes, &FOLDER);
});
