//! The command beside Maude.

fn main() {}
