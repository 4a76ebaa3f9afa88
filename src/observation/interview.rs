//! Settles each key of a reading: by the user's answer, by what the file states, or by a guess that is put as a question.

use super::{Question, Reading};
use crate::Error;
use serde_json::{Map, json};

/// What a file tells of one key.
#[derive(Clone)]
pub enum Clue<T> {
    Stated(T),
    /// With the sentence that explains it.
    Guess(T, String),
}

pub fn guess<T>(value: T, reason: impl Into<String>) -> Clue<T> {
    Clue::Guess(value, reason.into())
}

pub struct Interview {
    /// The answers, and the guesses so far.
    pub reading: Reading,
    pub questions: Vec<Question>,
    pub warnings: Vec<String>,
}

impl Interview {
    pub fn new(answers: &Reading) -> Self {
        Self { reading: answers.clone(), questions: Vec::new(), warnings: Vec::new() }
    }

    /// The value of `key`, which a reading keeps in `field`.
    pub fn settle<T: Clone>(&mut self, key: &str, field: fn(&mut Reading) -> &mut Option<T>, clue: Clue<T>) -> T {
        let answer = field(&mut self.reading);
        match clue {
            Clue::Stated(value) => answer.clone().unwrap_or(value),
            Clue::Guess(value, reason) => {
                self.questions.push(Question { key: key.into(), reason, answered: answer.is_some() });
                answer.get_or_insert(value).clone()
            }
        }
    }

    /// The same for a key that may stay without a value.
    pub fn settle_if<T: Clone>(
        &mut self,
        key: &str,
        field: fn(&mut Reading) -> &mut Option<T>,
        clue: Option<Clue<T>>,
    ) -> Option<T> {
        match clue {
            Some(clue) => Some(self.settle(key, field, clue)),
            None => field(&mut self.reading).clone(),
        }
    }

    /// Refuses if any question has no answer. The message lists them all, and our guesses as JSON.
    pub fn insist(&self) -> Result<(), Error> {
        let open: Vec<&Question> = self.questions.iter().filter(|question| !question.answered).collect();
        let Some(first) = open.first() else { return Ok(()) };
        let reading = json!(self.reading);
        let guesses: Map<_, _> = open.iter().map(|open| (open.key.clone(), reading[&open.key].clone())).collect();
        let reasons: Vec<_> = open.iter().map(|open| format!("  {}: {}\n", open.key, open.reason)).collect();
        let (reasons, guesses) = (reasons.concat(), json!(guesses));
        let message = format!("the file leaves this open.\n{reasons}If we guess right, add to `reading`: {guesses}");
        Err(Error::invalid(format!("reading.{}", first.key), message))
    }
}
