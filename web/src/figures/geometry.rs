//! Angles are in turns, clockwise from the top.

use std::f64::consts::TAU;

/// In whole tenths, which print several times faster than floats. The picture scales them back.
pub fn point(radius: f64, turn: f64) -> (i32, i32) {
    let (sin, cos) = (turn * TAU).sin_cos();
    ((radius * sin * 10.0).round() as i32, (-radius * cos * 10.0).round() as i32)
}

/// The outline of a piece of a ring, of at most half a turn.
pub fn sector(inner: f64, outer: f64, from: f64, to: f64) -> String {
    let [(ax, ay), (bx, by), (cx, cy), (dx, dy)] =
        [point(outer, from), point(outer, to), point(inner, to), point(inner, from)];
    let (inner, outer) = ((inner * 10.0) as i32, (outer * 10.0) as i32);
    if to - from < 0.02 {
        // Too narrow for the curve to show, and straight edges paint faster.
        return format!("M{ax} {ay}L{bx} {by}L{cx} {cy}L{dx} {dy}Z");
    }
    format!("M{ax} {ay}A{outer} {outer} 0 0 1 {bx} {by}L{cx} {cy}A{inner} {inner} 0 0 0 {dx} {dy}Z")
}

/// The angle that points as `target` does and is nearest to `current`. A tie goes forward.
pub fn short_way(current: f64, target: f64) -> f64 {
    target + (current - target + 0.5).floor()
}

/// A round step of 1, 2 or 5 times a power of ten that cuts `span` into at most `most` parts.
pub fn round_step(span: f64, most: u32) -> f64 {
    let steps = std::iter::successors(Some(0.001), |power| Some(power * 10.0))
        .flat_map(|power| [power, 2.0 * power, 5.0 * power]);
    steps.take(60).find(|step| step * f64::from(most.max(1)) >= span).unwrap_or(span)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pointer_crosses_the_wrap_the_short_way() {
        assert_eq!(short_way(0.875, 0.125), 1.125);
        assert_eq!(short_way(1.125, 0.875), 0.875);
        assert_eq!(short_way(0.75, 0.25), 1.25);
    }

    #[test]
    fn a_quarter_sector_runs_from_the_top_to_the_right() {
        assert_eq!(sector(1.0, 2.0, 0.0, 0.25), "M0 -20A20 20 0 0 1 20 0L10 0A10 10 0 0 0 0 -10Z");
    }

    #[test]
    fn steps_are_round() {
        assert_eq!([round_step(30.0, 8), round_step(3600.0, 4)], [5.0, 1000.0]);
    }
}
