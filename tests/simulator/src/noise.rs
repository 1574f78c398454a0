//! Random transfers for every description. A capture can hold anything, and so can a faulty driver.

use std::sync::Arc;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::SpiDevice;
use fastrand::Rng;
use regsmith_sim::decoding::decoder::{Decoder, Setup};
use regsmith_sim::decoding::event::Event;
use regsmith_sim::decoding::framing::chain::Chain;
use regsmith_sim::decoding::map::names;
use regsmith_sim::decoding::map::{Element, Map};
use regsmith_sim::decoding::matrix::darkness;
use regsmith_sim::decoding::text::describe;
use regsmith_sim::decoding::transfer::{End, I2cAddress, Transfer};
use regsmith_sim::table::{Bus, BusKind, at};
use regsmith_sim::{I2c, Simulator, Spi};

use crate::raw::{ADDRESS, setup};
use crate::tables;

const TRANSFERS: usize = 300;

/// The picture is worked out after every transfer, which is slow for a huge one.
const MOST_DOTS: usize = 1000;

fn on_every_bus(test: impl Fn(&Arc<Map>, &Bus, Chain, &mut Rng)) {
    for description in tables::descriptions() {
        println!("{}", description.display());
        let map = Arc::new(tables::map_of(description));
        if map.levels.as_ref().is_some_and(|levels| levels.dots.len() > MOST_DOTS) {
            continue;
        }
        let mut rng = Rng::with_seed(1);
        for bus in &map.table.buses {
            test(&map, bus, Chain::SINGLE_CHIP, &mut rng);
            if bus.shift_register {
                test(&map, bus, Chain { chips: 2, one_header: false }, &mut rng);
                test(&map, bus, Chain { chips: 3, one_header: true }, &mut rng);
            }
        }
    }
}

/// Mostly the start of a transfer that the chip knows, and then anything.
fn random_bytes(map: &Map, bus: &Bus, rng: &mut Rng) -> Vec<u8> {
    let table = &map.table;
    let mut places: Vec<_> = table.registers.iter().flat_map(|it| it.runs.clone()).collect();
    places.extend(table.commands.iter().map(|command| command.place));
    places.extend(table.buffers.iter().map(|buffer| buffer.place));
    let place = rng.choice(places).unwrap_or(at(0));

    let mut bytes = Vec::new();
    if place.opcode_bytes > 0 {
        bytes.extend(&place.address.to_be_bytes()[2 - place.opcode_bytes..]);
    } else if rng.u8(..10) > 0 {
        let is_read = rng.bool();
        let flag = if is_read { bus.read_flag } else { bus.write_flag };
        let address = place.address | flag | (rng.u16(..) & bus.burst_flag);
        bytes.extend(bus.command_byte.map(|it| if is_read { it.read } else { it.write }));
        bytes.extend(&address.to_be_bytes()[2 - bus.address_bytes..]);
        bytes.extend(bus.control_byte.map(|it| if is_read { it.read } else { it.write }));
    }
    let len = if rng.bool() { rng.usize(..3) } else { rng.usize(..40) };
    bytes.extend((0..len).map(|_| if rng.bool() { 0 } else { rng.u8(..) }));
    bytes
}

/// `peek` panics on a bit that the simulator has lost track of.
fn assert_every_bit_has_a_value<B>(chip: &Simulator<B>, map: &Map) {
    for register in 0..map.table.registers.len() {
        let name = names::element_name(map, Element::only(register));
        assert_eq!(chip.peek_bytes(&name).len(), map.table.registers[register].size);
    }
    assert!(!chip.traffic().to_string().contains("unknown"), "{}", chip.traffic());
}

#[test]
fn a_simulated_chip_always_has_a_whole_state() {
    on_every_bus(|map, bus, chain, rng| {
        let setup = Setup { chain, ..setup(bus.kind) };
        let simulator = Simulator::<I2c>::with_setup(Arc::clone(map), setup);
        let mut on_i2c = simulator.lenient().with_garbage(2);
        // The end of an SPI transaction does for a latch pulse too.
        let simulator = Simulator::<Spi>::with_setup(Arc::clone(map), setup);
        let mut on_spi = simulator.lenient().with_garbage(2);
        for _ in 0..TRANSFERS {
            let mut bytes = random_bytes(map, bus, rng);
            if rng.u8(..8) == 0 {
                on_i2c.cut_transfer(0, rng.usize(..6));
                on_spi.cut_transfer(0, rng.usize(..6));
            }
            // A cut or a busy chip gives an error, which is beside the point here.
            let _ = match bus.kind {
                BusKind::I2c if rng.bool() => on_i2c.write(ADDRESS, &bytes),
                BusKind::I2c => on_i2c.write_read(ADDRESS, &bytes, &mut vec![0; rng.usize(..9)]),
                _ if rng.bool() => on_spi.write(&bytes),
                _ => on_spi.transfer_in_place(&mut bytes),
            };
            on_i2c.delay_ms(rng.u32(..40));
            on_spi.delay_ms(rng.u32(..40));
        }
        assert_every_bit_has_a_value(&on_i2c, map);
        assert_every_bit_has_a_value(&on_spi, map);
    });
}

#[test]
fn the_decoder_accounts_for_every_byte_of_any_capture() {
    on_every_bus(|map, bus, chain, rng| {
        let setup = Setup { chain, is_simulated: false, ..setup(bus.kind) };
        let mut decoder = Decoder::new(Arc::clone(map), setup).unwrap();
        for index in 0..TRANSFERS as u64 {
            let sent = random_bytes(map, bus, rng);
            let is_i2c = bus.kind == BusKind::I2c;
            let received_len = if is_i2c { rng.usize(..2) * rng.usize(..9) } else { sent.len() };
            let len = if is_i2c { sent.len() + received_len } else { sent.len() };
            let decoded = decoder.decode(&Transfer {
                i2c: is_i2c.then_some(I2cAddress { address: ADDRESS, acknowledged: true }),
                sent,
                received: (0..received_len).map(|_| rng.u8(..)).collect(),
                start_ns: Some(index * 3_000_000),
                end_ns: Some(index * 3_000_000),
                end: if rng.u8(..10) == 0 { End::Missing } else { End::Complete },
                ..Transfer::default()
            });
            assert_eq!(decoded.sent.len() + decoded.answer.len(), len);
            let is_violation =
                decoded.events.iter().any(|it| matches!(it.event, Event::Violation(_)));
            assert_eq!(describe::meaning(map, &decoded, true).contains("VIOLATION"), is_violation);
        }
        let reasons = darkness::reasons(&decoder.chips[0]);
        assert!(reasons.is_empty() || map.table.matrix.is_some());
    });
}
