//! Each dependency has one version, also in the manifests that cannot inherit it.

use std::fs;
use std::path::{Path, PathBuf};

use test_support::repository;
use toml::{Table, Value};

fn manifest(folder: &Path) -> Table {
    toml::from_str(&fs::read_to_string(folder.join("Cargo.toml")).unwrap()).unwrap()
}

fn packages_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository().join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.join("Cargo.toml").exists()).collect()
}

/// Each dependency from the registry whose version the manifest states itself.
fn stated_versions(manifest: &Table) -> Vec<(String, String)> {
    let mut versions = Vec::new();
    for kind in ["dependencies", "dev-dependencies", "build-dependencies"] {
        for (name, entry) in manifest.get(kind).and_then(Value::as_table).into_iter().flatten() {
            let version = entry.get("version").unwrap_or(entry).as_str();
            if let Some(version) = version.filter(|_| entry.get("path").is_none()) {
                versions.push((name.clone(), version.to_owned()));
            }
        }
    }
    for (_, target) in manifest.get("target").and_then(Value::as_table).into_iter().flatten() {
        versions.extend(stated_versions(target.as_table().unwrap()));
    }
    versions
}

#[test]
fn manifests_that_cannot_inherit_state_the_workspaces_versions() {
    let mut known = stated_versions(manifest(repository())["workspace"].as_table().unwrap());
    let mut packages = vec![repository().join("xtask"), repository().join("tests/firmware")];
    packages.extend(packages_in("runtime"));
    packages.extend(packages_in("generated"));
    let mut compared = 0;
    for package in packages {
        for (name, version) in stated_versions(&manifest(&package)) {
            if let Some((_, expected)) = known.iter().find(|(known, _)| *known == name) {
                assert_eq!(&version, expected, "{name} in {}", package.display());
                compared += 1;
            }
            known.push((name, version));
        }
    }
    assert!(compared > 10);
}

#[test]
fn the_other_manifests_inherit_every_version() {
    let mut packages = packages_in("tests");
    packages.push(repository().join("codegen"));
    for package in packages {
        let manifest = manifest(&package);
        if !manifest.contains_key("workspace") {
            assert_eq!(stated_versions(&manifest), [], "in {}", package.display());
        }
    }
}

#[test]
fn the_runtime_and_the_generated_crates_ask_for_the_rust_that_ci_checks() {
    let script = fs::read_to_string(repository().join(".ci/oldest-rust")).unwrap();
    assert!(script.contains("\nversion=1.85.0\n"));
    for package in [packages_in("runtime"), packages_in("generated")].concat() {
        let version = manifest(&package)["package"].get("rust-version").cloned();
        assert_eq!(version, Some("1.85".into()), "in {}", package.display());
    }
}
