//! What the server waits for: the editor's messages, and schemas from the network.

use std::io::BufRead;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use lsp_server::Message;
use serde_json::Value;

use super::transport;

/// Not every editor reports changes on disk, so an idle server looks for them this often.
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
    /// Set if no thread could be started to read it.
    input: Option<Input>,
}

impl Inbox {
    pub fn of(input: Input) -> Self {
        let (sender, events) = mpsc::channel();
        let input = read_in_background(input, sender.clone()).err();
        Self { sender, events, input }
    }

    pub fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    pub fn ready(&self) -> Option<Event> {
        self.events.try_recv().ok()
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
            Err(RecvTimeoutError::Timeout) => Event::TimePassed,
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
