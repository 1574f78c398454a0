//! The calls on a matrix. They are macros, so that they reach each chip's own methods.

/// What every chip's `Matrix` has. `$level` makes a level from a number.
macro_rules! draw {
    ($tape:ident, $matrix:ident, $level:expr) => {
        let mut delay = $tape.clone();
        $tape.line("init", run($matrix.init(&mut delay)));
        let width = $matrix.width();
        let height = $matrix.height();
        $tape.line("width, height", (width, height));
        $tape.line("flush", run($matrix.flush()));
        $tape.line("set(1, 0)", $matrix.set(1, 0, $level(0x9A5)));
        $tape.line("set(last)", $matrix.set(width - 1, height - 1, $level(0x5C3)));
        $tape.line("set(outside)", $matrix.set(width, 0, $level(1)));
        $tape.line("get(1, 0)", $matrix.get(1, 0));
        $tape.line("flush", run($matrix.flush()));
        $tape.line("shutdown", run($matrix.shutdown()));
        $tape.line("set(2, 1)", $matrix.set(2, 1, $level(0x7E1)));
        $tape.line("flush", run($matrix.flush()));
        $tape.line("restore", run($matrix.restore(&mut delay)));
        $tape.line("wake", run($matrix.wake()));
        $tape.line("restore", run($matrix.restore(&mut delay)));
        let levels: Vec<_> = (0..width * height).map(|dot| $level(dot * 37 % 0x1000)).collect();
        $tape.line("load", $matrix.load(&levels));
        $tape.line("flush_step(8)", run($matrix.flush_step(8)));
        $tape.line("flush_step(50)", run($matrix.flush_step(50)));
        $tape.line("flush", run($matrix.flush()));
        $tape.line("flush_step(8)", run($matrix.flush_step(8)));
        $tape.line("fill", $matrix.fill($level(0xFFF)));
        $tape.line("flush", run($matrix.flush()));
        $matrix.clear();
        $tape.line("clear, flush", run($matrix.flush()));
        $tape.line("device().config.modify", run($matrix.device().config().modify(|_| ())));
        $tape.line("flush", run($matrix.flush()));
    };
}

/// What the chips with PWM have besides.
macro_rules! dim_and_detect {
    ($tape:ident, $matrix:ident) => {
        let mut delay = $tape.clone();
        $tape.line("set_global_current(0x21)", run($matrix.set_global_current(0x21)));
        $tape.line("global_current", $matrix.global_current());
        $tape.line("fill_scaling(0x42)", run($matrix.fill_scaling(0x42)));
        for fault in [::is31fl3749::Fault::Open, ::is31fl3749::Fault::Short] {
            let dots = run($matrix.detect(fault, &mut delay)).map(Vec::from_iter);
            $tape.line(format_args!("detect({fault:?})"), dots);
        }
        $tape.line("device().reset", run($matrix.device().reset(&mut delay)));
        $tape.line("flush", run($matrix.flush()));
        $tape.line("restore", run($matrix.restore(&mut delay)));
    };
}

/// Gives each setting every value, draws the last dot with it, and starts afresh.
macro_rules! settings {
    ($tape:ident, $matrix:ident, $level:expr, $values:ident: $($getter:ident $setter:ident),*) => {$(
        let count = if $values == Values::All { usize::MAX } else { 2 };
        for value in Variants::all().into_iter().take(count) {
            let result = run($matrix.$setter(value));
            let setter = stringify!($setter);
            $tape.line(format_args!("{setter}({value:?}) = {:?}", $matrix.$getter()), result);
            let x = $matrix.width() - 1;
            let y = $matrix.height() - 1;
            $matrix.set(x, y, $level(0xABD)).unwrap();
            $tape.line(format_args!("set({x}, {y}), flush"), run($matrix.flush()));
        }
        $tape.line("init", run($matrix.init(&mut $tape.clone())));
    )*};
}

/// What a matrix made by `with_dot_scaling` has.
macro_rules! scale_dots {
    ($tape:ident, $matrix:ident) => {
        let mut delay = $tape.clone();
        $tape.line("with_dot_scaling, init", run($matrix.init(&mut delay)));
        $tape.line("set_scaling(2, 1, 0x33)", run($matrix.set_scaling(2, 1, 0x33)));
        $tape.line("scaling(2, 1)", $matrix.scaling(2, 1));
        let dots = $matrix.width() * $matrix.height();
        let scalings: Vec<u8> = (0..dots).map(|dot| dot as u8).collect();
        $tape.line("load_scaling", run($matrix.load_scaling(&scalings)));
        $tape.line("restore", run($matrix.restore(&mut delay)));
        $tape.line("fill_scaling(0x42)", run($matrix.fill_scaling(0x42)));
    };
}

pub(super) use {dim_and_detect, draw, scale_dots, settings};
