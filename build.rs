fn main() {
    // The corpus is compiled in, and `include_dir!` does not tell Cargo so.
    println!("cargo::rerun-if-changed=corpus");
}
