//! What the user lets a hosted program see.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::folders::Folders;
use crate::cli::failure::Outcome;

#[derive(Args, Default)]
pub(in crate::cli) struct Grants {
    /// Let a hosted program use the files in this folder; the first is its working folder
    #[arg(long, value_name = "FOLDER[::NAME]", value_hint = ValueHint::DirPath)]
    dir: Vec<PathBuf>,
    /// Let a hosted program see this variable
    #[arg(long, value_name = "NAME[=VALUE]")]
    env: Vec<OsString>,
}

impl Grants {
    pub(in crate::cli) fn are_given(&self) -> bool {
        !self.dir.is_empty() || !self.env.is_empty()
    }

    pub(super) fn folders(&self) -> Outcome<Option<Folders>> {
        (!self.dir.is_empty()).then(|| Folders::open(&self.dir)).transpose()
    }

    /// A name that is not set stays so.
    pub(super) fn variables(&self) -> Vec<Vec<u8>> {
        let variable = |given: &OsString| {
            let given_bytes = given.as_encoded_bytes();
            if given_bytes.contains(&b'=') {
                return Some(given_bytes.to_vec());
            }
            Some([given_bytes, b"=", std::env::var_os(given)?.as_encoded_bytes()].concat())
        };
        self.env.iter().filter_map(variable).collect()
    }
}
