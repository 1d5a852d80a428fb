/// What shapes a move. Lengths are shares of the parts' mean size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// The most area that simplification adds to a part.
    pub detail: f64,
    /// Added to every depth, so that one deep overlap beats many shallow ones.
    pub jump: f64,
    /// An overlap counts for both parts' sizes to this power.
    pub size_power: f64,
    /// How far a part's size is taken from its length rather than its area.
    pub length_power: f64,
    /// Survey cells across a part of mean size.
    pub cells: f64,
    /// The most cells in one survey.
    pub window: usize,
    /// Low cells of a survey that are refined.
    pub candidates: usize,
    /// Steps of one refinement.
    pub steps: usize,
    /// How many surveys an item makes, on average, if it cannot get clear where it is.
    pub survey_rate: f64,
    /// The chance that it tries another orientation on the spot.
    pub turn_rate: f64,
    /// A cell whose rough cost is more than this many times the best exact one is not refined.
    pub hopeless: f64,
    /// A corner is tried only if the walls predict less than this many times the best cost.
    pub promise: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            detail: 0.004,
            jump: 0.04,
            size_power: 0.8,
            cells: 6.5,
            window: 8192,
            candidates: 2,
            steps: 2,
            survey_rate: 1.0,
            turn_rate: 0.6,
            length_power: 0.4,
            hopeless: 3.0,
            promise: 3.0,
        }
    }
}

impl Tuning {
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), String> {
        let within = |least: f64, most: f64| {
            let in_range = (least..=most).contains(&value);
            in_range.then_some(value).ok_or_else(|| format!("`{name}` must be from {least} to {most}, not {value}"))
        };
        match name {
            "detail" => self.detail = within(0.0, 1.0)?,
            "jump" => self.jump = within(0.0, 10.0)?,
            "size_power" => self.size_power = within(0.0, 4.0)?,
            "cells" => self.cells = within(1.0, 64.0)?,
            "window" => self.window = within(64.0, 4e6)? as usize,
            "candidates" => self.candidates = within(1.0, 8.0)? as usize,
            "steps" => self.steps = within(0.0, 64.0)? as usize,
            "survey_rate" => self.survey_rate = within(0.0, 16.0)?,
            "turn_rate" => self.turn_rate = within(0.0, 1.0)?,
            "length_power" => self.length_power = within(0.0, 1.0)?,
            "hopeless" => self.hopeless = within(0.1, 100.0)?,
            "promise" => self.promise = within(0.1, 100.0)?,
            _ => return Err(format!("an overlap has no setting `{name}`")),
        }
        Ok(())
    }
}
