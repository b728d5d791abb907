//! The two kinds of draw that the generator makes.

use fastrand::Rng;

pub trait Chance {
    fn happens(&mut self, percent: u32) -> bool;
    fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T;
}

impl Chance for Rng {
    fn happens(&mut self, percent: u32) -> bool {
        self.u32(..100) < percent
    }

    fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.usize(..choices.len())]
    }
}
