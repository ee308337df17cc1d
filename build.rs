//! Links the C++ runtime into the binary where the compiler has a static one. Loading it at run time
//! takes as long as solving a small instance, and ties the binary to the machine that built it.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo:rerun-if-env-changed=CXX");
    let is_native_linux =
        env::var("TARGET").is_ok_and(|target| target.ends_with("linux-gnu") && env::var("HOST") == Ok(target));
    if !is_native_linux || !cfg!(feature = "cli") {
        return;
    }
    if let Some(folder) = static_runtime() {
        // The linker looks here first, and finds only the static library.
        println!("cargo:rustc-link-arg-bins=-L{}", folder.display());
    }
}

fn static_runtime() -> Option<PathBuf> {
    let answer =
        Command::new(env::var_os("CXX").unwrap_or("c++".into())).arg("-print-file-name=libstdc++.a").output().ok()?;
    let folder = PathBuf::from(env::var_os("OUT_DIR")?);
    fs::copy(String::from_utf8(answer.stdout).ok()?.trim(), folder.join("libstdc++.a")).ok()?;
    Some(folder)
}
