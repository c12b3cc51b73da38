//! The rules of `cq`.

mod matching;
mod queries;

#[test]
fn the_recorded_cases_pass() {
    crate::recorded::replay("cq");
}
