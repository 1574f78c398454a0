//! Which channel of a capture is which pin.

use std::str::FromStr;

use anyhow::{Result, bail};

use super::quoting::quoted;
use super::transfer::Protocol;

/// An error message lists no more channels than this.
const MOST_LISTED: usize = 32;
/// The usual names of the last pin that mean VSB rather than SPI.
const LATCH_NAMES: &[&str] = &["lat", "latch", "le"];

/// A wire of a bus. On VSB, `ChipSelect` is the latch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pin {
    Scl,
    Sda,
    Clock,
    Mosi,
    Miso,
    ChipSelect,
}

/// The channels that the user has named for pins, as in `scl=D0,sda=D1`.
#[derive(Clone, Debug, Default)]
pub struct PinNames {
    named: Vec<NamedPin>,
    /// MISO was not captured, whatever the file has under that name.
    pub lacks_miso: bool,
}

#[derive(Clone, Debug)]
struct NamedPin {
    pin: Pin,
    /// What the user called the pin.
    key: String,
    channel: String,
}

/// Each pin that was found, and the index of its channel.
pub type Wiring = Vec<(Pin, usize)>;

impl Pin {
    const ALL: [Self; 6] =
        [Self::Scl, Self::Sda, Self::Clock, Self::Mosi, Self::Miso, Self::ChipSelect];

    fn of(protocol: Protocol) -> &'static [Self] {
        match protocol {
            Protocol::I2c => &Self::ALL[..2],
            Protocol::Spi(_) | Protocol::Vsb(_) => &Self::ALL[2..],
        }
    }

    /// Its name in `--pins`.
    fn key(self) -> &'static str {
        self.usual_names()[0]
    }

    /// Data pins are named from the chip's side, so `sdi` is MOSI.
    fn usual_names(self) -> &'static [&'static str] {
        match self {
            Self::Scl => &["scl"],
            Self::Sda => &["sda"],
            Self::Clock => &["clk", "sck", "sclk", "clock"],
            Self::Mosi => &["mosi", "copi", "pico", "sdi", "si", "di", "din", "sin"],
            Self::Miso => &["miso", "cipo", "poci", "sdo", "so", "do", "dout", "sout"],
            Self::ChipSelect => &[
                "cs", "csn", "csb", "ncs", "ss", "nss", "ssn", "ssel", "enable", "load", "lat",
                "latch", "le",
            ],
        }
    }
}

/// Whether a word of a channel's name is one of `names`, as in `I2C1_SCL` or `CS0#`.
fn has_word(channel: &str, names: &[&str]) -> bool {
    let channel = channel.to_lowercase();
    let mut words = channel.split(|ch: char| !ch.is_ascii_alphanumeric());
    words.any(|word| names.contains(&word.trim_end_matches(char::is_numeric)))
}

impl FromStr for PinNames {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut names: Vec<NamedPin> = Vec::new();
        for entry in text.split(',') {
            let Some((key, channel)) = entry.split_once('=') else {
                return Err("write `scl=A,sda=B` or `clk=A,mosi=B,miso=C,cs=D`".to_owned());
            };
            let key = key.trim().to_lowercase();
            let pin = Pin::ALL.into_iter().find(|pin| pin.usual_names().contains(&key.as_str()));
            let Some(pin) = pin else {
                let known = "scl, sda, clk, mosi, miso and cs";
                return Err(format!("{} is not a pin; the pins are {known}", quoted(&key)));
            };
            if names.iter().any(|earlier| earlier.pin == pin) {
                return Err(format!("`{}` is given twice", pin.key()));
            }
            names.push(NamedPin { pin, key, channel: channel.trim().to_owned() });
        }
        Ok(Self { named: names, lacks_miso: false })
    }
}

impl PinNames {
    pub fn is_empty(&self) -> bool {
        self.named.is_empty()
    }

    /// Whether `protocol` has every pin that is named.
    pub fn suit(&self, protocol: Protocol) -> bool {
        self.named.iter().all(|named| Pin::of(protocol).contains(&named.pin))
    }

    /// Whether the user or the capture calls the pin that ends a serial transfer a latch.
    pub fn names_a_latch(&self, channels: &[String]) -> bool {
        match self.given(Pin::ChipSelect) {
            Some(named) => {
                has_word(&named.key, LATCH_NAMES) || has_word(&named.channel, LATCH_NAMES)
            }
            None => channels.iter().any(|channel| has_word(channel, LATCH_NAMES)),
        }
    }

    pub fn names_miso(&self) -> bool {
        self.given(Pin::Miso).is_some()
    }

    fn given(&self, pin: Pin) -> Option<&NamedPin> {
        self.named.iter().find(|named| named.pin == pin)
    }

    /// Finds each pin among `channels`. Only MISO may be missing.
    pub fn wiring(&self, protocol: Protocol, channels: &[String]) -> Result<Wiring> {
        let mut wiring = Wiring::new();
        for &pin in Pin::of(protocol) {
            if pin == Pin::Miso && self.lacks_miso {
                continue;
            }
            let given = self.given(pin).map(|named| &named.channel);
            let found = match given {
                Some(name) => channels_called(name, channels),
                None => indices_where(channels, |channel| has_word(channel, pin.usual_names())),
            };
            let problem = match (&found[..], given) {
                ([], None) if pin == Pin::Miso => continue,
                ([], None) => format!("no channel has a usual name for `{}`", pin.key()),
                ([], Some(name)) => format!("there is no channel {}", quoted(name)),
                (&[index], _) if wiring.iter().any(|&(_, taken)| taken == index) => {
                    format!("channel {} would be two pins", quoted(&channels[index]))
                }
                (&[index], _) => {
                    wiring.push((pin, index));
                    continue;
                }
                _ => format!("several channels could be `{}`", pin.key()),
            };
            bail!("{problem}\n{}", pins_help(&[protocol], channels));
        }
        Ok(wiring)
    }
}

fn indices_where(channels: &[String], matches: impl Fn(&str) -> bool) -> Vec<usize> {
    (0..channels.len()).filter(|&index| matches(&channels[index])).collect()
}

/// By exact name. Failing that, by name in any case, or by the number in `D3` or `Channel 3`.
fn channels_called(name: &str, channels: &[String]) -> Vec<usize> {
    let exact = indices_where(channels, |channel| channel == name);
    if !exact.is_empty() {
        return exact;
    }
    let name = name.to_lowercase();
    let spellings = [format!("d{name}"), format!("channel {name}"), name];
    indices_where(channels, |channel| spellings.contains(&channel.to_lowercase()))
}

/// Lists the channels, and shows the flag to give for each of `protocols`.
pub fn pins_help(protocols: &[Protocol], channels: &[String]) -> String {
    let mut listed: Vec<String> = channels.iter().take(MOST_LISTED).map(|it| quoted(it)).collect();
    if channels.len() > MOST_LISTED {
        listed.push(format!("and {} more", channels.len() - MOST_LISTED));
    }
    if channels.is_empty() {
        return "note: the capture has no channel of one bit".to_owned();
    }
    let mut flags = Vec::new();
    for &protocol in protocols {
        let pins: Vec<String> =
            Pin::of(protocol).iter().map(|pin| format!("{}=CHANNEL", pin.key())).collect();
        flags.push(format!("`--pins {}`", pins.join(",")));
    }
    flags.dedup();
    format!(
        "note: the channels are {}\nhelp: say which is which, with {}",
        listed.join(", "),
        flags.join(" or ")
    )
}
