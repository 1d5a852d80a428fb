//! Shared libraries. Each is loaded from a private copy, so that it can be rebuilt meanwhile, and is never unloaded.
#![allow(unsafe_code)]

use crate::{LoadedPlugin, Origin, Result, lock};
use marquetry_formats::{Diagnostic, Located, PipelineFile, read_bytes};
use marquetry_sdk::abi::{ENTRY_SYMBOL, Library};
use std::collections::BTreeMap;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::error::Error;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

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
    if bytes.is_empty() || (bytes.starts_with(b"\x7fELF") && is_whole_elf(bytes) != Some(true)) {
        return Err("the file is incomplete: it is still being written, or was cut short".into());
    }
    let copy = tempfile::Builder::new().prefix("marquetry-").suffix(DLL_SUFFIX).tempfile();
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
fn is_whole_elf(bytes: &[u8]) -> Option<bool> {
    let (word, is_big_endian) = (if *bytes.get(4)? == 2 { 8 } else { 4 }, *bytes.get(5)? == 2);
    let number = |at: usize, size: usize| {
        let (field, append) = (bytes.get(at..)?.get(..size)?.iter(), |sum: usize, &byte: &u8| sum << 8 | byte as usize);
        Some(if is_big_endian { field.fold(0, append) } else { field.rev().fold(0, append) })
    };
    // The header gives each table's offset, then after two other fields the size and the count of its entries.
    let table = |index: usize| {
        let (start, sizes) = (number(24 + (1 + index) * word, word)?, 30 + 3 * word + 4 * index);
        let (size, count) = (number(sizes, 2)?, number(sizes + 2, 2)?);
        bytes.get(start..)?.get(..size * count)?;
        Some((0..count).map(move |entry| start + entry * size..start + (entry + 1) * size))
    };
    for segment in table(0)? {
        bytes.get(number(segment.start + word, word)?..)?.get(..number(segment.start + 4 * word, word)?)?;
    }
    // A file that was given its size before its contents ends in zeros.
    Some(table(1)?.next_back().is_none_or(|section| bytes[section].iter().any(|&byte| byte != 0)))
}
