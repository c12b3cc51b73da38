//! The records that `cq -m` reads, and the matcher over them.
