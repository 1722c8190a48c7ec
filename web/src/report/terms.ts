/** The terms that the page explains where they appear. They agree with docs/glossary.md. */

export const TERMS: [pattern: string, meaning: string][] = [
  [
    "FCFS",
    "First come, first served: when a bucket is full, the new key moves on. This is ordinary linear probing.",
  ],
  ["LCFS", "Last come, first served: when a bucket is full, the new key stays and the oldest key moves on."],
  [
    "Robin Hood",
    "When a bucket is full, the key that is closest to its home moves on. This shortens the slowest hits, and lets a miss stop early.",
  ],
  ["hits?", "A search for a key that is in the table."],
  ["miss(?:es)?", "A search for a key that is not in the table."],
  [
    "buckets?",
    "A group of slots that a search reads at once, such as a disk page or a cache line. A slot holds one key.",
  ],
  ["load", "The number of keys divided by the number of slots."],
  ["home", "The bucket that a key’s hash picks."],
  [
    "displace(?:ments?|s)",
    "How many buckets past its home a key is stored. A hit reads one bucket more than this.",
  ],
  ["p(?:50|90|99\\.9|99)", "A percentile. If p99 is 4, then at least 99% of searches cost 4 or less."],
  [
    "exact model",
    "Probabilities for a table with exactly this many buckets and keys, if the hash function is random.",
  ],
  [
    "limit model",
    "What the exact figures tend to as the table grows at this load. It is close for all but small or nearly full tables.",
  ],
  ["probe limit", "The most buckets that an insertion may try. If they are all full, a key is dropped."],
  ["churn", "Removing keys and inserting new ones. A churn of 1 replaces as many keys as the table holds."],
  ["tombstones?", "A marker that a deletion leaves in a slot. Searches must continue past it."],
  [
    "counters?",
    "Each bucket counts the keys that have passed it, so a miss can stop where the count is zero. F14 works like this.",
  ],
  ["shift(?<!-shift)", "A deletion moves later keys back into the gap, so it leaves no marker."],
  ["swiss", "The design of Abseil and hashbrown. It reads a window of slots that can start at any slot."],
  ["triangular", "Probing with steps of 1, 2, 3 and so on."],
  ["double", "Double hashing: probing with a step that depends on the key."],
  ["two-choice", "Each key has two buckets, and goes to the emptier one. It is dropped if both are full."],
  ["overflow", "The keys that a full bucket passes on to the next one."],
  ["blocks?", "A run of full buckets, together with the bucket that ends it. It is also called a cluster."],
  ["p-value", "The probability that a random hash gives a result at least as extreme as this one."],
  ["random-like", "The difference from a random hash is no more than chance explains."],
  [
    "budgets?",
    "A limit on cost that the table must meet. For example, “hit p99.9<=2” means that 99.9% of hits read at most 2 buckets.",
  ],
];
