//! Resource counts (Flux RFC 45).
