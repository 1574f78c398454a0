//! A chip's manual in Markdown. Each field, value and command is one line, so that it diffs well.

use serde::Serialize;
use tera::{Context, Kwargs, State, Tera};

use super::{calls, facts, text};
use crate::model::{Bus, Chip, Enum, Field, FieldKind, Matrix, Notes, Register, Step};
use crate::output::{Files, MARKER};

pub fn files(chip: &Chip) -> Files {
    let mut tera = Tera::new();
    tera.register_filter("md", |plain: &str, _: Kwargs, _: &State| text::markdown(plain));
    let templates = [
        ("manual", include_str!("../../templates/markdown/manual.md")),
        ("register", include_str!("../../templates/markdown/register.md")),
        ("enum", include_str!("../../templates/markdown/enum.md")),
    ];
    tera.add_raw_templates(templates.map(|(name, text)| (name, text.replace("\r\n", "\n"))))
        .expect("the templates are valid");
    let mut manual = format!("<!-- {MARKER} -->\n");
    manual += &render(&tera, "manual", &overview(chip));
    // One item at a time, so that a large chip takes no more memory than its text.
    manual.extend((!chip.registers.is_empty()).then_some("\n## Registers\n"));
    manual
        .extend(chip.registers.iter().map(|item| render(&tera, "register", &register(chip, item))));
    manual.extend((!chip.enums.is_empty()).then_some("\n## Values\n"));
    manual.extend(chip.enums.iter().map(|item| render(&tera, "enum", &values(item))));
    vec![("README.md".to_owned(), manual)]
}

fn render(tera: &Tera, template: &str, view: &impl Serialize) -> String {
    let context = Context::from_serialize(view).expect("a view is a struct");
    tera.render(template, &context).expect("the templates fit their views")
}

/// A heading, its prose as Markdown paragraphs, plain sentences, and table rows of Markdown.
#[derive(Default, Serialize)]
struct Section {
    title: String,
    prose: Vec<String>,
    facts: Vec<String>,
    calls: Vec<String>,
    rows: Vec<Vec<String>>,
}

#[derive(Serialize)]
struct Overview {
    chip: Section,
    example: String,
    buses: Vec<Section>,
    pages: Vec<Vec<String>>,
    commands: Vec<Vec<String>>,
    splits: Vec<Vec<String>>,
    rules: Vec<Vec<String>>,
    matrix: Vec<Section>,
}

fn section(title: &str, notes: &Notes) -> Section {
    Section { title: title.to_owned(), prose: text::prose(notes, ""), ..Section::default() }
}

fn cell(notes: &Notes, facts: &[String]) -> String {
    text::prose(notes, &text::markdown(&facts.join(" "))).join(" ")
}

fn code(text: impl std::fmt::Display) -> String {
    format!("`{text}`")
}

fn overview(chip: &Chip) -> Overview {
    let commands = chip.commands.iter().map(|command| {
        let on = |bus: &Bus| {
            format!("{} `{}`", bus.kind.label(), facts::command_bytes(chip, bus, command))
        };
        let bytes: Vec<String> = chip.buses.iter().map(on).collect();
        vec![
            code(calls::command_call(command)),
            bytes.join(", "),
            cell(&command.notes, &facts::command_effects(chip, command)),
        ]
    });
    let splits = chip.splits.iter().map(|split| {
        let parts: Vec<String> =
            split.parts.iter().map(|&part| code(chip.field_path(part))).collect();
        let order = split.low_first.then(|| "The low part is sent first.".to_owned());
        vec![
            code(&split.name.snake),
            code(format!("{}{}", if split.signed { 'i' } else { 'u' }, split.width)),
            parts.join(", "),
            cell(&split.notes, order.as_slice()),
        ]
    });
    let pages = chip.pages.iter().map(|page| {
        let copies = (page.count > 1).then(|| format!("{} identical pages.", page.count));
        vec![page.number.to_string(), code(&page.name.snake), cell(&page.notes, copies.as_slice())]
    });
    let rules = chip.rules.iter().map(|rule| {
        vec![
            code(&rule.name.snake),
            text::markdown(&facts::forbidden(chip, rule)),
            cell(&rule.notes, &[]),
        ]
    });
    Overview {
        chip: section(&chip.name, &chip.notes),
        example: calls::example(chip),
        buses: chip.buses.iter().map(|item| bus(chip, item)).collect(),
        pages: pages.collect(),
        commands: commands.collect(),
        splits: splits.collect(),
        rules: rules.collect(),
        matrix: chip.matrix.as_ref().map(|item| matrix(chip, item)).unwrap_or_default(),
    }
}

fn bus(chip: &Chip, bus: &Bus) -> Section {
    let mut view =
        Section { facts: facts::framing(chip, bus), ..section(&bus.kind.label(), &bus.notes) };
    view.prose.extend(
        bus.paging
            .iter()
            .flat_map(|paging| text::prose(&paging.notes, "Pages are chosen through a register.")),
    );
    view.prose.extend(bus.straps.iter().flat_map(|strap| {
        text::prose(&strap.notes, &format!("`{}` is an address pin.", strap.name.method()))
    }));
    if bus.kind == crate::model::BusKind::I2c {
        view.rows.extend(bus.addresses(&chip.enums).into_iter().map(|(address, choices)| {
            let wiring = bus.straps.iter().zip(choices).map(|(strap, choice)| {
                code(format!(
                    "{}: {}",
                    strap.name.method(),
                    chip.enums[strap.values].values[choice].name.type_name()
                ))
            });
            vec![text::hex(address, 8), wiring.collect::<Vec<_>>().join(", ")]
        }));
    }
    view
}

fn matrix(chip: &Chip, matrix: &Matrix) -> Vec<Section> {
    let steps = |steps: &[Step], label: &str| -> Vec<String> {
        steps.iter().map(|step| format!("{label}: {}.", facts::step(chip, step))).collect()
    };
    let mut sections =
        vec![Section { facts: facts::matrix(chip, matrix), ..section("Overview", &matrix.notes) }];
    let maps = [
        ("Levels", Some(&matrix.levels)),
        ("Scaling", matrix.scaling.as_ref().map(|scaling| &scaling.map)),
    ];
    for (title, map) in maps {
        sections.extend(
            map.map(|map| Section {
                facts: facts::dot_map(chip, map),
                ..section(title, &map.notes)
            }),
        );
    }
    let start = [steps(&matrix.reset, "Reset"), steps(&matrix.load, "Load")].concat();
    sections.push(Section { facts: start, ..section("Init and restore", &Notes::default()) });
    sections.extend(matrix.detection.iter().map(|detection| {
        let test = if detection.line.is_some() { "For each line" } else { "Test" };
        let [open, short] =
            [detection.open, detection.short].map(|code| chip.code_label(detection.trigger, code));
        let faults = vec![format!("The fault is {open} or {short}.")];
        let facts = [
            steps(&detection.prepare, "Prepare"),
            steps(&detection.test, test),
            faults,
            facts::dot_map(chip, &detection.results),
        ]
        .concat();
        let mut view = Section { facts, ..section("Open and short detection", &detection.notes) };
        view.prose.extend(text::prose(&detection.results.notes, ""));
        view
    }));
    sections
}

fn register(chip: &Chip, register: &Register) -> Section {
    let reset = register
        .reset
        .as_ref()
        .map_or("undefined".to_owned(), |reset| text::hex(reset, register.width()));
    Section {
        facts: vec![format!(
            "At {}: {}, {reset} at power-on.",
            facts::location(chip, register),
            facts::shape(register)
        )],
        calls: calls::register_calls(chip, register),
        rows: register.fields.iter().map(|item| field(chip, register, item)).collect(),
        ..section(&register.name.snake, &register.notes)
    }
}

fn field(chip: &Chip, register: &Register, field: &Field) -> Vec<String> {
    let name = calls::field_type(chip, field);
    let (kind, bits) = match (field.repeat, field.kind) {
        (Some(repeat), _) => (
            code(format!("[{name}; {}]", repeat.count)),
            format!("{}, then every {}", field.bits_label(), repeat.stride),
        ),
        (None, FieldKind::Enum(_)) => {
            (format!("[`{name}`](#enum-{})", name.to_lowercase()), field.bits_label())
        }
        (None, _) => (code(name), field.bits_label()),
    };
    let reset =
        register.reset.as_ref().map(|reset| text::hex(field.extract(reset), field.width.min(8)));
    let narrowed = (field.access.label() != register.access.label())
        .then(|| format!("Access: {}.", field.access.label()));
    vec![
        bits,
        code(field.name.method()),
        kind,
        reset.unwrap_or_default(),
        cell(&field.notes, narrowed.as_slice()),
    ]
}

fn values(item: &Enum) -> Section {
    let binary = |codes: &[u64]| text::binary(codes, item.width);
    let named = item.values.iter().map(|value| {
        vec![binary(&value.codes), code(value.name.type_name()), cell(&value.notes, &[])]
    });
    let forbidden = (!item.forbidden.is_empty())
        .then(|| vec![binary(&item.forbidden), String::new(), "Forbidden.".to_owned()]);
    Section {
        rows: named.chain(forbidden).collect(),
        ..section(&item.name.type_name(), &item.notes)
    }
}
