//! Tests of the library and the command, as one program so that they link once.

mod adapters;
#[path = "../support/any_bytes.rs"]
mod any_bytes;
mod circuits;
mod command_line;
mod controllers;
mod diagnosis;
mod differential;
mod engines;
mod explanations;
mod exports;
mod faithful;
mod foreign_controllers;
mod general;
mod general_diagnosis;
mod habits;
mod imitation;
mod input;
mod languages;
mod layers;
mod limits;
mod ltl;
mod ltl_campaigns;
mod machines;
mod manual;
mod names;
mod plants;
mod release;
mod repairs;
mod support;
mod typed;
mod vacuity;
mod verification;
