//! What a newcomer does first: the README, the installation, and the help for editors and shells.

use std::path::Path;

use itertools::Itertools;
use serde_json::Value;

use crate::support::readme::{built, readme_blocks, script};
use crate::support::{Desk, PROJECT, contents, finish};

#[test]
fn the_readmes_commands_give_a_checked_core() {
    let desk = Desk::new();
    let printed = script(&desk, built(), &readme_blocks()[1..].concat());
    assert!(
        printed.lines().any(|line| line.split_whitespace().eq(["Mismatches", "0"])),
        "{printed}"
    );
    assert!(desk.path("hdl_out/link/rtl/link.v").exists() && desk.path("link_best.toml").exists());
    assert!(crate::report::opened(&desk, "link.html")["tiles"].to_string().contains("Bit-exact"));
}

#[test]
fn the_schema_takes_every_preset_and_refuses_slips() {
    let desk = Desk::new();
    desk.write("schema.json", &desk.ok("ibfec schema"));
    let sound = contents(&Path::new(PROJECT).join("configs")).into_values().collect_vec();
    let slips =
        ["bitz = 4", "bits = 9", "bits = '4'", "method = 'minsum'", "design_ebn0_db = 'high'"];
    let slips = slips.map(|line| format!("[code]\nfamily = 'polar'\n[quantization]\n{line}"));
    let designs = sound.iter().chain(&slips).map(|text| toml::from_str::<Value>(text).unwrap());
    let mut validator =
        desk.command(&format!("python '{PROJECT}/tests/outside/check_schema.py' schema.json"));
    let verdicts = finish(&mut validator, &designs.map(|design| design.to_string()).join("\n"))
        .expect(0)
        .stdout;
    assert_eq!(verdicts, "valid\n".repeat(sound.len()) + &"invalid\n".repeat(slips.len()));
}

#[test]
fn the_manual_names_every_key_and_every_option() {
    let desk = Desk::new();
    let manual: String = pages().concat();
    let schema = desk.json("ibfec schema");
    let sections = schema["properties"].as_object().unwrap().values();
    for key in sections
        .filter_map(|section| section["properties"].as_object())
        .flat_map(|keys| keys.keys())
    {
        assert!(manual.contains(&format!("`{key}`")), "{key}");
    }
    let help = desk.ok("ibfec --help");
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    for command in commands.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()) {
        if !["", "help"].contains(&command) {
            let help = desk.ok(&format!("ibfec {command} --help"));
            let options =
                help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help");
            for word in
                options.map(|word| word.split(['=', ',', ';']).next().unwrap()).chain([command])
            {
                assert!(manual.contains(word), "{command} {word}");
            }
        }
    }
}

fn pages() -> Vec<String> {
    let paths = std::fs::read_dir(Path::new(PROJECT).join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}

#[test]
fn bash_completes_commands_and_options() {
    let desk = Desk::new();
    desk.write("ibfec.bash", &desk.ok("ibfec completions bash"));
    let complete = |words: &[&str]| {
        let (line, last) = (words.join(" "), words.len() - 1);
        let call = format!("_ibfec ibfec {} {}", words[last], words[last - 1]);
        desk.ok(&format!("bash -c '. ./ibfec.bash; COMP_WORDS=({line}); COMP_CWORD={last}; {call}; echo ${{COMPREPLY[*]}}'"))
    };
    assert_eq!(complete(&["ibfec", "exp"]), "explore\n");
    assert_eq!(complete(&["ibfec", "explore", "--max-l"]), "--max-luts\n");
    assert!(desk.ok("ibfec completions zsh").starts_with("#compdef ibfec"));
}
