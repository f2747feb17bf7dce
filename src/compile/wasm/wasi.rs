//! The functions of WASI preview 1, which are all that a module may import.

use wasmparser::{FuncType, TypeRef, ValType};

use super::problem::{Checked, Problem};

const MODULE: &str = "wasi_snapshot_preview1";

/// Each with its parameters: `i` for 32 bits, and `l` for 64. All but `proc_exit` return a code.
const FUNCTIONS: [(&str, &str); 46] = [
    ("args_get", "ii"),
    ("args_sizes_get", "ii"),
    ("clock_res_get", "ii"),
    ("clock_time_get", "ili"),
    ("environ_get", "ii"),
    ("environ_sizes_get", "ii"),
    ("fd_advise", "illi"),
    ("fd_allocate", "ill"),
    ("fd_close", "i"),
    ("fd_datasync", "i"),
    ("fd_fdstat_get", "ii"),
    ("fd_fdstat_set_flags", "ii"),
    ("fd_fdstat_set_rights", "ill"),
    ("fd_filestat_get", "ii"),
    ("fd_filestat_set_size", "il"),
    ("fd_filestat_set_times", "illi"),
    ("fd_pread", "iiili"),
    ("fd_prestat_dir_name", "iii"),
    ("fd_prestat_get", "ii"),
    ("fd_pwrite", "iiili"),
    ("fd_read", "iiii"),
    ("fd_readdir", "iiili"),
    ("fd_renumber", "ii"),
    ("fd_seek", "ilii"),
    ("fd_sync", "i"),
    ("fd_tell", "ii"),
    ("fd_write", "iiii"),
    ("path_create_directory", "iii"),
    ("path_filestat_get", "iiiii"),
    ("path_filestat_set_times", "iiiilli"),
    ("path_link", "iiiiiii"),
    ("path_open", "iiiiillii"),
    ("path_readlink", "iiiiii"),
    ("path_remove_directory", "iii"),
    ("path_rename", "iiiiii"),
    ("path_symlink", "iiiii"),
    ("path_unlink_file", "iii"),
    ("poll_oneoff", "iiii"),
    ("proc_exit", "i"),
    ("proc_raise", "i"),
    ("random_get", "ii"),
    ("sched_yield", ""),
    ("sock_accept", "iii"),
    ("sock_recv", "iiiiii"),
    ("sock_send", "iiiii"),
    ("sock_shutdown", "ii"),
];

/// What some do in the plain form.
const IDLE: [(&str, &str); 2] = [
    ("clock_time_get", "fails without a host"),
    ("random_get", "gives the same bytes in each run without a host"),
];

#[derive(Clone, Copy)]
pub(super) struct Import(&'static str);

impl Import {
    /// The function of C's library.
    pub(super) fn function(self) -> String {
        format!("__wasi_{}", self.0)
    }

    /// Whether it is of use only with the folders that the module has from the start.
    pub(super) fn needs_folders(self) -> bool {
        ["path_", "fd_prestat_", "fd_readdir"].iter().any(|start| self.0.starts_with(start))
    }
}

/// Also returns the index of its type.
pub(super) fn import(
    import: &wasmparser::Import<'_>,
    types: &[FuncType],
) -> Checked<(Import, u32)> {
    let known = FUNCTIONS.iter().find(|&&(name, _)| (import.module, import.name) == (MODULE, name));
    let (Some(&(name, parameters)), TypeRef::Func(index)) = (known, import.ty) else {
        return Err(unknown(import));
    };
    let parameters =
        parameters.chars().map(|it| if it == 'l' { ValType::I64 } else { ValType::I32 });
    let expected = FuncType::new(parameters, (name != "proc_exit").then_some(ValType::I32));
    if types[index as usize] != expected {
        let found = &types[index as usize];
        return Err(Problem::new(format!(
            "`{name}` is imported as `{found}`, but is `{expected}`"
        )));
    }
    Ok((Import(name), index))
}

fn unknown(import: &wasmparser::Import<'_>) -> Problem {
    let wasmparser::Import { module, name, ty } = *import;
    let help = match (module, ty) {
        (_, TypeRef::Memory(_)) => {
            "link it without `--import-memory`, so that it has a memory of its own"
        }
        ("wasi_unstable", _) => "that is preview 0; build it with a newer WASI SDK",
        ("wasi", _) => "build it for `wasm32-wasip1`, not `wasm32-wasip1-threads`",
        ("gojs" | "go", _) => "build it with `GOOS=wasip1`",
        _ => "only the functions of WASI preview 1 can be imported; build it for `wasm32-wasip1`",
    };
    Problem::new(format!("the import `{module}.{name}` is unknown")).help(help)
}

pub(super) fn idle_calls(imports: impl Iterator<Item = Import>) -> Vec<Problem> {
    let reached: Vec<&str> = imports.map(|import| import.0).collect();
    let warning = |(name, outcome): (&str, &str)| {
        Problem::warning(format!("the module may call `{name}`, which {outcome}"))
            .help("translate with `--host`")
    };
    IDLE.into_iter().filter(|(name, _)| reached.contains(name)).map(warning).collect()
}
