use crate::{Result, Verdict, terminal};
use marquetry_formats::{Diagnostic, shell_word, write_whole};
use marquetry_runtime::Registry;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_parser = ["strategy", "criterion", "constraint"])]
    kind: String,
    /// The folder to write into; the plugin is named after it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[arg(long = "lang", value_enum, default_value = "rhai")]
    language: Language,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Language {
    Rhai,
    Rust,
    C,
}

/// What a language adds to the job and the pipeline.
struct Project {
    /// Each as its path in the folder and that of its built-in template. The plugin's source is first.
    files: Vec<(String, String)>,
    /// Relative to the pipeline, and how to build it.
    library: Option<(String, String)>,
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let Arguments { kind, folder, language } = arguments;
    let name = plugin_name(folder, kind);
    let identifier = name.replace('-', "_");
    let shown = |file: &str| quoted(&folder.join(file));
    let Project { mut files, library } = project(registry, *language, kind, &identifier, &shown);
    files.push(("pipeline.yaml".into(), format!("templates/{kind}.yaml")));
    files.push(("job.yaml".into(), "templates/job.yaml".into()));
    if let Some(taken) = files.iter().map(|(file, _)| folder.join(file)).find(|path| path.exists()) {
        return Err(Diagnostic::new(format_args!("{} exists already", taken.display())).help("name a new folder"));
    }

    let blanks = [
        ("@NAME@", name.clone()),
        ("@LIBRARY@", identifier),
        ("@VERSION@", env!("CARGO_PKG_VERSION").into()),
        ("@KEYS@", if kind == "constraint" { ", fragile: true" } else { "" }.into()),
        ("@PLUGINS@\n", library.as_ref().map(|(path, _)| format!("plugins: [\"{path}\"]\n")).unwrap_or_default()),
        ("@COMPONENT@", if library.is_some() { format!("use: \"{name}\"") } else { format!("script: {}", files[0].0) }),
    ];
    for (file, template) in &files {
        let found = registry.files().iter().find(|(path, _)| path == template);
        let (_, text) = found.ok_or_else(|| Diagnostic::new(format_args!("this build lacks {template}")))?;
        let text = blanks.iter().fold(text.to_string(), |text, (blank, value)| text.replace(blank, value));
        let path = folder.join(file);
        let parent = path.parent().unwrap_or(folder);
        std::fs::create_dir_all(parent)
            .map_err(|error| Diagnostic::new(format_args!("cannot make the folder {}: {error}", parent.display())))?;
        write_whole(&path, text.as_bytes())?;
    }

    // The PowerShell that comes with Windows has no `&&`.
    let then = if cfg!(windows) { "\n  " } else { " && " };
    let build = library.map(|(_, command)| command + then).unwrap_or_default();
    let (job, pipeline, layout) = (shown("job.yaml"), shown("pipeline.yaml"), shown("layout.svg"));
    terminal::say(format_args!(
        "wrote the {kind} `{name}` in {}, with a pipeline and a job to try it on. To run it:\n\n  \
         {build}marquetry solve {job} --pipeline {pipeline} --time 1s -o {layout}\n\n\
         With `watch` in place of `solve`, it runs again after every {}.",
        folder.join(&files[0].0).display(),
        if build.is_empty() { "save" } else { "build" },
    ));
    Ok(Verdict::Done)
}

fn project(registry: &Registry, language: Language, kind: &str, name: &str, shown: &dyn Fn(&str) -> String) -> Project {
    let file = |path: &str, template: &str| (path.to_owned(), template.to_owned());
    match language {
        Language::Rhai => Project {
            files: vec![
                file(&format!("{name}.rhai"), &format!("templates/rhai/{kind}.rhai")),
                file("marquetry.d.rhai", "scripts/marquetry.d.rhai"),
            ],
            library: None,
        },
        Language::Rust => {
            let mut files = vec![
                file("src/lib.rs", &format!("templates/rust/{kind}.rs")),
                file("Cargo.toml", "templates/rust/manifest.toml"),
                file("marquetry-sdk/Cargo.toml", "templates/rust/sdk-manifest.toml"),
            ];
            let sdk = registry.files().iter().map(|(path, _)| *path).filter(|path| path.starts_with("sdk/src/"));
            files.extend(sdk.map(|path| file(&format!("marquetry-{path}"), path)));
            let (manifest, target) = (shown("Cargo.toml"), shown("target"));
            let build = format!("cargo build --release --manifest-path {manifest} --target-dir {target}");
            Project { files, library: Some((format!("target/release/{name}"), build)) }
        }
        Language::C => {
            let (source, library) = (format!("{name}.c"), format!("{DLL_PREFIX}{name}{DLL_SUFFIX}"));
            let build = if cfg!(target_env = "msvc") {
                format!("cl /O2 /std:c11 /LD {} /Fe: {}", shown(&source), shown(&library))
            } else {
                format!("cc -O2 -Wall -shared -fPIC {} -o {}", shown(&source), shown(&library))
            };
            let files =
                vec![file(&source, &format!("templates/c/{kind}.c")), file("marquetry.h", "sdk/include/marquetry.h")];
            Project { files, library: Some((name.into(), build)) }
        }
    }
}

/// The folder's name in a form that Cargo, C and YAML all accept.
fn plugin_name(folder: &Path, kind: &str) -> String {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.into());
    let name = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    match name.chars().next() {
        None => kind.into(),
        Some(first) if first.is_ascii_alphabetic() && name != "marquetry-sdk" => name,
        Some(_) => format!("{kind}-{name}"),
    }
}

/// As a shell needs it.
fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    shell_word(&if text.starts_with('-') { format!("./{text}") } else { text })
}
