//! The `kasami` command.

fn main() {}
