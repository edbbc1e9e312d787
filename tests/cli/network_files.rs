//! `regress --slurm` against stand-ins for Slurm's commands, which play the faults of a real
//! cluster and of its file system.

use std::fs::File;
use std::process::{Child, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::nightly::{essentials, eventually, finished, start, stop};
use crate::support::{Answer, Sandbox, path_starting_with};

const RUN: &str = "regress --dut dut.yaml --seed 4 --cases 6 --json";
/// Runs both tasks to their ends.
const RUN_TASKS: &str =
    "for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh out/slurm/task.sh; done >&2";
const COMPLETED: &str = "echo 7 1 COMPLETED None; echo 7 2 COMPLETED None";

/// The example controller on a cluster whose `sbatch` and `squeue` are these scripts.
struct Cluster(Sandbox);

impl Cluster {
    fn new(sbatch: &str, squeue: &str) -> Self {
        let cluster = Self(Sandbox::with_example("controller"));
        let scripts = [
            ("sbatch", format!("echo >>submitted\n{sbatch}\necho 7")),
            ("squeue", format!("echo >>asked\n{squeue}")),
            ("scancel", "touch cancelled".into()),
        ];
        for (name, body) in scripts {
            cluster.0.write_script(&format!("bin/{name}"), &body);
        }
        cluster
    }

    fn start(&self, options: &str) -> Child {
        let path = path_starting_with(&self.0.path("bin"));
        let mut command = self
            .0
            .command(&format!("{RUN} --slurm --tasks 2 --out out {options}"));
        let said = File::create(self.0.path("said")).unwrap();
        command
            .env("PATH", path)
            .stdout(Stdio::piped())
            .stderr(said)
            .spawn()
            .unwrap()
    }

    fn count(&self, log: &str) -> usize {
        std::fs::read(self.0.path(log)).map_or(0, |lines| lines.len())
    }

    /// The run ends with the result of a plain one, from one submission.
    fn assert_passes(&self, child: Child) {
        let result = Answer::from(child.wait_with_output().unwrap());
        assert_eq!(result.status, Some(0), "{}", self.0.read("said"));
        let plain = self.0.run(RUN).exits(0).json();
        assert_eq!(essentials(&result.json()), essentials(&plain));
        assert_eq!(
            (self.count("submitted"), self.0.path("cancelled").exists()),
            (1, false)
        );
    }
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_record_that_cannot_be_read_or_that_appears_late_is_waited_for() {
    // A folder in a record's place gives an error of the system, as a stale file handle does.
    let hide = "mv out/slurm/shard-1/run.json record; mkdir out/slurm/shard-1/run.json\n\
                mv out/slurm/shard-2 late";
    let cluster = Cluster::new(&format!("{RUN_TASKS}\n{hide}"), COMPLETED);
    let (child, sandbox) = (cluster.start(""), &cluster.0);
    eventually("ten looks", || cluster.count("asked") >= 10);
    assert!(sandbox.read("said").contains("will be read again later"));

    let record = sandbox.path("out/slurm/shard-1/run.json");
    std::fs::remove_dir(&record).unwrap();
    std::fs::rename(sandbox.path("record"), record).unwrap();
    std::fs::rename(sandbox.path("late"), sandbox.path("out/slurm/shard-2")).unwrap();
    cluster.assert_passes(child);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn the_reason_for_a_wait_is_told_even_if_another_cluster_lacks_the_job() {
    let squeue = format!(
        "[ -e go ] && {{ {RUN_TASKS}; {COMPLETED}; exit; }}\n\
         printf 'CLUSTER: east\\nCLUSTER: west\\n7 1 PENDING PartitionTimeLimit\\n7 2 PENDING PartitionTimeLimit\\n'\n\
         echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1"
    );
    let cluster = Cluster::new("", &squeue);
    let child = cluster.start("");
    eventually("three looks", || cluster.count("asked") >= 3);
    assert_eq!(
        cluster
            .0
            .read("said")
            .matches("reason is: PartitionTimeLimit")
            .count(),
        1
    );
    cluster.0.write("go", "");
    cluster.assert_passes(child);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_run_with_one_task_begun_resumes_and_a_cluster_run_has_a_history() {
    let first_only = "[ -e go ] || { SLURM_ARRAY_TASK_ID=1 sh out/slurm/task.sh; echo 7; exit; }";
    let squeue = format!(
        "[ -e go ] && {{ {COMPLETED}; exit; }}\n[ -e cancelled ] || echo 7 2 PENDING Resources"
    );
    let cluster = Cluster::new(&format!("{first_only}\n{RUN_TASKS}"), &squeue);
    let sandbox = &cluster.0;
    sandbox.edit("my_spi.v", "T_HIGH   = 4", "T_HIGH   = 2");
    let earlier = sandbox
        .run(&format!("{RUN} --history nights"))
        .exits(1)
        .json();

    let child = cluster.start("--history nights");
    eventually("a look", || cluster.count("asked") >= 1);
    stop(child, Signal::INT).exits(1);
    std::fs::remove_file(sandbox.path("out/slurm/jobs.json")).unwrap();
    sandbox.write("go", "");
    let resumed = cluster
        .start("--history nights --resume")
        .wait_with_output()
        .unwrap();
    let resumed = Answer::from(resumed).exits(1).json();
    let count = |result: &Value| result["failures"][0]["count"].as_u64().unwrap();
    assert_eq!(
        (&resumed["digest"], count(&resumed)),
        (&earlier["digest"], count(&earlier) + 1)
    );
    assert_eq!(resumed["failures"][0]["status"], "known");
    assert!(
        sandbox
            .path(resumed["failures"][0]["waveform"].as_str().unwrap())
            .exists()
    );
    assert_eq!(sandbox.path("nights/nights").read_dir().unwrap().count(), 2);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn time_spent_suspended_is_not_taken_from_the_duration() {
    let sandbox = Sandbox::with_example("controller");
    let child = start(
        &sandbox,
        "regress --dut dut.yaml --duration 4s --jobs 1 --out out --json",
    );
    eventually("a case", || finished(&sandbox.path("out")) > 0);
    kill_process(Pid::from_child(&child), Signal::STOP).unwrap();
    std::thread::sleep(Duration::from_secs(7));
    let result = stop(child, Signal::CONT).exits(0).json();
    let seconds = result["seconds"].as_f64().unwrap();
    assert!(seconds < 7.0, "{seconds}");
}
