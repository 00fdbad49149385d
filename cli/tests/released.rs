//! `released/commands.jsonl` holds what the releases printed, with their sentences left out: `verify` and `size` at
//! d1b7a0e, and the rest at 802b9f1. Never regenerate it.

use serde_json::Value;
use std::process::Command;

/// Sentences may be reworded, and a search may visit other states. Such a key must only keep its type.
const FREE: [&str; 9] =
    ["scope", "message", "states", "advice", "when_full", "cause", "glue", "run", "source"];

/// `verify` may find another run of the same harm, whose steps must have the same keys.
fn has_the_same_keys(released: &Value, now: &Value) -> bool {
    released.as_object().is_some_and(|step| step.keys().all(|key| now.get(key).is_some()))
}

fn still_holds(released: &Value, now: &Value) -> bool {
    match (released, now) {
        (Value::Object(released), _) => {
            released.iter().all(|(key, value)| match FREE.contains(&key.as_str()) {
                true => std::mem::discriminant(value) == std::mem::discriminant(&now[key]),
                false => now.get(key).is_some_and(|now| still_holds(value, now)),
            })
        }
        (Value::Array(released), Value::Array(now))
            if released.first().is_some_and(|step| step.get("culprit").is_some()) =>
        {
            !now.is_empty() && now.iter().all(|step| has_the_same_keys(&released[0], step))
        }
        (Value::Array(released), Value::Array(now)) => {
            released.len() == now.len()
                && released.iter().zip(now).all(|(released, now)| still_holds(released, now))
        }
        _ => released == now,
    }
}

#[test]
fn released_command_lines_and_traces_give_the_same_answers() {
    for line in include_str!("released/commands.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let command = case["command"].as_str().unwrap();
        let output = Command::new(env!("CARGO_BIN_EXE_ringside"))
            .args(command.split(' '))
            .arg("--json")
            .output()
            .unwrap();
        let now: Value = serde_json::from_slice(&output.stdout).expect(command);
        assert_eq!(case["exit"], output.status.code().unwrap(), "{command}");
        assert!(still_holds(&case["printed"], &now), "{command}\n{}\n{now}", case["printed"]);
    }
}
