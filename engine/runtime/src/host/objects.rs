//! The objects that plugins hold by handle.

use marquetry_geometry::Shape;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Result};
use marquetry_services::{Nest, Overlap, Snapshot};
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

/// A handle is a slot's index, and above it the slot's generation, which makes a stale handle an error.
#[derive(Default)]
pub(crate) struct Objects {
    slots: RefCell<Vec<Slot>>,
    free: RefCell<Vec<usize>>,
}

#[derive(Default)]
struct Slot {
    generation: u32,
    object: Option<Rc<dyn Any>>,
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
        self.objects.slots.borrow()[self.handle as u32 as usize].was_used.get()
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
        let index = self.free.borrow_mut().pop().unwrap_or(slots.len());
        if index >= MOST_OBJECTS {
            return Err(Error::new(format_args!(
                "more than {MOST_OBJECTS} shapes, layouts and other objects are held"
            )));
        } else if index == slots.len() {
            slots.push(Slot::default());
        }
        slots[index] = Slot {
            generation: slots[index].generation.checked_add(1).unwrap_or(1),
            object: Some(object),
            was_used: Cell::new(false),
        };
        Ok(u64::from(slots[index].generation) << 32 | index as u64)
    }

    pub fn release(&self, handle: Handle) {
        let (index, mut slots) = (handle as u32 as usize, self.slots.borrow_mut());
        let slot = slots.get_mut(index).filter(|slot| u64::from(slot.generation) == handle >> 32);
        if slot.and_then(|slot| slot.object.take()).is_some() {
            self.free.borrow_mut().push(index);
        }
    }

    pub fn get<T: Object>(&self, handle: Handle) -> Result<Rc<RefCell<T>>> {
        let slots = self.slots.borrow();
        let slot = slots.get(handle as u32 as usize).filter(|slot| u64::from(slot.generation) == handle >> 32);
        let object = slot.inspect(|slot| slot.was_used.set(true)).and_then(|slot| slot.object.clone()?.downcast().ok());
        object.ok_or_else(|| Error::new(format_args!("that is no {}, or it has been released", T::NAME)))
    }

    pub fn read<T: Object, R>(&self, handle: Handle, work: impl FnOnce(&T) -> Result<R>) -> Result<R> {
        work(&*self.get::<T>(handle)?.try_borrow().map_err(|_| in_use::<T>())?)
    }

    pub fn change<T: Object, R>(&self, handle: Handle, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        work(&mut *self.get::<T>(handle)?.try_borrow_mut().map_err(|_| in_use::<T>())?)
    }
}

fn in_use<T: Object>() -> Error {
    Error::new(format_args!("the {} is in use by the engine; work on a copy", T::NAME))
}
