//! Format 1 is what `docs/reference/file-format-1.md` says, and what it does not allow is refused.

use crate::common::{
    Contents, FORMAT_1 as FIXTURE, PAGE, assert_holds, contents, first_page, is_zeros, number,
    reseal_header, reseal_page, sample_1, take_varint,
};
use linprobe_file::{Error, Reader};
use xxhash_rust::xxh3::xxh3_64_with_seed as xxh3;

fn key_and_values(mut record: &[u8]) -> (Vec<u8>, Vec<Vec<u8>>) {
    let t = take_varint(&mut record);
    let key = record.split_off(..(t - 1) / 2).unwrap().to_vec();
    if t % 2 == 1 {
        return (key, vec![record.to_vec()]);
    }
    let mut values = Vec::new();
    while !record.is_empty() {
        let length = take_varint(&mut record);
        values.push(record.split_off(..length).unwrap().to_vec());
    }
    assert!(values.len() >= 2);
    (key, values)
}

/// Accounts for every byte by the specification alone, with none of the crate's code.
fn read_by_the_specification(file: &[u8]) -> Contents {
    assert_eq!(file[..16], *b"\x89LPH\r\n\x1a\n\x01\0\0\0\0\0\0\0");
    let field = |offset| number(file, offset, 8);
    let [size, b, m, spare, heap_len] = [16, 24, 32, 40, 80].map(|at| field(at) as usize);
    assert!(is_zeros(&file[104..120]) && field(120) == xxh3(&file[..120], 0));
    let first = (128 + heap_len).div_ceil(size);
    assert!(is_zeros(&file[128 + heap_len..first * size]));
    assert_eq!(file.len(), (first + m + spare) * size);

    let home = |hash: u64| first + ((u128::from(hash) * m as u128) >> 64) as usize;
    let (mut found, mut order, mut overflow) = (Contents::new(), Vec::new(), None);
    let (mut heap_end, mut spills, mut touched) = (128, 0, 0);
    for (k, page) in file.chunks(size).enumerate().skip(first) {
        let checksum = xxh3(&page[..size - 8], field(72).wrapping_add(k as u64));
        assert_eq!(number(page, size - 8, 8), checksum);
        let count = number(page, 8, 2) as usize;
        let bound = |slot: usize| number(page, 16 + 2 * b + 2 * slot, 2) as usize;
        assert!(count <= b && bound(0) == 18 + 4 * b && (count + 1..=b).all(|i| bound(i) == 0));
        assert!(is_zeros(&page[11..16]) && is_zeros(&page[16 + 2 * count..16 + 2 * b]));
        assert!(is_zeros(&page[bound(count)..size - 8]));

        let before = order.len();
        for slot in 0..count {
            let stored = &page[bound(slot)..bound(slot + 1)];
            let mut record = stored;
            if stored[0] == 0 {
                let [offset, length] = [9, 17].map(|at| number(stored, at, 8) as usize);
                record = &file[offset..offset + length];
                assert_eq!(
                    (stored.len(), offset, number(stored, 25, 8)),
                    (33, heap_end, xxh3(record, 0))
                );
                (heap_end, spills) = (heap_end + length, spills + 1);
                touched += (heap_end - 1) / size - offset / size + 1;
            }
            let (key, values) = key_and_values(record);
            let hash = xxh3(&key, field(64));
            assert!(home(hash) <= k && number(page, 16 + 2 * slot, 2) == hash & 0xffff);
            assert!(stored[0] != 0 || number(stored, 1, 8) == hash);
            order.push((hash, key.clone()));
            assert!(found.insert(key, values).is_none());
        }
        let least = order.get(before).map(|&(hash, _)| hash);
        assert_eq!(overflow, least.filter(|&hash| home(hash) < k));
        overflow = (page[10] == 1).then(|| number(page, 0, 8));
        assert!(overflow.is_some() || page[10] == 0 && is_zeros(&page[..8]));
    }
    assert!(order.is_sorted() && overflow.is_none());
    let counted = [found.len(), found.values().flatten().count(), heap_end - 128, spills, touched];
    assert_eq!([48, 56, 80, 88, 96].map(|at| field(at) as usize), counted);
    found
}

#[test]
fn the_specification_is_enough_to_read_it() {
    assert!(read_by_the_specification(FIXTURE) == contents(&sample_1()));
}

#[test]
fn a_file_of_format_1_opens_whole() {
    let reader = Reader::new(FIXTURE).unwrap();
    assert_holds(&reader, &contents(&sample_1()));
    assert!(reader.layout().spilled_keys() > 0 && reader.measured_costs().unwrap().per_miss > 1.0);
}

#[test]
fn a_header_with_what_format_1_does_not_define_is_refused() {
    let opened = |offset: usize, byte: u8| {
        let mut bytes = FIXTURE.to_vec();
        bytes[offset] = byte;
        reseal_header(&mut bytes);
        Reader::new(bytes).map(drop)
    };
    for bit in 0..32 {
        let error = opened(12 + bit / 8, 1 << (bit % 8)).unwrap_err();
        assert!(matches!(error, Error::UnknownFlags { flags, .. } if flags == 1 << bit), "{error}");
    }
    for (offset, byte) in (104..120).map(|offset| (offset, 1)).chain([(8, 0)]) {
        assert!(matches!(opened(offset, byte), Err(Error::Damaged { page: 0, .. })), "{offset}");
    }
}

/// Another writer's mistakes lie under valid checksums.
#[test]
fn a_page_with_what_format_1_does_not_define_is_refused() {
    let (b, first) = (number(FIXTURE, 24, 8) as usize, first_page(FIXTURE));
    let has_room = |page: &usize| {
        number(FIXTURE, page * PAGE + 8, 2) < b as u64 && FIXTURE[page * PAGE + 10] == 0
    };
    let page = (first..FIXTURE.len() / PAGE).find(has_room).unwrap();
    let edited = |offset: usize| {
        let mut bytes = FIXTURE.to_vec();
        bytes[page * PAGE + offset] ^= 2;
        reseal_page(&mut bytes, page);
        Reader::new(bytes).unwrap()
    };
    let is_here =
        |error| matches!(error, Error::Damaged { page: named, .. } if named == page as u64);
    for offset in 9..16 {
        assert!(edited(offset).iter().find_map(Result::err).is_some_and(is_here), "{offset}");
    }
    // The first overflow, the last tag, the first and last bounds, and the last free byte.
    for offset in [0, 14 + 2 * b, 16 + 2 * b, 16 + 4 * b, PAGE - 9] {
        assert!(edited(offset).verify().is_err_and(is_here), "{offset}");
    }
}

#[test]
fn a_list_of_one_value_is_refused() {
    let mut bytes = FIXTURE.to_vec();
    let record = bytes.windows(9).position(|start| start == b"\x0alist\x03one").unwrap();
    // The first value now runs to the list's end.
    bytes[record + 5] = 10;
    reseal_page(&mut bytes, record / PAGE);
    assert!(Reader::new(bytes).unwrap().verify().unwrap_err().to_string().contains("one value"));
}
