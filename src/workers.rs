//! The threads that a front lends to the core, which starts none itself.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

pub type Job<'j> = &'j (dyn Fn(usize) + Sync);

/// Does a job once for each index below a count. The default uses the caller's thread alone.
#[derive(Clone, Copy, Debug)]
pub struct Workers(pub fn(usize, Job));

impl Workers {
    /// The results in the order of `items`.
    pub fn map<T: Sync, R: Send + Sync>(
        self,
        items: &[T],
        work: impl Fn(&T) -> R + Sync,
    ) -> Vec<R> {
        let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
        self.0(items.len(), &|index| {
            results[index].get_or_init(|| work(&items[index]));
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}

impl Default for Workers {
    fn default() -> Self {
        Self(|count, job| (0..count).for_each(job))
    }
}

/// They change no result, so settings that differ only in them are the same.
impl PartialEq for Workers {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Workers {}

impl Hash for Workers {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
