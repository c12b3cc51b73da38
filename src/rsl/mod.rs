//! Globus RSL 1.0.
