//! The one parallel driver, and its form for jobs that answer line by line.

mod driver;
mod each_line;
mod monitor;
mod pool;

pub(super) use self::driver::{run, Drafter};
pub(super) use self::each_line::each_line;
