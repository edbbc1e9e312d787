//! Electrical and thermal figures, and the estimate that is scaled from them.

use serde::Serialize;

/// A family's electrical and thermal figures.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ratings {
    /// The most LEDs that may be lit at 100 %. The SCE578x has a thermal formula instead.
    pub max_lit_dots: Option<u32>,
    /// The lit dots at which the supply currents are given.
    pub rated_dots: u32,
    /// The typical supply current (SCE578x: of the LED supply).
    pub typical_ma: f64,
    /// The maximum of the same.
    pub maximum_ma: f64,
    /// Peak over average current.
    pub peak_ratio: f64,
    /// The current in power-down: typical for the SCD5510xA, else the maximum.
    pub power_down_ua: f64,
    /// The dissipation allowed at 70 C.
    pub allowed_70c_w: f64,
    /// The dissipation allowed at 85 C.
    pub allowed_85c_w: f64,
}

/// What a picture draws, scaled from the datasheet's one operating point (inferred).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PowerEstimate {
    /// The typical average current.
    pub typical_ma: f64,
    /// The maximum average current.
    pub maximum_ma: f64,
    /// The peak of the maximum current.
    pub peak_ma: f64,
    /// The typical dissipation at 5 V.
    pub typical_w: f64,
    /// The maximum dissipation at 5 V.
    pub maximum_w: f64,
}

const SUPPLY_V: f64 = 5.0;

impl Ratings {
    /// The draw of as much light as `full_dots` LEDs give at 100 % and full peak current.
    /// It never falls below the power-down current.
    pub(crate) fn estimate(&self, full_dots: f64) -> PowerEstimate {
        let scale = |rated: f64| {
            (rated * full_dots / f64::from(self.rated_dots)).max(self.power_down_ua / 1e3)
        };
        let (typical_ma, maximum_ma) = (scale(self.typical_ma), scale(self.maximum_ma));
        PowerEstimate {
            typical_ma,
            maximum_ma,
            peak_ma: scale(self.maximum_ma * self.peak_ratio),
            typical_w: typical_ma / 1e3 * SUPPLY_V,
            maximum_w: maximum_ma / 1e3 * SUPPLY_V,
        }
    }
}
