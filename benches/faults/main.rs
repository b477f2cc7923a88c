//! Planted faults.

fn main() {}
