//! Ctrl-C and SIGTERM end the command as they always do, but leave no temporary file.

#[cfg(unix)]
pub fn clean_up_on_exit() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    // Without a handler, a later run sweeps the files up.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            crate::files::abandon_drafts(|| {
                drop(signal_hook::low_level::emulate_default_handler(signal))
            });
        }
    });
}

#[cfg(not(unix))]
pub fn clean_up_on_exit() {}
