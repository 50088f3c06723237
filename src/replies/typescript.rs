//! Writes the page's types, and fails while the file that the page uses is out of date.

use std::collections::BTreeMap;

use ts_rs::{Config, TS, TypeVisitor};

use super::champions::{BoardFit, BoardView};
use super::solve::*;
use super::{lab as lab_replies, watch as watch_replies};
use crate::{charts, fit, lab, link, papers, solve, watch};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/www/core/generated.ts");

/// What the exports in `web` take and give. The types within these are found from them.
fn visit_all(types: &mut Declarations) {
    types.visit::<(watch_replies::Catalogue, watch_replies::Landmarks)>();
    types.visit::<watch_replies::SetupView>();
    types.visit::<link::snippets::Snippets>();
    types.visit::<(watch::Camera, watch::Frame, watch::Quartiles)>();
    types.visit::<(watch::RenderRequest, watch::Painting)>();
    types.visit::<(crate::script::Beginning, crate::script::Overlay)>();
    types.visit::<(watch::Chart, charts::Shape, charts::Tick, charts::Axes)>();

    types.visit::<(lab_replies::MapView, lab::map::MapPicture, lab::map::Detail)>();
    types.visit::<(lab_replies::Status, lab_replies::RunView)>();
    types.visit::<(lab::figures::Figure, papers::Findings)>();
    types.visit::<(lab_replies::FormatListing, lab::export::ReportFormat)>();
    types.visit::<(lab_replies::ExportWork, lab::export::TextFile)>();
    types.visit::<lab_replies::BiasView>();
    types.visit::<(BoardView, BoardFit, lab::champions::Leaderboard)>();
    types.visit::<(lab::import::Numbering, lab::import::Imported)>();

    types.visit::<(ParsedRequest, CheckedStatement, CutCurve)>();
    types.visit::<(ExampleListing, solve::Outline)>();
    types.visit::<(solve::Cut, solve::SolveReport)>();
    types.visit::<super::journal::JournalSummary>();
    types.visit::<(CheckedFit, fit::Template, PlottedFit)>();
    types.visit::<(fit::FitFigure, crate::link::fit_files::FitFiles)>();
}

/// Each type's declaration, by its name.
struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        // Numbers, lists and the like have no path, and need no declaration.
        if T::output_path().is_none() {
            return;
        }
        let (name, declaration) = (T::ident(&self.0), without_comments(&T::decl(&self.0)));
        match self.1.insert(name.clone(), declaration.clone()) {
            Some(other) => assert_eq!(other, declaration, "give one {name} a ts(rename)"),
            None => T::visit_dependencies(self),
        }
    }
}

/// On one line. With the comments in it, rewording one would outdate the file.
fn without_comments(text: &str) -> String {
    let code = text
        .split("/**")
        .map(|part| part.rsplit("*/").next().unwrap());
    let words: Vec<_> = code.flat_map(str::split_whitespace).collect();
    words.join(" ").replace(", }", " }")
}

#[test]
fn the_pages_types_are_up_to_date() {
    let mut types = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    visit_all(&mut types);
    let mut text =
        "// Written by `./dev types` from the Rust types, which hold the comments.\n\n".to_owned();
    for (name, declaration) in types.1 {
        // `None` reaches the page as `undefined`.
        assert!(
            !declaration.contains("| null"),
            "give {name} ts(optional_fields)"
        );
        text += &format!("export {declaration}\n");
    }
    if std::env::var_os("EVOSCOPE_RECORD").is_some() {
        std::fs::write(FILE, &text).unwrap();
    }
    let stored = std::fs::read_to_string(FILE).unwrap();
    assert!(stored == text, "{FILE} is out of date: run ./dev types");
}
