//! Reading files on a second thread while the first saves. The sink gets the same calls in the same order.

use std::iter::Flatten;
use std::panic::resume_unwind;
use std::sync::mpsc::{self, IntoIter, SyncSender};
use std::thread;

use crate::error::{Error, Result};
use crate::import::context::{Context, Fact};
use crate::import::item::{Attachment, Contact, Content, Item, Message};
use crate::import::reader::Sink;
use crate::question::Question;

const BATCH_BYTES: usize = 256 << 10;
/// Enough for the reader to go on through a round of indexing.
const BATCHES_AHEAD: usize = 80;
/// What a step counts as beside its text and files, and so does each of its recipients.
const SMALL_BYTES: usize = 512;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

type Call = Box<dyn FnOnce(&mut dyn Sink) -> Result<()> + Send>;

/// `B` is what was seen of a file before it was read.
enum Step<B> {
    Begin(B),
    Call(Call),
    End(Result<()>),
}

/// The saving thread's end.
pub struct Ahead<B>(Flatten<IntoIter<Vec<Step<B>>>>);

/// Runs `read` beside `save`. A reader never sees the sink's errors. Once `save` is over, it is told that it is cancelled.
pub fn read_ahead<B: Send, T>(
    read: impl FnOnce(&mut Relay<B>) -> Result<()> + Send,
    save: impl FnOnce(&mut Ahead<B>) -> Result<T>,
) -> Result<T> {
    let (queue, batches) = mpsc::sync_channel(BATCHES_AHEAD);
    thread::scope(|threads| {
        let reader = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(threads, || {
            let mut relay = Relay { queue, batch: Vec::new(), bytes: 0 };
            // Each file's own outcome is passed on, so this fails only once saving is over.
            let _ = read(&mut relay).and_then(|()| relay.send());
        })?;
        let saved = save(&mut Ahead(batches.into_iter().flatten()));
        reader.join().unwrap_or_else(|panic| resume_unwind(panic));
        saved
    })
}

impl<B> Ahead<B> {
    /// Passes over what is left of the last file.
    pub fn next_file(&mut self) -> Result<B> {
        let begun = self.0.find_map(|step| if let Step::Begin(seen) = step { Some(seen) } else { None });
        begun.ok_or(Error::Cancelled)
    }

    /// Gives `sink` all that was read of the file, and then the reader's error if it had one.
    pub fn replay(&mut self, sink: &mut dyn Sink) -> Result<()> {
        loop {
            match self.0.next() {
                Some(Step::Call(call)) => call(sink)?,
                Some(Step::End(outcome)) => return outcome,
                Some(Step::Begin(_)) | None => return Err(Error::Cancelled),
            }
        }
    }
}

/// The reading thread's end.
pub struct Relay<B> {
    queue: SyncSender<Vec<Step<B>>>,
    batch: Vec<Step<B>>,
    bytes: usize,
}

impl<B> Relay<B> {
    pub fn file(&mut self, seen: B, read: impl FnOnce(&mut dyn Sink) -> Result<()>) -> Result<()> {
        self.push(0, Step::Begin(seen))?;
        let outcome = read(self);
        self.push(0, Step::End(outcome))
    }

    fn pass(&mut self, bytes: usize, call: impl FnOnce(&mut dyn Sink) -> Result<()> + Send + 'static) -> Result<()> {
        self.push(bytes, Step::Call(Box::new(call)))
    }

    fn push(&mut self, bytes: usize, step: Step<B>) -> Result<()> {
        self.batch.push(step);
        self.bytes += bytes + SMALL_BYTES;
        if self.bytes < BATCH_BYTES { Ok(()) } else { self.send() }
    }

    fn remark(&mut self, call: impl FnOnce(&mut dyn Sink) + Send + 'static) {
        // It fails only once saving has, and that error is the one that counts.
        let _ = self.pass(0, |sink| {
            call(sink);
            Ok(())
        });
    }

    /// A large batch takes several places in the queue, and the largest are saved before any more is read.
    fn send(&mut self) -> Result<()> {
        let places = (std::mem::take(&mut self.bytes) / BATCH_BYTES).clamp(1, BATCHES_AHEAD + 2);
        (0..places).try_for_each(|_| self.queue.send(std::mem::take(&mut self.batch)).map_err(|_| Error::Cancelled))
    }
}

fn bytes_in(attachment: &Attachment) -> usize {
    SMALL_BYTES + if let Content::Bytes(bytes) = &attachment.content { bytes.len() } else { 0 }
}

fn bytes_of(message: &Message) -> usize {
    let files: usize = message.attachments.iter().map(bytes_in).sum();
    message.subject.len() + message.text.len() + message.to.len() * SMALL_BYTES + files
}

impl<B> Sink for Relay<B> {
    fn put(&mut self, item: Item) -> Result<()> {
        let bytes = if let Item::Message(message) = &item { bytes_of(message) } else { BATCH_BYTES };
        self.pass(bytes, |sink| sink.put(item))
    }

    fn put_message(&mut self, message: Message, context: Context) -> Result<()> {
        self.pass(bytes_of(&message), |sink| sink.put_message(message, context))
    }

    fn put_contact(&mut self, contact: Contact, also_reached_at: Vec<String>) -> Result<()> {
        self.pass(contact.attachments.iter().map(bytes_in).sum(), |sink| sink.put_contact(contact, also_reached_at))
    }

    fn tell(&mut self, fact: Fact) -> Result<()> {
        self.pass(0, |sink| sink.tell(fact))
    }

    fn unreadable(&mut self, reason: String) {
        self.remark(|sink| sink.unreadable(reason));
    }

    fn note(&mut self, remark: String) {
        self.remark(|sink| sink.note(remark));
    }

    fn could_ask(&mut self, question: Question) {
        self.remark(|sink| sink.could_ask(question));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Refuses the message with the subject `full`.
    #[derive(Default)]
    struct Heard(Vec<String>);

    impl Sink for Heard {
        fn put(&mut self, item: Item) -> Result<()> {
            match item {
                Item::Message(message) if message.subject != "full" => self.0.push(message.subject),
                _ => return Err(Error::DiskFull),
            }
            Ok(())
        }

        fn unreadable(&mut self, reason: String) {
            self.0.push(reason);
        }

        fn note(&mut self, remark: String) {
            self.0.push(remark);
        }
    }

    fn put(sink: &mut dyn Sink, subject: &str, bytes: usize) -> Result<()> {
        let message = Message { subject: subject.into(), text: "a".repeat(bytes), ..Message::default() };
        sink.put_message(message, Context::default())
    }

    fn read_one_ahead(heard: &mut Heard, read: impl FnOnce(&mut dyn Sink) -> Result<()> + Send) -> Result<()> {
        read_ahead(|relay| relay.file((), read), |ahead| ahead.next_file().and_then(|()| ahead.replay(heard)))
    }

    #[test]
    fn a_file_that_is_refused_or_passed_over_costs_no_other() {
        let files = [["a", "b"], ["full", "c"], ["d", "e"], ["f", "g"]];
        let read = |relay: &mut Relay<usize>| {
            files.iter().enumerate().try_for_each(|(number, subjects)| {
                relay.file(number, |sink| subjects.iter().try_for_each(|subject| put(sink, subject, 200_000)))
            })
        };
        let mut heard = Heard::default();
        let saved = read_ahead(read, |ahead| {
            let mut save =
                |is_wanted: bool| (ahead.next_file().unwrap(), is_wanted && ahead.replay(&mut heard).is_ok());
            Ok([save(true), save(true), save(false), save(true)])
        });
        assert_eq!(saved.unwrap(), [(0, true), (1, false), (2, false), (3, true)]);
        assert_eq!(heard.0, ["a", "b", "f", "g"]);
    }

    #[test]
    fn all_that_was_read_arrives_in_order_before_the_readers_error() {
        let read = |sink: &mut dyn Sink| {
            for number in 0..3000 {
                put(sink, &number.to_string(), if number == 7 { 24 << 20 } else { number })?;
                sink.note(format!("after {number}"));
            }
            Err(Error::unreadable("It is cut short."))
        };
        let mut direct = Heard::default();
        let mut ahead = Heard::default();
        assert!(read(&mut direct).is_err());
        assert!(matches!(read_one_ahead(&mut ahead, read), Err(Error::Unreadable(_))));
        assert_eq!(ahead.0, direct.0);
    }

    #[test]
    fn the_sinks_error_stops_a_reader_that_has_no_end() {
        let mut heard = Heard::default();
        let done = read_one_ahead(&mut heard, |sink| {
            put(sink, "first", 0)?;
            loop {
                put(sink, "full", 1000)?;
            }
        });
        assert!(matches!(done, Err(Error::DiskFull)));
        assert_eq!(heard.0, ["first"]);
    }
}
