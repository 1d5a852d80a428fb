//! Writes the C header: the frame, filled from the macros that define the records and the services.

use marquetry_sdk::{Kind, Objective, Trait, abi, for_each_record, for_each_service};

const KEYWORDS: [&str; 12] =
    ["union", "default", "register", "switch", "case", "new", "delete", "class", "this", "long", "short", "template"];

struct Function {
    name: &'static str,
    help: &'static str,
    receiver: &'static str,
    parameters: Vec<(&'static str, &'static str)>,
    output: &'static str,
}

/// The C types so far, each declared before its first use.
#[derive(Default)]
struct Types {
    names: Vec<String>,
    declarations: Vec<String>,
}

impl Types {
    fn declare(&mut self, name: String, declaration: String) -> String {
        if !self.names.contains(&name) {
            self.names.push(name.clone());
            self.declarations.push(declaration);
        }
        name
    }

    fn structure(&mut self, name: String, help: &str, fields: &str) -> String {
        self.declare(name.clone(), format!("{}typedef struct {name} {{\n{fields}}} {name};", comment("", help)))
    }

    /// The C type in which a Rust type crosses.
    fn of(&mut self, rust: &str) -> String {
        let rust = &*rust.replace(['&', ' ', '\n'], "");
        let within = |open: &str, close: char| rust.strip_prefix(open)?.strip_suffix(close);
        if let Some(element) = within("Vec<", '>').or(within("[", ']')).map(|element| self.of(element)) {
            let fields = format!("    const {element} *items;\n    size_t count;\n");
            return self.structure(format!("Marquetry{}Slice", word(&element)), "", &fields);
        }
        if let Some(value) = within("Option<", '>').map(|value| self.of(value)) {
            let fields = format!("    bool present;\n    {value} value;\n");
            return self.structure(format!("MarquetryMaybe{}", word(&value)), "", &fields);
        }
        match rust {
            "bool" => "bool".into(),
            "f64" => "double".into(),
            "i64" => "int64_t".into(),
            "u64" => "uint64_t".into(),
            "usize" => "size_t".into(),
            "str" | "String" | "Value" | "Objective" => "MarquetryText".into(),
            // The records are declared first, so any other name is an object's.
            name => self.declare(format!("Marquetry{name}"), format!("typedef MarquetryHandle Marquetry{name};")),
        }
    }
}

/// A C type as a part of another's name.
fn word(name: &str) -> String {
    let name = name.trim_start_matches("Marquetry").trim_end_matches("_t");
    name[..1].to_uppercase() + &name[1..]
}

pub fn identifier(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("{name}_") } else { name.into() }
}

fn comment(indent: &str, help: &str) -> String {
    if help.is_empty() { String::new() } else { format!("{indent}/* {} */\n", help.trim().replace("*/", "* /")) }
}

fn constants() -> String {
    use Trait::*;
    let shouted = |group: &str, variant: &dyn std::fmt::Debug| {
        let upper = |letter: char| letter.is_uppercase().then_some('_').into_iter().chain(letter.to_uppercase());
        group.chars().chain(format!("{variant:?}").chars().flat_map(upper)).collect::<String>()
    };
    let kinds = [Kind::Strategy, Kind::Criterion, Kind::Constraint, Kind::Objective];
    let traits = [EveryWorker, UsesCriteria, UsesInner].into_iter().chain(Trait::PLACEMENT).chain([
        Vetoes,
        Penalises,
        ChecksItsVetoes,
    ]);
    let fixed = [
        ("ABI_VERSION", abi::ABI_VERSION),
        ("OPTION_NUMBER", abi::OPTION_NUMBER),
        ("OPTION_INTEGER", abi::OPTION_INTEGER),
        ("OPTION_FLAG", abi::OPTION_FLAG),
        ("OPTION_TEXT", abi::OPTION_TEXT),
    ];
    let all = (fixed.into_iter().map(|(name, value)| (name.to_owned(), value)))
        .chain(kinds.map(|kind| (shouted("KIND", &kind), kind as u32)))
        .chain(Objective::ALL.map(|objective| (shouted("OBJECTIVE", &objective), objective as u32)))
        .chain(traits.map(|bit| (shouted("TRAIT", &bit), bit as u32)));
    all.map(|(name, value)| format!("#define MARQUETRY_{name} {value}u")).collect::<Vec<_>>().join("\n")
}

fn service(types: &mut Types, name: &str, table: &str, help: &str, functions: &[Function]) -> String {
    let (mut members, mut wrappers) = (String::new(), String::new());
    for function in functions {
        let (mut declared, mut passed) = (String::new(), String::new());
        for (parameter, rust) in &function.parameters {
            declared += &format!(", {} {}", types.of(rust), identifier(parameter));
            passed += &format!(", {}", identifier(parameter));
        }
        if !function.output.is_empty() {
            declared += &format!(", {} *result", types.of(function.output));
            passed += ", result";
        }
        let (prefix, receiver, object) = match function.receiver {
            "Engine" => (String::new(), String::new(), "0"),
            other => (other.to_lowercase() + "_", format!(", {} self", types.of(other)), "self"),
        };
        let member = identifier(function.name);
        let json = if function.output.contains("Value") { " The text is JSON." } else { "" };
        members += &format!("    bool (*{member})(const MarquetryHost *host, MarquetryHandle self{declared});\n");
        wrappers += &format!(
            "\n\n{}static inline bool marquetry_{prefix}{}(const MarquetryHost *host{receiver}{declared}) {{\n    \
             const Marquetry{table} *table = MARQUETRY_TABLE(host, \"{name}\", Marquetry{table}, {member});\n    \
             return table && marquetry_passed(host, table->{member}(host, {object}{passed}));\n}}",
            comment("", &format!("{}{json}", function.help)),
            function.name,
        );
    }
    let help = comment("", &format!("Service \"{name}\".{help}"));
    format!("{help}typedef struct Marquetry{table} {{\n    size_t size;\n{members}}} Marquetry{table};{wrappers}")
}

pub fn header() -> String {
    let (mut types, mut services) = (Types::default(), Vec::new());
    macro_rules! add_records {
        ($($(#[doc = $help:literal])* struct $name:ident {
            $($(#[doc = $field_help:literal])* $field:ident: $type:ty,)*
        })*) => {$(
            let fields = [$(format!(
                "{}    {} {};\n",
                comment("    ", concat!($($field_help),*)),
                types.of(stringify!($type)),
                identifier(stringify!($field)),
            )),*];
            types.structure(concat!("Marquetry", stringify!($name)).into(), concat!($($help),*), &fields.concat());
        )*};
    }
    macro_rules! add_service {
        ($(#[doc = $service_help:literal])* service $service:ident: $table:ident = $slot:literal {
            $($(#[doc = $help:literal])*
            fn $name:ident($receiver:ident $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*
        }) => {
            let functions = [$(Function {
                name: stringify!($name),
                help: concat!($($help),*),
                receiver: stringify!($receiver),
                parameters: vec![$((stringify!($argument), stringify!($type))),*],
                output: concat!($(stringify!($output))?),
            }),*];
            let help = concat!($($service_help),*);
            services.push(service(&mut types, stringify!($service), stringify!($table), help, &functions));
        };
    }
    for_each_record!(add_records);
    for_each_service!(add_service);
    include_str!("frame.h")
        .replace("@CONSTANTS@", &constants())
        .replace("@TYPES@", &types.declarations.join("\n\n"))
        .replace("@SERVICES@", &services.join("\n\n"))
}
