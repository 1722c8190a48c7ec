"""A second reader of data sets, written from docs/reference/dataset-format.md alone."""

import io
import json
import struct
from pathlib import Path

import fastavro
import xxhash

import linprobe

MASK = 2**64 - 1


def manifest(folder):
    text = Path(folder, "manifest.json").read_text()
    content = text[text.index('"content":') + len('"content":') : -1]
    assert xxhash.xxh3_64_hexdigest(content.encode()) == json.loads(text)["checksum"]
    return json.loads(content)


def admits(filter, routing_hash):
    seed, length, first_positions = struct.unpack_from("<QII", filter)
    mixed = (routing_hash + seed) & MASK
    for multiplier in 0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53:
        mixed = (mixed ^ mixed >> 33) * multiplier & MASK
    mixed ^= mixed >> 33
    first = mixed * first_positions >> 64
    second = (first + length) ^ (mixed >> 18) % length
    third = (first + 2 * length) ^ mixed % length
    fingerprint = (mixed ^ mixed >> 32) & 0xFFFF
    for position in first, second, third:
        fingerprint ^= struct.unpack_from("<H", filter, 16 + 2 * position)[0]
    return fingerprint == 0


def value(folder, key):
    content = manifest(folder)
    routing_hash = xxhash.xxh3_64_intdigest(key, int(content["routing_seed"], 16))
    for layer in content["layers"]:
        shard = layer[routing_hash * len(layer) >> 64]
        path = Path(folder, "data", shard["id"])
        if "filter" not in shard:
            return linprobe.HashFile(f"{path}.lp").get(key)
        if admits(Path(f"{path}.filter").read_bytes(), routing_hash):
            stored = linprobe.HashFile(f"{path}.lp").get(key)
            if stored is not None:
                return stored[1:] if stored[0] == 1 else None


def integer_key(number):
    out = io.BytesIO()
    fastavro.schemaless_writer(out, "long", number)
    return out.getvalue()


def row(folder, key):
    schema = manifest(folder)["schema"]
    padding = bytes(len(schema["columns"]) - schema["built_with"])
    return fastavro.schemaless_reader(io.BytesIO(value(folder, key) + padding), schema["avro"])
