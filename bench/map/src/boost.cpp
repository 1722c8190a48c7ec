// One round of the benchmark's rows for `u64` pairs, on Boost's unordered_flat_map.
//
// Arguments: the length, the tables, the turnovers, the searches, and foldhash's hash of 1.
// It prints seconds for each operation, in the order of `ROWS` in boost.rs.

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

using Key = std::uint64_t;
using Keys = std::vector<Key>;

// The two constants are foldhash 0.2's for a `FixedState` of seed 1; `main` checks them.
volatile Key hidden_seed = 0x082efa98ec4e6c89 ^ 1;

struct Fold {
    using is_avalanching = void;
    Key seed = hidden_seed;

    std::size_t operator()(Key key) const noexcept {
        auto product = static_cast<unsigned __int128>(key ^ seed) * 0xc0ac29b7c97c50dd;
        return static_cast<Key>(product) ^ static_cast<Key>(product >> 64);
    }
};

using Map = boost::unordered_flat_map<Key, Key, Fold>;

// As `Integers::key`.
Key key_at(std::size_t index) {
    Key key = index + 1;
    for (int round = 0; round < 3; ++round) key = (key ^ key >> 31) * 0x9e3779b97f4a7c15;
    return key;
}

template <class Work>
[[gnu::noinline]] double seconds(std::size_t expected, Work work) {
    auto start = std::chrono::steady_clock::now();
    std::size_t answer = work();
    std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (answer != expected) std::abort();
    return taken.count();
}

double fill(Map& map, std::size_t capacity, const Keys& keys) {
    return seconds(keys.size(), [&] {
        map.reserve(capacity);
        for (Key key : keys) map.insert_or_assign(key, 1);
        return map.size();
    });
}

double search(const Map& map, const Keys& keys, std::size_t found) {
    auto work = [&] {
        std::size_t sum = 0;
        for (Key key : keys) {
            if (auto entry = map.find(key); entry != map.end()) sum += entry->second;
        }
        return sum;
    };
    return std::min(seconds(found, work), seconds(found, work)) / keys.size();
}

int main(int count, char** arguments) {
    if (count != 6) return 2;
    auto number = [&](int index) { return std::strtoull(arguments[index], nullptr, 10); };
    std::size_t len = number(1), tables = number(2), turnovers = number(3), searches = number(4);
    if (Fold()(1) != number(5)) return std::fputs("foldhash has changed\n", stderr), 1;

    // The harness has a heap that is already paged in, and that glibc has learnt to keep.
    for (std::size_t mebibytes : {24, 20}) {
        auto* block = static_cast<volatile char*>(std::malloc(mebibytes << 20));
        for (std::size_t byte = 0; byte < mebibytes << 20; byte += 4096) block[byte] = 1;
        std::free(const_cast<char*>(block));
    }

    std::mt19937_64 random(len);
    auto run = [&](std::size_t table) {
        Keys keys(len);
        for (std::size_t i = 0; i < len; ++i) keys[i] = key_at(2 * (table * len + i));
        return keys;
    };
    double hit = 0, miss = 0, presized = 0, growing = 0, removing = 0, churning = 0;
    for (std::size_t table = 0; table < tables; ++table) {
        Keys keys = run(table);
        {
            Map grown;
            growing += fill(grown, 0, keys);
        }
        Map map;
        presized += fill(map, len, keys);
        if (table == 0) {
            Keys present(searches), absent(searches);
            for (std::size_t i = 0; i < searches; ++i) {
                present[i] = keys[random() % len];
                absent[i] = key_at(2 * i + 1);
            }
            hit = search(map, present, searches);
            miss = search(map, absent, 0);
        }
        Keys shuffled = keys;
        std::shuffle(shuffled.begin(), shuffled.end(), random);
        removing += seconds(len, [&] {
            std::size_t removed = 0;
            for (Key key : shuffled) removed += map.erase(key);
            return removed;
        });

        Map churned;
        fill(churned, len, keys);
        for (std::size_t turn = table; turn < table + turnovers; ++turn) {
            Keys old_keys = run(turn), new_keys = run(turn + 1);
            churning += seconds(len, [&] {
                std::size_t removed = 0;
                for (std::size_t i = 0; i < len; ++i) {
                    removed += churned.erase(old_keys[i]);
                    churned.insert_or_assign(new_keys[i], 1);
                }
                return removed;
            });
        }
    }
    double entries = tables * len;
    std::printf("%g %g %g %g %g %g\n", hit, miss, presized / entries, growing / entries,
                removing / entries, churning / entries / turnovers);
}
