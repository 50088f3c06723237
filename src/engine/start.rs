//! Points that a run is given to start from.

use super::{Batch, Line, Population, Request, Search, Tolerance};

const GIVEN: Line = Line::evaluating(
    key!("Starting points"),
    key!("evaluate the starting points"),
);

impl Search {
    /// Fills `starts` from the space's. Those that are not known are the run's first batch.
    pub(super) async fn take_in_starts(&mut self, tolerance: Tolerance) {
        let space = self.space.clone();
        let request = Request {
            constraints: true,
            tolerance,
            ..Request::default()
        };
        let [mut known, mut new] = [(); 2].map(|()| Batch::new(self.bounds.dim(), request));
        for start in &space.starts {
            let members = match start.known {
                Some(_) => &mut known.members,
                None => &mut new.members,
            };
            let row = members.len();
            members.resize(row + 1);
            members.row_mut(row).copy_from_slice(&start.x);
            if let Some((value, constraints)) = &start.known {
                // A call that failed may not have said how many constraints there are.
                let mut constraints = constraints.clone();
                constraints.resize(space.constraints.len(), [f64::NAN; 2]);
                members.fitness[row] = space.fitness(*value, &constraints, tolerance);
                known.constraints.extend(constraints);
            }
        }
        self.channel.remember(&known);
        if !new.members.is_empty() {
            self.channel.request(GIVEN, &mut new, |_, _| {}).await;
        }
        let first = known.members.len();
        known.members.resize(first + new.members.len());
        (0..new.members.len()).for_each(|i| known.members.copy_member(first + i, &new.members, i));
        known.constraints.extend(new.constraints);
        self.starts = known;
    }

    /// Puts the best start in the place of the worst of `members`. It does so only once, so that
    /// restarts owe it nothing.
    pub(crate) fn admit_start(&mut self, members: &mut Population) {
        let starts = std::mem::take(&mut self.starts.members);
        let worse = |a: usize, b: usize| match members.fitness[a] < members.fitness[b] {
            true => b,
            false => a,
        };
        if !starts.is_empty()
            && let Some(worst) = (0..members.len()).reduce(worse)
            && starts.fitness[starts.best()] < members.fitness[worst]
        {
            members.copy_member(worst, &starts, starts.best());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::algorithms::BUILT_IN;
    use crate::engine::{Driver, Limits, Space, Start, Variable};

    /// A needle that no search finds by itself, in a bowl.
    fn needle(x: &[f64]) -> f64 {
        match x == [3.25, 1.5] {
            true => -1.0,
            false => x[0] * x[0] + x[1] * x[1],
        }
    }

    fn finish(name: &str, starts: &[Start], evals: u64) -> (Driver, Vec<Vec<f64>>) {
        let space = Arc::new(Space {
            starts: starts.to_vec(),
            ..Space::new(vec![Variable::real(-5.0, 5.0); 2])
        });
        let algorithm = BUILT_IN.configure(name, [], 2).unwrap().kept;
        let (mut driver, mut asked) = (
            algorithm.start(&space, Limits::evaluations(evals), 1),
            vec![],
        );
        while driver.next_batch() {
            driver.tell_each(u64::MAX, |x| {
                asked.push(x.to_vec());
                needle(x)
            });
        }
        (driver, asked)
    }

    #[test]
    fn every_algorithm_evaluates_the_start_first_and_never_loses_it() {
        let (x, known) = (vec![3.25, 1.5], None);
        let starts = [Start { x, known }];
        for name in BUILT_IN.descriptions().map(|known| &known.name) {
            for evals in [1, 150] {
                let (driver, asked) = finish(name, &starts, evals);
                assert_eq!(asked[0], starts[0].x, "{name}");
                assert_eq!(driver.best_point(), starts[0].x, "{name}");
                assert_eq!(driver.evaluations(), asked.len() as u64, "{name}");
            }
        }
    }

    #[test]
    fn a_known_start_is_neither_asked_for_nor_counted() {
        let start = |x: [f64; 2], value| Start {
            x: x.into(),
            known: Some((value, Vec::new())),
        };
        let starts = [start([1.0, 1.0], f64::NAN), start([4.0, 4.0], -7.0)];
        let (driver, asked) = finish("de", &starts, 30);
        assert_eq!((driver.evaluations(), asked.len()), (30, 30));
        assert_eq!(driver.recorder().undefined(), 0);
        assert_eq!(driver.best_fitness().value, -7.0);
        assert!(starts.iter().all(|start| !asked.contains(&start.x)));
    }

    #[test]
    fn a_population_gathers_at_a_good_start() {
        let (x, known) = (vec![4.0, 4.0], Some((-7.0, Vec::new())));
        let (_, asked) = finish("pso", &[Start { x, known }], 600);
        let mean = asked[300..].iter().map(|x| x[0]).sum::<f64>() / 300.0;
        assert!(mean > 1.0, "{mean}");
    }
}
