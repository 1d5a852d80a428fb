use super::convert::Convert;
use crate::boundary::Caller;
use crate::plan::keys_among;
use marquetry_geometry::Shape;
use marquetry_model::{Form, Owner};
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Kind, Objective, Part, Result, Stock, Turn, Value};
use marquetry_services::Problem;

pub fn objective(caller: &Caller) -> Result<Objective> {
    Ok(caller.job().objective().convert())
}

pub fn spacing(caller: &Caller) -> Result<f64> {
    Ok(caller.job().spacing)
}

pub fn margin(caller: &Caller) -> Result<f64> {
    Ok(caller.job().margin)
}

pub fn setup_cost(caller: &Caller) -> Result<f64> {
    Ok(caller.job().setup_cost())
}

pub fn parts(caller: &Caller) -> Result<Vec<Part>> {
    let problem = caller.session.problem().ok();
    let record = |(index, part): (usize, &marquetry_model::Part)| {
        // Which parts are alike depends on the rules, so until those are known each stands alone.
        let known = problem.map(|problem| (problem.parts[index].twin, problem.parts[index].hull.area()));
        let (twin, hull_area) = known.unwrap_or_else(|| (index, part.shape.hull().area()));
        let (area, value, bounds) = (part.shape.area(), part.worth(), part.shape.bounds().convert());
        Part { index, quantity: part.quantity as usize, twin, area, hull_area, value, bounds }
    };
    Ok(caller.job().parts.iter().enumerate().map(record).collect())
}

pub fn stocks(caller: &Caller) -> Result<Vec<Stock>> {
    let copies = caller.job().parts.iter().map(|part| part.quantity as usize).sum();
    let record = |(index, stock): (usize, &marquetry_model::Stock)| {
        let area = if let Form::Sheet(shape) = &stock.form { shape.area() } else { f64::INFINITY };
        Stock {
            index,
            quantity: stock.quantity.map_or(copies, |quantity| quantity as usize),
            cost: stock.cost.unwrap_or(area),
            area,
            bounds: stock.bounds().convert(),
            tolerance: stock.tolerance(),
            is_roll: stock.is_roll(),
            is_plain: stock.is_plain(),
        }
    };
    Ok(caller.job().stock.iter().enumerate().map(record).collect())
}

pub fn part_id(caller: &Caller, part: usize) -> Result<String> {
    Ok(caller.job().parts[caller.part(part)?].id.clone())
}

pub fn stock_id(caller: &Caller, stock: usize) -> Result<String> {
    Ok(caller.job().stock[caller.stock(stock)?].id.clone())
}

pub fn part_shape(caller: &Caller, part: usize) -> Result<Handle> {
    caller.session.objects.add(caller.job().parts[caller.part(part)?].shape.clone())
}

pub fn stock_shape(caller: &Caller, stock: usize) -> Result<Handle> {
    let length = Problem::plain_stock_bounds(caller.job(), caller.stock(stock)?).max.x;
    caller.session.objects.add(caller.job().stock[stock].shape(length))
}

pub fn turns(caller: &Caller, part: usize, stock: usize) -> Result<Vec<Turn>> {
    let problem = caller.session.problem()?;
    let variants = problem.turns(caller.part(part)?, caller.stock(stock)?).iter().map(|&id| problem.variant(id));
    Ok(variants.map(|variant| Turn { rotation: variant.angle, mirror: variant.mirror }).collect())
}

pub fn fits(caller: &Caller, part: usize, stock: usize) -> Result<bool> {
    let session = &caller.session;
    let fits = session.workspace()?.fits(caller.part(part)?, caller.stock(stock)?);
    // A constraint that asks cannot be asked in turn.
    if fits && session.has_vetoes() && caller.component.plugin.kind == Kind::Strategy {
        return super::placement::is_allowed_alone(caller, part, stock);
    }
    Ok(fits)
}

pub fn keep_out_region(caller: &Caller, part: usize, stock: usize) -> Result<Handle> {
    let pair = (caller.part(part)?, caller.stock(stock)?);
    let rules = caller.session.problem()?.rules.keep_outs.iter().filter(|rule| (rule.part, rule.stock) == pair);
    caller.session.objects.add(Shape::union_of(rules.map(|rule| &rule.stock_region)))
}

pub fn barred_region(caller: &Caller, part: usize, stock: usize, turn: Turn) -> Result<Handle> {
    let pair = (caller.part(part)?, caller.stock(stock)?);
    let rules = caller.session.problem()?.rules.turns.iter().filter(|rule| (rule.part, rule.stock) == pair);
    let broken = rules.filter(|rule| !rule.turns.contains(turn.rotation, turn.mirror));
    caller.session.objects.add(Shape::union_of(broken.filter_map(|rule| rule.region.as_ref())))
}

pub fn extra_distance(caller: &Caller, first: usize, second: usize) -> Result<f64> {
    Ok(caller.session.problem()?.rules.extra_distance(caller.part(first)?, caller.part(second)?))
}

pub fn most_extra_distance(caller: &Caller, part: usize) -> Result<f64> {
    Ok(caller.session.problem()?.parts[caller.part(part)?].most_extra)
}

fn extra(caller: &Caller, owner: Owner, key: &str) -> Option<Value> {
    let is_ceded = keys_among(&caller.component.ceded, owner).any(|ceded| ceded == key);
    caller.job().extras_of(owner)?.get(key).filter(|_| !is_ceded).cloned()
}

pub fn job_key(caller: &Caller, key: &str) -> Result<Option<Value>> {
    Ok(extra(caller, Owner::Job, key))
}

pub fn part_key(caller: &Caller, part: usize, key: &str) -> Result<Option<Value>> {
    Ok(extra(caller, Owner::Part(caller.part(part)?), key))
}

pub fn stock_key(caller: &Caller, stock: usize, key: &str) -> Result<Option<Value>> {
    Ok(extra(caller, Owner::Stock(caller.stock(stock)?), key))
}

pub fn blame_job(caller: &Caller, key: &str) -> Result<()> {
    blame(caller, Owner::Job, key)
}

pub fn blame_part(caller: &Caller, part: usize, key: &str) -> Result<()> {
    blame(caller, Owner::Part(caller.part(part)?), key)
}

pub fn blame_stock(caller: &Caller, stock: usize, key: &str) -> Result<()> {
    blame(caller, Owner::Stock(caller.stock(stock)?), key)
}

fn blame(caller: &Caller, owner: Owner, key: &str) -> Result<()> {
    caller.blamed.replace(Some(caller.session.context.file.locate(owner, key)));
    Ok(())
}

pub fn turns_freely(caller: &Caller, part: usize, stock: usize) -> Result<bool> {
    let turns = caller.session.problem()?.rules.allowed_turns(caller.job(), caller.part(part)?, caller.stock(stock)?);
    Ok(turns.has_leeway())
}

pub fn is_uniform(caller: &Caller, stock: usize) -> Result<bool> {
    let problem = caller.session.problem()?;
    let rules = &problem.rules;
    let has_ties = !(rules.distances.is_empty() && rules.grids.is_empty() && rules.groups.is_empty());
    Ok(!problem.has_obstacles(caller.stock(stock)?) && !has_ties && !caller.session.has_vetoes())
}

pub fn kin(caller: &Caller, part: usize) -> Result<Option<usize>> {
    caller.session.problem()?;
    Ok(caller.session.kin(caller.part(part)?))
}
