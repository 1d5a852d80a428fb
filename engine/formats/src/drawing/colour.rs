use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Colour {
    /// In the AutoCAD colour index.
    Index(u8),
    Rgb([u8; 3]),
}

/// Black on paper, white on a dark screen.
impl Default for Colour {
    fn default() -> Self {
        Self::Index(7)
    }
}

impl Colour {
    /// Hue in degrees; saturation and value from 0 to 1.
    pub fn from_hue(hue: f64, saturation: f64, value: f64) -> [u8; 3] {
        [5.0, 3.0, 1.0].map(|offset: f64| {
            let sector = (offset + hue / 60.0) % 6.0;
            (255.0 * value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
        })
    }

    pub fn rgb(self) -> [u8; 3] {
        match self {
            Self::Rgb(rgb) => rgb,
            Self::Index(0 | 7) => [0; 3],
            Self::Index(index @ 1..=6) => Self::from_hue(60.0 * f64::from(index - 1), 1.0, 1.0),
            Self::Index(8) => [128; 3],
            Self::Index(9) => [192; 3],
            Self::Index(index @ 250..) => [[51, 80, 105, 130, 190, 255][usize::from(index - 250)]; 3],
            Self::Index(index) => {
                let value = [1.0, 0.8, 0.6, 0.5, 0.3][usize::from(index % 10 / 2)];
                Self::from_hue(15.0 * f64::from(index / 10 - 1), if index % 2 == 0 { 1.0 } else { 0.5 }, value)
            }
        }
    }

    /// The nearest in the index.
    pub fn index(self) -> u8 {
        let distance = |index: &u8| -> u32 {
            let channels = Self::Index(*index).rgb().into_iter().zip(self.rgb());
            channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        if let Self::Index(index) = self { index } else { (1..=255).min_by_key(distance).unwrap_or(7) }
    }
}

/// As `#rrggbb`.
impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.rgb();
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}
