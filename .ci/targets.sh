# Sourced by the scripts that build for other targets.

# What is unpacked or installed for them stays here, and leaves the system's toolchain alone.
tools=${KAOTRANS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/kaotrans}
llvm_tools=$(rustc --print sysroot)/lib/rustlib/$(rustc -vV | sed -n 's/^host: //p')/bin

# unpack NAME PACKAGE...: Debian's packages, into $tools/NAME.
unpack() {
    local folder=$tools/$1
    shift
    [ -e "$folder/.whole" ] && return
    rm -rf "$folder"
    mkdir -p "$folder/packages"
    (
        cd "$folder/packages"
        apt-get download -qq "$@" 2>/dev/null || { apt-get update -qq && apt-get download -qq "$@"; }
        for package in *.deb; do dpkg -x "$package" ..; done
    )
    rm -r "$folder/packages"
    touch "$folder/.whole"
}

# cargo_for TARGET SUBCOMMAND ARGUMENT...: cargo, with a standard library for the target. Where
# rustup has none to give, Debian's compiler builds one from source.
cargo_for() {
    local target=$1 subcommand=$2 debian=$tools/rust std=std
    shift 2
    if rustup target add "$target" >/dev/null 2>&1; then
        cargo "$subcommand" --target "$target" "$@"
        return
    fi
    if [ ! -e "$debian/.whole" ]; then
        apt-get update -qq
        local std_package llvm_package
        std_package=$(apt-cache depends libstd-rust-web-dev | grep -o 'libstd-rust-web-[0-9.]\+' | head -n 1)
        llvm_package=$(apt-cache depends "$std_package" | grep -o 'libllvm[0-9]\+' | head -n 1)
        unpack rust rustc-web rust-web-src libstd-rust-web-dev "$std_package" "$llvm_package"
    fi
    [ "$target" = wasm32-unknown-unknown ] && std=std,panic_abort
    RUSTC=$debian/usr/bin/rustc LD_LIBRARY_PATH=$debian/usr/lib/x86_64-linux-gnu RUSTC_BOOTSTRAP=1 \
        CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$tools/target} \
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$llvm_tools/rust-lld \
        cargo "$subcommand" -Zbuild-std=$std --target "$target" "$@"
}
