//! Brings what earlier releases saved into today's shape. No other code knows an old name, or that a
//! field was once missing. `tests/cli/version-1/` has a sample from each release.

use serde_json::{Map, Value, json};

type Object = Map<String, Value>;

fn rename(object: &mut Object, old: &str, new: &str) {
    if let Some(value) = object.remove(old) {
        object.insert(new.into(), value);
    }
}

fn add_missing(object: &mut Object, fields: Value) {
    for (name, value) in fields.as_object().into_iter().flatten() {
        object.entry(name).or_insert_with(|| value.clone());
    }
}

fn child<'a>(object: &'a mut Object, name: &str) -> Option<&'a mut Object> {
    object.get_mut(name)?.as_object_mut()
}

/// The values of the map under that name.
fn children<'a>(
    object: &'a mut Object,
    name: &str,
) -> impl Iterator<Item = &'a mut Object> + use<'a> {
    let values = child(object, name).into_iter().flat_map(Map::values_mut);
    values.filter_map(Value::as_object_mut)
}

/// A run's `run.json`.
pub fn record(record: &mut Object) {
    rename(record, "occasion", "run_info");
    add_missing(
        record,
        json!({"simulator_warnings": [], "requires_coverage": false}),
    );
    add_missing(record, json!({"proofs": [], "requires_proof": false}));
    let warnings = record["simulator_warnings"].as_array_mut().into_iter();
    for warning in warnings.flatten().filter_map(Value::as_object_mut) {
        add_missing(warning, json!({"casts_doubt": false}));
    }
    if let Some(identity) = child(record, "identity")
        && let Some(Value::String(names)) = identity.remove("verilator")
    {
        identity.insert("simulators".into(), names.split_terminator(", ").collect());
    }
    // Before runs had ids, a history knew one by its start and its digest.
    let digest = record.get("summary").and_then(|it| it["digest"].as_array());
    let words = digest.into_iter().flatten().filter_map(Value::as_u64);
    let digest = String::from_iter(words.map(|word| format!("{word:08x}")));
    if let Some(info) = child(record, "run_info") {
        let started = info
            .get("started")
            .and_then(Value::as_str)
            .unwrap_or_default();
        let id = format!("{started}-{digest}");
        add_missing(info, json!({"id": id, "commits": {}, "manifests": {}}));
    }
    child(record, "summary").into_iter().for_each(summary);
    let replayed = child(record, "replays").and_then(|it| child(it, "failures"));
    replayed.into_iter().for_each(summary);
}

fn summary(summary: &mut Object) {
    add_missing(summary, json!({"omissions": {}, "checks_made": []}));
    for row in children(summary, "rows") {
        add_missing(row, json!({"seconds": 0, "tests": {}, "start_up": "0 ps"}));
        add_missing(row, json!({"can_be_proved": false}));
    }
    for bucket in children(summary, "buckets") {
        add_missing(bucket, json!({"parameters": {}, "fingerprint": ""}));
        if let Some(saved) = child(bucket, "saved") {
            rename(saved, "hasty", "interrupted");
            add_missing(saved, json!({"leds": [], "shrink_limit_reached": false}));
            add_missing(saved, json!({"waveform": {"from": "0 ps"}}));
        }
    }
}

/// A night of a history. Up to 0.2.0, only a failure's scenario named a design's manifest.
pub fn night(night: &mut Object) {
    let manifest = |failure: &mut Object| {
        let scenario: Value = serde_yaml::from_str(failure.get("scenario")?.as_str()?).ok()?;
        Some((
            failure.get("design")?.as_str()?.to_owned(),
            scenario["dut"].clone(),
        ))
    };
    let manifests = Object::from_iter(children(night, "failures").filter_map(manifest));
    night.entry("manifests").or_insert(manifests.into());
}
