//! Reports as a browser lays them out.
//!
//! The browser is `LINPROBE_BROWSER`, or else Chromium or Chrome on `PATH`.

use std::{env, fs, path::PathBuf, time::Duration};

use crate::common::{folder::Folder, pages::PAGES};
use assert_cmd::Command;

/// A phone, the narrowest window that gets the wide pictures, and a desktop.
const WIDTHS: [u32; 3] = [360, 700, 1200];

const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    "--dump-dom",
];

fn browser() -> Option<PathBuf> {
    env::var_os("LINPROBE_BROWSER").map(PathBuf::from).or_else(|| {
        let names = ["chromium", "chromium-browser", "google-chrome"];
        let folders = env::var_os("PATH")?;
        let paths = env::split_paths(&folders).flat_map(|it| names.map(|name| it.join(name)));
        paths.into_iter().find(|path| path.is_file())
    })
}

/// Chromium will not start as root with its sandbox on. A new folder belongs to whoever made it.
#[cfg(unix)]
fn is_root(folder: &Folder) -> bool {
    std::os::unix::fs::MetadataExt::uid(&fs::metadata(folder.path("")).unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Folder) -> bool {
    false
}

#[test]
fn pages_are_legible_on_a_phone_and_on_a_desktop() {
    let Some(browser) = browser() else {
        return crate::common::skip::not_installed("Chromium, on PATH or in LINPROBE_BROWSER");
    };
    let folder = Folder::with_samples();
    let mut lines = PAGES.map(|(_, line)| line.to_owned()).to_vec();
    if cfg!(unix) {
        let name = format!("<script>{}", "w".repeat(150));
        fs::copy(folder.path("keys.txt"), folder.path(&name)).unwrap();
        lines.push(format!("audit {name} --hash xxh3 -b 4 -m 1024"));
    }

    // A report holds no script, so it is measured from a page that frames it.
    let mut host = format!("<!DOCTYPE html><script>{}</script>", include_str!("browser.js"));
    for (number, line) in lines.iter().enumerate() {
        folder.write(&format!("{number}.html"), folder.report(line).1);
        for width in WIDTHS {
            host += &format!(r#"<iframe src="{number}.html" width="{width}"></iframe>"#);
        }
    }
    folder.write("host.html", host);

    let output = Command::new(&browser)
        .args(FLAGS)
        .args(is_root(&folder).then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", folder.path("profile").display()))
        .arg(folder.path("host.html"))
        .timeout(Duration::from_secs(300))
        .output()
        .unwrap_or_else(|error| panic!("cannot start {}: {error}", browser.display()));
    let dom = String::from_utf8_lossy(&output.stdout);
    let Some((_, findings)) = dom.split_once("<body><pre>") else {
        panic!("nothing was measured: {}", String::from_utf8_lossy(&output.stderr));
    };
    let findings = findings.split("</pre>").next().unwrap();
    assert!(findings == format!("{} pages", lines.len() * WIDTHS.len()), "{findings}");
}
