//! The `rastrum` binary, run as a user would run it.

#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod bad_scenes;
#[cfg(unix)]
mod base_branch;
mod batches;
mod calm_graphs;
mod cards;
mod causes;
mod chart_data;
mod chart_forms;
mod charts;
mod check;
mod compare;
mod data;
mod diff;
#[cfg(unix)]
mod disk;
#[cfg(unix)]
mod disk_property;
mod docs;
mod dot;
mod edits;
mod files;
mod goldens;
mod graphs;
mod layers;
mod layout;
mod limits;
mod magnified;
mod ownership;
mod patterns;
mod pictures;
mod project;
mod provenance;
mod render;
mod reports;
mod scene_format;
mod side_by_side;
mod svg;
mod tables;
mod templates;
mod themes;
mod tolerance;
mod trace;
mod true_causes;
mod verify;
mod versions;
mod watch;
