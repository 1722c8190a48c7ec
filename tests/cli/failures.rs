//! Bad input gets one line that names the value and the cause, and the right exit code.

use std::process::{Command, Stdio};

use crate::common::run;

#[test]
fn bad_input_exits_2() {
    let cases: &[(&str, &[&str])] = &[
        ("analyze -b 0 --load 0.5", &["bucket size 0", "at least 1"]),
        ("analyze -b -3 --load 0.5", &["-3", "negative"]),
        ("analyze -b 4 --load 1", &["load 1", "below 1"]),
        ("analyze -b 4 --load NaN", &["NaN", "not a number"]),
        ("analyze -b 4 --load -0.5", &["-0.5", "above 0"]),
        ("analyze -b 4097 --load 0.5", &["4097", "4096"]),
        ("analyze -b 4 --load 0.99999", &["0.99999", "supports up to 0.9999"]),
        ("analyze -b 4", &["--load"]),
        ("analyze --load 0.5", &["--bucket-size"]),
        ("analyze -b 4 --lode 0.5", &["--lode", "--load"]),
        ("analyze -b 4 -m 10 -n 41", &["41 keys", "40 slots", "--no-wrap"]),
        ("analyze -b 4 -m 10 -n 41 --no-wrap --policy fcfs", &["--no-wrap", "--policy"]),
        ("analyze -b 4 --load 0.5 --policy robinhood", &["'robinhood'", "'robin-hood'"]),
        ("dist overflow -b 2^21 -m 4 -n 9M", &["2097152", "analyze --no-wrap"]),
        ("analyze -b 4 -m 10 -n 30 --load 0.5", &["--buckets and --keys", "--load alone"]),
        ("analyze -b 4 -m 10", &["--buckets and --keys", "--load alone"]),
        ("dist miss -b 4 -m 10 -n 40", &["miss", "full", "never ends"]),
        ("dist miss -b 4 -m 10 -n 41", &["41 keys", "40 slots"]),
        ("dist home-rank -b 4 -m 10 -n 0", &["home-rank", "no key"]),
        (
            "dist miss -b 1e4 -m 100 -n 999999",
            &["999999 keys", "up to 996000 keys", "only the mean is known, 49"],
        ),
        ("dist miss -b 2^21 -m 100 -n 5", &["2097152", "1048576"]),
        ("dist miss -b 4 --load 0.5 --rational", &["--rational", "--buckets and --keys"]),
        ("dist miss -b 3 -m 67 -n 100 --rational", &["201 slots", "200", "leave out --rational"]),
        ("dist displacement-lcfs -b 1 -m 99 -n 65 --rational", &["65 keys", "64 keys"]),
        ("dist displacement-lcfs -b 4 -m 20 -n 78", &["64 keys", "mean", "simulate"]),
        ("dist displacement --policy lcfs -b 4 --load 0.999", &["0.999", "mean", "simulate"]),
        ("dist longest-block -b 4 --load 0.5", &["longest-block", "infinite"]),
        ("dist longest-block -b 1 -m 1M -n 999000", &["999000 keys", "up to 9", "simulate"]),
        ("dist max-displacement-fcfs --policy lcfs -b 4 -m 9 -n 9", &["lcfs", "contradicts"]),
        ("dist displacement-fcfs --policy lcfs -b 4 --load 0.5", &["lcfs", "contradicts"]),
        ("dist hits -b 4 --load 0.5", &["'hits'", "displacement-fcfs"]),
        ("dist miss -b 4 --load 0.5 --upto 1e12", &["1000000000000", "--at"]),
        ("plan -n 1M -b 8", &["give a budget", "--hit"]),
        ("plan -b 8 --hit mean<=2", &["--keys", "--buckets"]),
        ("plan -n 9 -m 9 -b 8 --hit mean<=2", &["--keys", "--buckets"]),
        ("plan -n 0 -b 8 --hit mean<=2", &["keys is 0", "at least 1"]),
        ("plan -n 1M -b 8 --hit p99", &["'p99'", "quotes"]),
        ("plan -n 1M -b 8 --hit p99<=2 --policy lcfs", &["mean", "simulate"]),
        ("plan -n 1M -b 2^21 --hit p99<=2", &["2097152", "1048576"]),
        ("plan -n 1M -b 8 --max-reads 9 --risk 0", &["risk is 0.0", "1e-60"]),
        ("plan -n 1M -b 8 --hit mean<=2 --risk 1e-9", &["--max-reads", "--no-wrap"]),
        ("plan -n 1M --page-size 4096 --hit mean<=2", &["--record-size"]),
        ("plan -n 1M --page-size 4.1K --record-size 9 --hit mean<=2", &["'4.1K'", "whole"]),
        ("plan -n 1M --page-size 99 --record-size 100 --hit mean<=2", &["99 bytes", "100"]),
        ("plan -n 1M -b 8 --record-size 0 --hit mean<=2", &["--record-size 0"]),
        ("plan -n 1M -b 8 --record-size 2^62 --hit mean<=2", &["8 records", "2^64"]),
        ("simulate -b 4 -m 10 -n 41", &["41 keys", "40 slots"]),
        ("simulate -b 4 -m 0 -n 1", &["0 buckets"]),
        ("simulate -b 4 -m 10 -n 0", &["0 keys"]),
        ("simulate -b 4 -m 10 -n 5 --trials 0", &["0 trials"]),
        ("simulate -b 4 -m 10 -n 2^64", &["2^64", "too large"]),
        ("simulate -b 2^40 -m 2^40 -n 1", &["1099511627776", "64 bits"]),
        ("simulate -b 1 -n 1e9 --load 1e-12", &["1e-12", "64 bits"]),
        ("simulate -b 1 -m 2^55 -n 10", &["36028797018963968 buckets", "memory"]),
        ("simulate -b 4 -m 10 -n 5 --threads 0", &["--threads 0", "at least 1"]),
        ("simulate -b 1 -m 10", &["two of"]),
        ("audit - -b 4 -m 16", &["stdin", "empty"]),
        ("audit samples/keys.txt -b 4", &["--buckets", "--load"]),
        ("audit samples/keys.txt -b 4 -m 16", &["3000 keys", "64 slots"]),
        ("audit samples/keys.txt -b 4 -m 1000 --reduce mask", &["1000", "power of two"]),
        ("audit samples/keys.txt -b 4 -m 1000 --hash identity", &["line 1", "'eu/order-0000'"]),
        ("audit samples/keys.txt -b 4 -m 1000 --hash md5", &["md5", "xxh3"]),
        ("audit samples/keys.txt -b 4 -m 2^55", &["36028797018963968 buckets", "memory"]),
        ("trace -b 1 -m 2 1 2 3", &["key 3", "every slot"]),
        ("trace -b 1 -m 2 x", &["'x'"]),
        ("trace -b 1 -m 1e12 1", &["1000000000000 slots", "limit"]),
    ];
    for (line, words) in cases {
        run(line).assert_refused(2, words);
    }
}

#[test]
fn a_file_that_cannot_be_read_exits_3() {
    run("audit no-such-file -b 4 -m 16").assert_refused(3, &["cannot read 'no-such-file'"]);
    run("audit samples -b 4 -m 16").assert_refused(3, &["cannot read 'samples'"]);
}

fn long_output(format: &str) -> Command {
    let mut command = Command::new(crate::common::linprobe());
    command.args("dist overflow -b 1 --load 0.999 --upto 50k --format".split(' ')).arg(format);
    command.stderr(Stdio::piped());
    command
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for format in ["table", "json", "csv"] {
        let mut child = long_output(format).stdout(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_exits_3() {
    for format in ["table", "json", "csv"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        assert_eq!(long_output(format).stdout(full).output().unwrap().status.code(), Some(3));
    }
}
