//! What the program wants, what the chip is known to hold, and what the driver has yet to do.
//!
//! The table in `docs/architecture.md` says what sets and clears each part.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use super::framing::PerChip;
use super::transfer::Byte;
use crate::model::RegisterId;
use crate::plan::{Bits, Flag, Plan};

#[derive(Clone, Copy, Default)]
pub(super) struct KnownByte {
    pub value: u8,
    /// The bits of `value` that are known.
    pub mask: u8,
    /// The bits that have changed or been in doubt.
    pub disturbed: u8,
}

impl KnownByte {
    pub fn forget(&mut self, bits: u8) {
        self.mask &= !bits;
        self.disturbed |= bits;
    }

    /// The byte may have become `value`, so only the bits that agree with that stay known.
    fn doubt(&mut self, value: u8) {
        self.forget(!self.mask | (self.value ^ value));
    }

    pub fn learn(&mut self, bits: u8, value: u8) {
        self.disturbed |= bits & self.mask & (self.value ^ value);
        self.value = (self.value & !bits) | (value & bits);
        self.mask |= bits;
    }
}

#[derive(Clone)]
pub(super) struct State<'a> {
    plan: &'a Plan<'a>,
    /// The shadow of each chip.
    pub wanted: Vec<Vec<u8>>,
    /// By offset in the shadow.
    known: BTreeMap<u32, KnownByte>,
    pub page: Option<u8>,
    pub is_stale: bool,
    pub keeps_settings: bool,
    /// The registers that have been written since a raw transfer. `None` if there was none.
    pub written_since_raw: Option<BTreeSet<RegisterId>>,
    pub flags: BTreeSet<Flag>,
    pub is_transfer_open: bool,
    pub owes_wait: bool,
    /// Bytes of an answer that each chip may still be waiting to give.
    pub unread: usize,
}

impl<'a> State<'a> {
    pub fn new(plan: &'a Plan<'a>, chips: usize) -> Self {
        Self {
            plan,
            wanted: vec![plan.shadow.power_on.clone(); chips],
            known: plan.shadow.watched.iter().map(|&at| (at, KnownByte::default())).collect(),
            page: None,
            is_stale: false,
            keeps_settings: false,
            written_since_raw: None,
            flags: BTreeSet::new(),
            is_transfer_open: false,
            owes_wait: false,
            unread: 0,
        }
    }

    pub fn offset(&self, bits: Bits) -> usize {
        (self.plan.shadow.offset(bits.register) + bits.byte) as usize
    }

    /// The value of a register in the shadow of one chip.
    pub fn value_in(&self, shadow: &[u8], id: RegisterId) -> BigUint {
        let register = &self.plan.chip.registers[id];
        register.value_of(&shadow[self.plan.shadow.offset(id) as usize..][..register.size as usize])
    }

    pub fn wanted_values(&self, id: RegisterId) -> Vec<BigUint> {
        self.wanted.iter().map(|shadow| self.value_in(shadow, id)).collect()
    }

    /// Puts a value into a shadow, as a write sends it that may be repeated.
    pub fn put(plan: &Plan<'_>, shadow: &mut [u8], id: RegisterId, value: &BigUint) {
        let register = &plan.chip.registers[id];
        let bytes = register.wire_bytes(&register.kept_value(value));
        shadow[plan.shadow.offset(id) as usize..][..bytes.len()].copy_from_slice(&bytes);
    }

    pub fn want(&mut self, id: RegisterId, values: &[BigUint]) {
        for (shadow, value) in self.wanted.iter_mut().zip(values) {
            Self::put(self.plan, shadow, id, value);
        }
        if let Some(written) = &mut self.written_since_raw {
            written.insert(id);
        }
    }

    pub fn is_copy_lost(&self, id: RegisterId) -> bool {
        !self.keeps_settings && self.written_since_raw.as_ref().is_some_and(|it| !it.contains(&id))
    }

    pub fn known(&self, bits: Bits) -> KnownByte {
        self.known.get(&(self.offset(bits) as u32)).copied().unwrap_or_default()
    }

    /// Changes what is known of a byte, if it is watched.
    pub fn update(&mut self, bits: Bits, change: impl FnOnce(&mut KnownByte)) {
        if let Some(known) = self.known.get_mut(&(self.offset(bits) as u32)) {
            change(known);
        }
    }

    pub fn forget_all(&mut self) {
        self.page = None;
        self.is_stale = true;
        self.known.values_mut().for_each(|known| known.forget(u8::MAX));
    }

    /// Call it before `data` are written to the registers from `offset` in the shadow on.
    pub fn doubt(&mut self, offset: Option<u32>, data: &PerChip) {
        for bytes in data {
            self.each_watched(offset, bytes, KnownByte::doubt);
        }
    }

    /// Call it once the chips hold `data` there. Only the bits in which all agree are known.
    pub fn learn(&mut self, offset: Option<u32>, data: &PerChip) {
        self.each_watched(offset, &data[0], |known, value| known.learn(u8::MAX, value));
        self.doubt(offset, data);
    }

    fn each_watched(
        &mut self,
        offset: Option<u32>,
        bytes: &[Byte],
        note: impl Fn(&mut KnownByte, u8),
    ) {
        let Some(offset) = offset else { return };
        for (&at, known) in self.known.range_mut(offset..offset + bytes.len() as u32) {
            match bytes[(at - offset) as usize] {
                Byte::Known(value) => note(known, value),
                Byte::Unknown(_) => known.forget(u8::MAX),
            }
        }
    }
}
