//! The target that a `package.json` implies.

use std::path::Path;

use super::manifest;
use crate::options::Target;
use crate::workspace::disk::Lookup;

const LOADER: &str = "@malloydata/motly-ts-parser";
const DEPENDENCY_LISTS: [&str; 4] =
    ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/// `None` if the folder has no readable `package.json` that names the loader or Malloy.
pub fn target_of(folder: &Path, lookup: Lookup) -> Option<Target> {
    const LOSS: &str = "it does not set the target";
    let path = folder.join("package.json");
    let text = manifest::text_of(&path, lookup, LOSS)?;
    if !text.contains("@malloydata") {
        return None;
    }
    let package: serde_json::Value = match serde_json::from_str(&text) {
        Ok(package) => package,
        Err(cause) => {
            let name = lookup.disk.name_of(&path);
            lookup.disk.warn(format!("{name}: it is not valid JSON ({cause}), so {LOSS}"));
            return None;
        }
    };
    let dependencies =
        || DEPENDENCY_LISTS.iter().filter_map(|list| package.get(list)?.as_object()).flatten();
    if dependencies().any(|(name, _)| is_malloy(name)) {
        return Some(Target::Loader09);
    }
    let (_, range) = dependencies().find(|(name, _)| *name == LOADER)?;
    Some(if range.as_str()?.split("||").any(admits_0_8_or_later) {
        Target::Loader09
    } else {
        Target::Spec
    })
}

fn is_malloy(package: &str) -> bool {
    let name = package.strip_prefix("@malloydata/").unwrap_or_default();
    name.starts_with("malloy") || name.starts_with("db-") || name == "render" || name == "cli"
}

/// Judges an npm range by its last version, which is its upper bound if it has one.
fn admits_0_8_or_later(range: &str) -> bool {
    let last =
        range.split_whitespace().next_back().unwrap_or_default().trim_start_matches("workspace:");
    let version = last.trim_start_matches(['^', '~', '=', 'v', '<']);
    let mut numbers = version.split(['.', '-']).map(str::parse::<u32>);
    let (Some(Ok(major)), minor, patch) = (numbers.next(), numbers.next(), numbers.next()) else {
        // `*`, `latest`, `>=0.2`, a path or a URL: whatever is newest.
        return true;
    };
    let bound = (
        major,
        minor.and_then(Result::ok).unwrap_or(u32::MAX),
        patch.and_then(Result::ok).unwrap_or(0),
    );
    if last.starts_with('<') && !last.starts_with("<=") {
        bound > (0, 8, 0)
    } else {
        bound >= (0, 8, 0)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranges() {
        for range in [
            "0.9.1",
            "^0.8.0",
            "~0.10",
            "*",
            "latest",
            ">=0.2",
            "0.x",
            "^1.0.0",
            "workspace:^",
            ">=0.6 <0.9",
            "file:../x",
        ] {
            assert!(super::admits_0_8_or_later(range), "{range}");
        }
        for range in ["0.7.9", "^0.2.0", "~0.7", "<0.8.0", ">=0.5 <0.8", "0.1.0 - 0.7.0"] {
            assert!(!super::admits_0_8_or_later(range), "{range}");
        }
    }
}
