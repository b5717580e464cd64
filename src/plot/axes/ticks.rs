//! Where the ticks of an axis stand, and what they say.

use super::round_up;
use crate::plot::frame::Scale;
use crate::text::number::{pretty, superscript};
use crate::text::text;
use crate::text::typeset::{Run, runs};

pub struct Tick {
    pub value: f64,
    /// Empty for a minor tick.
    pub label: Vec<Run>,
}

/// In pixels: the length of an axis, how far apart its labels look best, and how close they may stand.
#[derive(Clone, Copy)]
pub struct Room {
    pub length: f64,
    pub spacing: f64,
    pub least: f64,
}

/// Minor ticks that stood closer would run together.
const MINOR_SPACING: f64 = 4.0;

/// Ticks at round values. `whole` keeps them to whole numbers.
pub fn ticks(scale: Scale, room: Room, whole: bool) -> Vec<Tick> {
    let [low, high] = scale.ends;
    if scale.log && high > 5.0 * low { logarithmic(scale, room) } else { linear(scale, room, whole) }
}

fn multiples([low, high]: [f64; 2], step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - 1e-9).ceil();
    (0..400).map(move |i| (first + f64::from(i)) * step).take_while(move |&v| v <= high + 1e-9 * step)
}

fn linear(scale: Scale, room: Room, whole: bool) -> Vec<Tick> {
    let step_for = |spacing: f64| round_up(scale.length() * spacing / room.length.max(spacing)).max(f64::from(whole));
    let mut step = step_for(room.spacing);
    // One value gives no scale, and two hardly do.
    while multiples(scale.ends, step).count() < 3 && round_up(0.39 * step) >= step_for(room.least) {
        step = round_up(0.39 * step);
    }
    let size = scale.ends[0].abs().max(scale.ends[1].abs());
    let digits = (size / step).log10().floor().clamp(0.0, 15.0) as usize + 2;
    multiples(scale.ends, step)
        .map(|value| Tick { value, label: runs(&text!("${}$", pretty(value, digits))) })
        .collect()
}

/// Every power of ten has a tick, and as many as fit have a label. Long decades have their multiples too.
fn logarithmic(scale: Scale, room: Room) -> Vec<Tick> {
    let [low, high] = scale.ends.map(f64::log10);
    let decade = room.length / (high - low);
    let spacing = room.least.max(0.66 * room.spacing);
    let stride = [1.0, 2.0, 3.0, 4.0].into_iter().find(|stride| stride * decade >= spacing);
    let stride = stride.unwrap_or_else(|| round_up(spacing / decade));
    // 2 and 5 cut a decade into about three equal parts, and 9 stands a twentieth of it from 10.
    let names_multiples = 0.3 * decade >= spacing;
    let factors: &[f64] = match decade {
        _ if 0.046 * decade >= 0.6 * MINOR_SPACING => &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0],
        _ if stride == 1.0 => &[1.0, 2.0, 5.0],
        _ => &[1.0],
    };
    let is_plain = low >= -3.01 && high <= 4.01;
    let tick = |power: f64, factor: f64| {
        let value = factor * 10f64.powf(power);
        let is_named = if factor == 1.0 { power % stride == 0.0 } else { names_multiples && 10.0 % factor == 0.0 };
        let label = match is_named {
            false => Vec::new(),
            true if is_plain || factor != 1.0 || power == 0.0 || power == 1.0 => runs(&text!("${}$", pretty(value, 1))),
            true => runs(&text!("$10{}$", superscript(power as i64))),
        };
        Tick { value, label }
    };
    let powers = multiples([low.floor(), high], if decade >= MINOR_SPACING { 1.0 } else { stride });
    let all = powers.flat_map(|power| factors.iter().map(move |&factor| tick(power, factor)));
    all.filter(|tick| (low - 1e-9..=high + 1e-9).contains(&tick.value.log10())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_axis_has_enough_values_to_read_and_no_two_too_close() {
        let mut random = fastrand::Rng::with_seed(2);
        for i in 0..4000 {
            let room = Room { length: 110.0 + 500.0 * random.f64(), spacing: 34.0, least: 17.0 };
            let low = 20.0 * random.f64() - 14.0;
            let scale = match i % 2 {
                0 => Scale::log([low, low + 0.1 + 18.0 * random.f64().powi(3)].map(|power| 10f64.powf(power))),
                _ => Scale::linear([low, low + 10f64.powf(8.0 * random.f64() - 6.0)]),
            };
            let named = ticks(scale, room, false).into_iter().filter(|tick| !tick.label.is_empty());
            let pixels: Vec<f64> = named.map(|tick| room.length * scale.share(tick.value)).collect();
            assert!(pixels.len() >= 2, "{scale:?} on {}", room.length);
            assert!(pixels.iter().all(|at| (-0.01..room.length + 0.01).contains(at)), "{scale:?}");
            // A short log axis has the ticks of a linear one, which close up toward its top.
            let least = if scale.log { 0.3 * room.least } else { room.least - 1e-6 };
            assert!(pixels.windows(2).all(|pair| pair[1] - pair[0] >= least), "{scale:?}: {pixels:?}");
        }
    }

    #[test]
    fn a_log_axis_marks_every_decade_and_names_the_multiples_of_a_long_one() {
        let of = |ends: [f64; 2]| ticks(Scale::log(ends), Room { length: 170.0, spacing: 34.0, least: 17.0 }, false);
        assert_eq!(of([1e-16, 1.0]).len(), 17);
        let labels = of([0.1, 10.0]).into_iter().flat_map(|tick| tick.label).map(|run| run.text);
        assert_eq!(labels.collect::<Vec<_>>(), ["0.1", "0.2", "0.5", "1", "2", "5", "10"]);
    }
}
