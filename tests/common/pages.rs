//! Writing reports in a folder of their own.

use super::{Run, folder::Folder};

/// Every verb's page and its corners. Those with a name have a snapshot.
pub const PAGES: [(Option<&str>, &str); 36] = [
    (Some("analyze"), "analyze -b 20 -m 500 -n 9000"),
    (Some("analyze_empty"), "analyze -b 5 -m 100 -n 0"),
    (Some("analyze_means"), "analyze -b 2^21 -m 100 -n 2e8"),
    (None, "analyze -b 1 -m 2^40 -n 1099511627775"),
    (None, "analyze -b 5 -m 100 -n 500"),
    (None, "analyze -b 1 -m 1 -n 1"),
    (None, "analyze -b 1 --load 0.9999 --policy lcfs"),
    (None, "analyze -b 1 --load 1e-9"),
    (None, "analyze -b 20 --load 1e-9 --format json"),
    (Some("plan"), "plan -n 1M -b 8,40 --hit p99.9<=2 --hit mean<=1.05 --miss mean<=3"),
    (None, "plan -m 2^20 -b 1 --max-reads 64 --no-wrap"),
    (None, "plan -n 1e12 -b 1 --hit mean<=1000 --policy lcfs"),
    (None, "plan -n 1M -b 4 --hit p99.9999999999<=100000"),
    (None, "plan -n 1000 -b 1 --max-reads 1"),
    (None, "plan -n 1 -b 4 --hit mean<=2"),
    (Some("simulate"), "simulate -b 20 -m 500 -n 9000 --trials 50"),
    (None, "simulate -b 1 -m 50 -n 50 --policy lcfs --trials 1"),
    (None, "simulate -b 1 -m 100 -n 120 --no-wrap --trials 20"),
    (None, "simulate -b 20 -m 100 -n 5 --trials 3"),
    (Some("audit"), "audit keys.txt --hash java --reduce mask -b 4 -m 1024"),
    (Some("audit_ranking"), "audit keys.txt -b 4 -m 1024"),
    (None, "audit keys.txt --hash djb2 --reduce multiply-shift -b 1 -m 3000"),
    (None, "audit keys.txt --hash xxh3 -b 3000 -m 1"),
    (None, "audit keys.txt --hash xxh3 -b 1 -m 100k --policy lcfs"),
    (Some("analyze_probe_limit"), "analyze -b 8 --load 0.9 --probe-limit 2"),
    (None, "analyze -b 8 --load 30 --probe-limit 1"),
    (None, "analyze -b 16 --load 0.75 --copies 1:0.5,2:0.3,8:0.2"),
    (None, "analyze -b 4 --load 0.99 --probing double"),
    (None, "plan -n 1M -b 8 --probe-limit 2 --dropped 0.01 --hit p90<=2"),
    (None, "plan -n 1M -b 8 --copies 3 --hit mean<=1.1"),
    (
        Some("simulate_churn"),
        "simulate -b 16 -m 64 --load 0.75 --probing swiss --churn 2 --rebuild-at 7/8 --trials 5",
    ),
    (None, "simulate -b 1 -m 64 --load 0.5 --deletion tombstone --churn 40 --trials 2"),
    (None, "simulate -b 4 -m 64 --load 1.5 --probe-limit 2 --trials 5"),
    (Some("compare"), "compare -b 8 --load 0.9 -m 64 --churn 5"),
    (Some("peterson"), "peterson --table 3 --trials 1"),
    (None, "peterson --trials 5"),
];

impl Folder {
    /// The run of `line` with `--report`, and its page.
    pub fn report(&self, line: &str) -> (Run, String) {
        self.write("out.html", "stale");
        let run = self.run(&format!("{line} --report out.html"), "");
        let page = self.text("out.html");
        assert!(page.starts_with("<!DOCTYPE html>"), "{line}: {}", run.stderr);
        (run, page)
    }
}

pub fn pictures(page: &str) -> impl Iterator<Item = &str> {
    page.lines().filter(|line| line.starts_with("<svg"))
}

/// The words of a page, with the labels of each picture in its wide form.
pub fn outline(page: &str) -> String {
    let body = page.lines().skip_while(|line| *line != "<body>");
    let body = body.filter(|line| !line.contains(r#"viewBox="0 0 328"#));
    let words = |line: &str| {
        let line = line.rsplit("</title>").next().unwrap();
        let pieces = line.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
        pieces.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" | ")
    };
    let lines = body.filter(|line| !line.starts_with("<footer>")).map(words);
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}
