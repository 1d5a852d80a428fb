use crate::{JobError, Turns};
use marquetry_geometry::{Bounds, Shape};
use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::mem::Discriminant;

/// Keys that the engine does not read itself. Constraints claim them.
pub type Extras = BTreeMap<String, serde_json::Value>;

/// What to cut, and what from.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Job {
    pub name: Option<String>,
    pub units: Units,
    /// `None` leaves the choice to [`Job::objective`].
    pub objective: Option<Objective>,
    /// The least distance between two parts.
    pub spacing: f64,
    /// The least distance from a part to the stock's edge and holes.
    pub margin: f64,
    pub parts: Vec<Part>,
    pub stock: Vec<Stock>,
    pub extras: Extras,
    /// The keys of an order that a plugin has claimed, each after whether it is a stock's.
    pub(crate) ceded: HashSet<(Discriminant<Owner>, &'static str)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    #[default]
    Millimetres,
    Centimetres,
    Metres,
    Inches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// Everything on the shortest length of a roll.
    MinLength,
    /// Everything on the cheapest stock; among equals, with the largest offcut.
    MinCost,
    /// The most valuable parts that fit.
    MaxValue,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    pub id: String,
    /// One piece, in the coordinates it was drawn in.
    pub shape: Shape,
    pub quantity: u32,
    pub rotations: Rotations,
    pub mirror: bool,
    /// `None` stands for the area.
    pub value: Option<f64>,
    pub extras: Extras,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rotations {
    Any,
    /// In degrees.
    Listed(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stock {
    pub id: String,
    pub form: Form,
    /// `None` is unlimited.
    pub quantity: Option<u32>,
    /// `None` stands for the area.
    pub cost: Option<f64>,
    pub extras: Extras,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// Along x from 0, with its width along y from 0. `holes` are its flaws.
    Roll {
        width: f64,
        holes: Shape,
    },
    Sheet(Shape),
}

/// The job itself, or a part or stock by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Job,
    Part(usize),
    Stock(usize),
}

impl Job {
    pub fn builder() -> JobBuilder {
        JobBuilder(Self::default())
    }

    /// The stated objective, or else the least length on a roll and the least cost on anything else.
    pub fn objective(&self) -> Objective {
        let on_roll = self.stock.first().is_some_and(Stock::is_roll);
        self.objective.unwrap_or(if on_roll { Objective::MinLength } else { Objective::MinCost })
    }

    #[doc(hidden)]
    pub fn extras_of(&self, owner: Owner) -> Option<&Extras> {
        match owner {
            Owner::Job => Some(&self.extras),
            Owner::Part(index) => self.parts.get(index).map(|part| &part.extras),
            Owner::Stock(index) => self.stock.get(index).map(|stock| &stock.extras),
        }
    }

    /// The job, then each part, then each stock.
    #[doc(hidden)]
    pub fn owners(&self) -> impl Iterator<Item = Owner> + use<> {
        let (parts, stock) = ((0..self.parts.len()).map(Owner::Part), (0..self.stock.len()).map(Owner::Stock));
        [Owner::Job].into_iter().chain(parts).chain(stock)
    }

    /// `the job`, `part "seat"` or `stock "hide"`, for messages.
    #[doc(hidden)]
    pub fn describe(&self, owner: Owner) -> String {
        match owner {
            Owner::Job => "the job".into(),
            Owner::Part(index) => format!("part \"{}\"", self.parts[index].id),
            Owner::Stock(index) => format!("stock \"{}\"", self.stock[index].id),
        }
    }
}

/// Builds a [`Job`] and validates it.
#[derive(Clone, Debug)]
#[must_use]
pub struct JobBuilder(Job);

impl JobBuilder {
    pub fn name(self, name: impl Into<String>) -> Self {
        Self(Job { name: Some(name.into()), ..self.0 })
    }

    pub fn units(self, units: Units) -> Self {
        Self(Job { units, ..self.0 })
    }

    pub fn objective(self, objective: Objective) -> Self {
        Self(Job { objective: Some(objective), ..self.0 })
    }

    pub fn spacing(self, spacing: f64) -> Self {
        Self(Job { spacing, ..self.0 })
    }

    pub fn margin(self, margin: f64) -> Self {
        Self(Job { margin, ..self.0 })
    }

    /// What each different arrangement adds to the cost, however many copies of it are cut.
    pub fn setup_cost(mut self, setup_cost: f64) -> Self {
        self.0.extras.insert("setup_cost".into(), setup_cost.into());
        self
    }

    pub fn part(mut self, part: Part) -> Self {
        self.0.parts.push(part);
        self
    }

    pub fn stock(mut self, stock: Stock) -> Self {
        self.0.stock.push(stock);
        self
    }

    pub fn build(self) -> Result<Job, JobError> {
        self.0.validate().map(|()| self.0)
    }
}

impl Part {
    /// One copy, which may take quarter turns.
    pub fn new(id: impl Into<String>, shape: Shape) -> Self {
        let rotations = Rotations::Listed(vec![0.0, 90.0, 180.0, 270.0]);
        Self { id: id.into(), shape, quantity: 1, rotations, mirror: false, value: None, extras: Extras::new() }
    }

    pub fn rectangle(id: impl Into<String>, width: f64, height: f64) -> Self {
        Self::new(id, Shape::rectangle(Bounds::new(0.0, 0.0, width, height)))
    }

    pub fn quantity(self, quantity: u32) -> Self {
        Self { quantity, ..self }
    }

    pub fn rotations(self, degrees: impl IntoIterator<Item = f64>) -> Self {
        Self { rotations: Rotations::Listed(degrees.into_iter().collect()), ..self }
    }

    pub fn any_rotation(self) -> Self {
        Self { rotations: Rotations::Any, ..self }
    }

    pub fn mirror(self, mirror: bool) -> Self {
        Self { mirror, ..self }
    }

    pub fn value(self, value: f64) -> Self {
        Self { value: Some(value), ..self }
    }

    /// Sets a key for a constraint to read.
    pub fn with(mut self, key: impl Into<String>, value: impl Into<serde_json::Value>) -> Self {
        self.extras.insert(key.into(), value.into());
        self
    }

    /// The stated value, or else the area.
    pub fn worth(&self) -> f64 {
        self.value.unwrap_or_else(|| self.shape.area())
    }

    /// The orientations that the job allows, before any constraint narrows them.
    #[doc(hidden)]
    pub fn turns(&self) -> Turns {
        Turns::new(&self.rotations, self.mirror)
    }
}

impl Stock {
    /// Overlap, spacing and margin are judged to this share of the stock's shorter side.
    pub const TOLERANCE: f64 = 1e-6;

    pub fn new(id: impl Into<String>, form: Form) -> Self {
        Self { id: id.into(), form, quantity: Some(1), cost: None, extras: Extras::new() }
    }

    pub fn roll(id: impl Into<String>, width: f64) -> Self {
        Self::new(id, Form::Roll { width, holes: Shape::default() })
    }

    /// As many rectangular sheets as it takes.
    pub fn rectangle(id: impl Into<String>, width: f64, height: f64) -> Self {
        Self { quantity: None, ..Self::new(id, Form::Sheet(Shape::rectangle(Bounds::new(0.0, 0.0, width, height)))) }
    }

    pub fn quantity(self, quantity: u32) -> Self {
        Self { quantity: Some(quantity), ..self }
    }

    pub fn cost(self, cost: f64) -> Self {
        Self { cost: Some(cost), ..self }
    }

    /// Sets a key for a constraint to read.
    pub fn with(mut self, key: impl Into<String>, value: impl Into<serde_json::Value>) -> Self {
        self.extras.insert(key.into(), value.into());
        self
    }

    pub fn is_roll(&self) -> bool {
        matches!(self.form, Form::Roll { .. })
    }

    /// Whether it is a roll or an axis-aligned rectangle, without holes.
    #[doc(hidden)]
    pub fn is_plain(&self) -> bool {
        match &self.form {
            Form::Roll { holes, .. } => holes.is_empty(),
            Form::Sheet(shape) => shape.is_rectangle(),
        }
    }

    /// A roll's bounds have no right end.
    #[doc(hidden)]
    pub fn bounds(&self) -> Bounds {
        match &self.form {
            Form::Roll { width, .. } => Bounds::new(0.0, 0.0, f64::INFINITY, *width),
            Form::Sheet(shape) => shape.bounds(),
        }
    }

    /// The material: all of a sheet, or the first `length` of a roll.
    pub fn shape(&self, length: f64) -> Shape {
        match &self.form {
            Form::Roll { width, holes } => Shape::rectangle(Bounds::new(0.0, 0.0, length, *width)).difference(holes),
            Form::Sheet(shape) => shape.clone(),
        }
    }

    /// The distance by which a layout on this stock may be off.
    pub fn tolerance(&self) -> f64 {
        let bounds = self.bounds();
        Self::TOLERANCE * bounds.width().min(bounds.height())
    }
}

impl Units {
    #[doc(hidden)]
    pub const ALL: [Self; 4] = [Self::Millimetres, Self::Centimetres, Self::Metres, Self::Inches];

    pub fn in_millimetres(self) -> f64 {
        match self {
            Self::Millimetres => 1.0,
            Self::Centimetres => 10.0,
            Self::Metres => 1000.0,
            Self::Inches => 25.4,
        }
    }
}

impl fmt::Display for Units {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Millimetres => "mm",
            Self::Centimetres => "cm",
            Self::Metres => "m",
            Self::Inches => "in",
        })
    }
}

impl Objective {
    #[doc(hidden)]
    pub const ALL: [Self; 3] = [Self::MinLength, Self::MinCost, Self::MaxValue];
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::MinLength => "min-length",
            Self::MinCost => "min-cost",
            Self::MaxValue => "max-value",
        })
    }
}
