//! The environment's choice of hostlist dialect.

use std::os::unix::ffi::OsStrExt;

use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::wording::quote;
use crate::hostlist::Dialect;

/// The dialect that `HOSTLIST_DIALECT` names, unless it is unset or empty.
pub(super) fn from_environment() -> Result<Option<Dialect>> {
    let Some(name) = std::env::var_os("HOSTLIST_DIALECT").filter(|name| !name.is_empty()) else {
        return Ok(None);
    };
    let unknown = || {
        let message = format!(
            "HOSTLIST_DIALECT names no dialect: {}",
            quote(name.as_bytes())
        );
        Diagnostic::new(message).hint(format!("use one of {}", Dialect::NAMES.join(", ")))
    };
    Ok(Some(Dialect::named(name.as_bytes()).ok_or_else(unknown)?))
}
