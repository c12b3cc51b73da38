//! The C compiler lays structs out as pdi-eval does.
