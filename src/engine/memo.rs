//! What has been made of a file that many others use, so that it is made once in a run.

use std::any::Any;
use std::sync::OnceLock;

/// Holds one value of each type.
#[derive(Default)]
pub struct Memo(OnceLock<Box<Link>>);

struct Link {
    value: Box<dyn Any + Send + Sync>,
    next: Memo,
}

impl Memo {
    /// Each user has its own `T`, so none sees or displaces that of another.
    /// Other threads wait for `make`, so it must not ask any memo for a value that is not made yet.
    pub fn once<T: Any + Send + Sync>(&self, make: impl Fn() -> T) -> &T {
        let mut memo = self;
        loop {
            let link = memo
                .0
                .get_or_init(|| Box::new(Link { value: Box::new(make()), next: Memo::default() }));
            match link.value.downcast_ref() {
                Some(value) => return value,
                None => memo = &link.next,
            }
        }
    }
}
