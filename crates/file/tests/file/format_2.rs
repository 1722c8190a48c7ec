//! Format 2 is what `docs/reference/file-format.md` says, and what it does not allow is refused.

use crate::common::{
    Contents, Counting, FORMAT_2, PAGE, assert_holds, build, contents, first_page, fixtures,
    is_zeros, number, numbered, reseal_header, reseal_page, sample_2, sample_options, take_varint,
};
use linprobe_file::{BuildOptions, Error, Reader};
use xxhash_rust::xxh3::xxh3_64_with_seed as xxh3;

#[cfg(feature = "zstd")]
fn decompress(stored: &[u8], dictionary: &[u8]) -> Vec<u8> {
    let frame = [b"\x28\xb5\x2f\xfd", stored].concat();
    let length = zstd::zstd_safe::get_frame_content_size(&frame).unwrap().unwrap() as usize;
    zstd::bulk::Decompressor::with_dictionary(dictionary)
        .unwrap()
        .decompress(&frame, length)
        .unwrap()
}

#[cfg(not(feature = "zstd"))]
fn decompress(_stored: &[u8], _dictionary: &[u8]) -> Vec<u8> {
    unreachable!("no such file is read without the feature")
}

/// Also gives the length of the record's head, which ends with its first value.
fn key_and_values(record: &[u8], dictionary: &[u8]) -> (Vec<u8>, Vec<Vec<u8>>, usize) {
    let value =
        |stored: &[u8], z| if z == 1 { decompress(stored, dictionary) } else { stored.to_vec() };
    let mut rest = record;
    let t = take_varint(&mut rest) - 1;
    let key = rest.split_off(..t / 3).unwrap().to_vec();
    if t % 3 < 2 {
        return (key, vec![value(rest, t % 3)], record.len());
    }
    let (mut values, mut head) = (Vec::new(), None);
    while !rest.is_empty() {
        let u = take_varint(&mut rest);
        values.push(value(rest.split_off(..u / 2).unwrap(), u % 2));
        head.get_or_insert(record.len() - rest.len());
    }
    assert!(values.len() >= 2);
    (key, values, head.unwrap())
}

/// What the directories say of one record or spill. Pages are counted from the table's first.
struct Slot {
    bytes: Vec<u8>,
    tag: u8,
    cell: usize,
    start: usize,
    end: usize,
}

/// The slots in order, and each page's next hash and free bytes.
fn read_table(file: &[u8], first: usize) -> (Vec<Slot>, Vec<(u64, usize)>) {
    let [size, g] = [number(file, 16, 8), number(file, 28, 4)].map(|it| it as usize);
    let (mut slots, mut pages, mut owed) = (Vec::<Slot>::new(), Vec::new(), 0);
    for (k, page) in file.chunks(size).skip(first).enumerate() {
        let seed = number(file, 72, 8).wrapping_add((first + k) as u64);
        assert_eq!(number(page, size - 8, 8), xxh3(&page[..size - 8], seed));
        let fence = |cell: usize| number(page, 8 + 2 * cell, 2) as usize;
        let (c, tags_at) = (fence(g), 10 + 2 * g);
        let bound = |slot: usize| number(page, tags_at + c + 2 * slot, 2) as usize;
        assert!((0..=g).map(fence).is_sorted() && is_zeros(&page[bound(c)..size - 12]));

        let carried = &page[tags_at + 3 * c + 2..bound(0)];
        assert_eq!(carried.len(), owed.min(size - 24 - 2 * g));
        if let Some(last) = slots.last_mut().filter(|_| owed > 0) {
            (last.end, owed) = (k, owed - carried.len());
            last.bytes.extend(carried);
        }
        slots.extend((0..c).map(|slot| Slot {
            bytes: page[bound(slot)..bound(slot + 1)].to_vec(),
            tag: page[tags_at + slot],
            cell: (0..=g).find(|&cell| slot < fence(cell)).unwrap(),
            start: k,
            end: k,
        }));
        let overhang = number(page, size - 12, 4) as usize;
        assert!((c > 0 || overhang == owed) && (overhang == 0 || bound(c) == size - 12));
        owed = overhang;
        pages.push((number(page, 0, 8), size - 12 - bound(c)));
    }
    assert_eq!(owed, 0);
    (slots, pages)
}

/// Accounts for every byte by the specification alone, with none of the crate's code.
fn read_by_the_specification(file: &[u8]) -> Contents {
    assert_eq!(file[..16], *b"\x89LPH\r\n\x1a\n\x02\0\0\0\0\0\0\0");
    let field = |offset| number(file, offset, 8);
    assert_eq!([field(112), field(120)], [xxh3(&file[128..512], 0), xxh3(&file[..120], 0)]);
    let [size, m, spare, heap_len, d] = [16, 32, 40, 80, 144].map(|at| field(at) as usize);
    let (dictionary, g) = (&file[512..512 + d], u128::from(number(file, 28, 4)));
    assert_eq!(field(152), if d == 0 { 0 } else { xxh3(dictionary, 0) });
    let first = (512 + d + heap_len).div_ceil(size);
    assert!(is_zeros(&file[512 + d + heap_len..first * size]));
    assert_eq!(file.len(), (first + m + spare) * size);

    let (slots, pages) = read_table(file, first);
    let (mut found, mut order, mut needs) = (Contents::new(), Vec::new(), Vec::new());
    let (mut heap_end, mut spills, mut touched, mut last_end) = (512 + d, 0, 0, 0);
    for Slot { bytes, tag, cell, start, end } in &slots {
        let spill = |offset| number(bytes, offset, 8);
        let mut record = &bytes[..];
        if bytes[0] == 0 {
            let rest_len = if bytes.len() == 49 { spill(33) } else { 0 };
            assert_eq!(spill(9) as usize, heap_end);
            record = &file[heap_end..][..(spill(17) + rest_len) as usize];
        }
        let (key, values, head_len) = key_and_values(record, dictionary);
        let hash = xxh3(&key, field(64));
        if bytes[0] == 0 {
            let (head, rest) = record.split_at(head_len);
            assert_eq!([1, 17, 25].map(spill), [hash, head_len as u64, xxh3(head, 0)]);
            assert!(if values.len() == 1 { bytes.len() == 33 } else { spill(41) == xxh3(rest, 0) });
            touched += (heap_end + head_len - 1) / size - heap_end / size + 1;
            (heap_end, spills) = (heap_end + record.len(), spills + 1);
        }
        let place = u128::from(hash) * m as u128;
        let (home, own_cell) =
            ((place >> 64) as usize, 1 + (((place >> 32) % (1 << 32) * g) >> 32));
        assert_eq!((*tag, *cell), (hash as u8, if home < *start { 0 } else { own_cell as usize }));
        let earliest = home.max(last_end);
        assert!(*start == earliest || *start == earliest + 1 && pages[earliest].1 < 4);
        last_end = *end;
        needs.push(end - home + 1);
        order.push((hash, key.clone()));
        assert!(found.insert(key, values).is_none());
    }
    assert!(order.is_sorted() && m + spare == m.max(last_end + 1));
    for (k, (next_hash, _)) in pages.into_iter().enumerate() {
        let next = slots.partition_point(|slot| slot.start <= k);
        assert_eq!(next_hash, order.get(next).map_or(u64::MAX, |(hash, _)| *hash));
    }
    for (index, step) in (1..=8).chain([10, 12, 14, 16]).enumerate() {
        let beyond = needs.iter().filter(|&&pages| pages > step).count() as u64;
        let share = (beyond << 32).div_ceil(needs.len().max(1) as u64).min(u32::MAX.into());
        assert_eq!(number(file, 160 + 4 * index, 4), share);
    }
    let used = slots.iter().map(|slot| 3 + slot.bytes.len()).sum();
    let values = || found.values().flatten();
    let raw = found.keys().chain(values()).map(Vec::len).sum();
    let counted = [found.len(), values().count(), heap_end - 512 - d, spills, touched, used, raw];
    assert_eq!([48, 56, 80, 88, 96, 104, 128].map(|at| field(at) as usize), counted);
    found
}

#[test]
fn the_specification_is_enough_to_read_old_and_new_files() {
    for (file, expected) in fixtures().into_iter().skip(1) {
        assert!(read_by_the_specification(file) == expected);
    }
    assert!(
        read_by_the_specification(&build(&sample_options(), &sample_2())) == contents(&sample_2())
    );
    let varied =
        numbered(9000, |index| if index % 500 == 0 { 70_000 } else { index as usize % 900 });
    for (page_size, records) in
        [(4096, &[][..]), (512, &varied), (4096, &varied), (65_536, &varied)]
    {
        let options = BuildOptions::new().page_size(page_size).read_size(65_536).seed(page_size);
        assert!(read_by_the_specification(&build(&options, records)) == contents(records));
    }
}

#[test]
fn the_fixtures_open_whole() {
    for (file, expected) in fixtures() {
        assert_holds(&Reader::new(file).unwrap(), &expected);
        assert_holds(&Reader::new(Counting::new(file.to_vec())).unwrap(), &expected);
    }
    let (slots, _) = read_table(FORMAT_2, first_page(FORMAT_2));
    assert!(slots.iter().any(|slot| slot.end > slot.start + 1));
    assert!(
        [33, 49]
            .iter()
            .all(|&len| slots.iter().any(|it| it.bytes[0] == 0 && it.bytes.len() == len))
    );
}

fn with_header_byte(offset: usize, byte: u8) -> Result<(), Error> {
    let mut bytes = FORMAT_2.to_vec();
    bytes[offset] = byte;
    reseal_header(&mut bytes);
    Reader::new(bytes).map(drop)
}

#[test]
fn a_newer_format_or_flag_is_refused_by_name() {
    let mut bytes = FORMAT_2.to_vec();
    bytes[8] = 3;
    assert!(Reader::new(&bytes).unwrap_err().to_string().contains("format version 3"));
    assert!(matches!(with_header_byte(8, 3), Err(Error::NewerFormat { version: 3, .. })));
    for bit in 0..32 {
        let error = with_header_byte(12 + bit / 8, 1 << (bit % 8)).unwrap_err();
        assert!(matches!(error, Error::UnknownFlags { flags, .. } if flags == 1 << bit), "{error}");
    }
}

#[test]
fn a_header_with_a_field_out_of_range_is_refused() {
    // The page, the read, the cells, the keys, the bytes in use, the level and the dictionary.
    let edits = [
        (16, 1),
        (24, 0),
        (26, 1),
        (28, 0),
        (28, 33),
        (52, 1),
        (108, 1),
        (136, 23),
        (144, 1),
        (152, 1),
    ];
    for (offset, byte) in edits {
        assert!(
            matches!(with_header_byte(offset, byte), Err(Error::Damaged { page: 0, .. })),
            "{offset}"
        );
    }
}

/// Another writer's mistakes lie under valid checksums.
#[test]
fn a_directory_or_an_unused_byte_that_is_not_as_specified_is_refused() {
    let (first, g) = (first_page(FORMAT_2), number(FORMAT_2, 28, 4) as usize);
    let (_, pages) = read_table(FORMAT_2, first);
    for (page, (_, free)) in (first..).zip(pages) {
        let count = number(FORMAT_2, page * PAGE + 8 + 2 * g, 2) as usize;
        // The bounds between slots, if moved, may give other records that are as good.
        for offset in (0..10 + 2 * g + count).chain(PAGE - 12 - free..PAGE - 8) {
            let mut bytes = FORMAT_2.to_vec();
            bytes[page * PAGE + offset] ^= 2;
            reseal_page(&mut bytes, page);
            let verdict = Reader::new(bytes).unwrap().verify();
            assert!(matches!(verdict, Err(Error::Damaged { .. })), "{page} {offset}");
        }
    }
}
