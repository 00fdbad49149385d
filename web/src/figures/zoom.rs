use std::ops::Range;

const NARROWEST: u32 = 32;

/// Which ticks the plots show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom {
    start: u32,
    span: u32,
}

impl Zoom {
    pub const WHOLE: Self = Self { start: 0, span: u32::MAX };

    pub fn new(start: u32, span: u32) -> Self {
        Self { start, span }
    }

    pub fn window(self, all: &Range<u32>) -> Range<u32> {
        let span = self.span.min(all.len() as u32).max(1);
        let start = self.start.min(all.end.saturating_sub(span)).max(all.start);
        start..start + span
    }

    pub fn at_end(self) -> Self {
        Self { start: u32::MAX, ..self }
    }

    /// Turns the page if `tick` has left the window.
    pub fn showing(self, tick: u32, all: &Range<u32>) -> Self {
        if self.window(all).contains(&tick) {
            self
        } else {
            Self { start: tick.saturating_sub(self.span / 4), ..self }
        }
    }

    /// Twice as close, or half, with `tick` in the middle.
    pub fn changed(self, is_closer: bool, tick: u32, all: &Range<u32>) -> Self {
        let now = self.window(all).len() as u32;
        let span = if is_closer { (now / 2).max(NARROWEST) } else { now.saturating_mul(2) };
        if span as usize >= all.len() {
            Self::WHOLE
        } else {
            Self { start: tick.saturating_sub(span / 2), span }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_stays_inside_the_run_and_on_the_tick() {
        let all = 100..1100;
        let closer = Zoom::WHOLE.changed(true, 1090, &all);
        assert_eq!(closer.window(&all), 600..1100);
        assert_eq!(closer.showing(110, &all).window(&all), 100..600);
        assert_eq!(closer.changed(false, 1090, &all), Zoom::WHOLE);
    }
}
