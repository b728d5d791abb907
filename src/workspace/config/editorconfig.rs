//! The format settings that `.editorconfig` supplies.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ec4rs::property::{EndOfLine, IndentSize, IndentStyle, MaxLineLen};
use ec4rs::{ConfigParser, Properties, PropertiesSource, Section};

use super::Layer;
use crate::options::{Indent, LineEnding};
use crate::text::BOM;
use crate::workspace::input::read_file;

pub const FILE_NAME: &str = ".editorconfig";

pub struct EditorConfig {
    pub folder: PathBuf,
    pub is_root: bool,
    sections: Vec<Section>,
}

impl EditorConfig {
    /// The file belongs to other tools, so whatever cannot be read in it is passed over.
    pub fn read(path: &Path) -> Option<Self> {
        let bytes = read_file(path).ok()?;
        let text: String = String::from_utf8_lossy(&bytes)
            .trim_start_matches(BOM)
            .lines()
            .map(readable_line)
            .collect();
        let parser = ConfigParser::new(text.as_bytes()).ok()?;
        Some(Self {
            folder: path.parent()?.to_owned(),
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
