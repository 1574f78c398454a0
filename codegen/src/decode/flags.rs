//! The flags of the command.

use clap::ValueEnum;

use crate::capture::PinNames;
use crate::model::BusKind;

const LONGEST_CHAIN: i64 = 256;

#[derive(clap::Args)]
pub struct Flags {
    /// The bus; the chip's only one, or the one that the capture's pins show, unless given.
    #[arg(long, value_enum)]
    pub(super) bus: Option<Bus>,
    /// The 7-bit I2C address, or the number on the address pins of an SPI chip; every address that
    /// the chip can have unless given.
    #[arg(long, value_parser = parse_address)]
    pub(super) address: Option<u8>,
    /// The number of chips in a daisy chain.
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=LONGEST_CHAIN))]
    pub(super) chain: u16,
    /// The channel of each pin that has no usual name: scl=A,sda=B or clk=A,mosi=B,miso=C,cs=D.
    #[arg(long)]
    pub(super) pins: Option<PinNames>,
    /// Takes all that the chip sends as unknown, for a capture that has zeros in place of MISO.
    #[arg(long)]
    pub(super) no_miso: bool,
    /// The analyzer to read, in a table of Logic 2 that has several.
    #[arg(long, value_name = "NAME")]
    pub(super) analyzer: Option<String>,
    /// The SPI mode, 0 to 3; that of the description unless given.
    #[arg(long, value_name = "MODE", value_parser = clap::value_parser!(u8).range(0..=3))]
    pub(super) spi_mode: Option<u8>,
    /// How the report is written.
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: Format,
    /// Fails if a transfer breaks the description, or a read contradicts a write.
    #[arg(long)]
    pub(super) fail_on_violation: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Bus {
    I2c,
    Spi,
    Vsb,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

impl Bus {
    pub fn kind(self) -> BusKind {
        match self {
            Self::I2c => BusKind::I2c,
            Self::Spi => BusKind::Spi,
            Self::Vsb => BusKind::Vsb,
        }
    }
}

fn parse_address(text: &str) -> Result<u8, String> {
    let number = match text.to_lowercase().strip_prefix("0x") {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => text.parse(),
    };
    match number {
        Ok(address @ ..0x80) => Ok(address),
        Ok(byte) => Err(format!("give the address in 7 bits, which is {:#04X}", byte >> 1)),
        Err(_) => Err("write a number, such as 0x60".to_owned()),
    }
}
