//! A front end stops any long request by returning an error from its reporter.

use linprobe_reports::{
    Cancelled, Failure, Fault, FrontEnd, Message, Reporter, Stage, analyze, audit, compare, dist,
    peterson, plan, request, simulate,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Lets every stage start, and cancels it at its first report.
struct Impatient;

impl FrontEnd for Impatient {
    fn note(&self, _: Message) {}

    fn bar(&self, _: &str) -> Result<Box<dyn Stage>, Cancelled> {
        Ok(Box::new(Self))
    }

    fn spinner(&self, title: &str) -> Result<Box<dyn Stage>, Cancelled> {
        self.bar(title)
    }
}

impl Stage for Impatient {
    fn reporter(&self) -> Reporter {
        Box::new(|_| Err(Cancelled))
    }
}

fn read<Request: DeserializeOwned>(fields: Value) -> Request {
    request::read(serde_json::from_value(fields).unwrap()).unwrap()
}

#[track_caller]
fn assert_cancelled<T>(outcome: Result<T, Failure>) {
    assert_eq!(outcome.err().map(|failure| failure.fault), Some(Fault::Cancelled));
}

#[test]
fn every_long_verb_can_be_cancelled() {
    let table = json!({"bucket_size": 20, "buckets": 500, "keys": 9000});
    assert_cancelled(read::<analyze::Request>(table.clone()).answer(&Impatient));
    assert_cancelled(read::<simulate::Request>(table).answer(&Impatient));
    let miss = json!({"statistic": "miss", "bucket_size": 4, "load": 0.5});
    assert_cancelled(read::<dist::Request>(miss).answer(&Impatient));
    let budget = json!({"keys": "1M", "bucket_size": 8, "hit": "p99<=2"});
    assert_cancelled(read::<plan::Request>(budget).answer(&Impatient));
    assert_cancelled(
        read::<compare::Request>(json!({"bucket_size": 4, "load": 0.5})).answer(&Impatient),
    );
    assert_cancelled(read::<peterson::Request>(json!({})).answer(&Impatient));

    let request: audit::Request = read(json!({"bucket_size": 4, "load": 0.5}));
    let mut keys = request.key_set().unwrap();
    (0..1000).for_each(|key: u32| keys.push(key.to_string().as_bytes()).unwrap());
    let origin = audit::Origin { name: "the keys".into(), blank_lines: 0, padded_keys: 0 };
    assert_cancelled(request.answer(keys, origin, &Impatient));
}
