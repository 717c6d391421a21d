//! The `rastrum` binary, run as a user would run it.

mod bad_scenes;
mod batches;
mod check;
mod compare;
mod diff;
mod docs;
mod edits;
mod files;
mod goldens;
mod ownership;
mod pictures;
mod project;
mod render;
mod reports;
mod scene_format;
mod schema;
mod templates;
mod trace;
mod verify;
mod watch;
