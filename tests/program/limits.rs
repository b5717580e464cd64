//! Input past a limit is refused within a small allowance of memory and processor time, and input at it is taken.
#![cfg(target_os = "linux")]

use crate::fed;
use std::process::{Command, Output};

fn capped(megabytes: usize, input: &str) -> Output {
    let script = format!("ulimit -v {}; ulimit -t 30; exec \"$0\" run - --set max_steps=1", megabytes * 1024);
    fed(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_proxlab")]), input.as_bytes())
}

fn lasso(rows: usize, columns: usize) -> String {
    let row = |i: usize| (0..columns).map(|j| ((i * 7 + j * j) % 10).to_string()).collect::<Vec<_>>().join(",");
    let m = (0..rows).map(row).collect::<Vec<_>>().join("],[");
    format!(r#"{{"problem": {{"lasso": {{"M": [[{m}]], "b": [{}1]}}}}}}"#, "2,".repeat(rows - 1))
}

/// Sixty definitions, each made from the one before: `#` stands for its number, and `@` for the last.
fn doubling(level: &str) -> String {
    (1..=60).map(|i| format!(", {}", level.replace('#', &i.to_string()).replace('@', &(i - 1).to_string()))).collect()
}

#[test]
fn what_is_too_large_is_refused_by_name() {
    let generated = r#"{"problem": {"lasso": {"random": {"rows": 1e9, "columns": 1e9}}}}"#;
    for (input, limit) in [
        (format!("min {}x", "x+".repeat(20_000_000)), "20000"),
        (format!("min {}x", "(".repeat(19_000)), "200"),
        (format!("min {}", (1..3000).map(|i| format!("+x{i}")).collect::<String>()), "100"),
        (format!("min x st {}", "x>0,".repeat(4000)), "500"),
        ("min sum_{i=1}^{10^9} x^i".into(), "50000"),
        (format!("min f60(x) let f0(t) = t^2{}", doubling("f#(t) = f@(t) + f@(t + 1)")), "1000000"),
        (format!("min x + sum(a60) let a0 = [1; 1]{}", doubling("a# = [a@; a@]")), "50000"),
        (r#"{"problem": "min x^2", "options": {"max_steps": 100001}}"#.into(), "100000"),
        (lasso(100_001, 20), "2000000"),
        (generated.into(), "2000000"),
        (format!(r#"{{"problem": "min x", "start": [{}0]}}"#, "0,".repeat(30_000_000)), "2000000"),
        ("1,2\n".repeat(15_000_000), "2000000"),
        (" ".repeat(65 << 20), "64 MB"),
        ("[".repeat(60 << 20), "JSON"),
    ] {
        // The flag would override the scene's own step limit.
        let output = if input.contains("max_steps") {
            crate::proxlab(&["run", "-"], input.as_bytes())
        } else {
            capped(400, &input)
        };
        let message = String::from_utf8_lossy(&output.stderr).replace(',', "");
        assert!(output.status.code() == Some(2) && message.contains(limit), "{}: {message}", &input[..14]);
    }
}

#[test]
fn the_largest_matrix_is_taken() {
    let output = capped(600, &lasso(100_000, 20));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
