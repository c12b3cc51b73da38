//! Hostlists (Flux RFC 29).
