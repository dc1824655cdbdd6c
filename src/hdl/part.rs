//! The devices of each target. Names are from the data sheets of AMD and Lattice.

use itertools::Itertools;

use super::Target;

const SERIES_7: &str = "xc7s6 xc7s15 xc7s25 xc7s50 xc7s75 xc7s100 xc7a12t xc7a15t xc7a25t xc7a35t \
    xc7a50t xc7a75t xc7a100t xc7a200t xc7k70t xc7k160t xc7k325t xc7k355t xc7k410t xc7k420t xc7k480t \
    xc7v585t xc7v2000t xc7vx330t xc7vx415t xc7vx485t xc7vx550t xc7vx690t xc7vx980t xc7vx1140t \
    xc7z007s xc7z010 xc7z012s xc7z014s xc7z015 xc7z020 xc7z030 xc7z035 xc7z045 xc7z100";
const ULTRASCALE_PLUS: &str = "xcau7p xcau10p xcau15p xcau20p xcau25p xcku3p xcku5p xcku9p xcku11p \
    xcku13p xcku15p xcku19p xcvu3p xcvu5p xcvu7p xcvu9p xcvu11p xcvu13p xcvu19p xcvu23p xcvu27p \
    xcvu29p xcvu31p xcvu33p xcvu35p xcvu37p xcvu45p xcvu47p xcvu57p xczu1cg xczu1eg xczu2cg xczu2eg \
    xczu3cg xczu3eg xczu4cg xczu4eg xczu4ev xczu5cg xczu5eg xczu5ev xczu6cg xczu6eg xczu7cg xczu7eg \
    xczu7ev xczu9cg xczu9eg xczu11eg xczu15eg xczu17eg xczu19eg xczu21dr xczu25dr xczu27dr xczu28dr \
    xczu29dr xczu39dr xczu42dr xczu43dr xczu46dr xczu47dr xczu48dr xczu49dr xczu65dr xczu67dr \
    xck24 xck26 xcu50 xcu55c xcu200 xcu250 xcu280";

/// Each row is a device, nextpnr's flag for it, and its packages. A bare device name means the
/// first.
const ECP5: [(&str, &str, &str); 10] = [
    ("LFE5U-12F", "12k", "BG381 BG256 MG285 TG144"),
    ("LFE5U-25F", "25k", "BG381 BG256 MG285 TG144"),
    ("LFE5U-45F", "45k", "BG381 BG256 BG554 MG285 TG144"),
    ("LFE5U-85F", "85k", "BG381 BG554 BG756 MG285"),
    ("LFE5UM-25F", "um-25k", "BG381 MG285"),
    ("LFE5UM-45F", "um-45k", "BG381 BG554 MG285"),
    ("LFE5UM-85F", "um-85k", "BG381 BG554 BG756 MG285"),
    ("LFE5UM5G-25F", "um5g-25k", "BG381 MG285"),
    ("LFE5UM5G-45F", "um5g-45k", "BG381 BG554 MG285"),
    ("LFE5UM5G-85F", "um5g-85k", "BG381 BG554 BG756 MG285"),
];
const ICE40: [(&str, &str, &str); 8] = [
    ("iCE40UP3K", "up3k", "SG48 UWG30"),
    ("iCE40UP5K", "up5k", "SG48 UWG30"),
    ("iCE40HX1K", "hx1k", "TQ144 VQ100 CB132"),
    ("iCE40HX4K", "hx4k", "TQ144 BG121 CB132"),
    ("iCE40HX8K", "hx8k", "CT256 BG121 CB132 CM225"),
    ("iCE40LP1K", "lp1k", "QN84 CM36 CM49 CM81 CM121 CB81 CB121"),
    ("iCE40LP4K", "lp4k", "CM81 CM121 CM225"),
    ("iCE40LP8K", "lp8k", "CM81 CM121 CM225"),
];

impl Target {
    pub(crate) fn default_part(self) -> &'static str {
        match self {
            Self::Xc7 => "xc7a100tcsg324-1",
            Self::Xcup => "xcku3p-ffva676-1-e",
            Self::Ecp5 => "LFE5U-85F-6BG381C",
            Self::Ice40 => "iCE40UP5K-SG48",
        }
    }

    pub(crate) fn is_lattice(self) -> bool {
        matches!(self, Self::Ecp5 | Self::Ice40)
    }

    pub(crate) fn has_part(self, part: &str) -> bool {
        if self.is_lattice() {
            return self.nextpnr_options(part).is_some();
        }
        // Vivado itself checks the package and the speed that follow the device.
        let is_plain = part.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        let is_of = |device| {
            let part = part.to_ascii_lowercase();
            part.strip_prefix(device).is_some_and(|rest| !rest.starts_with(char::is_numeric))
        };
        is_plain && self.amd_devices().split(' ').any(is_of)
    }

    pub(crate) fn known_parts(self) -> String {
        let lattice = |devices: &[(&str, &str, &str)]| {
            let line = |(name, _, packages): &(_, _, _)| format!("\n    {name}, in {packages}");
            devices.iter().map(line).join("")
        };
        match self {
            Self::Ecp5 => lattice(&ECP5),
            Self::Ice40 => lattice(&ICE40),
            _ => {
                let devices = self.amd_devices().split(' ').collect_vec();
                devices.chunks(9).map(|line| format!("\n    {}", line.join(" "))).join("")
            }
        }
    }

    fn amd_devices(self) -> &'static str {
        if self == Self::Xc7 { SERIES_7 } else { ULTRASCALE_PLUS }
    }

    /// Returns Vivado's name for `part`, which is a part of this AMD target.
    pub(crate) fn vivado_part(self, part: &str) -> String {
        let part = part.to_ascii_lowercase();
        if let Some(code) = OrderingCode::parse(&part) {
            return code.vivado_name(self);
        }
        // In Vivado's own form, only the letters of the speed grade are capitals.
        let is_speed = |field: &str| field.starts_with(|c: char| c.is_ascii_digit());
        let spelled =
            |field: &str| if is_speed(field) { field.to_uppercase() } else { field.into() };
        part.split('-').map(spelled).join("-")
    }

    /// Returns the options that select `part`, if it is a Lattice part of this target.
    pub(crate) fn nextpnr_options(self, part: &str) -> Option<String> {
        let part = part.to_ascii_uppercase();
        let devices: &[_] = match self {
            Self::Ecp5 => &ECP5,
            Self::Ice40 => &ICE40,
            _ => &[],
        };
        devices.iter().find_map(|&(name, flag, packages)| {
            let suffix = part.strip_prefix(&name.to_ascii_uppercase())?;
            let mut packages = packages.split(' ');
            if self == Self::Ice40 {
                let is_named = |package: &&str| {
                    ["", &format!("-{package}"), &format!("-{package}I")].contains(&suffix)
                };
                return Some(format!(
                    "--{flag} --package {}",
                    packages.find(is_named)?.to_lowercase()
                ));
            }
            let speeds = if name.contains("5G") { 8..=8 } else { 6..=8 };
            let (speed, package) =
                speeds.cartesian_product(packages).find(|(speed, package)| {
                    let named = format!("-{speed}{package}");
                    suffix.is_empty() || suffix.strip_suffix(['C', 'I']).unwrap_or(suffix) == named
                })?;
            let package =
                package.replace("BG", "CABGA").replace("MG", "CSFBGA").replace("TG", "TQFP");
            Some(format!("--{flag} --package {package} --speed {speed}"))
        })
    }
}

/// What is printed on an AMD part, such as `xc7a35t-l1csg324i`.
struct OrderingCode<'a> {
    device: &'a str,
    /// This is `l` for low power, `g` for faster transceivers, or empty.
    variant: &'a str,
    speed: &'a str,
    package: &'a str,
    temperature: &'a str,
}

impl<'a> OrderingCode<'a> {
    /// `part` is ASCII, in lower case.
    fn parse(part: &'a str) -> Option<Self> {
        let (device, rest) = part.split('-').collect_tuple()?;
        let (variant, rest) = rest.split_at(usize::from(rest.starts_with(['l', 'g'])));
        let (speed, rest) =
            rest.split_at_checked(1).filter(|_| rest.starts_with(['1', '2', '3']))?;
        // Vivado's way to write low power, after the speed, is a common slip. No package starts so.
        let (variant, rest) = rest.strip_prefix('l').map_or((variant, rest), |rest| ("l", rest));
        let pins = rest.trim_start_matches(char::is_alphabetic);
        let suffix = pins.trim_start_matches(char::is_numeric);
        // What follows the temperature, such as `es` or a screening code, has no place in the name.
        let (package, temperature) = (rest.strip_suffix(suffix)?, suffix.get(..1).unwrap_or(""));
        (pins != suffix).then_some(Self { device, variant, speed, package, temperature })
    }

    fn vivado_name(&self, target: Target) -> String {
        let Self { device, variant, speed, package, temperature } = *self;
        let grade = format!("{speed}{}", variant.to_uppercase());
        // The lowest low-power grade is made for the industrial range only.
        let is_industrial = temperature == "i" || grade == "1L";
        match (target, temperature) {
            (Target::Xcup, "") => {
                format!("{device}-{package}-{grade}-{}", if is_industrial { 'i' } else { 'e' })
            }
            (Target::Xcup, _) => format!("{device}-{package}-{grade}-{temperature}"),
            (_, "q") => format!("{device}{package}-{grade}Q"),
            _ if variant != "l" || !is_industrial => format!("{device}{package}-{grade}"),
            _ if device.starts_with("xc7s") => format!("{device}{package}-{speed}IL"),
            _ => format!("{device}i{package}-{grade}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Target::*;

    #[test]
    fn ordering_codes_become_options() {
        for (target, part, options) in [
            (Ecp5, "LFE5U-25F-7MG285I", "--25k --package CSFBGA285 --speed 7"),
            (Ecp5, "lfe5um5g-85f", "--um5g-85k --package CABGA381 --speed 8"),
            (Ice40, "iCE40HX8K-CT256", "--hx8k --package ct256"),
            (Ice40, "ICE40UP5K-SG48I", "--up5k --package sg48"),
        ] {
            assert_eq!(target.nextpnr_options(part).as_deref(), Some(options));
        }
    }

    #[test]
    fn ordering_codes_become_vivados_names() {
        for (target, part, name) in [
            (Xc7, "XC7A100T-1CSG324C", "xc7a100tcsg324-1"),
            (Xc7, "xc7z020-2clg400i", "xc7z020clg400-2"),
            (Xc7, "XC7K325T-2FFG900", "xc7k325tffg900-2"),
            (Xc7, "XC7K325T-2FFG900CES", "xc7k325tffg900-2"),
            (Xc7, "XC7A35T-1LCSG324I", "xc7a35ticsg324-1L"),
            (Xc7, "XC7A35T-L1CSG324I", "xc7a35ticsg324-1L"),
            (Xc7, "XC7Z030-L2FBG484I", "xc7z030ifbg484-2L"),
            (Xc7, "XC7A200T-L2FBG484E", "xc7a200tfbg484-2L"),
            (Xc7, "XC7S50-L1CSGA324I", "xc7s50csga324-1IL"),
            (Xc7, "XC7S25-1CSGA225Q", "xc7s25csga225-1Q"),
            (Xc7, "XC7V2000T-G2FLG1925E", "xc7v2000tflg1925-2G"),
            (Xcup, "XCKU5P-2FFVB676E", "xcku5p-ffvb676-2-e"),
            (Xcup, "XCZU9EG-2FFVB1156", "xczu9eg-ffvb1156-2-e"),
            (Xcup, "XCZU9EG-L1FFVB1156I", "xczu9eg-ffvb1156-1L-i"),
            (Xcup, "XCK26-SFVC784-2LV-C", "xck26-sfvc784-2LV-c"),
        ] {
            assert!(target.has_part(part), "{part}");
            assert_eq!([part, name].map(|part| target.vivado_part(part)), [name, name]);
        }
    }

    #[test]
    fn a_part_belongs_to_one_target() {
        let targets = [Xc7, Xcup, Ecp5, Ice40];
        for (target, other) in itertools::iproduct!(targets, targets) {
            assert_eq!(target.has_part(other.default_part()), target == other);
        }
        for part in ["xc7z0200", "xc7a35t;exit", "LFE5U-85F-9BG381C", "LFE5U-25F-6BG756C", ""] {
            assert!(targets.iter().all(|target| !target.has_part(part)), "{part}");
        }
    }
}
