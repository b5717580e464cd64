//! Minimising along a line: one smooth function, or the largest of several.

/// The value and the slope of each function at one point of the line.
pub type Section = Vec<[f64; 2]>;

struct Trial {
    t: f64,
    /// Empty where the functions have no value.
    section: Section,
}

/// The value and slope of the highest function; of equals, the one that rises most.
fn top(section: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    section.reduce(|a, b| if (b[0], b[1]) > (a[0], a[1]) { b } else { a }).unwrap_or([f64::INFINITY; 2])
}

pub struct LineSearch {
    pub first: f64,
    /// Still falling here counts as falling for ever.
    pub longest: f64,
    /// The accuracy in t, relative to t.
    pub precision: f64,
    /// The rounding in the values.
    pub noise: f64,
}

impl LineSearch {
    /// The first local minimiser along the line, from the section `start` at t = 0; `None` if it falls for ever.
    /// The answer is 0 or the last t that `sample` was asked for.
    pub fn minimize(&self, start: Section, mut sample: impl FnMut(f64) -> Section) -> Option<f64> {
        let height = |trial: &Trial| top(trial.section.iter().copied());
        let (mut low, mut high) = (Trial { t: 0.0, section: start }, None::<Trial>);
        let (mut t, mut widths) = (self.first, [f64::INFINITY; 3]);
        let mut last_move = f64::INFINITY;
        for _ in 0..100 {
            let trial = Trial { t, section: sample(t) };
            let ([value, slope], lowest) = (height(&trial), height(&low)[0]);
            let acceptable = value <= lowest + self.noise;
            let falls = acceptable && slope < 0.0;
            if falls {
                low = trial
            } else {
                high = Some(trial)
            }
            let Some(high) = &high else {
                t = Some(4.0 * t).filter(|_| t < self.longest)?;
                continue;
            };
            let next =
                if high.section.is_empty() { f64::NAN } else { predict(&low, high, if falls { &low } else { high }) };
            let width = high.t - low.t;
            if acceptable && ((next - t).abs() <= self.precision * t || width <= self.precision * t) {
                return Some(t);
            } else if width <= 4.0 * f64::EPSILON * high.t {
                break;
            }
            // A model that has not halved the bracket in three tries gives way to halving, unless it is homing in.
            // Short moves that do not shrink are no homing: a steep far end makes the model creep.
            let homing = acceptable && (next - t).abs() <= (0.1 * width).min(0.8 * last_move);
            last_move = (next - t).abs();
            t = if next > low.t && next < high.t && (homing || width <= 0.5 * widths[0]) {
                next
            } else {
                low.t + if low.t > 0.0 { 0.5 } else { 0.2 } * width
            };
            widths = [widths[1], widths[2], width];
        }
        if low.t > 0.0 {
            sample(low.t);
        }
        Some(low.t)
    }
}

/// The lowest point of a model in which each function is a parabola, exact at `anchor`. It finds a kink as fast as
/// a smooth minimum.
fn predict(low: &Trial, high: &Trial, anchor: &Trial) -> f64 {
    let bends = low.section.iter().zip(&high.section).map(|(a, b)| (b[1] - a[1]) / (high.t - low.t));
    // Heights are taken from the top, so that small differences between them survive.
    let level = top(anchor.section.iter().copied())[0];
    let models: Vec<[f64; 3]> =
        anchor.section.iter().zip(bends).map(|(&[value, slope], bend)| [value - level, slope, bend]).collect();
    let (mut left, mut right) = (low.t - anchor.t, high.t - anchor.t);
    for _ in 0..60 {
        let s = 0.5 * (left + right);
        let slope =
            top(models.iter().map(|[value, slope, bend]| [value + s * (slope + 0.5 * s * bend), slope + s * bend]))[1];
        if slope < 0.0 { left = s } else { right = s }
    }
    anchor.t + 0.5 * (left + right)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exact_search_ends_at_a_minimiser_although_its_first_trial_is_far_uphill() {
        let scene = crate::Scene::new("minimize 100(y - x^2)^2 + (1 - x)^2").with_method("descent");
        let scene = scene.with_option("direction", "steepest").with_option("search", "exact").with_start([-1.2, 1.0]);
        let step = scene.run().unwrap().nth(1).unwrap();
        let (x, y) = (step.x[0], step.x[1]);
        let slope = 215.6 * (-400.0 * x * (y - x * x) - 2.0 * (1.0 - x)) + 88.0 * 200.0 * (y - x * x);
        assert!(slope.abs() < 1e-3, "{slope} at {x}, {y}");
    }
}
