//! A matrix, with the registers and commands that it needs.

use super::draft::Draft;

/// The parts that a matrix has besides its levels.
struct Parts {
    has_scaling: bool,
    has_enables: bool,
    has_latch: bool,
    has_current: bool,
    has_detection: bool,
    has_blanking: bool,
    resends: bool,
    /// The chip ignores its latch in shutdown.
    latch_needs_running: bool,
}

impl Draft {
    pub fn matrix(&mut self) {
        if !self.has_matrix {
            return;
        }
        let has_latch = self.chance(35);
        let parts = Parts {
            has_scaling: self.chance(35),
            has_enables: self.chance(30),
            has_latch,
            has_current: self.chance(65),
            has_detection: !self.has_frames && self.chance(30),
            has_blanking: self.chance(15),
            resends: self.shutdown_in.is_some() && self.chance(35),
            latch_needs_running: has_latch && self.shutdown_in.is_some() && self.chance(40),
        };
        let (width, height) = (self.rng.u32(2..=4), self.rng.u32(1..=2));
        self.dot_registers(&parts, width * height);
        self.matrix_controls(&parts);

        self.table("matrix");
        self.line(&format!("width = {width}\nheight = {height}"));
        self.roles(&parts);
        self.reset_steps();
        if self.chance(40) {
            self.load_steps(&parts);
        }
        if parts.has_detection {
            self.detection(&parts);
        }
    }

    fn dot_registers(&mut self, parts: &Parts, dots: u32) {
        let page = if self.has_frames { "page = \"repeated\"\n" } else { self.some_page() };
        let (depth, bytes, dots_each) = self.pick(&[(8, 1, 1), (8, 1, 1), (12, 2, 1), (4, 1, 2)]);
        let count = dots.div_ceil(dots_each);
        self.table("registers.levels");
        self.text += page;
        self.address(count * self.span(bytes));
        self.line(&format!("count = {count}\nwidth = {}", bytes * 8));
        let copies = if dots_each > 1 { format!(", count = {dots_each}") } else { String::new() };
        self.line(&format!("fields.level = {{ bits = \"{}:0\"{copies} }}", depth - 1));
        self.maybe(30, "access = \"w\"");
        // A reset may leave the chip running, and it would then show its garbage.
        self.maybe(if self.has_reset { 100 } else { 50 }, "reset = 0");
        if parts.has_enables {
            self.table("registers.enables");
            self.text += page;
            self.address(1);
            self.line("count = 1\nfields.on = { bits = \"0\", count = 8 }");
        }
        if parts.has_scaling {
            self.table("registers.scaling");
            self.place(dots);
            self.line(&format!("count = {dots}"));
        }
    }

    fn matrix_controls(&mut self, parts: &Parts) {
        if parts.has_current {
            self.table("registers.current");
            self.place(1);
            self.line("reset = 0x20");
            if self.chance(60) {
                self.write_rules();
            }
        }
        if self.has_frames {
            let bits = if self.text.contains("number = 2, count = 4") { "1:0" } else { "0" };
            self.table("registers.view");
            self.place(1);
            self.line(&format!("reset = 0x00\nfields.frame = {{ bits = \"{bits}\" }}"));
            if self.chance(30) {
                self.write_rules();
            }
        }
        if parts.has_blanking {
            self.table("registers.output");
            self.place(1);
            self.line("reset = 0x00\nfields.blank = { bits = \"0\" }");
        }
        if parts.has_detection {
            self.table("registers.test");
            self.place(1);
            self.line("reset = 0x00\nfields.start = { bits = \"0\" }");
            self.table("registers.results");
            self.place(1);
            self.line("access = \"r\"\nfields.open = { bits = \"0\", count = 8 }");
        }
        if parts.has_latch {
            self.plain_command("update");
            self.line(&format!("needs_running = {}", parts.latch_needs_running));
        }
    }

    fn roles(&mut self, parts: &Parts) {
        self.line("levels = { register = \"levels\" }");
        for (is_there, line) in [
            (parts.has_scaling, "scaling = { register = \"scaling\" }"),
            (parts.has_enables, "enables = { register = \"enables\" }"),
            (parts.has_latch, "latch = \"update\""),
            (parts.has_current, "global_current = \"current.value\""),
            (parts.has_blanking, "dark_when.output.blank = true"),
            (parts.resends, "resend_after_wake = true"),
            (self.has_frames, "frames = { shown = \"view.frame\" }"),
        ] {
            if is_there {
                self.line(line);
            }
        }
        if let Some(control) = self.shutdown_in {
            self.line(&format!(
                "shutdown = {{ field = \"{control}.sleep\", off = true, running = false }}"
            ));
            self.line(&format!("initial.{control}.sleep = false"));
        }
        for (index, field) in self.settings.clone().iter().enumerate() {
            self.maybe(50, &format!("settings.choice{index} = \"{field}\""));
            self.maybe(25, &format!("initial.{field} = 2"));
        }
    }

    fn reset_steps(&mut self) {
        let mut steps = Vec::new();
        if let Some(control) = self.shutdown_in.filter(|_| self.rng.bool()) {
            steps.push(format!("write.{control} = {{ sleep = true }}"));
        }
        if self.chance(30) {
            steps.push("wait_us = 100".to_owned());
        }
        if self.has_reset && self.chance(60) {
            steps.push("command = \"reset\"".to_owned());
        }
        self.steps("reset", &steps);
    }

    fn load_steps(&mut self, parts: &Parts) {
        let send = |part| format!("send = \"{part}\"");
        let latch = parts.has_latch.then(|| "command = \"update\"".to_owned());
        let mut steps = vec![send("levels"), send("settings")];
        steps.extend(parts.has_scaling.then(|| send("scaling")));
        steps.extend(parts.has_enables.then(|| send("enables")));
        self.rng.shuffle(&mut steps);
        // The chip runs with no current while it is loaded, as one must whose latch needs that.
        if let Some(control) = self.shutdown_in.filter(|_| parts.has_current && self.rng.bool()) {
            steps.retain(|step| *step != send("settings"));
            steps.insert(0, "write.current = { value = 0 }".to_owned());
            steps.insert(1, format!("write.{control} = {{ sleep = false }}"));
            steps.extend(latch.clone());
            steps.push(send("settings"));
            if !parts.resends && self.rng.bool() {
                return self.steps("load", &steps);
            }
        }
        steps.extend(parts.resends.then(|| send("levels")));
        steps.extend(latch);
        self.steps("load", &steps);
    }

    fn detection(&mut self, parts: &Parts) {
        self.table("matrix.detection");
        self.line("trigger = \"test.start\"\nopen = true\nresults = { register = \"results\" }");
        let wake = self.shutdown_in.map(|it| format!("write.{it} = {{ sleep = false }}"));
        let mut prepare = Vec::new();
        for (is_needed, step) in [
            (parts.has_current, "write.current = { value = 1 }"),
            (parts.has_blanking, "write.output = { blank = false }"),
            (wake.is_some(), wake.as_deref().unwrap_or_default()),
            (true, "fill = \"levels\""),
            (parts.has_scaling, "fill = \"scaling\""),
            (parts.has_enables, "fill = \"enables\""),
            (parts.has_latch, "command = \"update\""),
        ] {
            if is_needed {
                prepare.push(step.to_owned());
            }
        }
        self.steps("prepare", &prepare);
        let test = [
            "write.test = { start = false }",
            "write.test = { start = \"$fault\" }",
            "wait_us = 900",
        ];
        self.steps("test", &test.map(str::to_owned));
    }
}
