//! The full report of `audit`, with figures.

use linprobe_model::ExactModel;
use linprobe_sim::{Audit, Auditor, Verdict};

use super::{figures, report::Findings};
use crate::{
    Failure,
    show::{
        Document,
        figure::Pen,
        number::real,
        plots::tails::Tails,
        search::{Search, policy_title},
    },
};

/// `audits` are the one that was asked for, or the ranking.
pub fn of(
    findings: &Findings,
    file: &str,
    auditor: &Auditor,
    audits: &[Audit],
) -> Result<Document, Failure> {
    let mut page = Document::headed(answer(findings, audits));
    page.say(format!("From {file}: {}; {}.", findings.shape, findings.left_out()));
    page.say(findings.verdict());
    page.say(findings.advice().unwrap_or_default());
    page.lines(findings.repeats());

    let expected = findings.expected.mean_displacement;
    page.figure(figures::means(findings.shape, audits, expected, auditor.expected_band()));

    // Of a ranking, the first is shown and, if it is one to avoid, the last.
    let worst = audits[1..].last().filter(|audit| audit.verdict == Verdict::Worse);
    let shown = [&audits[0]].into_iter().chain(worst);
    let surveys = shown.map(|audit| Ok((audit, auditor.survey(audit)?)));
    let surveys: Vec<_> = surveys.collect::<Result<_, Failure>>()?;
    let random = auditor.survey_random()?;

    let mut tails = Tails::default();
    let model = ExactModel::new(auditor.shape());
    if !tails.predict("random hash, exact model", &model, Search::Hit(findings.policy))? {
        tails.observe("one random table", Pen::BLUE, random.displacement());
    }
    for ((audit, survey), pen) in surveys.iter().zip([Pen::BLACK, Pen::RED]) {
        page.figure(figures::strip(findings.shape, audit, survey, &random));
        tails.observe(audit.hash.name(), pen, survey.displacement());
    }
    let policy = policy_title(findings.policy);
    page.figure(tails.figure(&format!("Hits under {policy}: {}", findings.shape))?);

    findings.add_table(&mut page);
    Ok(page)
}

fn answer(findings: &Findings, audits: &[Audit]) -> String {
    let Audit { hash, reduction, verdict, observed, .. } = audits[0];
    if audits.len() > 1 {
        let worse = audits.iter().filter(|audit| audit.verdict == Verdict::Worse);
        let worse: Vec<&str> = worse.map(|audit| audit.hash.name()).collect();
        let worse = match worse.as_slice() {
            [] => "none does".to_owned(),
            [only] => format!("{only} does"),
            [others @ .., last] => format!("{} and {last} do", others.join(", ")),
        };
        return format!(
            "Of {} hashes with {reduction}, {hash} displaces these keys least, and {worse} worse \
             than a random hash.",
            audits.len()
        );
    }
    let manner = match verdict {
        Verdict::Worse => "worse than",
        Verdict::Better => "better than",
        _ => "like",
    };
    format!(
        "With {reduction}, {hash} spreads these keys {manner} a random hash: a hit reads {} \
         buckets on average, against {}{}.",
        real(observed.mean_displacement + 1.0),
        real(findings.expected.mean_displacement + 1.0),
        if findings.verdict_is_conditional { ", if equal values were repeated keys" } else { "" }
    )
}
