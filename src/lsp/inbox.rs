//! What the server waits for: the editor's messages, and schemas from the network.

use std::collections::VecDeque;
use std::io::BufRead;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_server::{Message, RequestId};
use serde_json::{Value, json};

use super::transport;

/// Not every editor reports changes on disk, so the server looks for them this often.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

type Input = Box<dyn BufRead + Send>;

pub enum Event {
    /// The error is the response that a bad message gets.
    Message(Result<Message, Value>),
    SchemaFetched,
    /// Files may have changed on disk.
    TimePassed,
    InputEnded,
}

pub struct Inbox {
    sender: Sender<Event>,
    events: Receiver<Event>,
    /// Those that have been looked ahead at.
    waiting: VecDeque<Event>,
    /// When the last look at the disk ended. `None` while one is under way.
    last_poll: Option<Instant>,
    /// Set if no thread could be started to read it.
    input: Option<Input>,
}

impl Inbox {
    pub fn of(input: Input) -> Self {
        let (sender, events) = mpsc::channel();
        let input = read_in_background(input, sender.clone()).err();
        Self { sender, events, waiting: VecDeque::new(), last_poll: None, input }
    }

    pub fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    pub fn ready(&mut self) -> Option<Event> {
        // While the user types, no wait lasts long enough to time out.
        if self.last_poll.get_or_insert_with(Instant::now).elapsed() >= POLL_INTERVAL {
            return Some(self.poll());
        }
        self.waiting.pop_front().or_else(|| self.events.try_recv().ok())
    }

    fn poll(&mut self) -> Event {
        self.last_poll = None;
        Event::TimePassed
    }

    /// Whether a later message takes the request back.
    pub fn is_cancelled(&mut self, request: &RequestId) -> bool {
        self.waiting.extend(self.events.try_iter());
        let id = json!(request);
        self.waiting.iter().any(|event| match event {
            Event::Message(Ok(Message::Notification(it))) => {
                it.method == "$/cancelRequest" && it.params["id"] == id
            }
            _ => false,
        })
    }

    pub fn wait(&mut self) -> Event {
        if let Some(event) = self.ready() {
            return event;
        }
        if let Some(input) = &mut self.input {
            // This read cannot time out, so the disk is looked at before each message instead.
            let _ = self.sender.send(read(input));
            return Event::TimePassed;
        }
        match self.events.recv_timeout(POLL_INTERVAL) {
            Ok(event) => event,
            Err(RecvTimeoutError::Timeout) => self.poll(),
            Err(RecvTimeoutError::Disconnected) => Event::InputEnded,
        }
    }
}

fn read(input: &mut Input) -> Event {
    transport::read(input).map_or(Event::InputEnded, Event::Message)
}

/// Gives the input back if the system refuses another thread.
fn read_in_background(input: Input, sender: Sender<Event>) -> Result<(), Input> {
    // A failed start drops what the thread was to own, so the input follows afterwards.
    let (handover, arrival) = mpsc::channel();
    let reader = std::thread::Builder::new().spawn(move || {
        let Ok(mut input) = arrival.recv() else { return };
        loop {
            let event = read(&mut input);
            let is_last = matches!(event, Event::InputEnded);
            if sender.send(event).is_err() || is_last {
                return;
            }
        }
    });
    match reader {
        Ok(_) => handover.send(input).map_err(|unsent| unsent.0),
        Err(_) => Err(input),
    }
}
