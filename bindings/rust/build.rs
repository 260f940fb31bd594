//! Finds the C library, or with the feature `bundled` builds it.

#[cfg(not(feature = "bundled"))]
fn main() {
    let found =
        pkg_config::Config::new().atleast_version(env!("CARGO_PKG_VERSION")).probe("dyncluster");
    if let Err(error) = found {
        eprintln!("{error}");
        eprintln!("Install libdyncluster, and add the folder of dyncluster.pc to PKG_CONFIG_PATH.");
        eprintln!("Or have it built for you, with this crate's feature `bundled`.");
        std::process::exit(1);
    }
}

#[cfg(feature = "bundled")]
fn main() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for part in ["CMakeLists.txt", "cmake", "include", "src", "bindings/rust/bundled"] {
        println!("cargo::rerun-if-changed={}", root.join(part).display());
    }
    let prefix = cmake::Config::new("bundled")
        .profile("Release") // even for a debug build, which would be some 35 times slower
        .define("DYNCLUSTER_GLPK", if cfg!(feature = "bundled-glpk") { "ON" } else { "OFF" })
        .build();
    let links = std::fs::read_to_string(prefix.join("links.txt")).expect("CMake writes links.txt");
    for line in links.lines() {
        println!("cargo::{line}");
    }
}
