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
