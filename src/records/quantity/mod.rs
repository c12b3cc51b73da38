//! Numbers, sizes, durations and times: reading them, and putting them in order.

mod amount;
mod number;
mod time;
mod value;

pub(super) use self::amount::{parse_size, push_size, Billionths};
pub(super) use self::number::PlainNumber;
pub(super) use self::time::whole_day;
pub(super) use self::value::{is_unset, Order, Quantity};
