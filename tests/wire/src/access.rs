//! The R/W column of each datasheet, checked at compile time. `compile_fail/` shows what each kind
//! of access refuses. Read/write registers are not listed, because the other tests read and write
//! them.

use regsmith_transport::Register;
use regsmith_transport::access::{ReadOnly, WriteOnly, WriteShadowed};

const fn has<A, R: Register<Access = A>>() {}

const _: () = {
    has::<WriteShadowed, is31fl3728::registers::Config>();
    has::<WriteOnly, is31fl3728::registers::Columns>();
    has::<WriteShadowed, is31fl3728::registers::LightingEffect>();
    has::<WriteShadowed, is31fl3728::registers::Equalizer>();

    has::<ReadOnly, is31fl3746a::registers::Id>();
    // The datasheet lets it be written, which is the driver's job.
    has::<ReadOnly, is31fl3746a::registers::PageLock>();
    has::<ReadOnly, is31fl3746a::registers::OpenShort>();
    has::<ReadOnly, is31fl3746b::registers::OpenShort>();

    has::<WriteOnly, is31fl3749::registers::Pwm>();
    has::<WriteOnly, is31fl3749::registers::Scaling>();
    has::<ReadOnly, is31fl3749::registers::OpenShort>();
    has::<ReadOnly, is31fl3749::registers::Faults>();

    has::<ReadOnly, is32fl3761::registers::OpenShort>();
};
