//! Problems in the notation of books and programs, against the same problems written out.

use super::{Reading, read};
use crate::formula::{Function, Matrix};
use fastrand::Rng;

fn functions(reading: &Reading) -> impl Iterator<Item = &Function> {
    let constraints = reading.constraints.iter().map(|constraint| &constraint.formula);
    [&reading.objective].into_iter().chain(&reading.field).chain(constraints).map(|formula| &formula.function)
}

/// What the methods and pictures are chosen by.
fn structure(function: &Function) -> impl PartialEq + std::fmt::Debug {
    let pieces = function.as_maximum().map(|maximum| (maximum.pieces.len(), maximum.of_absolute_values));
    (function.is_affine(), function.kinks() > 0, pieces, function.as_absolute_sum().map(|sum| sum.terms.len()))
}

/// The value, gradient and Hessian, as one list.
fn derivatives(function: &Function, x: &[f64]) -> Vec<f64> {
    let (first, mut hessian) = (function.slope(x), Matrix::zeros(x.len(), x.len()));
    function.add_hessian(x, &[], 1.0, &mut hessian);
    [&[first.value], first.gradient.as_slice(), hessian.as_slice()].concat()
}

/// How two readings differ, if they do.
fn difference(got: &Reading, want: &Reading, same_structure: bool, random: &mut Rng) -> Option<String> {
    let outline = |reading: &Reading| {
        let equalities: Vec<bool> = reading.constraints.iter().map(|constraint| constraint.equality).collect();
        (reading.variables.len(), reading.maximize, reading.field.len(), equalities)
    };
    if outline(got) != outline(want) {
        return Some(format!("{:?} in {:?}, not {:?}", outline(got), got.variables, outline(want)));
    }
    for (i, (got_function, wanted)) in functions(got).zip(functions(want)).enumerate() {
        if same_structure && structure(got_function) != structure(wanted) {
            return Some(format!(
                "function {i} has the structure {:?}, not {:?}",
                structure(got_function),
                structure(wanted)
            ));
        }
        for low in [0.1, 0.1, -2.0, -2.0, -2.0] {
            let x: Vec<f64> = got.variables.iter().map(|_| low + (3.0 - low) * random.f64()).collect();
            let (own, other) = (derivatives(got_function, &x), derivatives(wanted, &x));
            if other[0].is_finite() && !own.iter().zip(&other).all(|(a, b)| (a - b).abs() <= 1e-9 * (1.0 + b.abs())) {
                return Some(format!("function {i} at {x:?} gives {own:?}, not {other:?}"));
            }
        }
    }
    None
}

/// What is wrong with the reading of one entry of the corpus, whose first lines say what an entry holds.
fn fault(entry: &str) -> Option<String> {
    let marks = ["== ", "~= ", "-> ", "!! ", "?? "];
    let (expected, typed): (Vec<&str>, Vec<&str>) =
        entry.lines().partition(|line| marks.iter().any(|mark| line.starts_with(mark)));
    assert!(!expected.is_empty(), "{entry}");
    let reading = read(&typed.join("\n"));
    expected.iter().find_map(|line| match (line.split_at(3), &reading) {
        (("!! ", cause), Err(error)) => (!error.to_string().contains(cause)).then(|| error.to_string()),
        (("!! ", _), Ok(reading)) => Some(format!("accepted, in {:?}", reading.variables)),
        (_, Err(error)) => Some(error.to_string()),
        (("-> ", names), Ok(reading)) => (reading.variables.join(" ") != names).then(|| reading.variables.join(" ")),
        (("?? ", words), Ok(reading)) => {
            reading.notes.iter().all(|note| !note.to_string().contains(words)).then(|| "the note is missing".into())
        }
        ((mark, plain), Ok(reading)) => match read(plain) {
            Ok(plain) => difference(reading, &plain, mark == "== ", &mut Rng::with_seed(1)),
            Err(error) => Some(format!("written out: {error}")),
        },
    })
}

#[test]
fn the_corpus_reads_as_it_does_written_out() {
    let corpus = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/textbook.txt")).unwrap();
    let entries = corpus.split("\n\n").filter(|entry| !entry.starts_with("##"));
    let faults: Vec<String> = entries.filter_map(|entry| Some(format!("{entry}\n    {}", fault(entry)?))).collect();
    assert!(faults.is_empty(), "{} faults:\n\n{}", faults.len(), faults.join("\n\n"));
}

#[test]
fn each_offered_mend_gives_a_text_that_reads() {
    for (text, variables) in [
        ("minimize (x - a)^2 + y^2", &["x y", "x y a"][..]),
        ("minimizar 3 mesas + 2 cadeiras^2 # lucro", &["", "mesas cadeiras"]),
        ("minimize x^T x subject to x >= 1", &["x1 x2"]),
        ("minimize sum_{i=1}^n x_i^2", &["x1 x2 x3"]),
        ("minimize (x - 1)2", &["x", "x"]),
        ("minimize sqr(x)", &["x"]),
        ("minimize c x\nc = [1; 2]\nx in R^2", &["x1 x2", ""]),
    ] {
        let error = read(text).err().unwrap_or_else(|| panic!("{text} was accepted"));
        let mended = error
            .fixes()
            .iter()
            .map(|fix| read(&fix.text).map(|reading| reading.variables.join(" ")).unwrap_or_default());
        assert_eq!(mended.collect::<Vec<_>>(), variables, "{text}: {error}");
    }
}

/// Builds a formula at random, both in vector notation and entry by entry.
struct Generator {
    random: Rng,
    definitions: Vec<String>,
    dimension: usize,
}

impl Generator {
    /// Defines a matrix of small whole numbers, in one of the styles of literal.
    fn constant(&mut self, rows: usize, columns: usize) -> (String, Vec<Vec<String>>) {
        let entries: Vec<Vec<String>> = (0..rows)
            .map(|_| (0..columns).map(|_| [-3, -2, -1, 2, 3, 4][self.random.usize(..6)].to_string()).collect())
            .collect();
        let joined =
            |inner: &str, outer: &str| entries.iter().map(|row| row.join(inner)).collect::<Vec<_>>().join(outer);
        let literal = match self.random.usize(..4) {
            0 => format!("[{}]", joined(" ", "; ")),
            1 => format!("[{}]", joined(",", "\n")),
            2 if columns > 1 => format!("[[{}]]", joined(", ", "], [")),
            _ => format!("\\begin{{bmatrix}} {} \\end{{bmatrix}}", joined(" & ", " \\\\ ")),
        };
        let name = format!("{}_{}", if columns > 1 { "A" } else { "b" }, self.definitions.len() + 1);
        self.definitions.push(format!("{}{name} = {literal}", ["let ", ""][self.random.usize(..2)]));
        (name, entries)
    }

    fn vector(&mut self, length: usize, depth: usize) -> (String, Vec<String>) {
        let each = |entries: Vec<String>, form: &str| entries.iter().map(|entry| form.replace('#', entry)).collect();
        if depth == 0 && length == self.dimension {
            return ("x".into(), (1..=length).map(|i| format!("x{i}")).collect());
        }
        let kind = if depth == 0 { 0 } else { self.random.usize(..5) };
        let inner_length = if depth == 0 {
            self.dimension
        } else if kind == 0 {
            self.random.usize(2..5)
        } else {
            length
        };
        let (inner, entries) = self.vector(inner_length, depth.saturating_sub(1));
        match kind {
            0 => {
                let (name, rows) = self.constant(length, inner_length);
                (
                    format!("{name}{}({inner})", [" ", "*"][self.random.usize(..2)]),
                    rows.iter().map(|row| dot(row, &entries)).collect(),
                )
            }
            1 | 2 => {
                let ((name, rows), sign) = (self.constant(length, 1), if kind == 1 { "-" } else { ".*" });
                let pairs = entries
                    .iter()
                    .zip(rows)
                    .map(|(entry, row)| format!("({entry}) {} ({})", &sign[sign.len() - 1..], row[0]));
                (format!("({inner}) {sign} {name}"), pairs.collect())
            }
            3 => (format!("sin({inner})"), each(entries, "sin(#)")),
            _ => (format!("({inner})/4 + 1"), each(entries, "(#)/4 + 1")),
        }
    }

    fn scalar(&mut self) -> (String, String) {
        let (length, depth) = (self.random.usize(2..5), self.random.usize(..3));
        let (vector, entries) = self.vector(length, depth);
        let each = |form: &str, between: &str| {
            entries.iter().map(|entry| form.replace('#', entry)).collect::<Vec<_>>().join(between)
        };
        match self.random.usize(..9) {
            0 => (format!("||{vector}||_1"), each("|#|", " + ")),
            1 => (format!("norm({vector}, inf)"), format!("max({})", each("|#|", ", "))),
            2 => (format!("||{vector}||"), format!("sqrt({})", each("(#)^2", " + "))),
            3 => (format!("‖{vector}‖₂²"), each("(#)^2", " + ")),
            4 => (format!("1^T ({vector})"), each("(#)", " + ")),
            5 => (format!("max({vector})"), format!("max({})", each("#", ", "))),
            6 => {
                let terms = entries.iter().enumerate().map(|(i, entry)| format!("{} ({entry})^3", i + 1));
                (format!("sum_{{i=1}}^{length} i ({vector})_i^3"), terms.collect::<Vec<_>>().join(" + "))
            }
            7 => {
                let (name, rows) = self.constant(length, 1);
                let form = ["#'(@)", "#^T (@)", "dot(#, @)", "⟨#, @⟩"][self.random.usize(..4)];
                (form.replace('#', &name).replace('@', &vector), dot(&rows.concat(), &entries))
            }
            _ => {
                let (name, rows) = self.constant(length, length);
                let image: Vec<String> = rows.iter().map(|row| dot(row, &entries)).collect();
                (format!("({vector})' {name} ({vector})"), dot(&entries, &image))
            }
        }
    }
}

fn dot(left: &[String], right: &[String]) -> String {
    left.iter().zip(right).map(|(a, b)| format!("({a})*({b})")).collect::<Vec<_>>().join(" + ")
}

#[test]
fn a_random_problem_in_vector_form_agrees_with_the_same_written_out() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let (dimension, rows) = (random.usize(2..5), random.usize(2..5));
        let mut generator = Generator { random: random.fork(), definitions: Vec::new(), dimension };
        let ((objective, plain_objective), (bounded, plain_bounded)) = (generator.scalar(), generator.scalar());
        let (vector, entries) = generator.vector(rows, 1);
        let definitions = generator.definitions.join("\n");
        let typed =
            format!("minimize {objective}\nsubject to {vector} >= 2, {bounded} = 1\nx in R^{dimension}\n{definitions}");
        let plain =
            format!("minimize {plain_objective}\nsubject to {} >= 2, {plain_bounded} = 1", entries.join(" >= 2, "));
        let [got, want] = [&typed, &plain].map(|text| read(text).unwrap_or_else(|error| panic!("{text}\n{error}")));
        if let Some(difference) = difference(&got, &want, true, &mut random) {
            panic!("{typed}\n{plain}\n{difference}");
        }
    }
}
