//! Leap-Frog's sweeps against plain ones that search each knot by thirds, on loops and with given velocities too.

use knotwork::*;

use crate::case::*;
use crate::oracle::Oracle;
use crate::random::for_seeds;
use crate::support::*;

struct Sweeper<'a> {
    case: &'a Case,
    steps: Vec<f64>,
    velocities: Vec<Vec<f64>>,
}

impl Sweeper<'_> {
    /// The two pieces beside a node, as a spline of their own that holds its outer velocities.
    fn pair(&self, node: usize) -> Case {
        let n = self.steps.len();
        let nodes = [node - 1, node, node + 1].map(|i| if self.case.closed { i % n } else { i });
        let mut pair = Case { ends: Ends::Natural, ..Case::default() };
        for (index, i) in nodes.into_iter().enumerate() {
            pair.points.push(self.case.points[i].clone());
            let is_free = index == 1 || (!self.case.closed && i % n == 0);
            if !is_free || self.case.mark(i, Kind::Velocity).is_some() {
                pair.marks.push(Mark { index, kind: Kind::Velocity, vector: self.velocities[i].clone() });
            }
        }
        pair
    }

    fn visit(&mut self, node: usize) {
        let (pair, after) = (self.pair(node), node % self.steps.len());
        let total = self.steps[node - 1] + self.steps[after];
        let split = |first: f64| Oracle { case: &pair, steps: vec![first, total - first] };
        let (mut low, mut high) = (0.0, total);
        while high - low > 1e-8 * total {
            let (a, b) = ((2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0);
            (low, high) = if split(a).energy() < split(b).energy() { (low, b) } else { (a, high) };
        }
        (self.steps[node - 1], self.steps[after]) = (low, total - low);
        self.velocities[after] = split(low).pieces()[1][1].iter().map(|c| c / (total - low)).collect();
    }
}

#[test]
fn sweeps_visit_each_knot_in_order_and_keep_their_velocities() {
    for_seeds(30, |random| {
        let (n, closed) = (random.integer(4, 8), random.chance(0.5));
        let point = |i: usize| {
            let angle = std::f64::consts::TAU * (i as f64 + random.between(0.0, 0.5)) / n as f64;
            vec![2.0 * angle.cos(), angle.sin()]
        };
        let mut case = Case { closed, points: (0..n).map(point).collect(), ..Case::default() };
        case.points.push(if closed { case.points[0].clone() } else { vec![2.5, 0.0] });
        if random.chance(0.5) {
            let (free, index) = (case.start().fit(), if closed { 0 } else { random.integer(0, n) });
            let vector = free.derivative(1, &[free.breaks()[index]]).unwrap();
            case.marks.push(Mark { index, kind: Kind::Velocity, vector });
        }
        let start = case.start().fit();
        let velocities =
            start.derivative(1, start.breaks()).unwrap().chunks(2).map(<[f64]>::to_vec).collect();
        let mut sweeper = Sweeper { case: &case, steps: steps(&start), velocities };
        let mut options = by(Method::LeapFrog);
        let mut best = Oracle { case: &case.start(), steps: steps(&start) };
        for sweeps in 1..=3 {
            (1..n + usize::from(closed)).for_each(|node| sweeper.visit(node));
            // The spline on the new knots can have more energy than the last one, which then stays the result.
            let latest = Oracle { case: best.case, steps: sweeper.steps.clone() };
            best = if latest.energy() < best.energy() { latest } else { best };
            options.max_iterations = sweeps;
            assert_all_near(&steps(&case.try_optimise(&options).unwrap().0), &best.steps, 1e-6);
        }
    });
}
