//! The format settings that `.editorconfig` supplies.

use std::path::Path;
use std::sync::Arc;

use ec4rs::property::{EndOfLine, IndentSize, IndentStyle, MaxLineLen};

use super::{ConfigError, Layer};
use crate::options::{Indent, LineEnding};

/// Values that motly cannot use are passed over, as the EditorConfig specification asks.
pub fn layer_for(path: &Path) -> Result<Layer, Arc<ConfigError>> {
    let mut properties = ec4rs::properties_of(path).map_err(|error| ConfigError::Unreadable {
        name: ".editorconfig".to_owned(),
        cause: error.to_string(),
    })?;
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
    Ok(Layer { indent, line_width, line_ending, ..Layer::default() })
}
