//! Input past each limit. The test checks the refusal, and the benchmark `limits` times it.

use std::fs;
use std::path::Path;
use std::process::Command;

const MIB: usize = 1 << 20;
const POLAR: &str = "[code]\nfamily = 'polar'\nn = 65536\nk = 32768\n";
const LDPC: &str = "[code]\nfamily = 'ldpc'\nfile = 'data'\n";

pub struct Case {
    pub name: &'static str,
    /// Words that the refusal has to contain.
    pub says: &'static str,
    design: String,
    /// The file `data`. Some are large, so each is made only when it is due.
    data: fn() -> String,
    options: &'static str,
}

impl Case {
    /// Writes its files to `folder`. The command has 1 GiB of address space.
    pub fn command(&self, folder: &Path) -> Command {
        fs::write(folder.join("design"), &self.design).unwrap();
        fs::write(folder.join("data"), (self.data)()).unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -v 1048576 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_ibfec")]);
        command.args(["generate", if self.design.is_empty() { "data" } else { "design" }]);
        for option in self.options.split_whitespace() {
            command.args((!option.starts_with("--")).then_some("--set")).arg(option);
        }
        command.current_dir(folder);
        command
    }
}

/// A table of shifts with no triangle, whose encoder takes long to find.
fn hard_matrix() -> String {
    let shift = |cell: usize| format!("{} ", cell.pow(3) % 16381);
    format!("8 4 16384\n{}", (1..=32).map(shift).collect::<String>())
}

fn stored(code: &str) -> String {
    format!("{{\"format\": 1, \"decoder\": {{\"algorithm\": \"flooding\", \"code\": {code}}}}}")
}

pub fn cases() -> Vec<Case> {
    let key = |name, options, says| {
        let design = format!("{POLAR}design_ebn0_db = 3\n");
        Case { name, says, design, data: String::new, options }
    };
    let file = |name, design: &str, data, says| Case {
        name,
        says,
        design: design.to_owned(),
        data,
        options: "",
    };
    let hard = |name, options, says| Case { options, ..file(name, LDPC, hard_matrix, says) };
    let order = format!("{POLAR}file = 'data'\n");
    let shifts = format!("{LDPC}lifting_size = 131072\n");
    let peg = "[code]\nfamily = 'ldpc'\nconstruction = 'peg'\nn = 21000\nk = 10500\n";
    vec![
        key("polar length", "code.n=131072", "to 65536"),
        key("bits", "quantization.bits=7", "from 2 to 6"),
        key("one bit", "quantization.bits=1", "from 2 to 6"),
        key("min-sum bits", "quantization.method=min-sum quantization.bits=9", "from 2 to 8"),
        key("list", "decoder.algorithm=scl decoder.list_size=33", "from 1 to 32"),
        key("iterations", "decoder.algorithm=bp decoder.iterations=256", "from 1 to 255"),
        key("unrolled logic", "hardware.architecture=unrolled", "n = 1024"),
        key("tables", "quantization.bits=6 quantization.variable_node=lut", "16777216 entries"),
        key("per-block tables", "decoder.algorithm=bp quantization.tables=per-block", "1024 MiB"),
        hard("LDPC length", "code.n=131073", "to 131072"),
        hard("LDPC iterations", "decoder.iterations=256", "from 1 to 255"),
        hard("parallel logic", "hardware.architecture=parallel", "32768 ones"),
        hard("layered units", "decoder.algorithm=layered hardware.parallelism=4096", "1024 units"),
        Case {
            options: "hardware.architecture=parallel",
            ..file("grown matrix", peg, String::new, "32768 ones")
        },
        Case { options: "--encoder", ..file("plain encoder", peg, String::new, "limited to 8192") },
        key("encoder's beats", "--encoder hardware.encoder_bytes=1025", "1024 bytes"),
        file("design file", "", || "#\n".repeat(MIB), "1 MiB"),
        file("nested design file", "", || format!("name = {}", "[".repeat(MIB - 8)), "TOML"),
        file("matrix file", LDPC, || " ".repeat(64 * MIB + 1), "64 MiB"),
        file("alist's columns", LDPC, || "4000000000 2000000000\n3 6\n".into(), "to 131072"),
        file("alist's degrees", LDPC, || "131072 131072\n131072 131072\n131072".into(), "to 255"),
        file(
            "alist's ones",
            LDPC,
            || format!("131072 65536\n31 62\n{}\n{}", "31 ".repeat(131_072), "62 ".repeat(65_536)),
            "4000000 ones",
        ),
        file("qc's Z", LDPC, || "24 12 4000000000\n".into(), "131072 columns"),
        file("qc's claim", LDPC, || "131072 131072 1\n5".into(), "a shift"),
        file(
            "qc's ones",
            LDPC,
            || format!("512 256 256\n{}", "7 ".repeat(512 * 256)),
            "4000000 ones",
        ),
        file("shifts' columns", &shifts, || "5 -1\n3 4\n".into(), "131072 columns"),
        file(
            "dense columns",
            LDPC,
            || format!("{}1\n", "0 ".repeat(16_000_000)).repeat(2),
            "131072 columns",
        ),
        file(
            "dense ones",
            LDPC,
            || format!("{}\n", "0 0 0 0 0 0 0 1 ".repeat(1000)).repeat(4100),
            "4000000 ones",
        ),
        file("dense on one line", LDPC, || "1 ".repeat(32 * MIB), "4000000 ones"),
        file("order's claim", &order, || "4000000000\nawgn\n*\n1 0".into(), "but holds 2"),
        file("order's entries", &order, || "7 ".repeat(8 * MIB), "1048576 entries"),
        file("mask's entries", &order, || "1".repeat(16 * MIB), "1048576 entries"),
        file("stored length", "", || stored("{\"n\": 1099511627776}"), "limit is 65536"),
        file(
            "stored ones",
            "",
            || {
                stored(&format!(
                    "{{\"matrix\": {{\"n\": 9, \"checks\": [[{}0]]}}}}",
                    "0,".repeat(31 * MIB)
                ))
            },
            "limit is 4000000",
        ),
    ]
}
