//! Tells the tests whether the external test data is there, so that they are
//! reported as ignored, not passed, without it.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=SANDEQ_TEST_DATA");
    if std::env::var_os("SANDEQ_TEST_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=test_data");
    }
}
