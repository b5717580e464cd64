//! Tables as people save them.

use crate::{close, printed, proxlab};
use serde_json::{Value, json};

const CLEAN: &str = "área,age,price\n1.5,20,1210.25\n2,-3.25,180\n3.125,7,260.5\n4,11,0.5\n";

fn fit(table: &[u8], flags: &[&str]) -> Value {
    serde_json::from_str(&printed(&[&["run", "-", "--json", "--alpha", "2"], flags].concat(), table)).unwrap()
}

fn refusal(table: &str, flags: &[&str]) -> String {
    let output = proxlab(&[&["run", "-"], flags].concat(), table.as_bytes());
    assert_eq!(output.status.code(), Some(2), "{table}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn every_ordinary_way_of_saving_gives_the_same_answer() {
    let scene = json!({"problem": {"lasso": {"M": [[1.5, 20], [2, -3.25], [3.125, 7], [4, 11]], "b": [1210.25, 180, 260.5, 0.5], "alpha": 2}}});
    let want = fit(scene.to_string().as_bytes(), &[])["x"].clone();
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let each = |text: &str, change: &dyn Fn(usize, &str) -> String| {
        text.lines().enumerate().map(|(i, line)| change(i, line) + "\n").collect::<String>()
    };
    let named = [
        CLEAN.to_owned(),
        CLEAN.replace(',', "\t").replace('\n', "\r\n"),
        CLEAN.replace(',', " , ").replace('\n', "\r"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', ";"),
        CLEAN.replace("1210.25", "\"$1,210.25\"").replace("-3.25", "−3.25").replace(",0.5", ",50%"),
        european.clone(),
        european.replace(';', " "),
        european.replace("1210", "R$ 1.210").replace(';', "\t"),
        format!("sep=;\n{european}"),
        format!("\u{feff}Houses, 2024\nExported: 3 May\n\n{}\n\nSource: a survey\n", CLEAN.replace('\n', "\n\n")),
        format!("Houses;;\n;;\n{european};;\n"),
        format!("# {}", CLEAN.replace(',', " ")),
        each(&european, &|_, line| format!("\"{}\"", line.replace(';', "\",\""))),
        each(CLEAN, &|_, line| format!(",{line},")),
        each(CLEAN, &|i, line| if i == 0 { format!(",{line}") } else { format!("{},{line}", i - 1) }),
        each(CLEAN, &|i, line| if i == 0 { format!("date,{line}") } else { format!("2024-05-0{i},{line}") })
            + "Total,10.625,34.75,1651.25\n",
        each(&CLEAN.replace(',', " "), &|i, line| if i == 0 { line.to_owned() } else { format!("\"{i}\" {line}") }),
    ];
    let utf16: Vec<u8> = format!("\u{feff}{european}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = european.chars().map(|c| c as u8).collect();
    for bytes in named.into_iter().map(String::into_bytes).chain([utf16, windows]) {
        let trace = fit(&bytes, &[]);
        assert!(
            trace["x"] == want && trace["variables"] == json!(["área", "age"]),
            "{}: {}",
            String::from_utf8_lossy(&bytes),
            trace["notes"]
        );
    }
    for text in [CLEAN, &european] {
        assert_eq!(fit(text.split_once('\n').unwrap().1.as_bytes(), &[])["x"], want);
    }
}

#[test]
fn a_single_column_is_a_signal() {
    for column in ["0\n0\n4.5\n4.5", "level\n0\n0\n4,5\n4,5\n", "A day's readings\n\nlevel\n0,0\n0,0\n\"4,5\"\n4,5\n"] {
        assert!(close(&fit(column.as_bytes(), &[])["x"], &json!([1, 1, 3.5, 3.5]), 1e-6), "{column}");
    }
}

#[test]
fn a_faulty_cell_is_named_by_row_and_column() {
    for (from, to, place) in [
        ("-3.25", "", "Row 3, column 2 (“age”)"),
        ("1.5", "NA", "Row 2, column 1"),
        (",0.5", "", "Row 5, column 3"),
        ("7", "7o", "Row 4, column 2"),
    ] {
        assert!(refusal(&CLEAN.replace(from, to), &[]).contains(place), "{to}");
    }
    assert!(
        refusal("level\nabout 3\n1\n2", &[]).contains("Row 2") && refusal("level\n1\n\"\"\n2", &[]).contains("Row 3")
    );
    assert!(refusal("1,NA,3\n4,5,6\n7,8,9", &[]).contains("Row 1, column 2"));
    assert!(refusal("x\n\n\n1\n#DIV/0!\n2", &[]).contains("Row 5, column 1"));
    assert!(refusal(&CLEAN.replace("3.125", "3,125"), &[]).contains("Row 4 has 4 cells"));
}

#[test]
fn what_has_two_readings_is_refused_until_a_flag_settles_it() {
    for (table, cause, flags, variables) in [
        ("1,5\n2,25\n3,75", "two numbers", ["--decimal", "comma"], 3),
        ("1,5\n2,25\n3,75", "two numbers", ["--decimal", "point"], 1),
        ("a\tb\n1,250\t2\n3,500\t4", "thousands", ["--decimal", "point"], 1),
        ("size,2023,2024\n1,2,3\n4,5,7", "header", ["--header", "yes"], 2),
    ] {
        assert!(refusal(table, &[]).contains(cause), "{table}");
        assert_eq!(fit(table.as_bytes(), &flags)["variables"].as_array().unwrap().len(), variables);
    }
}

#[test]
fn flags_choose_the_columns_and_the_fit() {
    assert_eq!(fit(CLEAN.as_bytes(), &["--response", "AGE", "--ignore", "1"])["variables"], json!(["price"]));
    assert!(fit(CLEAN.as_bytes(), &["--center", "--scale"])["intercept"].is_number());
    assert_eq!(fit(CLEAN.as_bytes(), &["--fit", "basis-pursuit"])["status"], "infeasible");
    assert!(refusal(CLEAN, &["--response", "cost"]).contains("área, age, price"));
}

#[test]
fn names_stay_text_in_every_export() {
    let table = "\"=1+1\",\"a,\"\"b\"\"\",\\input{x}&_%,y\n1,2,3,4\n2,1,0,5\n".as_bytes();
    assert!(printed(&["run", "-", "--csv"], table).starts_with("k,'=1+1,\"a,\"\"b"));
    assert!(printed(&["run", "-", "--latex"], table).contains(r"\textbackslash{}input\{x\}\&\_\%"));
}
