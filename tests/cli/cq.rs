//! The rules of `cq`.

mod formats;
mod matching;
mod queries;
mod values;

#[test]
fn the_recorded_cases_pass() {
    crate::recorded::replay("cq");
}

#[test]
fn the_recorded_cases_of_what_schedulers_print_pass() {
    crate::recorded::replay("cq-records");
}
