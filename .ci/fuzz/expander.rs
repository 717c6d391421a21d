//! Any template gives scenes or errors that print, in bounded time and memory.

#![no_main]

use rastrum::{Error, Template};

fn check(error: &Error) {
    assert!(error.to_string().chars().all(|shown| shown == '\n' || !shown.is_control()));
    assert!(error.diagnostics().iter().all(|fault| !fault.help().is_empty()));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Half of the inputs are one expression, which is how most of them get past the TOML.
    let source = match bytes.split_first() {
        Some((b'=', rest)) => [b"vars.a = '''{{ ", rest, b" }}'''\nvars.b = '.{{ a }}'"].concat(),
        _ => bytes.to_vec(),
    };
    match Template::parse([b"version = 2\n", &source[..]].concat()).scenes() {
        Ok(scenes) => scenes.take(3).filter_map(Result::err).for_each(|error| check(&error)),
        Err(error) => check(&error),
    }
});
