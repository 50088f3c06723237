//! The works that a paper cites. `references.bib` holds those that the algorithms and the suites
//! name, with a field on each line, and as keywords the names of whatever cites them.

const ALL: &str = include_str!("references.bib");

/// Those cited so far, in the order of their first citation.
#[derive(Default)]
pub struct References(Vec<&'static str>);

fn field<'a>(entry: &'a str, name: &str) -> Option<&'a str> {
    let value = |line: &'a str| line.trim().strip_prefix(name)?.strip_prefix(" = {");
    entry.lines().find_map(value)?.strip_suffix("},")
}

fn key(entry: &str) -> &str {
    entry.split(['{', ',']).nth(1).unwrap_or_default()
}

fn entries_for(name: &str) -> impl Iterator<Item = &'static str> {
    let has_name = move |keywords: &str| keywords.split(", ").any(|keyword| keyword == name);
    let entries = ALL.split('@');
    entries.filter(move |entry| field(entry, "keywords").is_some_and(has_name))
}

impl References {
    /// What follows the mention of an algorithm or a suite with this name. It is empty if that has no source.
    pub fn cite(&mut self, name: &str) -> String {
        let entries = Vec::from_iter(entries_for(name));
        let keys = Vec::from_iter(entries.iter().map(|entry| key(entry))).join(",");
        let new = Vec::from_iter(entries.iter().filter(|entry| !self.0.contains(entry)));
        self.0.extend(new);
        match keys.is_empty() {
            true => keys,
            false => format!("~\\cite{{{keys}}}"),
        }
    }

    pub fn bibtex(&self) -> String {
        let entries = self
            .0
            .iter()
            .map(|entry| format!("@{}\n", entry.trim_end()));
        Vec::from_iter(entries).join("\n")
    }

    /// The list as BibTeX's plain styles set it, so that pdfLaTeX alone makes a whole document.
    pub fn list(&self) -> String {
        let items: String = self.0.iter().map(|entry| item(entry)).collect();
        format!("\\begin{{thebibliography}}{{99}}\n{items}\\end{{thebibliography}}\n")
    }
}

fn item(entry: &str) -> String {
    let with = |name, write: &dyn Fn(&str) -> String| field(entry, name).map(write);
    let plain = |name| with(name, &str::to_owned);
    let authors = with("author", &|names| {
        names.replacen(
            " and ",
            ", ",
            names.matches(" and ").count().saturating_sub(1),
        )
    });
    let pages = plain("pages").unwrap_or_default();
    let place = with("volume", &|volume| {
        let issue = with("number", &|number| format!("({number})"));
        format!("{volume}{}:{pages}", issue.unwrap_or_default())
    });
    let source = [
        with("journal", &|journal| format!("\\emph{{{journal}}}")),
        with("booktitle", &|title| format!("In \\emph{{{title}}}")),
        with("institution", &|name| {
            format!(
                "Technical Report {}, {name}",
                plain("number").unwrap_or_default()
            )
        }),
        plain("publisher").or(plain("howpublished")),
        place.or(with("pages", &|pages| format!("pages {pages}"))),
        plain("year"),
    ];
    let source = Vec::from_iter(source.into_iter().flatten()).join(", ");
    let parts = [authors, plain("title"), Some(source), plain("note")];
    let parts = Vec::from_iter(parts.into_iter().flatten());
    format!("\\bibitem{{{}}} {}.\n", key(entry), parts.join(". "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::BUILT_IN;
    use crate::suites::SUITES;

    #[test]
    fn each_source_that_an_algorithm_names_has_an_entry_that_agrees_with_it() {
        for description in BUILT_IN.descriptions() {
            let (name, citation) = (&description.name, &description.citation);
            assert_eq!(
                entries_for(name).next().is_none(),
                citation.is_empty(),
                "{name}"
            );
            for entry in entries_for(name) {
                assert!(citation.contains(field(entry, "year").unwrap()), "{entry}");
                let first = field(entry, "author").or(field(entry, "key")).unwrap();
                let surname = first
                    .split(" and ")
                    .next()
                    .unwrap()
                    .rsplit(' ')
                    .next()
                    .unwrap();
                assert!(
                    citation.contains(&surname.replace("{\\~n}", "ñ")),
                    "{entry}"
                );
                if citation.contains('–') {
                    let pages = field(entry, "pages").unwrap_or_default().replace("--", "–");
                    assert!(citation.contains(&pages), "{entry}");
                }
            }
        }
        for suite in SUITES.iter().filter(|suite| suite.is_numbered()) {
            assert_eq!(entries_for(suite.name).count(), 1, "{suite:?}");
        }
    }

    #[test]
    fn a_work_is_listed_once_and_only_if_it_is_cited() {
        let mut references = References::default();
        let cited = ["rtde", "random", "rt-jde"].map(|name| references.cite(name));
        assert_eq!(cited, ["~\\cite{zhou2013}", "", "~\\cite{zhou2013}"]);
        assert_eq!(references.bibtex().matches('@').count(), 1);
        let item = "\\bibitem{zhou2013} Y. Zhou, J. Wang and C. Lin. Framework of recurring two-stage differential evolution. \\emph{Acta Electronica Sinica}, 41(12):2456--2461, 2013. In Chinese.\n";
        assert!(references.list().contains(item));
    }
}
