//! What PDI takes a scalar for, by the keys above it.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Anything in `types`, `metadata` or `data`.
    Declaration,
    /// A plugin's setting.
    Setting,
    /// A plugin's `when`.
    Condition,
    /// Python code, or a logger's pattern: there a `$` means something else.
    Verbatim,
}

impl Role {
    /// The role of what `key` holds, in a mapping that has this role.
    pub fn under(self, key: &[u8]) -> Role {
        match (self, key) {
            (Role::Declaration | Role::Verbatim, _) => self,
            (_, b"logging" | b"logger" | b"exec") => Role::Verbatim,
            (_, b"when") => Role::Condition,
            _ => Role::Setting,
        }
    }
}
