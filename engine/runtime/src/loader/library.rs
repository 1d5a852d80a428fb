//! Shared libraries. Each is loaded from a private copy, so that it can be rebuilt meanwhile, and is never unloaded.
#![allow(unsafe_code)]

use crate::{LoadedPlugin, Origin, Result, lock};
use marquetry_formats::{Diagnostic, Located, PipelineFile, read_bytes};
use marquetry_sdk::abi::{ENTRY_SYMBOL, Library};
use object::Endianness;
use object::elf::{ELFMAG, FileHeader32, FileHeader64};
use object::read::elf::{FileHeader, ProgramHeader};
use std::collections::BTreeMap;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::error::Error;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

const COPY_PREFIX: &str = "marquetry-loaded-";

type EntryPoint = unsafe extern "C" fn() -> *const Library;

/// By a hash of the file, so that reloading a pipeline maps no library twice.
static OPENED: Mutex<BTreeMap<u64, EntryPoint>> = Mutex::new(BTreeMap::new());

/// The plugins of a library named under `plugins:`.
pub(crate) fn load_library(
    pipeline: &PipelineFile,
    written: &Located<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Result<Vec<Arc<LoadedPlugin>>> {
    let candidates = spellings(&pipeline.resolve(&written.value));
    let mut attempts = candidates.iter().map(|path| (path, read_bytes(path)));
    let Some((path, bytes)) = attempts.find(|(path, bytes)| bytes.is_ok() || path.is_file()) else {
        let tried: Vec<String> = candidates.iter().map(|path| path.display().to_string()).collect();
        return Err(Diagnostic::new(format_args!("there is no plugin library `{}`", written.value.display()))
            .at(&written.location)
            .note(format_args!("looked for {}", tried.join(", ")))
            .help("build it first; its path is relative to the pipeline"));
    };
    files.push(path.clone());
    let bytes = bytes.map_err(|error| error.at(&written.location))?;
    // SAFETY: whoever names a library in a pipeline vouches for its code, and so for its keeping the ABI. It stays
    // loaded for ever.
    let read = |entry: EntryPoint| unsafe { LoadedPlugin::read_all(entry(), &Origin::Library(path.clone()), None) };
    let plugins = open(&bytes).and_then(read);
    plugins.and_then(|all| if all.is_empty() { Err("it lists no plugins".into()) } else { Ok(all) }).map_err(|cause| {
        Diagnostic::new(format_args!("cannot load the plugin library {}: {cause}", path.display()))
            .at(&written.location)
    })
}

/// With this platform's prefix and ending, and with underscores as Cargo writes them; last, as it stands.
fn spellings(path: &Path) -> Vec<PathBuf> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let names = [format!("{DLL_PREFIX}{name}"), format!("{DLL_PREFIX}{}", name.replace('-', "_")), name.to_string()];
    let ended = names.iter().filter(|_| !name.ends_with(DLL_SUFFIX)).map(|name| format!("{name}{DLL_SUFFIX}"));
    let mut paths: Vec<PathBuf> = ended.map(|name| path.with_file_name(name)).chain([path.into()]).collect();
    paths.dedup();
    paths
}

fn open(bytes: &[u8]) -> Result<EntryPoint, String> {
    let (key, mut opened) = (BuildHasherDefault::<DefaultHasher>::new().hash_one(bytes), lock(&OPENED));
    if let Some(&entry) = opened.get(&key) {
        return Ok(entry);
    }
    let is_whole = || is_whole_elf::<FileHeader64<_>>(bytes).or_else(|| is_whole_elf::<FileHeader32<_>>(bytes));
    if bytes.is_empty() || (bytes.starts_with(&ELFMAG) && is_whole() != Some(true)) {
        return Err("the file is incomplete: it is still being written, or was cut short".into());
    }
    if cfg!(windows) {
        remove_leftover_copies();
    }
    let copy = tempfile::Builder::new().prefix(COPY_PREFIX).suffix(DLL_SUFFIX).tempfile();
    let copy = copy.and_then(|mut copy| copy.write_all(bytes).map(|()| copy.into_temp_path()));
    let copy = copy.map_err(|error| format!("it could not be copied to the temporary folder: {error}"))?;
    // SAFETY: as in `load_library`.
    let library = unsafe { libloading::Library::new(&*copy) }.map_err(|error| {
        let cause = error.source().map_or_else(|| error.to_string(), ToString::to_string);
        format!("the system refuses it ({})", cause.replace(&format!("{}: ", copy.display()), ""))
    })?;
    // SAFETY: the ABI gives the symbol this type, and the library is never unloaded.
    let entry = unsafe { library.get::<EntryPoint>(ENTRY_SYMBOL) }.map(|symbol| *symbol);
    std::mem::forget(library);
    let no_plugin =
        format!("it is no Marquetry plugin: it exports no `{ENTRY_SYMBOL}` (a Rust plugin needs its `export` feature)");
    Ok(*opened.entry(key).or_insert(entry.map_err(|_| no_plugin)?))
}

/// The loaders of macOS and Windows refuse a file that is cut short, but those for ELF map it and crash. Linkers put
/// the table of sections last, so a file is whole if every segment and the last entry of that table are there.
fn is_whole_elf<Header: FileHeader<Endian = Endianness>>(bytes: &[u8]) -> Option<bool> {
    let header = Header::parse(bytes).ok()?;
    let endian = header.endian().ok()?;
    for segment in header.program_headers(endian, bytes).ok()? {
        segment.data(endian, bytes).ok()?;
    }
    // A file that was given its size before its contents ends in zeros.
    let last_section = header.section_headers(endian, bytes).ok()?.last();
    Some(last_section.is_none_or(|section| object::bytes_of(section).iter().any(|&byte| byte != 0)))
}

/// Windows deletes no library that is loaded, so copies outlive their process. Those still in use refuse again here.
fn remove_leftover_copies() {
    /// A younger copy may be one that another process is about to load.
    const LEAST_AGE: Duration = Duration::from_secs(60);
    for entry in std::env::temp_dir().read_dir().into_iter().flatten().flatten() {
        let is_copy = |name: &str| name.starts_with(COPY_PREFIX) && name.ends_with(DLL_SUFFIX);
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.file_name().to_str().is_some_and(is_copy) && age().is_some_and(|age| age > LEAST_AGE) {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
