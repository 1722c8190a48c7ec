//! Tests of the command's analysis verbs, its help and its manual.

mod audit;
mod browser;
#[path = "../common/mod.rs"]
mod common;
mod designs;
mod failures;
mod help;
mod layers;
mod manual;
mod paper;
mod peterson;
mod plan;
mod report_files;
mod reports;
mod series;
mod terminal;
mod verbs;
