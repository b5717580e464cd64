//! The same iterates, as many programs write them.

use super::{Iterates, Likelihood, has_header_of_iterates};
use crate::Scene;
use crate::text::Error;

const POINTS: [[f64; 2]; 4] = [[3.0, 1.0], [2.5, -1.75], [2.375, -2.125], [2.25, -2.25]];

fn read_for(problem: &str, start: &[f64], text: &str) -> Result<Iterates, Error> {
    let run = Scene::new(problem).with_start(start).run().unwrap();
    Iterates::read("mine", text, run.typed().unwrap().step_context(0).setup)
}

fn read(text: &str) -> Result<Iterates, Error> {
    read_for("minimize x^2 + y^2", &POINTS[0], text)
}

#[test]
fn every_form_gives_the_same_points() {
    for text in include_str!("../../../../tests/tables/iterates.txt").split("\n~~~\n") {
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            let found = read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert!(found.path.points.iter().eq(&POINTS), "{:?}\n{text}", found.path.points);
        }
    }
}

#[test]
fn one_variable_and_many() {
    for text in [
        "8\n4.5\n2.25",
        "[8, 4.5, 2.25]",
        "[8.   4.5  2.25]",
        "k,x\n0,8\n1,4.5\n2,2.25",
        "8\n4,5\n2,25",
        "x = 8\nx = 4.5\nx = 2.25",
        "[8.]\n[4.5]\n[2.25]",
    ] {
        let found = read_for("min x^2", &[8.0], text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(found.path.points.iter().eq(&[[8.0], [4.5], [2.25]]), "{:?}\n{text}", found.path.points);
    }
    for text in [
        "[[0.  0.5 1.\n  1.5 2. ]\n [1.  2.  3.\n  4.  5. ]]",
        "k=0 x=[0.  0.5 1.\n 1.5 2. ]\nk=1 x=[1. 2. 3.\n 4. 5.]",
    ] {
        let found = read_for("min ||x||^2, x in R^5", &[0.0; 5], text).unwrap();
        assert!(found.path.points.iter().eq(&[[0.0, 0.5, 1.0, 1.5, 2.0], [1.0, 2.0, 3.0, 4.0, 5.0]]), "{text}");
    }
}

#[test]
fn a_number_is_known_to_the_digits_that_were_printed() {
    let cases = [
        ("3.0000 1.0000\n2.5000 0.5000", [5e-5, 5e-5]),
        ("3.00 1.00000\n2.50 0.50000\n2.00 0.25000", [5e-3, 5e-6]),
        ("3.000e+00 1.000e+00\n2.500e+02 5.000e-03", [5e-2, 5e-7]),
        ("1.0e+03 *\n0.0030 0.0010\n1.2500 0.0005", [5e-2, 5e-2]),
        ("[1.234e-05 1.000e+00]\n[0.012 0.5  ]", [5e-4, 5e-4]),
    ];
    for (text, expected) in cases {
        let path = read(text).unwrap().path;
        let errors = path.precision.errors(path.last());
        assert!(errors.iter().zip(expected).all(|(got, want)| (got / want - 1.0).abs() < 1e-9), "{errors:?}\n{text}");
    }
}

#[test]
fn a_path_ends_where_its_numbers_do() {
    for text in
        ["3 1\n2 1e200\nnan nan\nnan nan", "[[3. 1.]\n [2. 1.e200]\n [inf nan]]", "k,x,y\n0,3,1\n1,2,1e200\n2,NaN,-Inf"]
    {
        let path = read(text).unwrap().path;
        assert!(path.ends_undefined && path.points.iter().eq(&[[3.0, 1.0], [2.0, 1e200]]), "{path:?}");
    }
}

#[test]
fn what_cannot_be_read_whole_is_refused() {
    let cases = [
        ("[[3. 1.]\n [2. 1.]\n ...\n [1. 1.]]", "Line 3 has “...”"),
        ("array([[3., 1.],\n ...,\n [1., 1.]])", "Line 2 has “...”"),
        ("     x    y\n0  3.0  1.0\n..  ...  ...\n99  1.0  1.0", "Line 3 has “...”"),
        ("k,x,y\n0,3,1\n10,2,1\n20,1,1", "from step 0 to step 10"),
        ("k,x\n0,3\n1,2\n2,1\n3,1", "columns for only 1"),
        ("x,y\n3,1\n2,oops\n1,1", "Row 3, column 2, holds “oops”"),
        ("x,y\n3,1\n2,\n1,1", "Row 3, column 2, is empty"),
        ("3,1\noops,2\n1,1", "Row 2, column 1, holds “oops”"),
        ("{\"x\": [3, 1]}", "JSON"),
        ("minimize", "no numbers"),
    ];
    for (text, cause) in cases {
        let error = read(text).err().unwrap_or_else(|| panic!("{text}")).to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn data_are_told_from_iterates_where_that_can_be_done() {
    let likelihood = |text| read(text).unwrap().likelihood;
    assert_eq!(likelihood("k,x1,x2\n0,3,1\n1,2,1\n2,1,1"), Likelihood::Sure);
    assert_eq!(likelihood("5.5 2\n4 1\n3 7"), Likelihood::Possible);
    assert_eq!(likelihood("area,rooms,price\n50,2,100\n80,3,170\n65,2,120\n90,4,200"), Likelihood::Unlikely);
    assert!(has_header_of_iterates("k, x1, x2, x3\n0,3,1,1\n1,2,1,1"));
    assert!(!has_header_of_iterates("i,x1,x2,y\n1,3,1,1\n2,2,1,1"));
}
