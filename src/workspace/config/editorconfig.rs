//! The format settings that `.editorconfig` supplies.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ec4rs::property::{EndOfLine, IndentSize, IndentStyle, MaxLineLen};
use ec4rs::{ConfigParser, Properties, PropertiesSource, Section};

use super::Layer;
use crate::options::{Indent, LineEnding};
use crate::workspace::decode::decode_lines;
use crate::workspace::disk::Lookup;
use crate::workspace::error::FileError;

pub const FILE_NAME: &str = ".editorconfig";

pub struct EditorConfig {
    pub folder: PathBuf,
    pub is_root: bool,
    sections: Vec<Section>,
}

impl EditorConfig {
    /// Other tools have their own keys in the file, so a line that cannot be understood is skipped.
    pub fn read(lookup: Lookup) -> Result<Self, FileError> {
        let folder = lookup.dependent;
        // Without its heading, a section would join the one before. A NUL is the mark of UTF-16.
        let is_needed = |line: &[u8]| line.trim_ascii().starts_with(b"[") || line.contains(&0);
        let text = decode_lines(lookup.read(&folder.join(FILE_NAME))?, is_needed)?;
        let text: String = text.lines().map(readable_line).collect();
        let parser = ConfigParser::new(text.as_bytes()).map_err(std::io::Error::other)?;
        Ok(Self {
            folder: folder.to_owned(),
            is_root: parser.is_root,
            sections: parser.flatten().collect(),
        })
    }
}

/// The parser gives up at the first line that it refuses.
fn readable_line(line: &str) -> String {
    match line.trim() {
        line if ConfigParser::new(line.as_bytes()).is_ok() => format!("{line}\n"),
        // No file matches this, so what follows a broken heading does not join the section before.
        line if line.starts_with('[') => "[\0]\n".to_owned(),
        line if line.ends_with('=') && line.starts_with(char::is_alphabetic) => {
            format!("{line} unset\n")
        }
        _ => String::new(),
    }
}

/// `files` are outermost first. Values that motly cannot use are passed over, as the specification asks.
pub fn layer_for(files: &[Arc<EditorConfig>], path: &Path) -> Layer {
    let mut properties = Properties::new();
    for file in files {
        for section in &file.sections {
            let _ =
                section.apply_to(&mut properties, path.strip_prefix(&file.folder).unwrap_or(path));
        }
    }
    properties.use_fallbacks();
    let indent = match (properties.get::<IndentStyle>(), properties.get::<IndentSize>()) {
        (Ok(IndentStyle::Tabs), _) => Some(Indent::Tab),
        (_, Ok(IndentSize::Value(size @ 1..=16))) => Some(Indent::Spaces(size as u8)),
        _ => None,
    };
    let line_width = match properties.get::<MaxLineLen>() {
        Ok(MaxLineLen::Value(width @ 1..)) => Some(width),
        Ok(MaxLineLen::Off) => Some(usize::MAX),
        _ => None,
    };
    let line_ending = match properties.get::<EndOfLine>() {
        Ok(EndOfLine::Lf) => Some(LineEnding::Lf),
        Ok(EndOfLine::CrLf) => Some(LineEnding::CrLf),
        _ => None,
    };
    Layer { indent, line_width, line_ending, ..Layer::default() }
}
