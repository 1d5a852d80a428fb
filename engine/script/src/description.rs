//! What a script says of itself: its first comment, `describe()`, `options()`, and which functions it has.

use crate::Problem;
use crate::entries::Entries;
use crate::interpreter::{Entry, Interpreter};
use crate::sources::Sources;
use crate::values::{FromScript, Outcome, mismatch};
use marquetry_sdk::{Description, Kind, Objective, OptionForm, OptionSpecification, Trait};
use rhai::{Dynamic, Map};

const KEYS: [&str; 7] = ["help", "claims", "objectives", "every_worker", "honours", "builds_in", "default_pipeline"];
const OPTION_KEYS: [&str; 5] = ["default", "help", "least", "most", "choices"];
const HONOURS: [(&str, Trait); 5] = [
    ("turns", Trait::HonoursTurns),
    ("keep-outs", Trait::HonoursKeepOuts),
    ("distances", Trait::HonoursDistances),
    ("vetoes", Trait::HonoursVetoes),
    ("locks", Trait::HonoursLocks),
];

pub(crate) fn describe(script: &mut Interpreter, sources: &Sources, entries: &Entries) -> Result<Description, Problem> {
    let file = script.source().name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
    let mut description =
        Description::new(file.strip_suffix(".rhai").unwrap_or(&file), first_comment(&script.source().text, &file));

    let (entry, options) = returned_map(script, "options")?;
    for (name, value) in &options {
        let option = option(name, value).map_err(|error| script.problem(format!("option `{name}`: {error}"), entry));
        description.options.push(option?);
    }

    let (entry, stated) = returned_map(script, "describe")?;
    if let Some(key) = stated.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(script.problem(format!("`describe` has no key `{key}`"), entry).misspelt(key, KEYS));
    }
    let calls = |name: &str| sources.calls.contains(name);
    if entries.kind == Kind::Strategy {
        description = description
            .traits(["new_nest", "to_nest", "new_decoder"].into_iter().any(calls).then_some(Trait::UsesCriteria))
            .traits(["run_inner", "submit"].into_iter().any(calls).then_some(Trait::UsesInner));
        if !stated.contains_key("honours") {
            description = description.traits(Trait::PLACEMENT);
        }
    }
    let description = description
        .traits(entries.vetoes().then_some(Trait::Vetoes))
        .traits(entries.penalty.entry().map(|_| Trait::Penalises));
    apply(description, &stated).map_err(|error| script.problem(format!("`describe`: {error}"), entry))
}

/// The first paragraph of the comment that opens the file, less a leading `file:`.
fn first_comment(text: &str, file: &str) -> String {
    let lines = text.lines().map_while(|line| Some(line.strip_prefix("//")?.trim_start_matches(['/', '!']).trim()));
    let comment = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    comment.strip_prefix(&format!("{file}:")).unwrap_or(&comment).trim().into()
}

fn returned_map(script: &mut Interpreter, name: &'static str) -> Result<(Option<Entry>, Map), Problem> {
    let Some(entry) = script.entry(name, &[])? else { return Ok((None, Map::new())) };
    script.begin(false);
    let map = script.call(entry, |_| Dynamic::UNIT)?.try_cast_result::<Map>().map_err(|value| {
        script.problem(format!("the result of `{name}`: {}", mismatch("a map such as `#{ … }`", &value)), Some(entry))
    });
    Ok((Some(entry), map?))
}

fn get<T: FromScript>(map: &Map, key: &str) -> Outcome<Option<T>> {
    map.get(key).map(T::from_script).transpose().map_err(|error| format!("`{key}`: {error}"))
}

fn chosen<T: Copy>(map: &Map, key: &str, known: &[(&str, T)]) -> Outcome<Vec<T>> {
    let choose = |word: String| {
        known.iter().find(|(name, _)| *name == word).map(|(_, meaning)| *meaning).ok_or_else(|| {
            let names: Vec<&str> = known.iter().map(|(name, _)| *name).collect();
            format!("`{key}` takes {}, not `{word}`", names.join(", "))
        })
    };
    get::<Vec<String>>(map, key)?.into_iter().flatten().map(choose).collect()
}

fn apply(mut description: Description, stated: &Map) -> Outcome<Description> {
    description.help = get(stated, "help")?.unwrap_or(description.help);
    description.claims = get(stated, "claims")?.unwrap_or_default();
    description.builds_in = get(stated, "builds_in")?.unwrap_or_default();
    description.default_pipeline = get(stated, "default_pipeline")?.unwrap_or_default();
    let is_key =
        |claim: &str| matches!(claim.split_once('.'), Some(("job" | "part" | "stock", key)) if !key.is_empty());
    if let Some(claim) = description.claims.iter().find(|claim| !is_key(claim)) {
        return Err(format!("a claim is `job.KEY`, `part.KEY` or `stock.KEY`, not `{claim}`"));
    }
    Ok(description
        .objectives(chosen(stated, "objectives", &Objective::ALL.map(|objective| (objective.name(), objective)))?)
        .traits(chosen(stated, "honours", &HONOURS)?)
        .traits((get(stated, "every_worker")? == Some(true)).then_some(Trait::EveryWorker)))
}

/// An option is a bare default, or a map with one.
fn option(name: &str, value: &Dynamic) -> Outcome<OptionSpecification> {
    let map = value.clone().try_cast::<Map>().unwrap_or_else(|| Map::from([("default".into(), value.clone())]));
    if let Some(key) = map.keys().find(|key| !OPTION_KEYS.contains(&key.as_str())) {
        return Err(format!("it takes {}, not `{key}`", OPTION_KEYS.join(", ")));
    }
    let default = map.get("default").ok_or("it needs a `default`")?;
    let least = get(&map, "least")?.unwrap_or(f64::NEG_INFINITY);
    let most = get(&map, "most")?.unwrap_or(f64::INFINITY);
    let choices: Vec<String> = get(&map, "choices")?.unwrap_or_default();
    match f64::from_script(default) {
        Ok(number) if !(least..=most).contains(&number) => return Err("its default lies outside its range".into()),
        Err(_) if least.is_finite() || most.is_finite() => return Err("only a number has a range".into()),
        _ if !choices.is_empty() && !String::from_script(default).is_ok_and(|text| choices.contains(&text)) => {
            return Err("its default is not among its choices".into());
        }
        _ => {}
    }
    let form = (default.as_int().map(|default| OptionForm::Integer { default, least, most }))
        .or_else(|_| default.as_float().map(|default| OptionForm::Number { default, least, most }))
        .or_else(|_| default.as_bool().map(|default| OptionForm::Flag { default }))
        .or_else(|_| String::from_script(default).map(|default| OptionForm::Text { default, choices }))
        .map_err(|_| mismatch("a number, a text, true or false", default))?;
    Ok(OptionSpecification::new(name, get::<String>(&map, "help")?.unwrap_or_default(), form))
}
