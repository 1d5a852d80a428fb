//! The objects that plugins hold by handle.

use marquetry_geometry::Shape;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Result};
use marquetry_services::{Nest, Overlap, Snapshot};
use slotmap::{DefaultKey, Key, KeyData, SlotMap};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A plugin that holds more is leaking them.
const MOST_OBJECTS: usize = 1 << 20;

pub(crate) trait Object: Any {
    const NAME: &str;
}

macro_rules! objects {
    ($($type:ty = $name:literal),*) => {$(
        impl Object for $type {
            const NAME: &str = $name;
        }
    )*};
}

objects!(Shape = "shape", Layout = "layout", Nest = "nest", Overlap = "overlap", Snapshot = "snapshot");
objects!(super::decoder::Decoder = "decoder", crate::sub_job::SubJob = "sub-job");

/// A handle is a key of the map. Keys count how often their slot has been used, which makes a stale handle an error.
#[derive(Default)]
pub(crate) struct Objects {
    slots: RefCell<SlotMap<DefaultKey, Slot>>,
}

struct Slot {
    object: Rc<dyn Any>,
    was_used: Cell<bool>,
}

/// A handle that is released when this is dropped.
pub(crate) struct Lent<'a> {
    pub handle: Handle,
    objects: &'a Objects,
}

impl Lent<'_> {
    /// Whether any service has been asked about it.
    pub fn was_used(&self) -> bool {
        // A plugin that has released it may have asked about it before.
        self.objects.slots.borrow().get(key(self.handle)).is_none_or(|slot| slot.was_used.get())
    }
}

impl Drop for Lent<'_> {
    fn drop(&mut self) {
        self.objects.release(self.handle);
    }
}

impl Objects {
    pub fn add<T: Object>(&self, object: T) -> Result<Handle> {
        self.insert(Rc::new(RefCell::new(object)))
    }

    pub fn lend<T: Object>(&self, object: Rc<RefCell<T>>) -> Result<Lent<'_>> {
        Ok(Lent { handle: self.insert(object)?, objects: self })
    }

    fn insert(&self, object: Rc<dyn Any>) -> Result<Handle> {
        let mut slots = self.slots.borrow_mut();
        if slots.len() >= MOST_OBJECTS {
            return Err(Error::new(format_args!(
                "more than {MOST_OBJECTS} shapes, layouts and other objects are held"
            )));
        }
        Ok(slots.insert(Slot { object, was_used: Cell::new(false) }).data().as_ffi())
    }

    pub fn release(&self, handle: Handle) {
        self.slots.borrow_mut().remove(key(handle));
    }

    pub fn get<T: Object>(&self, handle: Handle) -> Result<Rc<RefCell<T>>> {
        let slots = self.slots.borrow();
        let slot = slots.get(key(handle)).inspect(|slot| slot.was_used.set(true));
        let object = slot.and_then(|slot| slot.object.clone().downcast().ok());
        object.ok_or_else(|| Error::new(format_args!("that is no {}, or it has been released", T::NAME)))
    }

    pub fn read<T: Object, R>(&self, handle: Handle, work: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        work(&*self.get::<T>(handle)?.try_borrow().map_err(|_| in_use::<T>())?)
    }

    pub fn change<T: Object, R>(&self, handle: Handle, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        work(&mut *self.get::<T>(handle)?.try_borrow_mut().map_err(|_| in_use::<T>())?)
    }
}

fn key(handle: Handle) -> DefaultKey {
    // `from_ffi` turns any number into some key, so that a plugin's stray 1 would name the first object.
    let data = KeyData::from_ffi(handle);
    if data.as_ffi() == handle { data.into() } else { DefaultKey::null() }
}

fn in_use<T: Object>() -> Error {
    Error::new(format_args!("the {} is in use by the engine; work on a copy", T::NAME))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_handle_that_is_held_names_an_object() {
        let objects = Objects::default();
        let is_known = |handle| objects.get::<Shape>(handle).is_ok();
        let first = objects.add(Shape::default()).unwrap();
        assert_eq!([first, 0, 1, u64::MAX].map(is_known), [true, false, false, false]);
        objects.release(first);
        let second = objects.add(Shape::default()).unwrap();
        objects.release(first);
        assert_eq!([first, second].map(is_known), [false, true]);
    }
}
