//! Problems from Hock and Schittkowski's collection (1981), with their usual starts and known local optima.

pub struct Known {
    pub name: &'static str,
    pub text: &'static str,
    pub start: Vec<f64>,
    pub optima: Vec<f64>,
}

const FILE: &str = include_str!("../problems/hock-schittkowski.txt");

fn read(lines: &'static str) -> Vec<Known> {
    let numbers = |list: &str| list.split(", ").map(|number| number.parse().unwrap()).collect();
    let known = |line: &'static str| {
        let fields: Vec<&str> = line.split(" | ").collect();
        Known { name: fields[0], start: numbers(fields[1]), optima: numbers(fields[2]), text: fields[3] }
    };
    lines.lines().filter(|line| line.starts_with("hs")).map(known).collect()
}

/// Those that every method is tried on.
pub fn problems() -> Vec<Known> {
    read(FILE.split("# Only").next().unwrap())
}

fn misses(method: &str, problems: &[Known]) -> Vec<String> {
    let is_missed = |known: &&Known| {
        let trace = crate::solve(method, known.text, &known.start);
        trace.status != proxlab::Status::Converged
            || !known.optima.iter().any(|&best| crate::close(&[trace.value], &[best], 1e-5))
    };
    problems.iter().filter(is_missed).map(|known| format!("{method} on {}", known.name)).collect()
}

#[test]
fn the_newton_type_methods_solve_every_problem() {
    assert_eq!(["sqp", "interior-point"].map(|method| misses(method, &read(FILE))).concat(), [""; 0]);
}

#[test]
fn the_exact_penalty_solves_every_problem() {
    assert_eq!(misses("exterior-penalty power=1", &read(FILE)), [""; 0]);
}

#[test]
fn a_stall_at_a_regular_point_blames_no_qualification() {
    let Known { text, start, .. } = problems().into_iter().find(|known| known.name == "hs106").unwrap();
    let trace = crate::solve("exterior-penalty", text, &start);
    assert_eq!(trace.status, proxlab::Status::Stalled);
    assert!(trace.conditions.is_some_and(|conditions| conditions.mfcq));
    assert!(!trace.message.to_string().contains("Mangasarian"), "{}", trace.message);
}

#[test]
fn the_defaults_reach_a_known_optimum() {
    let methods = crate::GENERAL.iter().chain(&["barrier"]);
    let misses: Vec<String> = methods.flat_map(|method| misses(method, &problems())).collect();
    // No miss claims a minimum: hs33 ends at a saddle that is named, hs17 at a local minimum of the violation, and
    // hs106, whose constraints differ in scale by 10⁸, stalls.
    let expected = [
        "smoothed-penalty on hs33",
        "exterior-penalty on hs17",
        "exterior-penalty on hs106",
        "multipliers on hs106",
        "rescaling on hs106",
        "shifted-al1 on hs106",
        "shifted-al2 on hs106",
    ];
    assert!(misses.iter().all(|miss| expected.contains(&miss.as_str())), "{misses:?}");
}
