//! Constraint queries (Flux RFC 35).
