//! Questions about images and algorithms, answered as data. The command's reports put them into words.
//!
//! `diff` says how two images differ, `golden` which edit changed an image, `compare` what another
//! algorithm would change, `trace` which steps an algorithm takes, and `verify` whether a user's routine
//! draws what an algorithm does.

#[cfg(feature = "cli")]
pub mod compare;
pub mod diff;
#[cfg(feature = "cli")]
pub mod golden;
pub mod trace;
pub mod verify;
