//! Reads single values from Arrow arrays, whatever their layout.

use std::ops::Range;

use arrow_array::{Array, cast::AsArray};
use arrow_buffer::{ArrowNativeType, ScalarBuffer};
use arrow_schema::DataType;

/// Gives the value in a row that is not null.
pub type Cells<'a, T> = Box<dyn Fn(usize) -> T + 'a>;

/// The values of a primitive array whose items have the size of a `T`.
pub fn native<T: ArrowNativeType>(array: &dyn Array) -> ScalarBuffer<T> {
    let data = array.to_data();
    ScalarBuffer::new(data.buffers()[0].clone(), data.offset(), data.len())
}

/// Applies `cells` to a dictionary's values, or to any other array itself.
pub fn through_dictionary<'a, T: 'a>(
    array: &'a dyn Array,
    cells: impl FnOnce(&'a dyn Array) -> Cells<'a, T>,
) -> Cells<'a, T> {
    match array.as_any_dictionary_opt() {
        Some(dictionary) if !dictionary.values().is_empty() => {
            let (indices, values) = (dictionary.normalized_keys(), cells(dictionary.values()));
            Box::new(move |row| values(indices[row]))
        }
        Some(dictionary) => cells(dictionary.values()),
        None => cells(array),
    }
}

/// For integers, dates, times, timestamps, durations, and decimals of up to 128 bits.
pub fn integers(array: &dyn Array) -> Cells<'static, i128> {
    fn of<T: ArrowNativeType + Into<i128>>(array: &dyn Array) -> Cells<'static, i128> {
        let values = native::<T>(array);
        Box::new(move |row| values[row].into())
    }
    match (array.data_type().primitive_width(), array.data_type().is_unsigned_integer()) {
        (Some(1), false) => of::<i8>(array),
        (Some(2), false) => of::<i16>(array),
        (Some(4), false) => of::<i32>(array),
        (Some(8), false) => of::<i64>(array),
        (Some(1), true) => of::<u8>(array),
        (Some(2), true) => of::<u16>(array),
        (Some(4), true) => of::<u32>(array),
        (Some(8), true) => of::<u64>(array),
        _ => of::<i128>(array),
    }
}

/// For every kind of string and binary.
pub fn bytes<'a>(array: &'a dyn Array) -> Cells<'a, &'a [u8]> {
    macro_rules! of {
        ($typed:expr) => {{
            let typed = $typed;
            Box::new(move |row| typed.value(row).as_ref())
        }};
    }
    match array.data_type() {
        DataType::Utf8 => of!(array.as_string::<i32>()),
        DataType::LargeUtf8 => of!(array.as_string::<i64>()),
        DataType::Utf8View => of!(array.as_string_view()),
        DataType::Binary => of!(array.as_binary::<i32>()),
        DataType::LargeBinary => of!(array.as_binary::<i64>()),
        DataType::BinaryView => of!(array.as_binary_view()),
        _ => of!(array.as_fixed_size_binary()),
    }
}

/// For every kind of list, and maps: the array of all items, and each row's range in it.
pub fn lists<'a>(array: &'a dyn Array) -> (&'a dyn Array, Cells<'a, Range<usize>>) {
    fn between<T: ArrowNativeType>(offsets: &[T]) -> Cells<'_, Range<usize>> {
        Box::new(|row| offsets[row].as_usize()..offsets[row + 1].as_usize())
    }
    fn sized<'a, T: ArrowNativeType>(offsets: &'a [T], sizes: &'a [T]) -> Cells<'a, Range<usize>> {
        Box::new(|row| offsets[row].as_usize()..offsets[row].as_usize() + sizes[row].as_usize())
    }
    match *array.data_type() {
        DataType::List(_) => {
            (array.as_list::<i32>().values(), between(array.as_list::<i32>().offsets()))
        }
        DataType::LargeList(_) => {
            (array.as_list::<i64>().values(), between(array.as_list::<i64>().offsets()))
        }
        DataType::ListView(_) => {
            let list = array.as_list_view::<i32>();
            (list.values(), sized(list.offsets(), list.sizes()))
        }
        DataType::LargeListView(_) => {
            let list = array.as_list_view::<i64>();
            (list.values(), sized(list.offsets(), list.sizes()))
        }
        DataType::FixedSizeList(_, size) => (
            array.as_fixed_size_list().values(),
            Box::new(move |row| row * size as usize..(row + 1) * size as usize),
        ),
        _ => (array.as_map().entries(), between(array.as_map().offsets())),
    }
}
