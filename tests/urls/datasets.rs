//! Data sets on SeaweedFS, a real S3 server that enforces conditional writes.

use std::{
    process::{Command, Stdio},
    thread,
};

use crate::{
    common::folder::Folder,
    daemon::{Daemon, is_installed},
};

/// Anyone may read, so the same objects can also be fetched over plain HTTP.
const IDENTITIES: &str = r#"{"identities": [
    {"name": "anonymous", "actions": ["Read"]},
    {"name": "tester", "credentials": [{"accessKey": "tester", "secretKey": "hush-hush"}], "actions": ["Admin", "Read", "Write", "List"]}
]}"#;

fn start_seaweedfs(folder: &Folder) -> (Daemon, u16) {
    folder.write("s3.json", IDENTITIES);
    let (daemon, ports) = Daemon::start(|ports: [u16; 8]| {
        let mut weed = Command::new("weed");
        weed.current_dir(folder.path("")).env("TMPDIR", folder.path("")).stdout(Stdio::null());
        weed.args(
            "server -s3 -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false".split(' '),
        );
        weed.args(
            "-master.peers=none -master.volumeSizeLimitMB=64 -volume.max=32 -s3.config=s3.json"
                .split(' '),
        );
        weed.args(
            "-s3.port.iceberg=0 -filer.localSocket=filer.sock -s3.localSocket=s3.sock".split(' '),
        );
        let flags = ["s3", "master", "volume", "filer"]
            .into_iter()
            .flat_map(|it| [format!("{it}.port"), format!("{it}.port.grpc")]);
        weed.args(flags.zip(ports).map(|(flag, port)| format!("-{flag}={port}")));
        weed
    });
    let create = format!(
        "echo s3.bucket.create -name bucket | weed shell -master=127.0.0.1:{}.{}",
        ports[2], ports[3]
    );
    assert!(Command::new("sh").args(["-c", &create]).output().unwrap().status.success());
    (daemon, ports[0])
}

#[test]
fn writers_race_on_s3_and_readers_need_only_http() {
    if !is_installed("weed", &["version"]) {
        return;
    }
    let folder = Folder::with_numbers(3000, 4000);
    let (_weed, port) = start_seaweedfs(&folder);
    let endpoint = format!("http://127.0.0.1:{port}");
    let variables = [
        ("AWS_ENDPOINT_URL", &*endpoint),
        ("AWS_ACCESS_KEY_ID", "tester"),
        ("AWS_SECRET_ACCESS_KEY", "hush-hush"),
    ];
    let (url, public) =
        ("s3://bucket/a+é=%41/set/", format!("{endpoint}/bucket/a%2B%C3%A9%3D%2541/set"));
    let ask = |line: &str, stdin: &str| {
        folder.ask(&format!("dataset {}", line.replace('@', url)), &variables, stdin)
    };

    ask("build s3://bucket/a+é=%41 --no-header", "k\tv\n").assert_done();
    ask("build @ a.tsv --no-header", "").assert_done();

    thread::scope(|scope| {
        for writer in 0..6 {
            let update = move |round| {
                ask("update @ --no-header", &format!("k{writer}\tnew\nw{writer}.{round}\tx\n"))
                    .assert_done()
            };
            scope.spawn(move || (0..3).for_each(update));
        }
    });
    let stats = ask("stats @ --format json", "").json(0);
    assert_eq!(stats["keys"], 3018);
    let newest = stats["version"].as_u64().unwrap();
    let remove = format!("update @ --remove - --expect-version {newest}");
    let codes = thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(|| ask(&remove, "k7\n").code)).map(|it| it.join().unwrap())
    });
    assert_eq!(codes.iter().sum::<i32>(), 9, "{codes:?}");

    let read = |line: &str, stdin| {
        folder.ask(&format!("dataset {}", line.replace('@', &public)), &[], stdin)
    };
    assert_eq!(read("get @", "k5\nk7\nw0.2\n").stdout, "k5\tnew\nk7\t\\N\nw0.2\tx\n");
    assert_eq!([read("get @ k5", "").stdout, read("get @ k7", "").stdout], ["new", ""]);
    assert_eq!(read("get @ k5 --version 1", "").stdout.len(), 4000);
    read("verify @", "").assert_done();
    read("rollback @ 1", "").assert_refused(2, &["s3://"]);

    ask("compact @ --shards 2 --compress zstd", "").assert_done();
    let deleted = ask("vacuum @ --older-than 0 --format json", "").json(0);
    assert!(deleted["files"].as_array().unwrap().len() > 50);
    read("get @ k5 --version 1", "").assert_refused(3, &["vacuumed"]);
    assert_eq!(read("dump @ --format tsv", "").stdout.lines().count(), 3017);
    assert_eq!(ask("vacuum @ --older-than 0 --format json", "").json(0)["bytes"], 0);

    // Vacuuming the data set around this one must leave this one alone.
    ask("vacuum s3://bucket/a+é=%41 --older-than 0", "").assert_done();
    let outer = ask("get s3://bucket/a+é=%41 k", "").stdout;
    assert_eq!([outer, read("get @ k5", "").stdout], ["v", "new"]);
}
