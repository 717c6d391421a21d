//! Any bytes as a DOT file give a scene that is laid out, or an error that prints.

#![no_main]

use rastrum::{Files, Template};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    let template = Template::parse(format!("digraph {{{text}")).files(Files::none());
    if let Err(error) = template.scenes().and_then(|scenes| scenes.collect::<Result<Vec<_>, _>>()) {
        assert!(error.to_string().chars().all(|shown| shown == '\n' || !shown.is_control()));
    }
});
