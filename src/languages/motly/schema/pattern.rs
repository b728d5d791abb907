//! JavaScript regular expressions, with a bound on their time.
//!
//! The engine backtracks and cannot be interrupted. So risky work runs on a helper thread, which
//! is abandoned if it overruns, and that pattern is never run again in this process.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

const TIME_LIMIT: Duration = Duration::from_secs(1);
const MAX_PATTERN_BYTES: usize = 4096;
/// Each abandoned thread goes on spinning, so after this many no risky pattern runs at all.
const MAX_ABANDONED: usize = 2;
const HELPER_STACK_BYTES: usize = 64 << 20;

static TOO_SLOW: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

type Job = Box<dyn FnOnce() + Send>;

thread_local! {
    static HELPER: RefCell<Option<Sender<Job>>> = const { RefCell::new(None) };
}

#[derive(Debug, thiserror::Error)]
#[error("it takes longer than the limit of {} second", TIME_LIMIT.as_secs())]
pub struct TooSlow;

pub struct Pattern {
    pub text: String,
    regex: regress::Regex,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Self, String> {
        if text.len() > MAX_PATTERN_BYTES {
            return Err(format!("it is longer than the limit of {MAX_PATTERN_BYTES} bytes"));
        }
        let owned = text.to_owned();
        let compile = move || regress::Regex::new(&owned).map_err(|error| error.text);
        let regex = if text.matches('(').count() < 8 {
            compile()
        } else {
            bounded(text, compile).map_err(|error| error.to_string())?
        };
        Ok(Self { text: text.to_owned(), regex: regex? })
    }

    pub fn is_match(self: &Arc<Self>, subject: &str) -> Result<bool, TooSlow> {
        // Without groups, each quantifier multiplies the work by at most the subject's length.
        let quantifiers = self.text.matches(['*', '+', '?', '{']).count() as u32;
        if !self.text.contains('(')
            && (subject.len() + 1).saturating_pow(quantifiers + 1) < 1_000_000
        {
            return Ok(self.regex.find(subject).is_some());
        }
        let (pattern, subject) = (Arc::clone(self), subject.to_owned());
        bounded(&self.text, move || pattern.regex.find(&subject).is_some())
    }
}

fn bounded<R: Send + 'static>(
    pattern: &str,
    work: impl FnOnce() -> R + Send + 'static,
) -> Result<R, TooSlow> {
    let too_slow = || TOO_SLOW.lock().unwrap_or_else(PoisonError::into_inner);
    if Some(too_slow()).is_some_and(|known| known.len() >= MAX_ABANDONED || known.contains(pattern))
    {
        return Err(TooSlow);
    }
    let helper = HELPER.take().or_else(start_helper).ok_or(TooSlow)?;
    let (answer, awaited) = mpsc::channel();
    helper.send(Box::new(move || drop(answer.send(work())))).map_err(|_| TooSlow)?;
    let result = awaited.recv_timeout(TIME_LIMIT).map_err(|_| TooSlow);
    match result {
        Ok(_) => HELPER.set(Some(helper)),
        Err(_) => too_slow().extend([pattern.to_owned()]),
    }
    result
}

fn start_helper() -> Option<Sender<Job>> {
    let (sender, jobs) = mpsc::channel::<Job>();
    std::thread::Builder::new()
        .stack_size(HELPER_STACK_BYTES)
        .spawn(move || jobs.into_iter().for_each(|job| job()))
        .ok()?;
    Some(sender)
}
