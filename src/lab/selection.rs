//! Which of a study's algorithms a report shows, and what it calls them.

use std::collections::HashSet;

use super::options::{ReportOptions, Selection};
use super::plan::Plan;
use super::plan::sweep::Entry;
use super::study::Study;
use crate::error::{Error, Result, excerpt};
use crate::script;
use crate::text;

const LONGEST_NAME: usize = 80;
/// A refusal names no more algorithms than this.
const MOST_NAMED: usize = 24;

impl Study {
    pub fn options(&self) -> &ReportOptions {
        &self.options
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// An option that names no algorithm of the study is noted in [`Selection::faults`].
    pub fn set_options(&mut self, options: ReportOptions) {
        self.options = options;
        self.settle();
    }

    /// What the main tables and pictures show.
    pub fn main(&self) -> &Self {
        let chosen = &self.selection.main;
        match chosen.iter().copied().eq(0..self.columns.len()) {
            true => self,
            false => self.main.get_or_init(|| self.select(chosen).into()),
        }
    }

    /// What a CSV holds: every algorithm, unless the user has chosen among them.
    pub fn listed(&self) -> &Self {
        match self.options.show.is_empty() && self.options.hide.is_empty() {
            true => self,
            false => self.main(),
        }
    }

    /// The reference and its variants.
    pub fn ablation(&self) -> Option<Self> {
        let Selection {
            ablation,
            reference,
            ..
        } = &self.selection;
        (!ablation.is_empty()).then(|| self.select(&[&[*reference], &ablation[..]].concat()))
    }

    /// These columns as a study that shares their runs. Imported ones come last, as in any study.
    pub fn select(&self, columns: &[usize]) -> Self {
        let (imported, own): (Vec<usize>, Vec<usize>) =
            columns.iter().partition(|&&k| self.columns[k].imported);
        let plan = Plan {
            algorithms: Vec::from_iter(own.iter().map(|&k| self.plan.algorithms[k].clone())),
            swept: Vec::new(),
            ..self.plan.clone()
        };
        let columns = [own, imported].concat();
        let mut view = self.view(plan, &columns);
        let reference = columns.iter().position(|&k| k == self.selection.reference);
        view.selection = Selection {
            main: (0..columns.len()).collect(),
            reference: reference.unwrap_or(0),
            ..Selection::default()
        };
        view
    }

    /// Labels the columns in the language of the moment, and finds those that the options name.
    pub fn settle(&mut self) {
        self.main.take();
        self.label_columns();
        let (options, mut faults) = (self.options.clone(), Vec::new());
        for given in &options.rename {
            faults.extend(self.rename(given).err());
        }
        faults.extend(self.undo_clashes());
        let mut all = |names: &[String]| {
            let found = names.iter().map(|name| self.find_several(name));
            let found = found.filter_map(|one| one.map_err(|error| faults.push(error)).ok());
            found.flatten().collect::<Vec<_>>()
        };
        let [show, hide, mut ablation] =
            [&options.show, &options.hide, &options.ablation].map(|names| all(names));
        let mut main = if show.is_empty() {
            self.usual_columns()
        } else {
            show
        };
        main.retain(|k| !hide.contains(k) && !ablation.contains(k));
        let named = options.proposed.as_ref().or(options.against.as_ref());
        let what = translate!("algorithm to test against");
        let found = named.map(|name| self.find(name).ok_or_else(|| self.unknown(what, name)));
        let found = found.and_then(|found| found.map_err(|error| faults.push(error)).ok());
        main.extend(found.filter(|k| !main.contains(k)));
        if main.is_empty() && !self.columns.is_empty() {
            faults.push(Error::refusal(translate!(
                "no algorithm is left for the main tables: show at least one"
            )));
            main = self.usual_columns();
        }
        let reference = found.or(main.first().copied()).unwrap_or(0);
        let mut seen = HashSet::new();
        main.retain(|&k| seen.insert(k));
        ablation.retain(|&k| seen.insert(k));
        faults.extend(self.check_success().err());
        self.selection = Selection {
            main,
            ablation,
            reference,
            faults,
        };
    }

    fn label_columns(&mut self) {
        let (labels, mut taken) = (self.plan.labels(), HashSet::new());
        let names: HashSet<String> = self.plan.specs().map(ToString::to_string).collect();
        for (k, column) in self.columns.iter_mut().enumerate() {
            let name = &column.name;
            // It is exported, so it stays in English.
            let apart = |is_taken| match is_taken {
                true => format!("{name} (imported)"),
                false => name.clone(),
            };
            let is_script = name.starts_with(script::PREFIX);
            (column.title, column.exported) = match labels.get(k) {
                Some(label) if is_script && !names.contains(label) => {
                    (label.clone(), label.clone())
                }
                Some(label) => (label.clone(), name.clone()),
                None => {
                    let is_name = names.contains(name) || taken.contains(&(true, name.clone()));
                    let is_label = taken.contains(&(false, name.clone()));
                    (apart(is_name || is_label), apart(is_name))
                }
            };
            taken.extend([
                (false, column.title.clone()),
                (true, column.exported.clone()),
            ]);
            column.label.clone_from(&column.title);
        }
    }

    /// `ALGORITHM=NAME` is split after the longest start that names an algorithm.
    fn split<'a>(&self, given: &'a str) -> Option<(usize, &'a str)> {
        let mut splits = given
            .rmatch_indices('=')
            .map(|(at, _)| (&given[..at], &given[at + 1..]));
        splits.find_map(|(old, new)| Some((self.find_unrenamed(old)?, new.trim())))
    }

    fn rename(&mut self, given: &str) -> Result<()> {
        let Some((column, name)) = self.split(given) else {
            return Err(match given.rsplit_once('=') {
                Some((old, _)) => self.unknown(translate!("algorithm"), old),
                None => Error::invalid("rename", given, translate!("like de,F=0.7=My DE")),
            });
        };
        if !(1..=LONGEST_NAME).contains(&name.chars().count()) || name.contains(char::is_control) {
            let allowed = message!(
                "ALGORITHM=NAME, with a name of 1 to {most} characters on one line",
                most = LONGEST_NAME
            );
            return Err(Error::invalid("rename", given, allowed));
        }
        let column = &mut self.columns[column];
        (column.label, column.exported) = (name.into(), name.into());
        Ok(())
    }

    /// A reader could not tell two columns of one name apart, so then none is renamed.
    fn undo_clashes(&mut self) -> Option<Error> {
        let all = || self.columns.iter().enumerate();
        let mut renamed = all().filter(|(_, one)| one.label != one.title);
        let (_, clash) = renamed.find(|(k, one)| {
            all().any(|(j, other)| j != *k && [&other.label, &other.exported].contains(&&one.label))
        })?;
        let name = excerpt(&clash.label);
        self.label_columns();
        Some(Error::refusal(message!(
            "two algorithms would be called \"{name}\": give each a name of its own",
            name
        )))
    }

    /// All, but of a sweep only one value, and none if the plan names its algorithm apart from it.
    pub fn usual_columns(&self) -> Vec<usize> {
        let entries = self.plan.entries();
        let named: HashSet<&str> = entries.iter().map(Entry::name).collect();
        let mut shown = named.clone();
        for sweep in self.plan.sweeps() {
            let mut own = sweep
                .members
                .iter()
                .map(|one| &one.name)
                .chain([&sweep.base]);
            if !own.any(|name| named.contains(&**name)) {
                shown.insert(&sweep.most_usual().name);
            }
        }
        let is_shown =
            |&k: &usize| self.columns[k].imported || shown.contains(&*self.columns[k].name);
        (0..self.columns.len()).filter(is_shown).collect()
    }

    /// The values of the options' lists that name this column alone, or rename it.
    #[cfg(any(test, feature = "web-full"))]
    pub fn mentions(&self, column: usize) -> Vec<&str> {
        let ReportOptions {
            show,
            hide,
            ablation,
            rename,
            ..
        } = &self.options;
        let names = show.iter().chain(hide).chain(ablation);
        let names = names.filter(|name| self.find(name) == Some(column));
        let renames = rename
            .iter()
            .filter(|given| self.split(given).is_some_and(|one| one.0 == column));
        names.chain(renames).map(String::as_str).collect()
    }

    /// How an option names this column and no other, in any language.
    #[cfg(any(test, feature = "web-full"))]
    pub fn key_of(&self, column: usize) -> String {
        let name = &self.columns[column].name;
        match self.find_unrenamed(name) == Some(column) {
            true => name.clone(),
            false => format!("{name} (imported)"),
        }
    }

    /// By its name or its title as they are spelled, or else loosely, or by a bare name that only
    /// one has.
    fn find_unrenamed(&self, given: &str) -> Option<usize> {
        let (given, columns) = (given.trim(), || self.columns.iter());
        let loosely = || {
            let wanted = loose(given);
            columns().position(|one| loose(&one.name) == wanted || loose(&one.title) == wanted)
        };
        let bare = || {
            let has_it = |&k: &usize| {
                let (name, _) = text::name_and_settings(&self.columns[k].name);
                name.eq_ignore_ascii_case(given)
            };
            let mut all = (0..self.columns.len()).filter(has_it);
            all.next().filter(|_| all.next().is_none())
        };
        let by_title = || columns().position(|one| one.title == given);
        let by_name = columns().position(|one| one.name == given);
        by_name.or_else(by_title).or_else(loosely).or_else(bare)
    }

    fn find(&self, given: &str) -> Option<usize> {
        let columns = || self.columns.iter();
        let by_label = || columns().position(|one| one.label.eq_ignore_ascii_case(given.trim()));
        self.find_unrenamed(given).or_else(by_label)
    }

    /// One algorithm, all of a sweep, or a list such as `de,F=0.7,jde`.
    fn find_several(&self, given: &str) -> Result<Vec<usize>> {
        let one = |name: &str| {
            let swept = || {
                let sweep = self
                    .plan
                    .sweeps()
                    .find(|one| loose(&one.name) == loose(name))?;
                Some(self.columns_of(sweep))
            };
            let found = self.find(name).map(|column| vec![column]).or_else(swept);
            found.ok_or_else(|| self.unknown(translate!("algorithm"), name))
        };
        one(given).or_else(|_| {
            let parts = Vec::from_iter(given.split(','));
            let names = parts.chunk_by(|_, next| next.contains('='));
            let found = names.map(|parts| one(&parts.join(",")));
            Ok(found.collect::<Result<Vec<_>>>()?.concat())
        })
    }

    fn unknown(&self, what: &str, given: &str) -> Error {
        let names = self.columns.iter().take(MOST_NAMED);
        let names = names.map(|column| format!("\"{}\"", column.name));
        let more = (self.columns.len() > MOST_NAMED).then(|| "…".into());
        Error::unknown(what, given, text::one_of(names.chain(more)))
    }
}

/// Equal for names that differ only in letter case, spaces, and how their settings are ordered and
/// written.
fn loose(name: &str) -> (String, Vec<(String, String)>) {
    let name = name.to_lowercase();
    let (bare, settings) = text::name_and_settings(&name);
    let tidy = |value: &str| value.parse().map_or(value.into(), text::number);
    let mut settings = Vec::from_iter(settings.map(|(key, value)| (key.into(), tidy(value))));
    settings.sort();
    (bare.into(), settings)
}
