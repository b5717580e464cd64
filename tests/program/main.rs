//! The `proxlab` program, run as a user runs it.

mod exports;
mod limits;
mod paths;
mod plot;
mod readings;
mod saved;
mod tables;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Output, Stdio};

const CORNER: &str = "minimize (x-2)^2 + (y-1)^2\nsubject to\n  x^2 <= y\n  x + y <= 2\n";

fn proxlab(arguments: &[&str], input: &[u8]) -> Output {
    fed(Command::new(env!("CARGO_BIN_EXE_proxlab")).args(arguments), input)
}

fn fed(command: &mut Command, input: &[u8]) -> Output {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refusal may come before all the input is read.
    let _ = child.stdin.take().unwrap().write_all(input);
    child.wait_with_output().unwrap()
}

fn printed(arguments: &[&str], input: &[u8]) -> String {
    let output = proxlab(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn refusal(arguments: &[&str], input: &[u8]) -> String {
    let output = proxlab(arguments, input);
    assert_eq!(output.status.code(), Some(2), "{arguments:?}");
    String::from_utf8(output.stderr).unwrap()
}

fn close(got: &Value, want: &Value, tolerance: f64) -> bool {
    match want {
        Value::Object(fields) => fields.iter().all(|(name, want)| close(&got[name], want, tolerance)),
        Value::Array(entries) => got.as_array().is_some_and(|got| {
            got.len() == entries.len() && got.iter().zip(entries).all(|(got, want)| close(got, want, tolerance))
        }),
        Value::String(_) | Value::Bool(_) => got == want,
        _ => got
            .as_f64()
            .zip(want.as_f64())
            .is_some_and(|(got, want)| (got - want).abs() <= tolerance * want.abs().max(1.0)),
    }
}

fn meets(case: &Value) -> bool {
    let output = proxlab(&["run", "-", "--json"], case["scene"].to_string().as_bytes());
    let trace: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let tolerance = case["tolerance"].as_f64().unwrap_or(1e-6);
    case["expect"].as_object().unwrap().iter().all(|(key, want)| match key.as_str() {
        "error" => output.status.code() == Some(2) && !output.stderr.is_empty(),
        "status" => trace["status"] == *want || want.as_array().is_some_and(|any| any.contains(&trace["status"])),
        "if_converged" => trace["status"] != "converged" || close(&trace["value"], want, tolerance),
        "value_in" => want.as_array().unwrap().iter().any(|want| close(&trace["value"], want, tolerance)),
        "steps" => want
            .as_object()
            .unwrap()
            .iter()
            .all(|(k, want)| close(&trace["steps"][k.parse::<usize>().unwrap()], want, tolerance)),
        "last_step" => trace["steps"].as_array().and_then(|steps| steps.last()).is_some_and(|last| last["k"] == *want),
        "note" => trace["notes"].as_array().is_some_and(|notes| !notes.is_empty()),
        _ => close(&trace[key], want, tolerance),
    })
}

#[test]
fn the_reference_cases_pass() {
    for family in [
        "formulas",
        "smoothed-penalty",
        "multipliers",
        "minimax",
        "proximal",
        "splitting",
        "trust",
        "first-order",
        "newton-type",
        "notation",
        "conditions",
    ] {
        let path = format!("{}/tests/cases/{family}.json", env!("CARGO_MANIFEST_DIR"));
        let cases: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        let missed: Vec<&Value> = cases.iter().filter(|case| !meets(case)).map(|case| &case["name"]).collect();
        assert!(!cases.is_empty() && missed.is_empty(), "{family}: {missed:?}");
    }
}

#[test]
fn flags_override_the_scene() {
    let scene = r#"{"problem": "min x^2 + y^2 s.t. x >= 1", "options": {"r": 5, "max_steps": 1}, "start": [9, 9]}"#;
    let arguments = [
        "run",
        "-",
        "--json",
        "--set",
        "r=1/4",
        "--set",
        "beta=2,5",
        "--start",
        "-1, 0.5",
        "--method",
        "smoothed-penalty",
    ];
    let trace: Value = serde_json::from_str(&printed(&arguments, scene.as_bytes())).unwrap();
    assert_eq!(trace["steps"][0]["x"], serde_json::json!([-1.0, 0.5]));
    assert_eq!(trace["steps"][1]["parameters"], serde_json::json!({"r": 0.25, "beta": 2.5}));
    assert_eq!(trace["status"], "step-limit");
}

#[test]
fn the_three_tables_hold_the_same_steps() {
    let table = |format: &[&str]| {
        printed(&[&["run", "-", "--start", "0,0.5", "--set", "max_steps=1"], format].concat(), CORNER.as_bytes())
    };
    let csv = table(&["--csv"]);
    assert!(csv.starts_with("k,x,y,value,violation,mu1,mu2,r,beta\n0,0,0.5,4.25,0,,,,\n1,1.1140025094"), "{csv}");
    let latex = table(&["--latex"]);
    assert!(
        latex.contains("$\\mu_{1}$ & $\\mu_{2}$ & $r$ & $\\beta$ \\\\") && latex.contains("$1$ & $1.114$ & $1.01258$"),
        "{latex}"
    );
    let text = table(&[]);
    assert!(text.contains("1.114003") && text.contains("step-limit: "), "{text}");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_run() {
    let problem = "minimizar (x-2)² + 2·y²  # função\nsujeito a\n  x + y <= 1\n";
    for text in [problem.to_owned(), serde_json::to_string_pretty(&serde_json::json!({"problem": problem})).unwrap()] {
        let clean = printed(&["run", "-", "--json"], text.as_bytes());
        for end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', end);
            let mut files = vec![text.chars().map(|c| c as u8).collect::<Vec<u8>>()];
            for text in [text.clone(), format!("\u{feff}{text}")] {
                files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
                files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
                files.push(text.into_bytes());
            }
            for file in files {
                assert_eq!(printed(&["run", "-", "--json"], &file), clean, "{file:?}");
            }
        }
    }
}

#[test]
fn refusals_exit_with_2_and_name_the_cause() {
    let refusals: [(&[&str], &str, &str); 13] = [
        (&[], "min x +\n  sinn(y)", "line 2, column 3, at “sinn”: This name is not known. Did you mean “sin”?"),
        (&["--set", "thetta=softplus"], CORNER, "Did you mean “theta”?"),
        (&["--set", "r=-1"], CORNER, "r cannot be “-1”"),
        (&["--set", "r"], CORNER, "name=value"),
        (&["--set", "max_steps=100001"], CORNER, "100001, and the limit is 100000"),
        (&["--method", "smoothed-penalti"], CORNER, "Did you mean “smoothed-penalty”?"),
        (&["--start", "1,2,3"], CORNER, "one number for each of x, y"),
        (&["--start", "nan, 1"], CORNER, "no list of numbers"),
        (&[], r#"{"version": 2, "problem": 3, "new": 1}"#, "version 2"),
        (&[], r#"{"problem": "min x", "strat": [1]}"#, "Did you mean “start”?"),
        (&[], r#"{"problem": "min x""#, "not valid JSON"),
        (&[], r#"{"problem": "min x", "view": {"window": {"x": [1, 1], "y": [0, 1]}}}"#, "window is empty"),
        (&[], "PK\u{3}\u{4}\0\0binary rubbish of some length", "workbook"),
    ];
    for (flags, input, cause) in refusals {
        let output = proxlab(&[&["run", "-"], flags].concat(), input.as_bytes());
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(cause), "{flags:?} {input}: {message}");
    }
    assert_eq!(proxlab(&["run", "no-such-file"], b"").status.code(), Some(2));
    let huge = proxlab(&["run", "-"], &vec![b' '; 65 << 20]);
    assert!(String::from_utf8_lossy(&huge.stderr).contains("the limit is 64 MB"));
}

#[test]
fn methods_are_listed_with_their_defaults() {
    let listing = printed(&["methods"], b"");
    assert!(proxlab::methods().all(|method| listing.contains(method.id())));
    assert!(listing.contains("r_factor = 0.5") && listing.contains("pinar-zenios"));
}
