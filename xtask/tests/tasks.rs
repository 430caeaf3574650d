//! The program as it is called. Having this test also leaves it built, for CI's later steps.

use std::process::Command;

#[test]
fn an_unknown_task_fails_and_lists_the_known_ones() {
    let xtask = env!("CARGO_BIN_EXE_xtask");
    let output = Command::new(xtask).arg("bnech").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success());
    assert!(message.contains("`bnech`") && message.contains("cargo xtask bench"));
}
