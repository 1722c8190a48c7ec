//! Each store behind the same calls. Every build ends with its file synced, and every lookup
//! copies its value out, since cdb2's does.

use std::{
    collections::HashSet,
    fs::{self, File},
    hint::black_box,
    path::Path,
};

use heed::{CommitOrAbort, Database, EnvFlags, EnvOpenOptions, types::Bytes};
use linprobe_file::{BuildOptions, ReadAt, Reader};
use redb::{ReadableDatabase, ReadableTable, ReadableTableMetadata, TableDefinition};

use crate::{data::Data, outcome::Outcome, read_ahead};

pub const NAMES: [&str; 5] = ["linprobe", "linprobe zstd", "cdb", "LMDB", "redb"];

/// How a store is read. The peers have only the first.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// Through a memory map, except for redb.
    Mapped,
    MappedBatches,
    /// `Reader::open`, with its default cache.
    Safe,
    SafeWithSmallCache,
    SafeWithoutCache,
}

impl Way {
    /// Each with what it adds to the store's name.
    pub fn all_of(store: &str) -> &'static [(Self, &'static str)] {
        match store {
            "linprobe" => &[
                (Self::Safe, ", `open`"),
                (Self::SafeWithSmallCache, ", `open`, cache of a tenth of the file"),
                (Self::SafeWithoutCache, ", `open`, no cache"),
                (Self::Mapped, ", `map`"),
                (Self::MappedBatches, ", `map`, batched"),
            ],
            "linprobe zstd" => &[(Self::Safe, ", `open`"), (Self::Mapped, ", `map`")],
            _ => &[(Self::Mapped, "")],
        }
    }
}

const TABLE: TableDefinition<&[u8], &[u8]> = TableDefinition::new("records");

/// Looks up keys, and returns how many were there.
pub type Lookup<'a> = dyn FnMut(&[&[u8]]) -> Outcome<usize> + 'a;

fn lmdb(path: &Path) -> Outcome<heed::Env> {
    let mut options = EnvOpenOptions::new();
    // SAFETY: the flags concern only the file's name and reading ahead, and nothing else opens
    // the file while it is mapped.
    #[allow(unsafe_code)]
    let env = unsafe {
        options.map_size(1 << 36).flags(EnvFlags::NO_SUB_DIR | EnvFlags::NO_READ_AHEAD).open(path)
    };
    Ok(env?)
}

fn lmdb_table(env: &heed::Env) -> Outcome<Database<'_, Bytes, Bytes>> {
    let opened = env.open_databases_and_commit(env.read_txn()?, |opener, transaction| {
        opener.open_database(transaction, None).map(CommitOrAbort::<_, ()>::Commit)
    })?;
    Ok(opened.unwrap_commit().ok_or("LMDB has no unnamed table")?)
}

pub fn build(store: &str, path: &Path, data: &Data) -> Outcome<()> {
    match store {
        "linprobe" | "linprobe zstd" => {
            let compression = store.strip_prefix("linprobe ").unwrap_or("none").parse()?;
            let mut builder = BuildOptions::new().compression(compression).create(path)?;
            data.for_each(|key, value| Ok(builder.add(key, value)?))?;
            builder.finish()?;
        }
        "cdb" => {
            let mut writer = cdb2::CDBWriter::create(path)?;
            data.for_each(|key, value| Ok(writer.add(key, value)?))?;
            writer.finish()?;
            File::open(path)?.sync_all()?;
        }
        "LMDB" => {
            let env = lmdb(path)?;
            let (table, mut transaction) = (lmdb_table(&env)?, env.write_txn()?);
            data.for_each(|key, value| Ok(table.put(&mut transaction, key, value)?))?;
            transaction.commit()?;
        }
        _ => {
            let database = redb::Builder::new().set_cache_size(4 << 30).create(path)?;
            let transaction = database.begin_write()?;
            let mut table = transaction.open_table(TABLE)?;
            data.for_each(|key, value| Ok(table.insert(key, value).map(drop)?))?;
            drop(table);
            transaction.commit()?;
        }
    }
    Ok(())
}

fn each(keys: &[&[u8]], mut get: impl FnMut(&[u8]) -> Outcome<Option<Vec<u8>>>) -> Outcome<usize> {
    keys.iter().try_fold(0, |found, key| Ok(found + usize::from(black_box(get(key)?).is_some())))
}

fn with_reader<T>(
    reader: Reader<impl ReadAt>,
    way: Way,
    then: impl FnOnce(&mut Lookup) -> Outcome<T>,
) -> Outcome<T> {
    if way != Way::MappedBatches {
        return then(&mut |keys| each(keys, |key| Ok(reader.get(key)?.map(Into::into))));
    }
    then(&mut |keys| {
        reader.get_batch(keys).try_fold(0, |found, value| {
            Ok(found + usize::from(black_box(value?.map(Vec::from)).is_some()))
        })
    })
}

/// Opens the store, which `then` may read. Unless it `may_read_ahead`, the disk is asked only for
/// the pages that a lookup is waiting for.
pub fn with_open<T>(
    (store, way): (&str, Way),
    path: &Path,
    may_read_ahead: bool,
    then: impl FnOnce(&mut Lookup) -> Outcome<T>,
) -> Outcome<T> {
    match store {
        "linprobe" | "linprobe zstd" => match way {
            Way::Safe => with_reader(Reader::open(path)?, way, then),
            Way::SafeWithSmallCache => {
                let tenth = fs::metadata(path)?.len() / 10;
                with_reader(Reader::open(path)?.with_cache_size(tenth), way, then)
            }
            Way::SafeWithoutCache => with_reader(Reader::open(path)?.with_cache_size(0), way, then),
            // SAFETY: the folder is this process's own, and nothing is built while a store is open.
            #[allow(unsafe_code)]
            _ if may_read_ahead => with_reader(unsafe { Reader::map(path)? }, way, then),
            _ => with_reader(Reader::new(read_ahead::Unhinted::map(path)?)?, way, then),
        },
        "cdb" => {
            let reader = cdb2::CDB::open(path)?;
            if !may_read_ahead {
                read_ahead::turn_off(path)?;
            }
            then(&mut |keys| each(keys, |key| Ok(reader.get(key).transpose()?)))
        }
        "LMDB" => {
            let env = lmdb(path)?;
            let (table, transaction) = (lmdb_table(&env)?, env.read_txn()?);
            then(&mut |keys| each(keys, |key| Ok(table.get(&transaction, key)?.map(Into::into))))
        }
        _ => {
            let database = redb::Builder::new().set_cache_size(4 << 30).open_read_only(path)?;
            let table = database.begin_read()?.open_table(TABLE)?;
            then(&mut |keys| {
                each(keys, |key| Ok(table.get(key)?.map(|value| value.value().into())))
            })
        }
    }
}

/// The pages that a hit and a miss touch, with none kept from earlier lookups but a header.
pub fn pages(store: &str, path: &Path, hits: &[&[u8]], misses: &[&[u8]]) -> Outcome<String> {
    let levels = |levels: u32| format!("{levels} | {levels}");
    Ok(match store {
        "linprobe" | "linprobe zstd" => {
            let reader = Reader::open(path)?;
            let [measured, predicted] =
                [reader.measured_costs()?, reader.layout().predicted_costs()?];
            let [hit, predicted_hit] =
                [measured, predicted].map(|it| it.per_hit.unwrap_or(f64::NAN));
            format!(
                "{hit:.4} ({predicted_hit:.4}) | {:.4} ({:.4})",
                measured.per_miss, predicted.per_miss
            )
        }
        "cdb" => {
            let file = fs::read(path)?;
            let mean = |keys: &[&[u8]]| {
                keys.iter().map(|key| cdb_pages(&file, key)).sum::<usize>() as f64
                    / keys.len() as f64
            };
            format!("{:.2} | {:.2}", mean(hits), mean(misses))
        }
        "LMDB" => levels(lmdb(path)?.unnamed_database_stat().depth),
        _ => {
            let database = redb::ReadOnlyDatabase::open(path)?;
            levels(database.begin_read()?.open_table(TABLE)?.stats()?.tree_height())
        }
    })
}

/// Follows cdb's format to the key, noting each page of 4 KiB on the way.
fn cdb_pages(file: &[u8], key: &[u8]) -> usize {
    let word = |at: usize| {
        file[at..at + 4].iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    };
    let hash =
        key.iter().fold(5381_u32, |hash, &byte| hash.wrapping_mul(33) ^ u32::from(byte)) as usize;
    let (table, slots) = (word(hash % 256 * 8), word(hash % 256 * 8 + 4));
    let mut pages = HashSet::new();
    for slot in (0..slots).map(|step| table + ((hash >> 8) + step) % slots * 8) {
        pages.insert(slot / 4096);
        let record = word(slot + 4);
        if record == 0 {
            break;
        }
        if word(slot) == hash {
            pages.extend(record / 4096..=(record + 7 + word(record) + word(record + 4)) / 4096);
            if &file[record + 8..][..word(record)] == key {
                break;
            }
        }
    }
    pages.len()
}
