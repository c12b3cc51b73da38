//! The real binaries, tried as a user would.

#[path = "../support/mod.rs"]
mod support;

mod conventions;
mod cq;
mod faults;
mod gather;
mod groups;
mod hostlist;
mod limits;
mod neighbours;
mod pdi_eval;
mod rangestr;
mod recorded;
mod rsl_subst;
mod saved_files;
mod tables;
mod threads;
