//! Reading descriptors.

use marquetry_formats::Diagnostic;
use marquetry_sdk::abi::{self, Descriptor, Export, Library, OptionDescriptor, Slice, Text};
use marquetry_sdk::{Description, Kind, OptionForm, OptionSpecification, Trait};
use std::fmt;
use std::mem::{MaybeUninit, offset_of};
use std::path::PathBuf;
use std::sync::Arc;

/// Where a plugin came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Linked,
    Library(PathBuf),
    Script(PathBuf),
}

/// A plugin that instances can be made of.
pub struct LoadedPlugin {
    pub kind: Kind,
    pub description: Description,
    pub origin: Origin,
    /// The functions that the engine will call. Empty for a plugin in Rust, whose descriptor has them all.
    pub hooks: Vec<&'static str>,
    /// What looks like a slip of its author's.
    pub warnings: Vec<Diagnostic>,
    descriptor: Descriptor,
    /// What the descriptor points into, unless that lasts for ever.
    _owner: Option<Arc<Export>>,
}

// SAFETY: the ABI lets any thread read a descriptor and call its `create`.
unsafe impl Send for LoadedPlugin {}
// SAFETY: as above.
unsafe impl Sync for LoadedPlugin {}

impl LoadedPlugin {
    pub(crate) fn linked(export: &'static Export) -> Result<Vec<Arc<Self>>, String> {
        // SAFETY: the SDK builds a library that keeps the ABI, and this one lasts for ever.
        unsafe { Self::read_all(export.raw(), &Origin::Linked, None) }
    }

    /// Plugins that were put together at run time.
    pub(crate) fn owned(export: Export, origin: &Origin) -> Result<Vec<Arc<Self>>, String> {
        let export = Arc::new(export);
        // SAFETY: the SDK builds a library that keeps the ABI, and each plugin keeps it alive.
        unsafe { Self::read_all(export.raw(), origin, Some(&export)) }
    }

    /// # Safety
    /// `library` is null or keeps the ABI of the version it states, and lasts as long as `owner`, or else for ever.
    pub(crate) unsafe fn read_all(
        library: *const Library,
        origin: &Origin,
        owner: Option<&Arc<Export>>,
    ) -> Result<Vec<Arc<Self>>, String> {
        if library.is_null() {
            return Err("it lists no plugins; in Rust, that means that a `describe` has panicked".into());
        }
        // SAFETY: every version of the ABI starts with its number.
        let version = unsafe { library.cast::<u32>().read() };
        if version != abi::ABI_VERSION {
            let advice =
                if version > abi::ABI_VERSION { "it needs a newer Marquetry" } else { "no such version exists" };
            return Err(format!(
                "it is built for plugin ABI {version} and this engine has ABI {}: {advice}",
                abi::ABI_VERSION
            ));
        }
        let read = |&descriptor: &*const Descriptor| {
            // SAFETY: the caller's promise.
            let descriptor = unsafe { full_descriptor(descriptor) }?;
            // SAFETY: the caller's promise.
            let (kind, description) = unsafe { describe(&descriptor) }?;
            Ok(Arc::new(Self {
                kind,
                description,
                origin: origin.clone(),
                hooks: hooks(&descriptor),
                warnings: Vec::new(),
                descriptor,
                _owner: owner.cloned(),
            }))
        };
        // SAFETY: the caller's promise.
        unsafe { (*library).plugins.read() }.iter().map(read).collect()
    }

    pub(super) fn descriptor(&self) -> &Descriptor {
        &self.descriptor
    }

    /// Whether it is a constraint that judges single poses.
    pub(crate) fn vetoes(&self) -> bool {
        self.description.has(Trait::Vetoes) || self.description.has(Trait::Penalises)
    }
}

/// The sizes that descriptors had in the first release.
const FIRST_DESCRIPTOR_SIZE: usize = offset_of!(Descriptor, option_size);
const FIRST_OPTION_SIZE: usize = offset_of!(OptionDescriptor, choices) + size_of::<Slice<Text>>();

/// A struct of the ABI as this engine knows it, from one that was built with `size` bytes. What it lacks is zero.
///
/// # Safety
/// `source` points to `size` bytes that begin a `T`, and zero is a value of each of the later fields.
unsafe fn grown<T>(source: *const u8, size: usize) -> T {
    let mut full = MaybeUninit::<T>::zeroed();
    // SAFETY: the caller's promise; no more is copied than either side has.
    unsafe {
        full.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(source, size.min(size_of::<T>()));
        full.assume_init()
    }
}

/// # Safety
/// `descriptor` is null or keeps the ABI.
unsafe fn full_descriptor(descriptor: *const Descriptor) -> Result<Descriptor, String> {
    // SAFETY: the caller's promise; the size comes first, and is checked before the rest is read.
    unsafe {
        let size = if descriptor.is_null() { 0 } else { descriptor.cast::<usize>().read() };
        if size < FIRST_DESCRIPTOR_SIZE {
            return Err("a plugin's descriptor is missing, or its `size` is not set".into());
        }
        Ok(grown(descriptor.cast(), size))
    }
}

/// The SDK for Rust fills in every function, whatever the kind, so its descriptors say nothing of what is used.
fn hooks(raw: &Descriptor) -> Vec<&'static str> {
    if raw.run.is_some() && raw.score.is_some() && raw.veto.is_some() {
        return Vec::new();
    }
    let all = [
        ("run", raw.run.is_some()),
        ("score", raw.score.is_some()),
        ("declare", raw.declare.is_some()),
        ("veto", raw.veto.is_some()),
        ("penalty", raw.penalty.is_some()),
        ("check", raw.check.is_some()),
        ("annotate", raw.annotate.is_some()),
        ("rank", raw.rank.is_some()),
    ];
    all.into_iter().filter(|&(_, is_there)| is_there).map(|(name, _)| name).collect()
}

/// # Safety
/// `raw` keeps the ABI.
unsafe fn describe(raw: &Descriptor) -> Result<(Kind, Description), String> {
    // SAFETY: the caller's promise.
    unsafe {
        let mut description = Description::new(raw.name.read_text(), raw.help.read_text());
        let name = description.name.clone();
        (description.traits, description.objectives) = (raw.traits, raw.objectives);
        (description.claims, description.builds_in) = (texts(raw.claims), texts(raw.builds_in));
        description.default_pipeline = raw.default_pipeline.read_text();
        // Whoever writes such a function means it to be called, with or without its trait.
        let implied = [("veto", Trait::Vetoes), ("penalty", Trait::Penalises)].into_iter();
        description = description.traits(implied.filter(|(hook, _)| hooks(raw).contains(hook)).map(|(_, bit)| bit));
        let stride = raw.option_size.max(FIRST_OPTION_SIZE);
        let options = (0..if raw.options.items.is_null() { 0 } else { raw.options.count })
            .map(|index| specification(&grown(raw.options.items.cast::<u8>().add(index * stride), stride)));
        description.options =
            options.collect::<Option<_>>().ok_or(format!("`{name}` has an option of no known form"))?;
        let kinds = [
            (Kind::Strategy, raw.run.is_some()),
            (Kind::Criterion, raw.score.is_some()),
            (Kind::Constraint, true),
            (Kind::Objective, raw.rank.is_some()),
        ];
        match kinds.into_iter().find(|&(kind, _)| kind as u32 == raw.kind) {
            _ if name.is_empty() => Err("a plugin has no name".into()),
            Some((kind, true)) => Ok((kind, description)),
            Some((kind, false)) => Err(format!("the {kind} `{name}` lacks the function that does its work")),
            None => Err(format!("`{name}` is of no known kind")),
        }
    }
}

/// # Safety
/// As for [`Slice::read`], on every level.
unsafe fn texts(texts: Slice<Text>) -> Vec<String> {
    // SAFETY: the caller's promise.
    unsafe { texts.read().iter().map(|text| text.read_text()).collect() }
}

/// # Safety
/// `option` keeps the ABI.
unsafe fn specification(option: &OptionDescriptor) -> Option<OptionSpecification> {
    let range = (option.least, option.most);
    let (least, most) = if range == (0.0, 0.0) { (f64::NEG_INFINITY, f64::INFINITY) } else { range };
    // SAFETY: the caller's promise.
    unsafe {
        let form = match option.form {
            abi::OPTION_NUMBER => OptionForm::Number { default: option.default_number, least, most },
            abi::OPTION_INTEGER => OptionForm::Integer { default: option.default_number as i64, least, most },
            abi::OPTION_FLAG => OptionForm::Flag { default: option.default_number != 0.0 },
            abi::OPTION_TEXT => {
                OptionForm::Text { default: option.default_text.read_text(), choices: texts(option.choices) }
            }
            _ => return None,
        };
        Some(OptionSpecification::new(option.name.read_text(), option.help.read_text(), form))
    }
}

/// As in "strategy `bottom-left`".
impl fmt::Display for LoadedPlugin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} `{}`", self.kind, self.description.name)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Linked => formatter.write_str("built in"),
            Self::Library(path) | Self::Script(path) => path.display().fmt(formatter),
        }
    }
}
