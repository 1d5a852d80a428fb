//! Reads the job keys that a constraint claims, with errors that point at the value.

use crate::{Bounds, Engine, Error, Point, Result, Shape, Value};
use std::fmt::Display;

const SHAPE_KEYS: [&str; 3] = ["outline", "rect", "circle"];
const LARGEST_NUMBER: f64 = 1e12;

#[derive(Clone, Copy)]
enum Owner {
    Part(usize),
    Stock(usize),
}

/// The value under a claimed key of a part or a stock, or something inside that value.
pub struct Key {
    engine: Engine,
    owner: Owner,
    path: String,
    value: Value,
}

impl Key {
    pub fn of_part(engine: &Engine, part: usize, key: &str) -> Result<Option<Self>> {
        Ok(engine.part_key(part, key)?.map(|value| Self::new(engine, Owner::Part(part), key.into(), value)))
    }

    pub fn of_stock(engine: &Engine, stock: usize, key: &str) -> Result<Option<Self>> {
        Ok(engine.stock_key(stock, key)?.map(|value| Self::new(engine, Owner::Stock(stock), key.into(), value)))
    }

    fn new(engine: &Engine, owner: Owner, path: String, value: Value) -> Self {
        Self { engine: engine.clone(), owner, path, value }
    }

    fn child(&self, step: impl Display, value: &Value) -> Self {
        Self::new(&self.engine, self.owner, format!("{}/{step}", self.path), value.clone())
    }

    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The error to fail with. `cause` completes the sentence "`key` of part …".
    pub fn error(&self, cause: impl Display) -> Error {
        let engine = &self.engine;
        let (kind, id) = match self.owner {
            Owner::Part(part) => ("part", engine.blame_part(part, &self.path).and_then(|()| engine.part_id(part))),
            Owner::Stock(stock) => {
                ("stock", engine.blame_stock(stock, &self.path).and_then(|()| engine.stock_id(stock)))
            }
        };
        id.map_or_else(|error| error, |id| Error::new(format_args!("`{}` of {kind} \"{id}\" {cause}", self.path)))
    }

    /// The error for a value that is not `wanted`.
    pub fn expected(&self, wanted: &str) -> Error {
        match &self.value {
            Value::Array(items) => self.error(format_args!("must be {wanted}, not a list of {}", items.len())),
            Value::Object(_) => self.error(format_args!("must be {wanted}, not a map")),
            other => self.error(format_args!("must be {wanted}, not {other}")),
        }
    }

    /// A number, which may be in quotes.
    pub fn number(&self) -> Result<f64> {
        let number = self.value.as_f64().or_else(|| self.value.as_str()?.trim().parse().ok());
        number.filter(|number| number.abs() <= LARGEST_NUMBER).ok_or_else(|| self.expected("a number"))
    }

    pub fn flag(&self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn items(&self) -> Result<Vec<Self>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        Ok(items.iter().enumerate().map(|(index, item)| self.child(index, item)).collect())
    }

    pub fn get(&self, key: &str) -> Option<Self> {
        self.value.get(key).filter(|value| !value.is_null()).map(|value| self.child(key, value))
    }

    /// A map of `label` and a shape: `outline`, `rect` or `circle`, less its `holes`. Returns the label's value and
    /// the shape. Rings may cross themselves, as traced ones do; a circle becomes a polygon around it.
    pub fn labelled_region(&self, label: &str) -> Result<(Self, Shape)> {
        let known = format!("`{label}`, one of `{}`, and `holes` if it has any", SHAPE_KEYS.join("`, `"));
        let map = self.value.as_object().ok_or_else(|| self.expected(&format!("a map of {known}")))?;
        let is_known = |key: &str| key == label || key == "holes" || SHAPE_KEYS.contains(&key);
        if let Some((key, value)) = map.iter().find(|(key, _)| !is_known(key)) {
            return Err(self.child(key, value).error(format_args!("is not a known key: a region has {known}")));
        }
        let shapes: Vec<_> = SHAPE_KEYS.into_iter().filter_map(|key| Some((key, self.get(key)?))).collect();
        let (Some(value), [(kind, size)]) = (self.get(label), &shapes[..]) else {
            return Err(self.error(format_args!("must have {known}")));
        };
        let mut region = match *kind {
            "rect" => {
                let [right, top] = size.pair("`[width, height]`", Self::positive)?;
                self.engine.rectangle(Bounds { left: 0.0, bottom: 0.0, right, top })?
            }
            "circle" => self.engine.circle(Point::default(), size.positive()?)?,
            _ => size.enclosed()?,
        };
        for hole in self.get("holes").map_or(Ok(Vec::new()), |holes| holes.items())? {
            region = region.difference(&hole.enclosed()?)?;
        }
        Ok((value, region))
    }

    fn positive(&self) -> Result<f64> {
        Some(self.number()?).filter(|&number| number > 0.0).ok_or_else(|| self.expected("above 0"))
    }

    fn pair(&self, wanted: &str, read: fn(&Self) -> Result<f64>) -> Result<[f64; 2]> {
        match self.value.as_array().map(Vec::as_slice) {
            Some([first, second]) => Ok([read(&self.child(0, first))?, read(&self.child(1, second))?]),
            _ => Err(self.expected(wanted)),
        }
    }

    fn enclosed(&self) -> Result<Shape> {
        let point = |item: &Self| item.pair("a point `[x, y]`", Self::number).map(|[x, y]| Point { x, y });
        let shape = self.engine.enclosed(&self.items()?.iter().map(point).collect::<Result<Vec<_>>>()?)?;
        if shape.ring_count()? == 0 {
            return Err(self.error("encloses no area: it needs three points that are not on one line"));
        }
        Ok(shape)
    }
}
