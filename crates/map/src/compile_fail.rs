//! Programs that must not compile, because the raw table's pointers would make them unsound.
//!
//! A map is no more `Send` or `Sync` than its entries:
//!
//! ```compile_fail,E0277
//! fn send(_: impl Send) {}
//! send(linprobe_map::HashMap::<u8, std::rc::Rc<u8>>::new());
//! ```
//!
//! ```compile_fail,E0277
//! fn send(_: impl Send) {}
//! send(linprobe_map::HashMap::<u8, std::cell::Cell<u8>>::new().iter());
//! ```
//!
//! ```compile_fail,E0277
//! fn send(_: impl Send) {}
//! send(linprobe_map::HashSet::<std::rc::Rc<u8>>::new().drain());
//! ```
//!
//! ```compile_fail,E0277
//! fn send(_: impl Send) {}
//! send(linprobe_map::HashTable::<std::rc::Rc<u8>>::new().find_entry(0, |_| true).ok());
//! ```
//!
//! What can write a value is invariant in it:
//!
//! ```compile_fail
//! use linprobe_map::hash_map::IterMut;
//! fn shorten<'a>(iter: IterMut<'a, u8, &'static u8>) -> IterMut<'a, u8, &'a u8> { iter }
//! ```
//!
//! ```compile_fail
//! use linprobe_map::hash_map::VacantEntry;
//! fn shorten<'a>(entry: VacantEntry<'a, &'static u8, u8>) -> VacantEntry<'a, &'a u8, u8> { entry }
//! ```
//!
//! ```compile_fail
//! use linprobe_map::hash_table::IterHashMut;
//! fn shorten<'a>(iter: IterHashMut<'a, &'static u8>) -> IterHashMut<'a, &'a u8> { iter }
//! ```
//!
//! ```compile_fail
//! use linprobe_map::hash_table::IterMut;
//! fn shorten<'a>(iter: IterMut<'a, &'static u8>) -> IterMut<'a, &'a u8> { iter }
//! ```
//!
//! An entry's destructor may not outlive what it borrows, in a map or in its iterator:
//!
//! ```compile_fail,E0597
//! struct Reader<'a>(&'a String);
//! impl Drop for Reader<'_> { fn drop(&mut self) {} }
//!
//! let mut map = linprobe_map::HashMap::new();
//! let text = String::new();
//! map.insert(1, Reader(&text));
//! ```
//!
//! ```compile_fail,E0597
//! struct Reader<'a>(&'a String);
//! impl Drop for Reader<'_> { fn drop(&mut self) {} }
//!
//! let _rest;
//! let text = String::new();
//! _rest = linprobe_map::HashMap::from([(1, Reader(&text))]).into_iter();
//! ```
