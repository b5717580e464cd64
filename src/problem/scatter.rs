/// Points spread round `centre` at distances from about 0.3 to 30 times its size, the same on every call.
pub(crate) fn scatter(centre: &[f64], count: usize) -> impl Iterator<Item = Vec<f64>> + use<> {
    let centre = centre.to_vec();
    // Weyl's sequence: the multiples of a square root are spread evenly, and need no generator.
    let spread = |i: usize, j: usize| 2.0 * (i as f64 * (j as f64 * 3.7 + 2.0).sqrt()).fract() - 1.0;
    (1..=count).map(move |i| {
        let size = [1.0, 3.0, 0.3, 10.0, 30.0][i % 5];
        centre.iter().enumerate().map(|(j, c)| c + size * c.abs().max(1.0) * spread(i, j)).collect()
    })
}
