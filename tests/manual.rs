//! Runs every `console` block of the README and of docs/, and follows their links.
//!
//! The blocks of a page share a scratch folder with a copy of `examples/`. A `cat`
//! of a file that isn't there yet creates it, and a line `…` stands for any lines.

#![cfg(all(unix, feature = "cli"))]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let paths = docs.map(|entry| entry.unwrap().path());
    let pages = paths.filter(|path| path.extension().is_some_and(|it| it == "md"));
    pages.chain([Path::new(ROOT).join("README.md")]).collect()
}

/// Each command with the lines shown below it.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut examples: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, Vec::new())),
                None => examples.last_mut().unwrap().1.push(line),
            }
        }
    }
    examples
}

fn run(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_sandeq")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .current_dir(folder)
        .output();
    String::from_utf8(output.unwrap().stdout).unwrap()
}

fn is_match(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["…", rest @ ..] => (0..=printed.len()).any(|skip| is_match(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && is_match(rest, &printed[1..]),
    }
}

#[test]
fn every_example_prints_what_it_shows() {
    let (mut count, mut faults) = (0, String::new());
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            run(&format!("cp -R '{ROOT}/examples' ."), folder.path()),
            ""
        );
        for (command, shown) in examples(&fs::read_to_string(&page).unwrap()) {
            let file = command
                .strip_prefix("cat ")
                .map(|name| folder.path().join(name));
            if let Some(file) = file.filter(|file| !file.exists()) {
                fs::write(file, shown.join("\n") + "\n").unwrap();
            }
            let printed = run(command, folder.path());
            if !is_match(&shown, &Vec::from_iter(printed.lines())) {
                faults += &format!("{}:\n$ {command}\n{printed}\n", page.display());
            }
            count += 1;
        }
    }
    assert!(count > 0 && faults.is_empty(), "{faults}");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |line: &str| {
        let title = line.strip_prefix('#')?.trim_start_matches(['#', ' ']);
        let slug = title.to_lowercase().replace(' ', "-");
        Some(slug.replace(|c: char| !c.is_alphanumeric() && c != '-', ""))
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            assert!(target.exists(), "{}: {link}", page.display());
            if !heading.is_empty() {
                let target = fs::read_to_string(target).unwrap();
                let is_there = target.lines().filter_map(anchor).any(|it| it == heading);
                assert!(is_there, "{}: {link}", page.display());
            }
        }
    }
}
