//! A logarithmic axis and its ticks.

/// Maps positive numbers to shares of an axis.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    /// Covers all the values, with a margin so that no marker touches the frame.
    pub(super) fn covering(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = values.fold((f64::INFINITY, 0.0f64), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        let (low, high) = if low <= high { (low, high) } else { (1.0, 1.0) };
        let margin = (high / low).powf(0.06).max(1.01);
        Self {
            low: low / margin,
            high: high * margin,
        }
    }

    /// Where a value lies, from 0 to 1.
    pub(super) fn share(self, value: f64) -> f64 {
        (value / self.low).ln() / (self.high / self.low).ln()
    }

    /// Round values within the axis: the coarsest kind that gives at least three.
    pub(super) fn ticks(self) -> Vec<f64> {
        let decades = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let within = |tick: &f64| (self.low..=self.high).contains(tick);
        for digits in [&[1.0][..], &[1.0, 3.0], &[1.0, 2.0, 5.0]] {
            let ticks: Vec<f64> = (decades.clone())
                .flat_map(|decade| digits.iter().map(move |digit| digit * 10f64.powi(decade)))
                .filter(within)
                .collect();
            if ticks.len() >= 3 {
                return ticks;
            }
        }
        // Over so short a range the scale is nearly linear.
        let rough = (self.high - self.low) / 5.0;
        let unit = 10f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * unit);
        let step = steps.into_iter().find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * unit);
        let first = (self.low / step).ceil();
        let ticks = (0..6).map(|index| (first + f64::from(index)) * step);
        ticks.filter(within).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::Scale;

    #[test]
    fn every_range_gets_a_few_ticks_inside_it() {
        for low in [1e-6, 0.37, 1.0, 1500.0] {
            for span in [1.0, 1.001, 1.3, 4.0, 9.0, 40.0, 333.0, 1e6] {
                let scale = Scale::covering([low, low * span].into_iter());
                let ticks = scale.ticks();
                assert!((2..=8).contains(&ticks.len()), "{scale:?}: {ticks:?}");
                for value in ticks.into_iter().chain([low, low * span]) {
                    assert!((0.0..=1.0).contains(&scale.share(value)), "{scale:?}");
                }
            }
        }
    }
}
