//! Compiled into the sample's program: a bus whose chip is in the test's process.
//!
//! The two talk in lines of words. The test sends a call, such as `write mode 0 0 17`. The program
//! answers with what it does on the bus, and then with `ok` and numbers, or with `error` and a name.
//!
//! | The program says | The test answers |
//! |---|---|
//! | `transfer send 1 2 receive 0 0`, or with `exchange` | `ok` and the chip's bytes, `error` or `stall` |
//! | `wait` and nanoseconds | nothing |

use std::fmt::Debug;
use std::io::{BufRead, Write, stdin, stdout};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embedded_hal::{delay, i2c, spi};

/// The name of an error.
pub struct Failure(String);

impl<E: Debug> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(format!("{error:?}"))
    }
}

pub type Outcome = Result<Vec<u64>, Failure>;

/// Makes a call, which is given as its verb, the name of its item and its numbers.
pub type Driver = Box<dyn FnMut(&str, &str, &[u64]) -> Outcome>;

/// `start` makes the named driver under a transfer limit, and says which limit holds.
pub fn serve(start: impl Fn(&str, usize) -> (Driver, usize)) {
    let mut driver: Option<Driver> = None;
    while let Some(line) = hear() {
        let mut words = line.split(' ');
        let (verb, name) = (words.next().unwrap(), words.next().unwrap());
        let numbers: Vec<u64> = words.map(|word| word.parse().unwrap()).collect();
        let outcome = if verb == "start" {
            let (new, limit) = start(name, numbers[0] as usize);
            driver = Some(new);
            Ok(vec![limit as u64])
        } else {
            driver.as_mut().unwrap()(verb, name, &numbers)
        };
        match outcome {
            Ok(numbers) => say(&format!("ok{}", words_of(&numbers))),
            Err(Failure(name)) => say(&format!("error {name}")),
        }
    }
}

fn say(line: &str) {
    stdout().write_all(format!("{line}\n").as_bytes()).unwrap();
}

fn hear() -> Option<String> {
    stdin().lock().lines().next().map(Result::unwrap)
}

fn words_of(numbers: &[impl ToString]) -> String {
    numbers.iter().map(|number| format!(" {}", number.to_string())).collect()
}

/// Ends a blocking call.
pub fn at_once<T>(result: Result<T, impl Debug>) -> Result<T, Failure> {
    Ok(result?)
}

/// Ends an async call. It is pending only if a transfer stalls, and is then dropped.
pub fn poll_once<T>(call: impl Future<Output = Result<T, impl Debug>>) -> Result<T, Failure> {
    match pin!(call).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Ok(result?),
        Poll::Pending => Err(Failure("Dropped".to_owned())),
    }
}

/// The bus of either kind, and the delay.
pub struct Remote;

enum Ending {
    Done,
    Error,
    Stall,
}

/// Has the test make a transfer, and puts the chip's bytes into `answers`.
fn transfer(parts: String, answers: Vec<&mut [u8]>) -> Ending {
    say(&format!("transfer{parts}"));
    let reply = hear().unwrap();
    let mut words = reply.split(' ');
    match words.next().unwrap() {
        "error" => Ending::Error,
        "stall" => Ending::Stall,
        _ => {
            for byte in answers.into_iter().flatten() {
                *byte = words.next().unwrap().parse().unwrap();
            }
            Ending::Done
        }
    }
}

fn i2c_transfer(operations: &mut [i2c::Operation<'_>]) -> Ending {
    let mut parts = String::new();
    let mut answers = Vec::new();
    for operation in operations {
        match operation {
            i2c::Operation::Write(bytes) => parts += &format!(" send{}", words_of(bytes)),
            i2c::Operation::Read(answer) => {
                parts += &format!(" receive{}", words_of(answer));
                answers.push(&mut **answer);
            }
        }
    }
    transfer(parts, answers)
}

fn spi_transfer(operations: &mut [spi::Operation<'_, u8>]) -> Ending {
    let mut parts = String::new();
    let mut answers = Vec::new();
    for operation in operations {
        match operation {
            spi::Operation::Write(bytes) => parts += &format!(" send{}", words_of(bytes)),
            spi::Operation::Read(answer) => {
                parts += &format!(" receive{}", words_of(answer));
                answers.push(&mut **answer);
            }
            spi::Operation::TransferInPlace(bytes) => {
                parts += &format!(" exchange{}", words_of(bytes));
                answers.push(&mut **bytes);
            }
            spi::Operation::Transfer(answer, bytes) => {
                let (exchanged, rest) = bytes.split_at(answer.len());
                parts += &format!(" exchange{} send{}", words_of(exchanged), words_of(rest));
                answers.push(&mut **answer);
            }
            spi::Operation::DelayNs(_) => panic!("no driver waits inside a transfer"),
        }
    }
    transfer(parts, answers)
}

impl Ending {
    fn or<E>(self, error: E) -> Result<(), E> {
        if matches!(self, Self::Done) { Ok(()) } else { Err(error) }
    }

    async fn or_stall<E>(self, error: E) -> Result<(), E> {
        if matches!(self, Self::Stall) {
            std::future::pending::<()>().await;
        }
        self.or(error)
    }
}

impl i2c::ErrorType for Remote {
    type Error = i2c::ErrorKind;
}

impl spi::ErrorType for Remote {
    type Error = spi::ErrorKind;
}

impl i2c::I2c for Remote {
    fn transaction(&mut self, _: u8, all: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
        i2c_transfer(all).or(i2c::ErrorKind::Other)
    }
}

impl embedded_hal_async::i2c::I2c for Remote {
    async fn transaction(
        &mut self,
        _: u8,
        all: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        i2c_transfer(all).or_stall(i2c::ErrorKind::Other).await
    }
}

impl spi::SpiDevice for Remote {
    fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
        spi_transfer(all).or(spi::ErrorKind::Other)
    }
}

impl embedded_hal_async::spi::SpiDevice for Remote {
    async fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
        spi_transfer(all).or_stall(spi::ErrorKind::Other).await
    }
}

impl delay::DelayNs for Remote {
    fn delay_ns(&mut self, time: u32) {
        say(&format!("wait {time}"));
    }
}

impl embedded_hal_async::delay::DelayNs for Remote {
    async fn delay_ns(&mut self, time: u32) {
        say(&format!("wait {time}"));
    }
}
