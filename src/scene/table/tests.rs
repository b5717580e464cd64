//! The search for totals and headers must leave ordinary tables alone.

use super::{Hints, Table};

#[test]
fn random_tables_are_read_whole_and_seldom_raise_a_question() {
    const ROUNDS: usize = 2000;
    let (mut random, mut questions) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..ROUNDS {
        let (height, width) = (random.usize(3..30), random.usize(2..6));
        // Each column has whole numbers up to some size, over some power of ten.
        let kinds: Vec<(i32, f64)> =
            (0..width).map(|_| ([1, 9, 100, 5000][random.usize(..4)], [1.0, 10.0, 100.0][random.usize(..3)])).collect();
        let columns: Vec<Vec<f64>> = kinds
            .iter()
            .map(|&(size, divisor)| (0..height).map(|_| f64::from(random.i32(-size / 4..=size)) / divisor).collect())
            .collect();
        let separator = [", ", "\t", ";", " "][random.usize(..4)];
        let line = |i: usize| columns.iter().map(|column| column[i].to_string()).collect::<Vec<_>>().join(separator);
        let names = random.bool().then(|| ["m", "s", "min", "age", "n"][..width].join(separator));
        let text = names.into_iter().chain((0..height).map(line)).collect::<Vec<_>>().join("\n");
        match Table::read(&text, &Hints::default(), false) {
            Ok(table) => assert!(table.columns.iter().map(|column| &column.values).eq(&columns), "{text}"),
            Err(question) => {
                assert!(!question.answers.is_empty(), "{}\n{text}", question.error);
                questions += 1;
            }
        }
    }
    assert!(questions <= ROUNDS / 100, "{questions}");
}
