//! The `rastrum` binary, run as a user would run it.

mod bad_scenes;
mod check;
mod compare;
mod diff;
mod docs;
mod goldens;
mod project;
mod render;
mod reports;
mod scene_format;
mod schema;
mod trace;
mod watch;
