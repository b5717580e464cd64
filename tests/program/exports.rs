//! A fitted model is the same in every view and export, and is in the units of the table.

use crate::printed;
use serde_json::Value;

const HOUSES: &str = include_str!("../tables/reference.csv");

fn output(command: &str, flags: &[&str]) -> String {
    printed(&[&[command, "-", "--center", "--scale"], flags].concat(), HOUSES.as_bytes())
}

fn numbers(line: &str) -> Vec<f64> {
    line.split(',').map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn with_no_penalty_the_exported_model_is_the_least_squares_fit_of_the_table() {
    let csv = output("run", &["--alpha", "0", "--csv"]);
    assert!(csv.starts_with("k,area,rooms,age,intercept,value,"), "{csv}");
    let last = numbers(csv.lines().last().unwrap());
    let rows: Vec<Vec<f64>> = HOUSES.lines().skip(1).map(numbers).collect();
    let residual = |row: &[f64]| last[4] + (0..3).map(|j| last[1 + j] * row[j]).sum::<f64>() - row[3];
    for j in 0..4 {
        let terms = || rows.iter().map(|row| residual(row) * if j < 3 { row[j] } else { 1.0 });
        assert!(terms().sum::<f64>().abs() < 1e-5 * terms().map(f64::abs).sum::<f64>(), "column {j}");
    }
}

#[test]
fn the_chart_and_every_export_hold_the_same_model_with_its_zeros() {
    for (method, steps) in [("admm", "max_steps=1000"), ("admm", "max_steps=4"), ("douglas-rachford", "max_steps=4")] {
        let flags = ["--alpha", "3e5", "--method", method, "--set", steps];
        let run = |format: &[&str]| output("run", &[&flags[..], format].concat());
        let trace: Value = serde_json::from_str(&run(&["--json"])).unwrap();
        let values = trace["coefficients"].as_array().unwrap().iter().chain([&trace["intercept"]]);
        let model: Vec<f64> = values.map(|v| v.as_f64().unwrap()).collect();
        assert!(steps.ends_with('4') || model.contains(&0.0));
        assert_eq!(numbers(run(&["--csv"]).lines().last().unwrap())[1..5], model);

        let begins = |text: &str, before: &str, value: f64| {
            let digits = format!("{before}{}", &value.to_string()[..3]);
            assert!(text.replace('−', "-").contains(&digits), "{method}, {steps}: no {digits} in {text}");
        };
        let (words, chart) = (run(&[]), output("plot", &[&flags[..], &["--views", "levels"]].concat()));
        begins(&words, "area = ", model[0]);
        begins(&words, "intercept = ", model[3]);
        begins(&run(&["--latex"]), "& $", model[0]);
        begins(&chart, ">", model[0]);
        assert!(chart.contains("intercept"));
    }
}

#[test]
fn semicolons_go_with_decimal_commas() {
    let [commas, semicolons] = ["--csv", "--csv-semicolon"].map(|format| output("run", &[format]));
    assert!(commas.contains('.'));
    assert_eq!(semicolons, commas.replace(',', ";").replace('.', ","));
}

#[test]
fn no_cell_is_a_formula_whichever_separator_the_spreadsheet_cuts_at() {
    let names = ["=1+1", "a;=2+2", "b,@SUM(1)", "c; \"-3\"", " +4", "d\t=5"];
    let scene = serde_json::json!({"problem": {"lasso": {"M": [[1, 2, 3, 4, 5, 6]], "b": [1], "names": names}}});
    for format in ["--csv", "--csv-semicolon"] {
        let csv = printed(&["run", "-", format], scene.to_string().as_bytes());
        for cell in csv.lines().next().unwrap().split([',', ';', '\t']) {
            assert!(!cell.trim_start_matches(['"', ' ']).starts_with(['=', '+', '-', '@']), "{cell}");
        }
    }
}
