//! Tasks within a test, and tests beside one another.

use dotbench::Time;
use dotbench::testbench::{Either, Result, join, select};

use crate::{start, toy};

#[test]
fn tasks_run_side_by_side_and_give_their_results() -> Result {
    toy().run(async |dut| {
        let clk = start(&dut).await?;
        let after = |cycles| {
            let (inner, clk) = (dut.clone(), clk.clone());
            dut.spawn(async move {
                clk.cycles(cycles).await;
                Ok(inner.now())
            })
        };
        assert_eq!(
            join(after(3), after(1)).await,
            (Time::ns(125), Time::ns(105))
        );
        assert_eq!(
            select(after(9), after(2)).await,
            Either::Second(Time::ns(145))
        );
        Ok(())
    })
}

#[test]
fn a_task_runs_on_when_it_is_dropped_and_not_when_it_is_cancelled() -> Result {
    toy().run(async |dut| {
        let (clk, d) = (start(&dut).await?, dut.signal("d")?);
        let write_at = |cycles| {
            let (clk, d) = (clk.clone(), d.clone());
            dut.spawn(async move {
                clk.cycles(cycles).await;
                d.set(cycles);
                Ok(())
            })
        };
        drop(write_at(2));
        let late = write_at(4);
        clk.cycles(3).await;
        late.cancel();
        clk.cycles(3).await;
        assert_eq!(d.get(), 2);
        Ok(())
    })
}

fn random_values(seed: u32) -> Vec<u64> {
    let mut values = Vec::new();
    let test = toy().seed(seed).run(async |dut| {
        let (clk, dice) = (start(&dut).await?, dut.signal("dice")?);
        values.push(dut.signal("never_reset")?.get());
        for _ in 0..20_000 {
            clk.falling_edge().await;
            values.push(dice.get());
        }
        Ok(())
    });
    test.map(|()| values).unwrap()
}

#[test]
fn tests_in_parallel_threads_do_not_disturb_one_another() {
    let alone = [0, 1].map(random_values);
    assert!(alone[0][0] != alone[1][0] && alone[0][9] != alone[1][9]);
    let threads: Vec<_> = (0..6)
        .map(|at| std::thread::spawn(move || random_values(at % 2)))
        .collect();
    for (at, thread) in threads.into_iter().enumerate() {
        assert!(thread.join().unwrap() == alone[at % 2], "thread {at}");
    }
}
