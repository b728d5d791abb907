//! Remote schemas for a process that must never wait: it wishes for one, and is told when it is there.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};
use url::Url;

use super::fetch;
use super::hosts::admits;
use crate::engine::{SchemaFailure, SchemaLookup};
use crate::workspace::run::guard;

const MAX_RUNNING: usize = 4;
const RETRY_AFTER: Duration = Duration::from_secs(30);

/// A URL, with the hosts that it may be fetched from.
pub type Wish = (Url, Vec<String>);

#[derive(Default)]
struct State {
    /// Each with the time until which its server is left alone.
    answers: FxHashMap<Wish, (SchemaLookup, Instant)>,
    wishes: FxHashSet<Wish>,
    running: FxHashSet<Wish>,
    warnings: Vec<String>,
}

pub struct Downloads {
    state: Mutex<State>,
    on_answer: Box<dyn Fn() + Send + Sync>,
}

impl Downloads {
    /// `on_answer` may be called from another thread.
    pub fn new(on_answer: impl Fn() + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { state: Mutex::default(), on_answer: Box::new(on_answer) })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The latest answer, if there is any. A missing or old one is wished for.
    pub(super) fn look_up(&self, wish: Wish) -> Option<SchemaLookup> {
        let mut state = self.state();
        let answer = state.answers.get(&wish).cloned();
        let is_due = answer.as_ref().is_none_or(|(_, good_until)| *good_until <= Instant::now());
        if is_due && !state.running.contains(&wish) {
            state.wishes.insert(wish);
        }
        answer.map(|(lookup, _)| lookup)
    }

    /// Those since the last call.
    pub fn take_wishes(&self) -> Vec<Wish> {
        self.state().wishes.drain().collect()
    }

    /// Wishes beyond the limit are dropped. They come again with the check that follows an answer.
    pub fn start(self: &Arc<Self>, wishes: impl Iterator<Item = Wish>) {
        let mut state = self.state();
        for wish in wishes {
            if state.running.len() >= MAX_RUNNING || state.running.contains(&wish) {
                continue;
            }
            let (downloads, own) = (Arc::clone(self), wish.clone());
            if std::thread::Builder::new().spawn(move || downloads.fulfil(own)).is_ok() {
                state.running.insert(wish);
            } else {
                let cause =
                    "the system allows no further thread, which a download needs".to_owned();
                let failure = SchemaFailure::Unreadable { name: wish.0.to_string(), cause };
                state.answers.insert(wish, (Err(failure), Instant::now() + RETRY_AFTER));
                (self.on_answer)();
            }
        }
    }

    fn fulfil(&self, wish: Wish) {
        let (url, hosts) = &wish;
        let is_allowed = |url: &Url| hosts.iter().any(|allowed| admits(allowed, url));
        let warn = |warning| self.state().warnings.push(warning);
        let lookup =
            guard(|| fetch::fetch(url, &is_allowed, false, warn)).unwrap_or_else(|cause| {
                Err(SchemaFailure::Unreadable { name: url.to_string(), cause })
            });
        let good_for = if lookup.is_ok() { fetch::FRESH_FOR } else { RETRY_AFTER };
        let mut state = self.state();
        state.running.remove(&wish);
        state.answers.insert(wish, (lookup, Instant::now() + good_for));
        drop(state);
        (self.on_answer)();
    }

    /// One for each schema that an old copy has stood in for.
    pub fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.state().warnings)
    }
}
