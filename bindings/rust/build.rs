//! Finds the C library.

fn main() {
    let found =
        pkg_config::Config::new().atleast_version(env!("CARGO_PKG_VERSION")).probe("dyncluster");
    if let Err(error) = found {
        eprintln!("{error}");
        eprintln!("Install libdyncluster, and add the folder of dyncluster.pc to PKG_CONFIG_PATH.");
        std::process::exit(1);
    }
}
