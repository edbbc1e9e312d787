//! Faults seeded into copies of the RTL must be caught, shrunk and replayed.

use serde::Deserialize;

use crate::support::{Sandbox, checkout, replay_of};

const MAX_STEPS: u64 = 10;

#[derive(Deserialize)]
struct List {
    faults: Vec<Fault>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Fault {
    name: String,
    about: String,
    dut: Option<String>,
    /// It is run in place of a regression, and so is not shrunk.
    scenario: Option<String>,
    /// A sibling, which the default run leaves out.
    part: Option<String>,
    file: String,
    find: String,
    replace: String,
    quick: Option<Quick>,
}

/// A short run that catches the fault, and the rule that must fire in it.
#[derive(Deserialize)]
struct Quick {
    options: String,
    fires: String,
}

fn faults() -> Vec<Fault> {
    let mut files: Vec<_> = checkout()
        .join("verif/faults")
        .read_dir()
        .unwrap()
        .map(Result::unwrap)
        .collect();
    files.sort_by_key(|file| file.path());
    let read = |file: &std::fs::DirEntry| std::fs::read_to_string(file.path()).unwrap();
    files
        .iter()
        .flat_map(|file| serde_yaml::from_str::<List>(&read(file)).unwrap().faults)
        .collect()
}

/// How the fault was caught, or what went wrong.
fn catch(fault: &Fault, options: &str) -> Result<String, String> {
    let sandbox = Sandbox::with_sources();
    sandbox.edit(&fault.file, &fault.find, &fault.replace);
    let dut = fault
        .dut
        .as_ref()
        .map(|dut| format!("--dut {dut}"))
        .unwrap_or_default();
    let part = fault.part.as_ref().map(|part| format!("--part {part}"));
    let part = part.unwrap_or_default();
    let answer = sandbox.run_as_typed(&match &fault.scenario {
        Some(scenario) => format!("run {scenario} --json"),
        None => format!("regress --json {dut} {part} {options}"),
    });
    if answer.status != Some(1) {
        return Err(format!(
            "NOT CAUGHT (exit {:?}): {}\n{}",
            answer.status, fault.about, answer.stderr
        ));
    }
    let mut caught = Vec::new();
    for failure in answer.json()["failures"].as_array().unwrap() {
        let text = |key: &str| failure[key].as_str().unwrap();
        let (signature, steps) = (text("signature"), failure["steps"].as_u64().unwrap());
        if steps > MAX_STEPS && fault.scenario.is_none() {
            return Err(format!(
                "{signature} NOT SHRUNK:\n{}",
                sandbox.read(text("scenario"))
            ));
        }
        assert!(sandbox.read(text("waveform")).contains("$enddefinitions"));
        let replay = sandbox.run(replay_of(failure));
        if replay.status != Some(1) || !replay.stdout.contains(signature) {
            return Err(format!(
                "{signature} NOT REPLAYED:\n{}{}",
                replay.stdout, replay.stderr
            ));
        }
        let digest = |options: &str| {
            sandbox
                .run(&format!("{} --json {options}", replay_of(failure)))
                .json()["digest"]
                .clone()
        };
        if !failure["rerun_differs"].is_null() || digest("") != digest("--wave again.vcd") {
            return Err(format!(
                "{signature} DIFFERS WITH A WAVEFORM: {}",
                failure["rerun_differs"]
            ));
        }
        caught.push(format!(
            "{signature} in {} cases, {steps} steps",
            failure["count"]
        ));
    }
    if caught.is_empty() {
        return Err(format!("NO FAILURE WAS SAVED: {}", answer.stdout));
    }
    Ok(caught.join("; "))
}

#[test]
fn every_fault_still_fits_its_file() {
    for fault in faults() {
        let text = std::fs::read_to_string(checkout().join(&fault.file)).unwrap();
        assert_eq!(text.matches(&fault.find).count(), 1, "{}", fault.name);
    }
}

fn catch_quickly(in_examples: bool) {
    let faults: Vec<_> = faults()
        .into_iter()
        .filter(|fault| fault.dut.is_some() == in_examples)
        .collect();
    let quick: Vec<_> = faults
        .iter()
        .filter_map(|fault| Some((fault, fault.quick.as_ref()?)))
        .collect();
    assert!(quick.len() >= 3);
    for (fault, Quick { options, fires }) in quick {
        let result = catch(fault, &format!("--seed 1 {options}"));
        let fired = result
            .as_ref()
            .is_ok_and(|caught| caught.contains(&format!("/{fires} ")));
        assert!(
            fired,
            "{} should fire {fires}: {}",
            fault.name,
            result.unwrap_or_else(|why| why)
        );
    }
}

#[test]
fn the_quick_faults_in_the_cores_are_caught() {
    catch_quickly(false);
}

#[test]
fn the_quick_faults_in_the_examples_are_caught() {
    catch_quickly(true);
}

/// `ONLY` picks the faults whose name or file holds that text, and `SEED` is the run's.
#[test]
#[ignore = "takes minutes; `make faults` runs it"]
fn every_seeded_fault_is_caught_by_the_default_run() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let seed = std::env::var("SEED").unwrap_or("1".into());
    let (mut tried, mut missed) = (0, Vec::new());
    for fault in faults()
        .iter()
        .filter(|fault| fault.name.contains(&only) || fault.file.contains(&only))
    {
        // A quick run is the first part of the default one.
        let result = catch(fault, &format!("--seed {seed} --quick")).or_else(|why| {
            match why.starts_with("NOT CAUGHT") {
                true => catch(fault, &format!("--seed {seed}")),
                false => Err(why),
            }
        });
        println!(
            "{:36} {}",
            fault.name,
            result.as_ref().unwrap_or_else(|why| why)
        );
        missed.extend(result.err().map(|_| fault.name.clone()));
        tried += 1;
    }
    assert!(
        tried > 0 && missed.is_empty(),
        "of {tried} faults, these were missed: {missed:?}"
    );
}
