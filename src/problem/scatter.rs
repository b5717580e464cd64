//! Evenly spread points, the same on every call.

/// Points of the cube [−1, 1]ⁿ. They are Weyl's sequence, the multiples of square roots, which needs no generator.
pub(crate) fn directions(n: usize, count: usize) -> impl Iterator<Item = Vec<f64>> {
    let spread = |i: usize, j: usize| 2.0 * (i as f64 * (j as f64 * 3.7 + 2.0).sqrt()).fract() - 1.0;
    (1..=count).map(move |i| (0..n).map(|j| spread(i, j)).collect())
}

/// Points spread round `centre` at distances from about 0.3 to 30 times its size.
pub(crate) fn scatter(centre: &[f64], count: usize) -> impl Iterator<Item = Vec<f64>> + use<> {
    let centre = centre.to_vec();
    let sizes = [3.0, 0.3, 10.0, 30.0, 1.0].into_iter().cycle();
    directions(centre.len(), count).zip(sizes).map(move |(direction, size)| {
        centre.iter().zip(direction).map(|(c, d)| c + size * c.abs().max(1.0) * d).collect()
    })
}
