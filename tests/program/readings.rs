//! Tables that are easily misread. Each gives the clean table's model, or a question whose flags settle it.

use crate::{printed, refusal};
use serde_json::{Value, json};

const CLEAN: &str = include_str!("../tables/reference.csv");

fn trace(table: &[u8], flags: &[&str]) -> Value {
    let arguments = [&["run", "-", "--json", "--center", "--scale", "--set", "max_steps=20"], flags].concat();
    serde_json::from_str(&printed(&arguments, table)).unwrap()
}

fn model(table: &str, flags: &[&str]) -> [Value; 2] {
    let trace = trace(table.as_bytes(), flags);
    [trace["coefficients"].clone(), trace["intercept"].clone()]
}

fn body() -> &'static str {
    CLEAN.split_once('\n').unwrap().1
}

/// The rows of numbers, each between `open` and `close`, with `between` its cells.
fn rows(open: &str, between: &str, close: &str) -> Vec<String> {
    body().lines().map(|line| format!("{open}{}{close}", line.replace(',', between))).collect()
}

/// The clean table with a first column of labels.
fn labelled() -> String {
    format!("name,area,rooms,age,price\n{}\n", rows("house,", ",", "").join("\n"))
}

fn under_names(rows: Vec<String>) -> String {
    format!("area,rooms,age,price\n{}\n", rows.join("\n"))
}

fn assert_clean(tables: &[String]) {
    let want = model(CLEAN, &[]);
    tables.iter().for_each(|table| assert_eq!(model(table, &[]), want, "{table}"));
}

/// The flags that the refusal of `table` offers.
fn answers(table: &str) -> Vec<Vec<String>> {
    let message = refusal(&["run", "-"], table.as_bytes());
    let flags =
        message.lines().filter(|line| line.starts_with("  --")).map(|line| line.trim().split("  ").next().unwrap());
    flags.map(|flag| flag.split_whitespace().map(String::from).collect()).collect()
}

#[test]
fn the_samples_give_the_clean_model() {
    let samples = [
        include_str!("../tables/average-then-stddev-rows.csv"),
        include_str!("../tables/dot-thousands-reais.tsv"),
        include_str!("../tables/python-list.txt"),
        include_str!("../tables/unit-in-response.csv"),
    ];
    assert_clean(&samples.map(String::from));
    assert!(printed(&["run", "-"], samples[2].as_bytes()).contains("8 × 4 numbers"));
}

#[test]
fn rows_that_sum_up_the_data_are_left_out() {
    let (sums, means) = ("11105,26,139,2087250", "1388.1,3.25,17.4,260906.25");
    let table = labelled();
    let (first, rest) = table.split_at(table.find("house,1430").unwrap());
    assert_clean(&[
        format!("{CLEAN}{sums}\n"),
        format!("{CLEAN}\n{means}\n406.62,1.04,13.24,87641.31\n"),
        format!("{},{sums}\n", labelled()),
        format!("{}Gesamt,{sums}\n", labelled()),
        format!("{},,,,2087250\n", labelled()),
        format!("{}Statistics\nMean,{means}\nSD,400,1,13,88000\n", labelled()),
        format!("{}Min,860,2,2,139000\nMax,2100,5,41,415500\n", labelled()),
        format!("{}Média,{means}\nDesvio-padrão,400,1,13,88000\nMáx.,2100,5,41,415500\n", labelled()),
        format!("{first}Subtotal,3950,9,47,755500\n{rest}Total South,7155,17,92,1331750\nTotal,{sums}\n"),
    ]);
}

#[test]
fn ordinary_rows_stay_data() {
    let named_max = labelled().replace("house,1190", "Max,1190").replace("house,1720", "Total Recall,1720");
    assert_clean(&[named_max]);
    for (table, size) in [
        ("1\n2\n3\n6", "4 × 1"),
        ("1,2,3\n4,5,6\n7,8,10", "3 × 3"),
        ("a,b,c\n2,4,3\n4,2,3\n1,5,2\n5,1,4\n3,3,3", "5 × 3"),
        ("2001,3,5\n2002,4,7\n2003,1,2", "3 × 3"),
        ("0.000\n1.000\n0.000\n-1.000\n0.000", "5 × 1"),
        ("x,y,address\n1,2,12 Oak\n2,5,7 Elm\n4,4,3 Ash Lane North Side\n5,1,9 Yew Tree Close Two", "4 × 2"),
        ("x,y,day\n1,2,3 May\n2,5,4 May\n4,4,5 May", "3 × 2"),
    ] {
        assert!(printed(&["run", "-"], table.as_bytes()).contains(size), "{table}");
    }
}

#[test]
fn years_and_units_head_the_columns() {
    let with_units = |units: &str| CLEAN.replacen('\n', &format!("\n{units}\n"), 1);
    for units in ["m2,count,years,USD", "m²,,anos,R$", "sq ft,-,yr,$", "m^2,1,a,EUR", "(m2),(n),(yr),(USD)"] {
        assert_clean(&[with_units(units)]);
        assert_eq!(trace(with_units(units).as_bytes(), &[])["variables"], json!(["area", "rooms", "age"]), "{units}");
    }
    let years =
        [format!("2019,2020,2021,2022\n{}", body()), labelled().replace("area,rooms,age,price", "1990,2000,2010,2020")];
    assert_clean(&years);
    assert_eq!(trace(years[0].as_bytes(), &[])["variables"], json!(["2019", "2020", "2021"]));
}

#[test]
fn units_come_off_their_numbers() {
    let each = |change: &dyn Fn(&[&str]) -> String| {
        under_names(body().lines().map(|line| change(&line.split(',').collect::<Vec<_>>())).collect())
    };
    assert_clean(&[
        each(&|c| format!("{} m²,{} rooms,{}yr,USD {}", c[0], c[1], c[2], c[3])),
        each(&|c| format!("{}m2,{},{},{} doubloons", c[0], c[1], c[2], c[3])),
        each(&|c| format!("{},{},{},${}k", c[0], c[1], c[2], c[3].parse::<f64>().unwrap() / 1e3)),
    ]);
    assert!(refusal(&["run", "-"], b"x,mass\n1,2 kg\n2,500 g\n3,4 kg\n4,1 kg\n5,3 kg").contains("“500 g”"));
}

#[test]
fn matrices_are_read_as_programs_write_them() {
    let column = |j: usize| body().lines().map(|line| line.split(',').nth(j).unwrap()).collect::<Vec<_>>();
    let numbered = |label: fn(usize) -> String| -> String {
        rows(" ", " ", "\n").iter().enumerate().map(|(i, row)| label(i) + row).collect()
    };
    let predictors: Vec<&str> = body().lines().map(|line| line.rsplit_once(',').unwrap().0).collect();
    assert_clean(&[
        format!("[{}]", rows("[", ", ", "]").join(", ")),
        format!(
            "import numpy as np\nA = np.array([\n{}\n], dtype=float)  # houses",
            rows("  [", ", ", "],").join("\n")
        ),
        format!("array([{}])", rows("[", "., ", ".]").join(",\n       ")),
        format!("[{}]", rows("[ ", ".  ", ".]").join("\n ").replace("245000", "\n  245000")),
        format!("A = [{}];", rows("", " ", "").join("; ")),
        format!("% houses\nA = [\n{}\n];", rows("  ", ", ", "").join("\n").replace("12, ", "12, ...\n")),
        format!("data = [('area', 'rooms', 'age', 'price'), {}]", rows("(", ", ", ")").join(", ")),
        format!("{{{}}}", rows("{", ", ", "}").join(", ")),
        rows("[", ", ", "],").join("\n"),
        rows("(", ", ", "),").join("\n"),
        format!("A = [{}];\nb = [{}]';", predictors.join("; "), column(3).join(" ")),
        (0..4).map(|j| format!("v{j} = [{}]\n", column(j).join(", "))).collect(),
        format!("[{}]", rows("[np.int64(", "), np.int64(", ")]").join(", ")),
        format!("A =\n\n{}", rows("   ", "   ", "").join("\n")),
        format!("8×4 Matrix{{Int64}}:\n{}", rows(" ", "  ", "").join("\n")),
        format!("     [,1] [,2] [,3] [,4]\n{}", numbered(|i| format!("[{},]", i + 1))),
        format!("   area rooms age price\n{}\n[8 rows x 4 columns]", numbered(|i| i.to_string())),
        format!("\\begin{{bmatrix}}\n{}\n\\end{{bmatrix}}", rows("", " & ", "").join(" \\\\\n")),
    ]);
    assert!(printed(&["run", "-"], b"[1.5, 2, 2,\n 7, 7.5]").contains("5 × 1"));
    for (table, cause) in [
        ("[[1 2 ... 8 9]\n [3 4 ... 6 5]]", "in place of"),
        ("A =\n   1.0e+05 *\n\n  0.0125  2.4500\n  0.0098  1.7250", "MATLAB"),
        ("[{\"a\": 1, \"b\": 2}, {\"a\": 3, \"b\": 5}]", "dictionary"),
        ("A = [1 2; 3 4]\nb = [1 2 3]", "“b” has 3"),
    ] {
        assert!(refusal(&["run", "-", "--center"], table.as_bytes()).contains(cause), "{table}");
    }
}

#[test]
fn a_question_names_flags_of_which_one_gives_the_clean_model() {
    let grouped = include_str!("../tables/dot-thousands-reais.tsv").replace("R$ ", "");
    let spoilt = format!("area,rooms,age,price,offer\n{}", rows("", ",", ",ca. 250").join("\n"));
    for (table, wanted) in [
        (grouped.clone(), "--decimal comma"),
        (grouped.replace('\t', ","), "--decimal comma"),
        (format!("{}11105,26,139,2087250", body()), "--ignore-row 9"),
        (format!("{}Mean,1388.125,3.25,17.375,260906.25\nCV,0.29,0.32,0.78,0.34", labelled()), "--ignore-row 11"),
        (labelled().replace("house,1720", "Total,1720"), "--keep-row 4"),
        (format!("0,1,2,3\n{}", body()), "--header yes"),
        (format!("2015,2018,2019,2024\n{}", body()), "--header yes"),
        (CLEAN.replacen('\n', "\nsize,bedrooms,since built,asked\n", 1), "--header 1"),
        (format!("{CLEAN}900,,3,150000"), "--ignore-row 10"),
        (format!("{CLEAN}900,,3,150000\nNA,2,7,?"), "--skip-incomplete"),
        (format!("lot,area,rooms,age,price\n{}", rows("7,", ",", "").join("\n").replacen("7,", ",", 1)), "--ignore 1"),
        (spoilt.replace("ca. 250", "3.1 ± 0.2"), "--ignore 5"),
        (spoilt, "--ignore 5"),
    ] {
        let offered = answers(&table);
        assert!(offered.iter().any(|flag| flag.join(" ") == wanted), "{table}\n{offered:?}");
        assert_eq!(model(&table, &wanted.split(' ').collect::<Vec<_>>()), model(CLEAN, &[]), "{table}");
    }
}

#[test]
fn workbooks_are_read_like_their_cells() {
    let (xlsx, ods) = (include_bytes!("../tables/houses.xlsx"), include_bytes!("../tables/two-sheets.ods"));
    for read in [trace(xlsx, &[]), trace(ods, &["--sheet", "houses"])] {
        assert_eq!(read["coefficients"], model(CLEAN, &[])[0]);
        assert_eq!(read["variables"], json!(["area", "rooms", "age"]));
    }
    assert!(trace(xlsx, &[])["notes"].to_string().contains("names in row 3"));
    assert!(refusal(&["run", "-"], ods).contains("--sheet \"Tide levels\""));
    let levels = printed(&["run", "-", "--sheet", "Tide levels", "--alpha", "0"], ods);
    assert!(levels.contains("x1 = 1.125, "), "{levels}");
    assert!(refusal(&["run", "-"], &xlsx[..900]).contains("cannot be read as a workbook"));
}
