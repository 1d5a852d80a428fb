//! The catalogue in words: the reference page, and the definitions file for editors.

use crate::catalogue::{self, Function, RECORDS, Record, SERVICES};

/// A Rust type as scripts know it.
fn script_type(rust: &str) -> String {
    let rust = &*rust.replace(['&', ' ', '\n'], "");
    let within = |open: &str, close: char| rust.strip_prefix(open)?.strip_suffix(close).map(script_type);
    let composed = (within("Vec<", '>').or_else(|| within("[", ']')).map(|element| format!("[{element}]")))
        .or_else(|| within("Option<", '>').map(|present| format!("{present}?")));
    composed.unwrap_or_else(|| {
        String::from(match rust {
            "f64" => "float",
            "usize" | "i64" | "u64" => "int",
            "str" | "String" | "Objective" => "string",
            "Value" => "any",
            other => other,
        })
    })
}

/// Definition files know neither the types of elements nor optional values.
fn definition_type(rust: &str) -> String {
    match script_type(rust) {
        name if name.ends_with('?') || name == "any" => "?".into(),
        name if name.starts_with('[') => "Array".into(),
        name if name == "string" => "String".into(),
        name if name.is_empty() => "()".into(),
        name => name,
    }
}

fn typed<'a>(parameters: impl Iterator<Item = (&'a str, &'a str)>, spell: fn(&str) -> String) -> String {
    parameters.map(|(name, rust)| format!("{name}: {}", spell(rust))).collect::<Vec<_>>().join(", ")
}

fn usage(function: &Function) -> String {
    let receiver = function.receiver.map(|(name, _)| name.to_lowercase() + ".").unwrap_or_default();
    format!("`{receiver}{}({})`", function.name, typed(function.parameters.iter().copied(), script_type))
}

fn construction(record: &Record, spell: fn(&str) -> String) -> String {
    format!("{}({})", record.constructor(), typed(record.fields.iter().map(|field| (field.name, field.form)), spell))
}

/// Every way to call something of that name.
pub(crate) fn usages(name: &str) -> Vec<String> {
    let constructors = RECORDS.iter().filter(|record| record.constructor() == name);
    let functions = catalogue::functions().filter(|function| function.name == name);
    functions.map(usage).chain(constructors.map(|record| format!("`{}`", construction(record, script_type)))).collect()
}

/// The script reference, in Markdown.
pub fn reference() -> String {
    let mut page = String::from(
        "# Script reference\n\n\
         Every function and record that a [script](scripting.md) can use. Native plugins have the same services under \
         the same\nnames. This page is generated from their definitions in `engine/sdk`.\n\n\
         `[T]` is an array, and `T?` is a `T` or nothing, `()`. An `int` is accepted for a `float`.\n",
    );
    for service in SERVICES.iter() {
        page += &format!("\n## {}\n\n{}\n\n| call | result | |\n|---|---|---|\n", service.name, service.help);
        for function in &service.functions {
            let result = Some(script_type(function.output)).filter(|name| !name.is_empty());
            let result = result.map(|name| format!("`{name}`")).unwrap_or_default();
            page += &format!("| {} | {result} | {} |\n", usage(function), function.help);
        }
    }
    page += "\n## Records\n\nWherever a record is wanted, an array of all its fields or a map of some will do: \
             `[10, 20]` is a point, and\n`#{ x: 10, y: 20 }` a pose whose other fields are zero or false.\n";
    for record in RECORDS {
        let Record { name, help, fields } = record;
        page += &format!("\n### {name}\n\n{help} Made by `{}({})`.\n\n", record.constructor(), record.field_names());
        page += "| field | type | |\n|---|---|---|\n";
        page.extend(fields.iter().map(|it| format!("| `{}` | `{}` | {} |\n", it.name, script_type(it.form), it.help)));
    }
    page
}

/// A Rhai definitions file, which gives editors completion and help.
pub fn definitions() -> String {
    let mut file = String::from("/// What Marquetry offers to scripts. Generated from its services.\nmodule static;\n");
    let mut add = |help: &str, signature: String, result: &str| {
        let comment = if help.is_empty() { String::new() } else { format!("/// {help}\n") };
        file += &format!("\n{comment}fn {signature} -> {};\n", definition_type(result));
    };
    for function in catalogue::functions() {
        let receiver = function.receiver.map(|(name, _)| ("_", name));
        let parameters = typed(receiver.into_iter().chain(function.parameters.iter().copied()), definition_type);
        add(function.help, format!("{}({parameters})", function.name), function.output);
    }
    for record in RECORDS {
        add(record.help, construction(record, definition_type), record.name);
        for field in record.fields {
            add(field.help, format!("get {}(_: {})", field.name, record.name), field.form);
            add("", format!("set {}(_: {}, value: {})", field.name, record.name, definition_type(field.form)), "");
        }
    }
    file
}
