//! What `--report` and `--plot` write, and what they leave alone.

use std::fs;

use crate::common::{
    folder::Folder,
    json,
    pages::{PAGES, outline, pictures},
    run,
};
use roxmltree::{Document, Node};

const ANALYZE: &str = "analyze -b 20 -m 500 -n 9000";

const PLOTS: [&str; 7] = [
    "dist displacement-fcfs -b 20 -m 500 -n 9000",
    "dist displacement-lcfs -b 2 -m 4 -n 6 --rational",
    "dist miss -b 1 --load 0.9999",
    "dist miss -b 1 --load 0.9999 --at 1e9,0,7,7",
    "dist miss -b 1 --load 0.5 --at 18446744073709551615",
    "dist miss -b 4 -m 1M -n 3M --upto 20k",
    "dist overflow -b 1 -m 5 -n 0",
];

fn elements<'a>(svg: &'a Document, tag: &str) -> impl Iterator<Item = Node<'a, 'a>> {
    svg.descendants().filter(move |node| node.has_tag_name(tag))
}

/// Well-formed, with no frame unless it holds data, and an axis to read them by.
#[track_caller]
fn assert_sound(svg: &str, line: &str) {
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{line}");
    assert!(svg.len() < 40_000, "{line}: {} bytes", svg.len());
    let svg = Document::parse(svg).unwrap();
    let has_frame = elements(&svg, "path").next().is_some();
    let has_data = elements(&svg, "path").any(|path| path.has_attribute("stroke-width"));
    let ticks = elements(&svg, "text").filter(|it| it.text().unwrap().parse::<f64>().is_ok());
    assert_eq!([has_data, ticks.count() >= 2], [has_frame; 2], "{line}");
}

#[test]
fn every_page_is_sound_and_changes_neither_stdout_nor_the_exit_code() {
    let folder = Folder::with_samples();
    for (_, line) in PAGES {
        let (plain, (reported, page)) = (folder.run(line, ""), folder.report(line));
        assert_eq!((reported.code, reported.stdout), (plain.code, plain.stdout), "{line}");
        assert!(page.contains(" model") || page.contains("Simulated"), "{line}");
        for loader in ["<script", "<link", "<img", "href=", "src=", "url(", "@import"] {
            assert!(!page.contains(loader), "{line}: {loader}");
        }
        assert!(pictures(&page).count() >= 2, "{line}");
        pictures(&page).for_each(|svg| assert_sound(svg, line));
    }
}

#[test]
fn pages_say_what_they_did() {
    let folder = Folder::with_samples();
    for (name, line) in PAGES {
        if let Some(name) = name {
            insta::assert_snapshot!(name, outline(&folder.report(line).1), line);
        }
    }
}

#[test]
fn every_plot_is_sound_and_leaves_stdout_alone() {
    let folder = Folder::with_samples();
    for line in PLOTS {
        let plotted = folder.run(&format!("{line} --plot out.svg"), "");
        assert_eq!((plotted.code, plotted.stdout), (0, run(line).stdout), "{line}");
        assert_sound(&folder.text("out.svg"), line);
    }
}

/// The corners of the last path of this `colour`, read off the log axes by their ticks.
fn read_off(svg: &str, colour: &str) -> Vec<(f64, f64)> {
    let svg = Document::parse(svg).unwrap();
    let corners = |path: Node| -> Vec<[f64; 2]> {
        let numbers = path.attribute("d").unwrap().split(['M', 'L', ' ']).skip(1);
        let numbers: Vec<f64> = numbers.map(|number| number.parse().unwrap()).collect();
        numbers.chunks(2).map(|pair| [pair[0], pair[1]]).collect()
    };
    let axis = |anchor: &str, coordinate: usize| {
        let labels =
            elements(&svg, "text").filter(|it| it.attribute("text-anchor") == Some(anchor));
        let tick = |label: Node| {
            let value: f64 = label.text()?.parse().ok()?;
            Some((corners(label.prev_sibling()?)[0][coordinate], value.ln()))
        };
        let ticks: Vec<_> = labels.filter_map(tick).collect();
        let ((start, low), (end, high)) = (ticks[0], ticks[ticks.len() - 1]);
        move |pixel: f64| (low + (high - low) * (pixel - start) / (end - start)).exp()
    };
    let (across, up) = (axis("middle", 0), axis("end", 1));
    let line = elements(&svg, "path").filter(|it| it.attribute("stroke") == Some(colour)).last();
    corners(line.unwrap()).into_iter().map(|[x, y]| (across(x), up(y))).collect()
}

#[test]
fn a_tail_read_off_its_picture_is_the_models() {
    let page = Folder::with_samples().report(ANALYZE).1;
    let law = json("dist displacement-fcfs -b 20 -m 500 -n 9000 --upto 30");
    // The first two are the same picture, wide and narrow.
    for svg in pictures(&page).take(2) {
        let drawn = read_off(svg, "#0072b2");
        for passed in 0..=30 {
            let (reads, share) = (passed as f64 + 1.0, law["sf"][passed].as_f64().unwrap());
            let here = drawn.iter().rfind(|(x, _)| (x / reads - 1.0).abs() < 0.005).unwrap();
            assert!((here.1 / share - 1.0).abs() < 0.02, "{here:?} for {share} at {reads}");
        }
    }
}

#[test]
fn a_plan_is_drawn_where_its_cost_meets_the_budget() {
    let page = Folder::with_samples().report("plan -n 1M -b 1 --hit mean<=20").1;
    let svg = Document::parse(pictures(&page).next().unwrap()).unwrap();
    // The legend's samples come first.
    let starts = |colour: &str| {
        let paths = elements(&svg, "path").filter(|it| it.attribute("stroke") == Some(colour));
        let start = paths.last().unwrap().attribute("d").unwrap().split(['M', 'L', 'm']).nth(1);
        start.unwrap().split(' ').map(|it| it.parse().unwrap()).collect::<Vec<f64>>()
    };
    let [chosen, budget, ruled_out] = ["#0072b2", "#cc79a7", "#b0b0b0"].map(starts);
    assert!((chosen[1] - budget[1]).abs() < 0.2, "{chosen:?} is not on {budget:?}");
    assert!((chosen[0] - ruled_out[0]).abs() < 0.2, "{chosen:?} is not at {ruled_out:?}");
}

#[test]
fn a_plot_stops_at_the_accuracy_of_the_model() {
    let folder = Folder::with_samples();
    folder.run("dist miss -b 4 -m 1M -n 3M --upto 400 --plot out.svg", "");
    let svg = folder.text("out.svg");
    assert!(svg.contains(">1e-14<") && !svg.contains(">1e-16<"), "{svg}");
}

#[test]
fn the_strip_shows_where_the_keys_were_sent() {
    let folder = Folder::with_samples();
    let keys: String = (0..50).map(|lap| format!("{}\n", 700_000 + (lap << 20))).collect();
    folder.write("pile", keys);
    let (run, page) = folder.report("audit pile --hash identity -b 4 -m 2^20");
    assert_eq!(run.code, 1);
    assert!(page.contains("buckets 696320 to 704511, where one passes on 46 keys"), "{page}");
}

#[test]
fn the_picture_in_the_manual_is_todays() {
    let page = Folder::with_samples().report(ANALYZE).1;
    let kept = fs::read_to_string("docs/tails.svg").unwrap();
    assert_eq!(
        pictures(&page).next(),
        Some(kept.trim_end()),
        "docs/reference/commands.md has the command"
    );
}
