//! `--path`: a student's own iterates, from a file.

use super::{printed, refusal};
use serde_json::Value;
use std::path::PathBuf;

const BOWL: &[u8] = b"minimize (x-1)^2 + 4(y+2)^2 + xy";
/// Steps of 0.1 against the gradient. The second is half as long.
const HALVED: &str = "k,x,y\n0,3.0000,1.0000\n1,2.5000,-1.7000\n2,2.4350,-1.9450\n";
const METHOD: [&str; 4] = ["--method", "proximal-gradient", "--set", "step=0.1"];

fn file(name: &str, content: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.display().to_string()
}

#[test]
fn run_names_the_first_step_that_differs() {
    let (halved, right) = (file("halved.csv", HALVED), file("right.txt", "[[3. 1.]\n [2.5 -1.7]\n [2.37 -2.19]]"));
    let arguments = [&["run", "-", "--path", &halved, "--path", &right][..], &METHOD].concat();
    let words = printed(&arguments, BOWL);
    let report = "path “halved”: It first differs at step 2. It has (2.435, -1.945), and the method has (2.37, -2.19). \
        It has the right direction, but is 0.5 times as long.";
    assert!(words.contains(report), "{words}");
    let trace: Value = serde_json::from_str(&printed(&[&arguments[..], &["--json"]].concat(), BOWL)).unwrap();
    let found: Vec<_> = trace["paths"].as_array().unwrap().iter().map(|p| (&p["name"], &p["differs_at"])).collect();
    assert_eq!(found, [(&"halved".into(), &2.into()), (&"right".into(), &Value::Null)]);
}

#[test]
fn plot_draws_the_path_under_its_name() {
    let path = file("a&b.csv", HALVED);
    let svg = printed(&[&["plot", "-", "--path", &path, "--views", "levels"][..], &METHOD].concat(), BOWL);
    assert!(svg.contains("a&amp;b") && svg.contains("differs"), "{svg}");
}

#[test]
fn a_table_of_iterates_is_not_taken_for_data_unasked() {
    assert!(refusal(&["run", "-"], HALVED.as_bytes()).contains("--path"));
    assert!(printed(&["run", "-", "--fit", "lasso"], HALVED.as_bytes()).contains("value ="));
}

#[test]
fn a_path_that_does_not_fit_is_refused_with_its_file() {
    let path = file("narrow.csv", HALVED);
    let error = refusal(&["run", "-", "--path", &path], b"minimize x^2 + y^2 + z^2");
    assert!(error.contains("narrow.csv") && error.contains("3 variables"), "{error}");
}
