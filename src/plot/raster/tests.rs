//! The level sets tell the truth.

use super::*;
use crate::numerics::Subproblem;
use crate::plot::Xy;
use crate::plot::frame::{Frame, Rect, Scale};
use crate::problem::Problem;

struct Sampled {
    f: crate::formula::Function,
    grid: Grid,
    samples: crate::formula::Samples,
    levels: Vec<f64>,
}

fn sampled(formula: &str, centre: Xy, half: f64) -> Sampled {
    let f = Problem::parse(&format!("minimize f(x, y) = {formula}")).unwrap().objective().clone();
    let [x, y] = centre.map(|c| Scale::linear([c - half, c + half]));
    let grid = Grid::new(Frame { rect: Rect { min: [0.0; 2], max: [301.0; 2] }, x, y }, 1.0, 2.0);
    let mut grids = GridCache::default();
    grids.begin(grid.lattice(&[0.0, 0.0], [0, 1]), &[]);
    let samples = grids.sum(&Subproblem::of(&f)).whole();
    Sampled { levels: Distribution::of(&grid, &samples).levels(20), f, grid, samples }
}

impl Sampled {
    fn painted(&self) -> Raster {
        self.under(&Overlay::default())
    }

    fn under(&self, overlay: &Overlay) -> Raster {
        let mut raster = Raster::default();
        let (grid, values, levels) = (&self.grid, &self.samples, &self.levels);
        raster.paint(&LevelSets { grid, values, levels, overlay, is_defined: Some(&|at| !self.f.value(&at).is_nan()) });
        raster
    }

    fn crossings(&self) -> Vec<stroke::Crossing> {
        let (grid, values, levels, [across, down]) = (&self.grid, &self.samples, &self.levels, self.grid.counts());
        let level_sets = LevelSets { grid, values, levels, overlay: &Overlay::default(), is_defined: None };
        let (mut rows, mut cells, mut crossings) =
            (march::RowBlock::new(&level_sets), march::Cells::new(across), Vec::new());
        rows.sample(0..down);
        (0..down - 1).for_each(|j| rows.march(j, &mut cells, &mut crossings));
        assert!(!crossings.is_empty());
        crossings
    }

    /// The share of the pieces of lines whose level is not between the values half a pixel away on either side.
    fn share_astray(&self) -> f64 {
        let crossings = self.crossings();
        assert!(crossings.len() > 500);
        let astray = crossings.iter().filter(|&&stroke::Crossing { corner, heights, band }| {
            let [right, down, rise] = stroke::plane([heights; 4]).map(|all| all.to_array()[0]);
            let slope = [right, down];
            let length = slope[0].hypot(slope[1]);
            let (normal, height) = (slope.map(|part| part / length), 2.0 * rise / length);
            let [below, above] = [-0.5, 0.5].map(|off| {
                let pixel = [0, 1].map(|i| f64::from(corner[i] as f32 + 1.0 + (off - height) * normal[i]));
                self.f.value(&self.grid.frame.data(pixel))
            });
            !(below..=above).contains(&self.levels[usize::from(band)])
        });
        astray.count() as f64 / crossings.len() as f64
    }
}

#[test]
fn lines_lie_on_their_levels_even_at_a_zoom_of_a_million() {
    assert_eq!(sampled("(x - 1)^2 + 3(y - 2)^2 + 5", [1.0, 2.0], 2e-6).share_astray(), 0.0);
    for scale in ["1e-200", "1e200"] {
        assert_eq!(sampled(&format!("{scale} (x^2 + 3y^2)"), [3.0, 2.0], 1.0).share_astray(), 0.0);
    }
    // The tips of its lowest levels turn within one cell.
    assert!(sampled("100(y - x^2)^2 + (1 - x)^2", [0.0, 1.0], 2.0).share_astray() < 0.01);
}

#[test]
fn a_narrow_valley_gets_levels_of_its_own() {
    let levels = sampled("100(y - x^2)^2 + (1 - x)^2", [0.0, 1.0], 2.0).levels;
    assert!(levels.iter().filter(|&&level| level < 10.0).count() >= 4, "{levels:?}");
}

#[test]
fn levels_move_no_more_than_the_values() {
    let [before, after] =
        ["x^2 + 2y^2", "x^2 + 2y^2 + 0.001sin(5x)"].map(|formula| sampled(formula, [0.0; 2], 1.0).levels);
    assert!(before.len() == 20 && before.iter().zip(&after).all(|(a, b)| (a - b).abs() <= 0.001));
}

#[test]
fn no_line_runs_along_a_pole_or_a_jump() {
    for formula in ["1/x - y", "tan(x + pi/2) + y", "floor(x/5) + y/9", "sign(x) + y/9", "x^-3 + y"] {
        let sampled = sampled(formula, [0.003, 0.0], 2.0);
        let pole = sampled.grid.frame.pixel([0.0, 0.0])[0] as f32;
        let cell = (pole / 2.0).floor();
        assert!(sampled.crossings().iter().all(|crossing| crossing.corner[0] as f32 != 2.0 * cell), "{formula}");
    }
}

#[test]
fn an_undefined_region_is_masked_to_the_pixel() {
    let sampled = sampled("-ln(1 - x^2 - y^2)", [0.0; 2], 1.5);
    let raster = sampled.painted();
    for (i, pixel) in raster.pixels.iter().enumerate() {
        let [x, y] = sampled.grid.frame.data([(i % 301) as f64 + 0.5, (i / 301) as f64 + 0.5]);
        let masked = crate::plot::Palette::default().undefined().map(opaque).contains(pixel);
        assert!(masked == (x.hypot(y) > 1.0) || (x.hypot(y) - 1.0).abs() < 0.01, "at ({x}, {y})");
    }
}

#[test]
fn a_constant_has_no_levels_even_with_rounding() {
    assert!(sampled("sin(x)^2 + cos(x)^2", [0.0; 2], 2.0).levels.is_empty());
}

#[test]
fn a_boundary_is_one_closed_line_and_the_tint_covers_its_outside() {
    let sampled = sampled("x^2 + y^2 - 1", [0.0; 2], 2.0);
    let lines = contour(Field { grid: &sampled.grid, samples: &sampled.samples }, 0.0);
    assert!(lines.len() == 1 && lines[0].first() == lines[0].last());
    let (tint, ink) = (RegionTint::where_positive(&sampled.grid, &[&sampled.samples]), crate::plot::Ink::Infeasible);
    let (plain, washed, mut at_once) = (
        sampled.painted(),
        sampled.under(&Overlay { tints: vec![(&tint, ink)], lines: Vec::new() }),
        sampled.painted(),
    );
    tint.apply(&mut at_once.pixels, 0..301 * 301, ink, plain.palette);
    // Each pixel keeps its lightness, so that the lines stand out as they did.
    assert!(
        plain.pixels.iter().zip(&washed.pixels).all(|(&[r, g, b, _], new)| [
            [r, g, b],
            plain.palette.warmed([r, g, b])
        ]
        .contains(&[new[0], new[1], new[2]]))
    );
    assert!(washed.pixels == at_once.pixels);
    let changed = plain.pixels.iter().zip(&washed.pixels).filter(|(a, b)| a != b).count() as f64 / (301.0 * 301.0);
    assert!((changed - (1.0 - std::f64::consts::PI / 16.0)).abs() < 1e-3);
}

#[test]
fn the_fill_agrees_with_a_plain_pixel_by_pixel_one() {
    let sampled = sampled("sin(3x) + y^2 + xy", [0.3, 0.0], 2.0);
    let (raster, mut differing) = (sampled.painted(), 0);
    for (i, pixel) in raster.pixels.iter().enumerate() {
        let band_at = |dx: f64, dy: f64| {
            let value =
                sampled.f.value(&sampled.grid.frame.data([(i % 301) as f64 + 0.5 + dx, (i / 301) as f64 + 0.5 + dy]));
            sampled.levels.iter().filter(|&&level| value > level).count()
        };
        // Away from the lines, a pixel has exactly the colour of its band.
        if [(-2.0, -2.0), (-2.0, 2.0), (2.0, -2.0), (2.0, 2.0)]
            .iter()
            .all(|&(dx, dy)| band_at(dx, dy) == band_at(0.0, 0.0))
        {
            differing +=
                usize::from(*pixel != opaque(crate::plot::Palette::default().band(band_at(0.0, 0.0) as f64 / 20.0)));
        }
    }
    assert_eq!(differing, 0);
    // Stroked a block of rows at a time, the lines are those that all the crossings give at once.
    let colours: Vec<Pixel> = (0..=20).map(|band| opaque(raster.palette.band(f64::from(band) / 20.0))).collect();
    let mut again = raster.pixels.clone();
    stroke::LevelStroker::new(&sampled.grid, &colours, raster.palette).stroke(
        &sampled.grid,
        &sampled.crossings(),
        &mut again,
    );
    assert!(again == raster.pixels);
}

#[test]
fn a_traced_line_covers_what_a_plain_distance_says() {
    let sampled = sampled("0", [0.0; 2], 1.0);
    let corners = [[20.0, 30.5], [250.2, 30.5], [180.0, 301.0], [179.0, 60.0]];
    let (background, ink) = (sampled.painted().pixels[0], crate::plot::Ink::Series(0));
    let line = PathMask::new(&sampled.grid, &[corners.to_vec()], 3.0, ink.into(), &mut Coverage::default());
    let raster = sampled.under(&Overlay { tints: Vec::new(), lines: vec![&line] });
    for (i, &pixel) in raster.pixels.iter().enumerate() {
        let [x, y] = [i % 301, i / 301].map(|v| v as f64 + 0.5);
        let from = |pair: &[Xy]| {
            let ([a, b], [dx, dy]) = (pair[0], [0, 1].map(|i| pair[1][i] - pair[0][i]));
            let t = (((x - a) * dx + (y - b) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            (x - a - t * dx).hypot(y - b - t * dy)
        };
        match corners.windows(2).map(from).fold(f64::INFINITY, f64::min) {
            ..0.99 => assert_eq!(pixel, opaque(raster.palette.rgb(ink))),
            2.0.. => assert_eq!(pixel, background),
            _ => {}
        }
    }
}

#[test]
fn barriers_and_soft_maxima_agree_with_their_values_point_by_point_at_any_scale() {
    use crate::kernels::{Barrier, Blend};
    for scale in [1.0, 1e-60, 1e60] {
        let constraints: Vec<_> = (0..11).map(|i| format!("{scale:e} (x cos({i}) + y sin({i}) - 1.1) <= 0")).collect();
        let problem = Problem::parse(&format!("min x + y st {}", constraints.join(", "))).unwrap();
        let functions: Vec<_> = problem.constraints().iter().map(|g| g.function.clone()).collect();
        let barrier = functions.iter().enumerate().fold(Subproblem::of(problem.objective()), |sum, (i, g)| {
            sum.plus_term(g, std::rc::Rc::new(Barrier { inverse: false, r: if i == 1 { 0.1 } else { 0.3 } }))
        });
        let soft = |r: f64| Subproblem::blended(&functions, Blend::LogSumExp { count: 11, r: r * scale });
        for (subproblem, half) in [(barrier, 2.0), (soft(0.3), 2.0), (soft(1e-4), 2.0), (soft(0.3), 1e-6)] {
            let (grid, mut grids) = (sampled("0", [0.1, 0.2], half).grid, GridCache::default());
            let lattice = grid.lattice(&[0.0, 0.0], [0, 1]);
            let plain = lattice.ys.iter().flat_map(|&y| lattice.xs.iter().map(move |&x| [x, y]));
            let plain: Vec<f64> = plain.map(|x| subproblem.value(&x)).collect();
            grids.begin(lattice, &[]);
            let sum = grids.sum(&subproblem);
            let tolerance = 1e-12 * plain.iter().filter(|v| v.is_finite()).fold(0.0, |most, v| v.abs().max(most));
            assert!(plain.iter().any(|value| value.is_finite()));
            for (fast, plain) in sum.whole().values.into_iter().zip(plain) {
                let is_near = (fast - plain).abs() <= tolerance || (fast.is_nan() && !plain.is_finite());
                assert!(is_near, "{scale} {half}: {fast}, not {plain}");
            }
        }
    }
}
