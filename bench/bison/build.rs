//! Runs Bison on each grammar and compiles the C.

use std::{
    env, io,
    process::{Command, ExitStatus},
};

fn main() {
    let mut build: cc::Build = cc::Build::new();
    for name in ["expr", "ladder"] {
        let c: String = format!("{}/{name}.c", env::var("OUT_DIR").unwrap());
        let status: io::Result<ExitStatus> = Command::new("bison").args(["-o", &c, &format!("src/{name}.y")]).status();
        assert!(status.expect("bison is on the PATH").success());
        build.file(c);
    }
    build.include("src").compile("grammars");
    println!("cargo::rerun-if-changed=src");
}
