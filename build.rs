//! The built-ins are compiled in, so a change to one must rebuild the crate.

fn main() {
    println!("cargo::rerun-if-changed=tilesets");
    println!("cargo::rerun-if-changed=constraints");
}
