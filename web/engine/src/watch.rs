//! The Watch view: `trace` under each policy, as frames of an animation.

use linprobe_model::Policy;
use linprobe_reports::{
    Failure, Spelling, message,
    message::setting,
    request::{self, Count, Fields},
    show::{Document, fields::Source, search::policy_title},
    trace::{Request, Step, Trace},
};
use serde::Serialize;
use serde_json::json;

use crate::answer::{Answer, call_with};

const POLICIES: [Policy; 3] = [Policy::Fcfs, Policy::Lcfs, Policy::RobinHood];

/// Larger tables would not fit side by side.
const MOST_SLOTS_PER_BUCKET: u64 = 4;
const MOST_BUCKETS: u64 = 24;
const MOST_KEYS: usize = 200;
const LARGEST_KEY: u64 = 9999;

/// A table at one moment. During an insertion, one key is outside the slots.
#[derive(Serialize)]
struct Frame {
    caption: String,
    keys: Vec<Token>,
    total_displacement: u64,
    max_displacement: u64,
}

#[derive(Serialize, Clone, Copy)]
struct Token {
    key: u64,
    bucket: u64,
    /// `None` for the key that is looking for a slot.
    slot: Option<u64>,
    displacement: u64,
}

pub fn answer(mut fields: Fields) -> Result<Answer, Failure> {
    // People type spaces between the keys as often as commas.
    let typed = fields.get("keys").and_then(|keys| keys.as_str()).unwrap_or_default();
    let words = typed.split([',', ' ']).filter(|word| !word.is_empty());
    fields.insert("keys".to_owned(), Vec::from_iter(words).into());
    let request: Request = request::read(fields.clone())?;
    check_size(&request)?;
    let under = |policy| Request { policy: Some(policy), ..request.clone() }.answer();
    let traces = POLICIES.into_iter().map(under).collect::<Result<Vec<_>, _>>()?;
    let tables =
        traces.iter().map(|it| json!({"policy": policy_title(it.policy), "steps": steps(it)}));

    fields.remove("keys");
    let call = call_with("trace", &fields);
    let answer = Answer::new(&traces[0], Document::default(), Source::Exact, &call)?;
    let keys = Vec::from_iter(request.keys.iter().map(|key| key.0.to_string()));
    let python = call.spelled(Spelling::Python);
    Ok(Answer {
        command: format!("{} --policy fcfs {}", answer.command, keys.join(" ")),
        python: python.replacen('(', &format!("([{}], policy=\"fcfs\", ", keys.join(", ")), 1),
        extra: json!({
            "bucket_size": traces[0].bucket_size,
            "buckets": traces[0].buckets,
            "keys": Vec::from_iter(request.keys.iter().map(|key| key.0)),
            "tables": Vec::from_iter(tables),
        }),
        ..answer
    })
}

fn check_size(request: &Request) -> Result<(), Failure> {
    let largest_key = request.keys.iter().copied().max_by_key(|key| key.0);
    let limits = [
        ("bucket_size", request.bucket_size, MOST_SLOTS_PER_BUCKET),
        ("buckets", request.buckets, MOST_BUCKETS),
        ("keys", largest_key, LARGEST_KEY),
    ];
    for (name, value, most) in limits {
        if let Some(Count(value)) = value.filter(|value| value.0 > most) {
            let message =
                message!("{} is too large to draw; the limit is {}", setting(name, value), most);
            return Err(Failure::input(message).about(name));
        }
    }
    if request.keys.len() > MOST_KEYS {
        let message = format!("{} keys are too many; the limit is {MOST_KEYS}", request.keys.len());
        return Err(Failure::input(message).about("keys"));
    }
    Ok(())
}

/// The frames of each insertion.
fn steps(trace: &Trace) -> Vec<Vec<Frame>> {
    let mut table = Table { buckets: trace.buckets, stored: Vec::new() };
    trace.steps.iter().map(|step| table.replay(step)).collect()
}

/// A key keeps its slot until it is moved, so that only the keys that move are animated.
struct Table {
    buckets: u64,
    stored: Vec<Token>,
}

impl Table {
    fn replay(&mut self, step: &Step) -> Vec<Frame> {
        let (mut key, mut bucket) = (step.key, step.home);
        if step.already_present {
            return vec![self.frame(format!("{key} is already there."), None)];
        }
        let arrival = format!("{key} arrives at its home, bucket {bucket}.");
        let mut frames = vec![self.frame(arrival, Some(self.token(key, bucket, None)))];
        for next in &step.moves {
            let mut caption = format!("Bucket {bucket} is full, so {key} moves on.");
            if let Some(index) = self.stored.iter().position(|it| it.key == next.key) {
                caption = format!("{key} takes the place of {} in bucket {bucket}.", next.key);
                self.stored[index] = self.token(key, bucket, self.stored[index].slot);
            }
            (key, bucket) = (next.key, (next.from + 1) % self.buckets);
            frames.push(self.frame(caption, Some(self.token(key, bucket, None))));
        }
        let taken = self.stored.iter().filter(|it| it.bucket == bucket).count() as u64;
        self.stored.push(self.token(key, bucket, Some(taken)));
        frames.push(self.frame(format!("{key} settles in bucket {bucket}."), None));
        frames
    }

    fn token(&self, key: u64, bucket: u64, slot: Option<u64>) -> Token {
        let displacement = (bucket + self.buckets - key % self.buckets) % self.buckets;
        Token { key, bucket, slot, displacement }
    }

    fn frame(&self, caption: String, moving: Option<Token>) -> Frame {
        let keys = Vec::from_iter(self.stored.iter().copied().chain(moving));
        let displacements = || keys.iter().map(|it| it.displacement);
        let (total_displacement, max_displacement) =
            (displacements().sum(), displacements().max().unwrap_or(0));
        Frame { caption, keys, total_displacement, max_displacement }
    }
}
