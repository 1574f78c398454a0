use regsmith::{Chip, Emit, Errors, Options, Output, OutputError, Update};

#[test]
fn the_library_loads_generates_and_writes() -> Result<(), Box<dyn std::error::Error>> {
    let chip: Chip = regsmith::load("format-1/is31fl3746a.toml")?;
    assert_eq!((chip.name(), chip.crate_name()), ("IS31FL3746A", "is31fl3746a"));
    let errors: Errors = regsmith::load_all(&["format-1/absent.toml"]).unwrap_err();
    assert!(errors.to_string().contains("absent.toml"));

    let mut options = Options::default();
    options.emit = vec![Emit::Crate, Emit::Markdown, Emit::Html, Emit::Schema];
    options.runtime = Some("../runtime".to_owned());
    let output: Output = regsmith::generate(&[chip], &options).exclusive();
    assert!(
        output
            .files()
            .any(|(path, text)| path == "is31fl3746a/Cargo.toml" && text.contains("../../runtime"))
    );

    let folder = tempfile::tempdir()?;
    let written: Result<Vec<Update>, OutputError> = output.write(&folder);
    assert!(written?.contains(&Update::Write(folder.path().join("is31fl3746a/README.md"))));
    assert_eq!(output.check(&folder)?, []);
    Ok(())
}

#[test]
fn the_library_gives_warnings() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("slip.toml");
    std::fs::write(&path, "format = 1\ndevice.name = \"SLIP\"\nbus.i2c.address = 0x03\n")?;
    let loaded: Result<regsmith::Loaded, Errors> = regsmith::load_with_warnings(&[path]);
    let regsmith::Loaded { chips, warnings, .. } = loaded?;
    let (chips, warnings): (Vec<Chip>, Vec<regsmith::Warning>) = (chips, warnings);
    assert_eq!(chips[0].name(), "SLIP");
    assert!(warnings.iter().any(|warning| warning.to_string().contains("reserved_address")));
    Ok(())
}

#[test]
fn the_library_generates_a_module() -> Result<(), Errors> {
    let chip = regsmith::load("format-1/extended/gas.toml")?;
    let output: Output = regsmith::generate_module(&chip);
    assert_eq!(output.files().map(|(path, _)| path).collect::<Vec<_>>(), ["mod.rs"]);
    let source: String = regsmith::module_source(&chip);
    assert!(source.contains("pub struct Device"));
    Ok(())
}

#[test]
fn the_library_generates_a_bring_up_program_on_request() -> Result<(), Errors> {
    let chip = regsmith::load("format-1/extended/gas.toml")?;
    let mut options = Options::default();
    assert!(!options.emit.contains(&Emit::BringUp));
    options.emit = vec![Emit::Crate, Emit::BringUp];
    let output = regsmith::generate(&[chip], &options);
    assert!(output.files().any(|(path, _)| path == "gas/bring-up/Cargo.toml"));
    Ok(())
}
