use marquetry_sdk::{Constraint, Description, Engine, Key, Point, Result};

const ORIGIN: Point = Point { x: 0.0, y: 0.0 };
const MATCH_KEYS: [&str; 3] = ["at", "within", "set"];

pub struct PatternMatch;

/// What a part's `match` asks.
struct Match {
    at: Point,
    within: f64,
    set: Option<String>,
}

impl Constraint for PatternMatch {
    fn describe() -> Description {
        let help = "Lands the `match` point of a part on the `repeat` of a plaid or a stripe. \
                    The points of one `set` land on the same spot of the repeat, wherever that is.";
        Description::new("pattern-match", help).claims(["part.match", "stock.repeat"])
    }

    fn new(_: &Engine) -> Result<Self> {
        Ok(Self)
    }

    fn declare(&mut self, engine: &Engine) -> Result<()> {
        let mut repeats = Vec::new();
        for stock in engine.stocks()? {
            if let Some(key) = Key::of_stock(engine, stock.index, "repeat")? {
                let repeat = read_repeat(&key)?;
                engine.mark_stock_grid(stock.index, "repeat", ORIGIN, repeat)?;
                repeats.push((stock.index, repeat));
            }
        }
        for part in engine.parts()?.iter().map(|part| part.index) {
            let Some(key) = Key::of_part(engine, part, "match")? else { continue };
            let Match { at, within, set } = Match::read(&key)?;
            if repeats.is_empty() {
                engine.warn("`match` has no effect, since no stock has a `repeat`")?;
                continue;
            }
            engine.mark_part_point(part, "match point", at)?;
            for &(stock, repeat) in &repeats {
                match &set {
                    Some(set) => {
                        let reason = format!("out of step with the set \"{set}\"");
                        engine.match_on_grid(part, stock, at, set, repeat, within, &reason)?;
                    }
                    None => engine.keep_on_grid(part, stock, at, ORIGIN, repeat, within, "off the repeat")?,
                }
            }
        }
        Ok(())
    }
}

impl Match {
    fn read(key: &Key) -> Result<Self> {
        let entries = key.value().as_object().ok_or_else(|| key.expected("a map such as `{at: [200, 150]}`"))?;
        if let Some(unknown) = entries.keys().find(|name| !MATCH_KEYS.contains(&name.as_str())) {
            return Err(key.error(format_args!("takes `at`, `within` and `set`, not `{unknown}`")));
        }
        let at =
            key.get("at").ok_or_else(|| key.error("needs `at: [x, y]`, the point of the part that is to match"))?;
        Ok(Self {
            at: pair(&at, Key::number)?,
            within: key.get("within").map_or(Ok(0.0), |within| length(&within))?,
            set: key.get("set").map(|set| crate::name(&set)).transpose()?,
        })
    }
}

fn read_repeat(key: &Key) -> Result<Point> {
    let repeat = pair(key, length)?;
    if repeat == ORIGIN { Err(key.expected("more than 0 along at least one axis")) } else { Ok(repeat) }
}

fn pair(key: &Key, read: fn(&Key) -> Result<f64>) -> Result<Point> {
    let items = if key.value().is_array() { key.items()? } else { Vec::new() };
    match &items[..] {
        [x, y] => Ok(Point { x: read(x)?, y: read(y)? }),
        _ => Err(key.expected("two numbers, `[x, y]`")),
    }
}

fn length(key: &Key) -> Result<f64> {
    let number = key.number()?;
    if number >= 0.0 { Ok(number) } else { Err(key.expected("0 or more")) }
}
