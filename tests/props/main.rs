//! Seeded properties: round trips, and each tool against a plain model of it.

#[path = "../support/mod.rs"]
mod support;

mod cq;
mod gather;
mod groups;
mod hostlist;
mod pdi_eval;
mod rangestr;
mod rsl_subst;
mod tables;
