//! Reading descriptors.

use marquetry_sdk::abi::{self, Descriptor, Export, Library, OptionDescriptor, Slice, Text};
use marquetry_sdk::{Description, Kind, OptionForm, OptionSpecification};
use std::fmt;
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
    descriptor: *const Descriptor,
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
            return Err("it lists no plugins".into());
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
            let (kind, description) = unsafe { describe(descriptor) }?;
            Ok(Arc::new(Self { kind, description, origin: origin.clone(), descriptor, _owner: owner.cloned() }))
        };
        // SAFETY: the caller's promise.
        unsafe { (*library).plugins.read() }.iter().map(read).collect()
    }

    pub(super) fn descriptor(&self) -> &Descriptor {
        // SAFETY: `describe` has checked it, and it lasts as long as `self`.
        unsafe { &*self.descriptor }
    }
}

/// # Safety
/// `descriptor` is null or keeps the ABI.
unsafe fn describe(descriptor: *const Descriptor) -> Result<(Kind, Description), String> {
    // SAFETY: the caller's promise; the size comes first, and is checked before the rest is read.
    unsafe {
        if descriptor.is_null() || descriptor.cast::<usize>().read() < size_of::<Descriptor>() {
            return Err("a plugin's descriptor is missing, or its `size` is not set".into());
        }
        let raw = &*descriptor;
        let mut description = Description::new(raw.name.read_text(), raw.help.read_text());
        let name = description.name.clone();
        (description.traits, description.objectives) = (raw.traits, raw.objectives);
        (description.claims, description.builds_in) = (texts(raw.claims), texts(raw.builds_in));
        description.default_pipeline = raw.default_pipeline.read_text();
        let options = raw.options.read().iter().map(|option| specification(option));
        description.options =
            options.collect::<Option<_>>().ok_or(format!("`{name}` has an option of no known form"))?;
        let kinds =
            [(Kind::Strategy, raw.run.is_some()), (Kind::Criterion, raw.score.is_some()), (Kind::Constraint, true)];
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
