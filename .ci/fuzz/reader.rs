//! Any bytes give a scene, or an error that prints and says where and how to mend it.

#![no_main]

use rastrum::Scene;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Err(error) = Scene::parse(bytes) else { return };
    assert!(error.to_string().chars().all(|shown| shown == '\n' || !shown.is_control()));
    assert!(!error.diagnostics().is_empty());
    for fault in error.diagnostics() {
        assert!(!fault.message().is_empty() && !fault.help().is_empty());
        // Only a file of another type has no place.
        let is_foreign = fault.message().contains("PNG") || fault.message().contains("UTF-32");
        assert!(is_foreign || fault.line() > Some(0) && fault.column() > Some(0));
    }
});
