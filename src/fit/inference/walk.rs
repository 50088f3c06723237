//! Where to try a parameter next, on the way from its best value to an end of its interval.

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    At(f64),
    /// The data would allow more, but its range or the model's domain does not.
    Bound(f64),
    Open,
}

/// A value of the parameter, and the profile's height there: the root of the cost's rise, as a share
/// of the rise at which the interval ends.
pub type Point = [f64; 2];

/// A height this near to one is finished by the secant.
const NEAR: f64 = 1e-3;
const MOST_POINTS: usize = 200;

pub struct Walk {
    /// The points within the interval, from the best value outwards.
    pub inside: Vec<Point>,
    /// The nearest beyond it, and how many have been found inside since.
    pub outside: Option<(Point, usize)>,
    /// The signed distance at which a quadratic profile would end.
    reach: f64,
    bound: f64,
    /// Beyond this magnitude, a level profile is taken to stay so.
    far: f64,
    tried: Vec<Point>,
}

/// Where the line through two points has the height one.
fn secant([x0, z0]: Point, [x1, z1]: Point) -> f64 {
    x1 + (1.0 - z1) * (x1 - x0) / (z1 - z0)
}

impl Walk {
    pub fn new(best: f64, reach: f64, bound: f64, far: f64) -> Self {
        let start = vec![[best, 0.0]];
        Self {
            inside: start.clone(),
            outside: None,
            reach,
            bound,
            far,
            tried: start,
        }
    }

    fn latest(&self, back: usize) -> Point {
        self.inside[self.inside.len().saturating_sub(1 + back)]
    }

    /// How far the end moves when the height at the last point changes by one.
    pub fn slope(&self) -> f64 {
        let [[x0, z0], [x1, z1]] =
            [2, 1].map(|back| self.tried[self.tried.len().saturating_sub(back)]);
        (x1 - x0) / (z1 - z0)
    }

    /// Whether the profile had ceased to rise at the last point within the interval.
    pub fn is_level(&self) -> bool {
        let [here, height] = self.latest(0);
        let half = (here - self.inside[0][0]).abs() / 2.0;
        let halfway = self
            .inside
            .iter()
            .rfind(|point| (point[0] - self.inside[0][0]).abs() < half);
        halfway.is_some_and(|point| height - point[1] < 0.01)
    }

    /// Goes on from what seemed to be the end, since a lower `point` has been found there.
    pub fn resume(&mut self, point: Point) {
        self.inside.push(point);
        self.tried.push(point);
        self.outside = None;
    }

    pub fn next(&mut self) -> f64 {
        let target = match self.outside {
            // A point may have seemed outside only because the other parameters had been left behind.
            Some(([beyond, _], 4..)) => {
                self.outside = None;
                beyond
            }
            Some((beyond, _)) => self.between(beyond),
            None => self.onward(),
        };
        if self.reach > 0.0 {
            target.min(self.bound)
        } else {
            target.max(self.bound)
        }
    }

    fn onward(&self) -> f64 {
        let ([best, _], [here, height], count) =
            (self.inside[0], self.latest(0), self.inside.len());
        let distance = (here - best).abs();
        let step = match (secant(self.latest(1), self.latest(0)) - here) * self.reach.signum() {
            _ if count == 1 => self.reach.abs(),
            step => {
                let most = distance * if count < 4 { 4.0 } else { 30.0 };
                if step > 0.0 { step.min(most) } else { most }
            }
        };
        let target = here + step.copysign(self.reach);
        // Many models have a pole or a mirror image beyond zero, so a step must not leap over what lies before it.
        let expected = distance / self.reach.abs();
        let is_quadratic = count > 1 && (height - expected).abs() <= 0.1 * expected;
        let closest = here / if count < 4 { 4.0 } else { 100.0 };
        if here * self.reach.signum() >= 0.0 || is_quadratic || target / closest >= 1.0 {
            target
        } else if here.abs() > self.tiny() {
            closest
        } else {
            -here
        }
    }

    /// A magnitude that is as good as zero.
    fn tiny(&self) -> f64 {
        1e-3 * (self.inside[0][0].abs() * 1e-6).min(self.far.recip())
    }

    fn between(&self, [beyond, height]: Point) -> f64 {
        let ([here, _], count) = (self.latest(0), self.tried.len());
        let guess = secant(self.tried[count - 2], self.tried[count - 1]);
        let is_within = (guess - here) * self.reach.signum() > 0.0
            && (beyond - guess) * self.reach.signum() > 0.0;
        if beyond / here > 0.0 && here != 0.0 && !(0.1..10.0).contains(&(beyond / here)) {
            (here.abs().sqrt() * beyond.abs().sqrt()).copysign(here)
        } else if height.is_finite() && is_within && (count < 8 || count % 3 > 0) {
            guess
        } else {
            here + (beyond - here) / 2.0
        }
    }

    /// Takes in a point, and returns the end if that is now known.
    pub fn tell(&mut self, point @ [value, height]: Point) -> Option<End> {
        let ([best, _], [before, lower]) = (self.inside[0], self.latest(0));
        self.tried.push(point);
        if (height - 1.0).abs() < NEAR {
            let change = (1.0 - height) * self.slope();
            let is_sure = change.abs() < 0.01 * (value - best).abs();
            if is_sure && (self.bound - (value + change)) * self.reach.signum() > 0.0 {
                return Some(End::At(value + change));
            }
        }
        if height < 1.0 {
            self.inside.push(point);
            self.outside = self.outside.map(|(beyond, since)| (beyond, since + 1));
            let is_level =
                height - lower < 0.01 * (1.0 - height) && (height < 1.5 * lower || height < 0.01);
            let is_far =
                value.abs() > self.far && value / before >= 3.0 && value.abs() > 3.0 * best.abs();
            if value == self.bound {
                return Some(End::Bound(value));
            } else if self.bound.is_infinite()
                && (is_level && is_far || value.abs() > 1e100 * best.abs().max(self.far))
            {
                return Some(End::Open);
            }
        } else {
            self.outside = Some((point, 0));
        }
        let is_spent = self.tried.len() > MOST_POINTS;
        let Some(([beyond, height], _)) = self.outside else {
            return is_spent.then(|| {
                if self.bound.is_finite() {
                    End::Bound(self.bound)
                } else {
                    End::Open
                }
            });
        };
        let [here, level] = self.latest(0);
        let size = here.abs().max(beyond.abs());
        let is_zero = size <= self.tiny() && here * beyond <= 0.0;
        let is_narrow = (beyond - here).abs() <= 1e-6 * size.min((beyond - best).abs());
        if !(is_zero || is_narrow || is_spent) {
            return None;
        }
        // Far out on a level profile, it is the doubles that end.
        let halfway = self
            .inside
            .iter()
            .rfind(|point| point[0].abs() < here.abs() / 2.0);
        let is_level =
            here.abs() > best.abs() && halfway.is_some_and(|point| level - point[1] < 1e-3);
        Some(
            match (height.is_finite(), if is_zero { 0.0 } else { beyond }) {
                (true, end) => End::At(end),
                _ if is_level && !is_zero && self.bound.is_infinite() => End::Open,
                (false, end) => End::Bound(end),
            },
        )
    }
}
