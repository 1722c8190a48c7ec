//! Every exit code that each verb can give.
#![cfg(target_os = "linux")]

use crate::{assert_covers_every_verb, folder};

/// The verb, and arguments for the codes 0 to 3. With those for 0, a full disk gives 3 too.
const CODES: &[(&str, &[(i32, &str)])] = &[
    ("", &[(0, "--version"), (0, "--help"), (0, "help plan"), (2, ""), (2, "analyse")]),
    (
        "analyze",
        &[
            (0, "-b 4 --load 0.5"),
            (2, "-b 4 --load 0.99999"),
            (3, "-b 4 --load 0.5 --report no/out"),
        ],
    ),
    (
        "plan",
        &[
            (0, "-n 1M -b 8 --hit 'mean<=2'"),
            (1, "-n 1M -b 8 --hit 'mean<=1'"),
            (2, "-n 1M -b 8"),
            (3, "-n 1M -b 8 --hit 'mean<=2' --report no/out"),
        ],
    ),
    (
        "compare",
        &[
            (0, "-b 4 --load 0.5 -m 8"),
            (2, "-b 4 --load 0.5 -m 9"),
            (3, "-b 4 --load 0.5 --report no/out"),
        ],
    ),
    (
        "audit",
        &[
            (0, "keys.txt -b 4 -m 1024 --hash xxh3"),
            (0, "keys.txt -b 4 -m 1024 --hash crc32"),
            (1, "keys.txt -b 4 -m 1024 --hash java"),
            (2, "orders.csv -b 4 -m 1024"),
            (3, "none.txt -b 4 -m 1024"),
        ],
    ),
    ("file", &[(0, "--help"), (2, ""), (2, "make")]),
    (
        "file build",
        &[
            (0, "a.lp orders.csv --column order --value-column 2 --header"),
            (1, "a.lp orders.csv --column 1 --value-column 2 --hit 'mean<=1'"),
            (2, "a.lp orders.csv"),
            (3, "a.lp none.csv"),
            (3, "no/a.lp"),
            (2, "keys.txt"),
        ],
    ),
    (
        "file merge",
        &[
            (0, "a.lp shop.lp empty.lp"),
            (1, "a.lp shop.lp --hit 'mean<=1'"),
            (2, "a.lp shop.lp shop.lp"),
            (2, "keys.txt shop.lp"),
            (2, "a.lp shop.lp --min-records 1M"),
            (3, "a.lp damaged.lp"),
        ],
    ),
    (
        "file get",
        &[
            (0, "shop.lp eu-0001"),
            (1, "shop.lp none"),
            (1, "shop.lp < keys.txt"),
            (2, "shop.lp --hex z"),
            (3, "damaged.lp eu-0001"),
        ],
    ),
    ("file dump", &[(0, "shop.lp"), (2, "-"), (3, "damaged.lp")]),
    ("dataset", &[(0, "--help"), (2, ""), (2, "make")]),
    (
        "dataset build",
        &[
            (0, "a orders.csv --column order --value-column 2 --header"),
            (1, "a orders.csv --column 1 --value-column 2 --hit 'mean<=1'"),
            (2, "a orders.csv"),
            (2, "keys.txt"),
            (3, "a none.csv"),
        ],
    ),
    (
        "dataset update",
        &[
            (0, "shop --remove keys.txt"),
            (2, "typed orders.csv"),
            (3, "none --remove keys.txt"),
            (3, "shop --remove keys.txt --expect-version 1"),
        ],
    ),
    (
        "dataset get",
        &[
            (0, "shop eu-0001"),
            (1, "shop none"),
            (2, "shop a --version 99"),
            (2, "typed x"),
            (3, "none a"),
        ],
    ),
    (
        "dataset dump",
        &[(0, "shop --format jsonl"), (0, "typed"), (2, "typed --format tsv"), (3, "none")],
    ),
    ("dataset log", &[(0, "shop"), (2, "shop.lp"), (3, "none")]),
    ("dataset rollback", &[(0, "shop 1"), (2, "shop 99"), (3, "none 1")]),
    ("dataset compact", &[(0, "shop"), (2, "shop --shards 3"), (3, "none")]),
    ("dataset vacuum", &[(0, "shop --older-than 0"), (2, "shop --older-than 7"), (3, "none")]),
    ("dataset verify", &[(0, "shop"), (3, "shop --version 1")]),
    ("dataset stats", &[(0, "shop"), (3, "none")]),
    ("file verify", &[(0, "shop.lp"), (2, "-"), (3, "damaged.lp")]),
    ("file stats", &[(0, "shop.lp"), (2, "-"), (3, "damaged.lp")]),
    (
        "dist",
        &[
            (0, "miss -b 4 --load 0.5"),
            (2, "displacement-lcfs -b 4 --load 0.999"),
            (3, "miss -b 4 --load 0.5 --plot no/out"),
        ],
    ),
    (
        "simulate",
        &[
            (0, "-b 2 -m 5 -n 7 --trials 2"),
            (2, "-b 2 -m 5 -n 11"),
            (3, "-b 2 -m 5 -n 7 --report no/out"),
        ],
    ),
    ("trace", &[(0, "-b 1 -m 2 0 2"), (2, "-b 1 -m 2 0 2 4")]),
    ("series", &[(0, ""), (0, "U -b 2 -m 2 --format latex"), (2, "T -n 1e6")]),
    (
        "peterson",
        &[(0, "--table 3 --trials 1"), (2, "--table 6"), (3, "--table 3 --report no/out")],
    ),
    ("completions", &[(0, "bash"), (2, "csh")]),
];

#[test]
fn every_verb_gives_the_codes_it_promised() {
    assert_covers_every_verb(CODES.iter().map(|&(verb, _)| verb), &[]);
    let folder = folder();
    let mut damaged = folder.read("shop.lp");
    damaged[4096..].iter_mut().for_each(|byte| *byte ^= 1);
    folder.write("damaged.lp", damaged);
    for (verb, cases) in CODES {
        for &(code, arguments) in *cases {
            let line = format!("linprobe {verb} {arguments}");
            let run = folder.shell(&line);
            assert_eq!(run.code, code, "{line}: {}", run.stderr);
            assert!(code < 2 || run.stdout.is_empty() && !run.stderr.is_empty(), "{line}");
            if code == 0 {
                folder.shell(&format!("{line} > /dev/full")).assert_refused(3, &["cannot write"]);
            }
        }
    }
}
