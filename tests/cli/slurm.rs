//! `regress --slurm` on a real cluster. `make test-slurm` starts a private one for these.

use std::fs::File;
use std::process::{Command, Stdio};

use rustix::process::Signal;
use serde_json::json;

use crate::nightly::{essentials, eventually, finished, start, stop};
use crate::support::{Answer, Sandbox, path_starting_with};

const RUN: &str = "regress --part SCDV5540 --bench clone --seed 4 --cases 900 --json";

fn slurm(command: &str) -> String {
    let configuration = std::env::var("SLURM_CONF").map(std::fs::read_to_string);
    let is_private = configuration.is_ok_and(|text| text.unwrap().contains("ClusterName=dotbench"));
    assert!(
        is_private,
        "these tests cancel jobs, so they run only by `make test-slurm`"
    );
    let words = shlex::split(command).unwrap();
    Answer::of(Command::new(&words[0]).args(&words[1..]))
        .exits(0)
        .stdout
}

#[test]
#[ignore = "needs Slurm; `make test-slurm` runs it"]
fn a_task_that_is_killed_runs_again_and_the_result_is_the_plain_one() {
    slurm("sinfo");
    let sandbox = Sandbox::new();
    let child = start(
        &sandbox,
        &format!("{RUN} --slurm --tasks 3 --sbatch '--job-name=killed -p night' --out 'a night'"),
    );
    eventually("the first task", || {
        finished(&sandbox.path("a night/slurm/shard-1")) > 0
    });
    let job = slurm("squeue --noheader --name=killed --format=%F");
    let job = job.lines().next().unwrap();
    slurm(&format!("scancel --full --signal=KILL {job}_1"));

    let result = Answer::from(child.wait_with_output().unwrap())
        .exits(0)
        .json();
    assert!(
        !sandbox
            .read("a night/slurm/jobs.json")
            .contains(&format!("\"1\":{job},")),
        "task 1 was not submitted again"
    );
    assert_eq!(
        essentials(&result),
        essentials(&sandbox.run(RUN).exits(0).json())
    );
}

#[test]
#[ignore = "needs Slurm; `make test-slurm` runs it"]
fn ctrl_c_cancels_the_jobs_and_the_run_can_be_resumed() {
    slurm("sinfo");
    let (sandbox, run) = (
        Sandbox::new(),
        format!("{RUN} --slurm --sbatch --job-name=stopped --out night"),
    );
    let child = start(&sandbox, &run);
    eventually("the first task", || {
        finished(&sandbox.path("night/slurm/shard-1")) > 0
    });
    let stopped = stop(child, Signal::INT).exits(2).json();
    assert!(stopped["complete"] == json!(false) && stopped["cases"].as_u64() > Some(0));
    assert_eq!(
        slurm("squeue --noheader --name=stopped --states=pending,running"),
        ""
    );

    sandbox
        .run(&format!("{RUN} --resume --out night"))
        .refuses(&["only if it began with it"]);
    let resumed = sandbox.run(&format!("{run} --resume")).exits(0).json();
    assert_eq!(
        essentials(&resumed),
        essentials(&sandbox.run(RUN).exits(0).json())
    );
}

#[test]
#[ignore = "needs Slurm; `make test-slurm` runs it"]
fn a_failure_on_a_node_replays_here_and_a_task_that_cannot_run_is_no_pass() {
    slurm("sinfo");
    let (sandbox, run) = (
        Sandbox::with_faulty_clone(),
        "regress smoke --part SCDV5540 --bench clone --seed 1 --slurm --tasks 2 --json",
    );

    let result = sandbox.run(run).exits(1).json();
    sandbox
        .run(&format!("run {}", result["failures"][0]["scenario"]))
        .exits(1);

    sandbox
        .run(&format!("{run} --sbatch '-p day'"))
        .refuses(&["invalid partition"]);
    sandbox
        .run(&format!("{run} --sbatch --output=/no/such/folder/log"))
        .refuses(&["task 1 was lost 3 times"]);
}

#[test]
#[ignore = "needs Slurm; `make test-slurm` runs it"]
fn a_held_job_is_told_and_a_refused_resubmission_spares_the_other_tasks() {
    slurm("sinfo");
    let sandbox = Sandbox::new();
    // Its first job is held, and it takes no other while there is a file `full`.
    let sbatch = "PATH=${PATH#*:}\n[ -e full ] && exit 1\n[ -e used ] || set -- --hold \"$@\"\n\
                  touch used\nexec sbatch \"$@\"";
    sandbox.write_script("bin/sbatch", sbatch);
    let mut command = sandbox.command(&format!("{RUN} --slurm --tasks 2 --sbatch --job-name=held"));
    command.env("PATH", path_starting_with(&sandbox.path("bin")));
    command
        .env("SBATCH_WAIT", "1")
        .stdout(Stdio::piped())
        .stderr(File::create(sandbox.path("said")).unwrap());
    let child = command.spawn().unwrap();

    eventually("the note of the hold", || {
        sandbox.read("said").contains("scontrol release")
    });
    let job = slurm("squeue --noheader --name=held --format=%F")
        .trim()
        .to_owned();
    sandbox.write("full", "");
    slurm(&format!("scancel {job}_1"));
    eventually("the refusal", || {
        sandbox.read("said").contains("will be tried again")
    });
    std::fs::remove_file(sandbox.path("full")).unwrap();
    slurm(&format!("scontrol release {job}_2"));
    let result = Answer::from(child.wait_with_output().unwrap())
        .exits(0)
        .json();
    assert_eq!(
        essentials(&result),
        essentials(&sandbox.run(RUN).exits(0).json())
    );
}

#[test]
#[ignore = "needs Slurm; `make test-slurm` runs it"]
fn designs_on_icarus_and_ghdl_run_on_the_nodes() {
    slurm("sinfo");
    let sandbox = Sandbox::with_sources();
    for design in [
        "examples/controller/dut.yaml --simulator icarus",
        "examples/vhdl/clone/dut.yaml",
    ] {
        let run = format!("regress --seed 4 --cases 4 --json --dut {design}");
        let on_nodes = sandbox
            .run(&format!("{run} --slurm --tasks 2"))
            .exits(0)
            .json();
        assert_eq!(
            essentials(&on_nodes),
            essentials(&sandbox.run(&run).exits(0).json())
        );
    }
}
