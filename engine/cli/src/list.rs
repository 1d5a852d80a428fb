use crate::{Result, Verdict, terminal};
use marquetry_formats::{Diagnostic, PipelineFile, suggest};
use marquetry_runtime::{EngineOptions, LoadedPlugin, Registry, option_json};
use marquetry_sdk::{Kind, Objective, OptionSpecification, Options};
use serde_json::{Value, json};
use std::fmt::Write;
use std::path::PathBuf;

/// The name under which the engine's own options are shown.
const ENGINE: &str = "engine";

#[derive(clap::Args)]
pub struct Arguments {
    /// A plugin, a script (FILE.rhai), a built-in pipeline, or `engine`
    name: Option<String>,
    /// Print JSON, with every option
    #[arg(long)]
    json: bool,
    /// Include the libraries and scripts of this pipeline
    #[arg(long, value_name = "FILE|NAME")]
    pipeline: Option<PathBuf>,
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let pipeline = arguments.pipeline.as_deref().map(|choice| registry.pipeline(choice)).transpose()?;
    let mut plugins = registry.plugins_with(&pipeline.unwrap_or_default())?;
    plugins.sort_by(|a, b| (a.kind, &a.description.name).cmp(&(b.kind, &b.description.name)));
    plugins.dedup_by(|a, b| (a.kind, &a.description.name, &a.origin) == (b.kind, &b.description.name, &b.origin));
    let is_wanted = |name: &str| {
        arguments.name.as_deref().is_none_or(|wanted| wanted == name || name.rsplit('/').next() == Some(wanted))
    };
    let script = arguments.name.as_deref().filter(|name| name.ends_with(".rhai"));
    let script = script.map(|path| registry.script(path.as_ref())).transpose()?;
    let named = plugins.iter().filter(|plugin| is_wanted(&plugin.description.name));
    let shown: Vec<&LoadedPlugin> = named.chain(&script).map(AsRef::as_ref).collect();
    shown.iter().flat_map(|plugin| &plugin.warnings).for_each(terminal::warning);
    let pipelines: Vec<_> = registry.pipelines().filter(|(name, _)| is_wanted(name)).collect();
    let engine = if is_wanted(ENGINE) { EngineOptions::specifications() } else { Vec::new() };
    if let Some(name) =
        arguments.name.as_ref().filter(|_| shown.is_empty() && pipelines.is_empty() && engine.is_empty())
    {
        let known = plugins
            .iter()
            .map(|plugin| plugin.description.name.as_str())
            .chain(registry.pipelines().map(|known| known.0));
        let error = Diagnostic::new(format_args!("there is no plugin or built-in pipeline named `{name}`"));
        return Err(suggest(name, known)
            .into_iter()
            .fold(error, |error, meant| error.help(format_args!("did you mean `{meant}`?"))));
    }
    if arguments.json {
        let pipeline = |&(name, text): &(&str, &str)| json!({"name": name, "description": purpose(text), "origin": "built in", "yaml": text});
        let (plugins, pipelines): (Value, Value) =
            (shown.into_iter().map(plugin_json).collect(), pipelines.iter().map(pipeline).collect());
        terminal::say(format_args!(
            "{:#}",
            json!({"plugins": plugins, "pipelines": pipelines, "engine": options_json(&engine)})
        ));
    } else if arguments.name.is_some() {
        let plugins = shown.into_iter().map(in_full);
        let pipelines =
            pipelines.iter().map(|(name, text)| format!("# pipeline `{name}` (built in)\n{}", text.trim_end()));
        let engine =
            (!engine.is_empty()).then(|| format!("options under `engine:` in a pipeline{}", options_text(&engine)));
        terminal::say(plugins.chain(pipelines).chain(engine).collect::<Vec<_>>().join("\n\n"));
    } else {
        overview(&shown, &pipelines);
    }
    Ok(Verdict::Done)
}

fn purpose(pipeline: &str) -> String {
    PipelineFile::parse("", pipeline).ok().and_then(|pipeline| pipeline.description).unwrap_or_default()
}

fn overview(plugins: &[&LoadedPlugin], pipelines: &[(&str, &str)]) {
    let row = |name: &str, help: &str| {
        terminal::say(format_args!("  {name:26} {}", help.split_inclusive(". ").next().unwrap_or_default().trim()))
    };
    for (kind, title) in [
        (Kind::Strategy, "Strategies"),
        (Kind::Criterion, "Criteria"),
        (Kind::Constraint, "Constraints"),
        (Kind::Objective, "Objectives"),
    ] {
        terminal::say(title);
        plugins
            .iter()
            .filter(|plugin| plugin.kind == kind)
            .for_each(|plugin| row(&plugin.description.name, &plugin.description.help));
    }
    terminal::say("Pipelines");
    pipelines.iter().for_each(|(name, text)| row(name, &purpose(text)));
    terminal::say("\n`marquetry list NAME` shows options and defaults; `marquetry list engine` those of the engine.");
}

fn objectives(plugin: &LoadedPlugin) -> Vec<&'static str> {
    Objective::ALL.into_iter().filter(|&objective| plugin.description.serves(objective)).map(Objective::name).collect()
}

fn in_full(plugin: &LoadedPlugin) -> String {
    let mut text = format!("{plugin} ({})\n  {}", plugin.origin, plugin.description.help);
    if plugin.kind == Kind::Strategy {
        let _ = write!(text, "\n  objectives: {}", objectives(plugin).join(", "));
    }
    if !plugin.hooks.is_empty() {
        let _ = write!(text, "\n  hooks: {}", plugin.hooks.join(", "));
    }
    if !plugin.description.claims.is_empty() {
        let _ = write!(text, "\n  job keys: {}", plugin.description.claims.join(", "));
    }
    text + &options_text(&plugin.description.options)
}

fn options_text(options: &[OptionSpecification]) -> String {
    let line = |option: &OptionSpecification| {
        let facts = option_json(option);
        let plain = |value: &Value| {
            value
                .as_str()
                .map(String::from)
                .or(value.as_f64().map(|number| number.to_string()))
                .unwrap_or(value.to_string())
        };
        let range = match (facts["choices"].as_array(), &facts["least"], &facts["most"]) {
            (Some(choices), ..) if !choices.is_empty() => {
                format!("  ({})", choices.iter().map(plain).collect::<Vec<_>>().join(" | "))
            }
            (_, least @ Value::Number(_), most @ Value::Number(_)) => {
                format!("  ({} to {})", plain(least), plain(most))
            }
            _ => String::new(),
        };
        format!("\n\n  {}: {}{range}\n      {}", option.name, plain(&facts["default"]), option.help)
    };
    options.iter().map(line).collect()
}

fn plugin_json(plugin: &LoadedPlugin) -> Value {
    let description = &plugin.description;
    json!({
        "name": description.name,
        "kind": plugin.kind.to_string(),
        "help": description.help,
        "origin": plugin.origin.to_string(),
        "objectives": objectives(plugin),
        "claims": description.claims,
        "hooks": plugin.hooks,
        "options": options_json(&description.options),
    })
}

fn options_json(options: &[OptionSpecification]) -> Value {
    options.iter().map(option_json).collect()
}
