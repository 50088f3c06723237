use std::io::{Cursor, Write};

use super::*;
use crate::math::{Random, Stream};

const X: [f64; 3] = [1.5, 2.0, 3000.25];
const Y: [f64; 3] = [-0.5, 1e-7, 4.0];

fn table(bytes: impl AsRef<[u8]>) -> Table {
    read(bytes.as_ref(), &Choices::default()).unwrap()
}

fn refused(bytes: impl AsRef<[u8]>) -> String {
    read(bytes.as_ref(), &Choices::default())
        .err()
        .unwrap()
        .to_string()
}

fn assert_clean(bytes: impl AsRef<[u8]>, [x, y]: [&str; 2]) {
    let (table, shown) = (table(&bytes), String::from_utf8_lossy(bytes.as_ref()));
    for (name, expected) in [(x, X), (y, Y)] {
        let found = table.find(name).or(table.find_alike(name));
        let column = &table.columns[found.unwrap_or_else(|| panic!("{shown}\n{table:?}"))];
        assert!(
            column.values == expected && column.doubt.is_none(),
            "{shown}\n{table:?}"
        );
    }
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with a sheet of notes and then these cells, given by their references.
fn workbook(cells: &[(&str, &str)]) -> Vec<u8> {
    let cell = |(place, text): &(&str, &str)| match text.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{place}"><v>{text}</v></c>"#),
        _ => format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let sheet =
        |cells: String| format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>");
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |id, role, target| {
        format!(r#"<Relationship Id="{id}" Type="{kind}/{role}" Target="{target}"/>"#)
    };
    let sheets = relation("a", "worksheet", "worksheets/a.xml")
        + &relation("b", "worksheet", "worksheets/b.xml");
    zipped(&[
        (
            "_rels/.rels",
            &format!(
                "<Relationships>{}</Relationships>",
                relation("w", "officeDocument", "xl/workbook.xml")
            ),
        ),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Notes" r:id="a"/><sheet name="Data" r:id="b"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            &format!("<Relationships>{sheets}</Relationships>"),
        ),
        ("xl/worksheets/a.xml", &sheet(cell(&("A1", "Read me")))),
        (
            "xl/worksheets/b.xml",
            &sheet(cells.iter().map(cell).collect()),
        ),
    ])
}

#[test]
fn every_way_of_saving_gives_the_clean_table() {
    for text in [
        "x,y\n1.5,-0.5\n2,1e-7\n3000.25,4",
        "\u{feff}X ; Y\r\n1,5;-0,5\r\n\r\n;\r\n2;1E-07\r\n3.000,25;4\r\n",
        "x\ty\r1,5\t−0,5\r2\t1,0e-7\r3 000,25\t4\r",
        "Run 7, 5\" probe\n# a \"comment\nOperator,Kim\n\nx (s),y [m/s]\n1.5,-0.5\n2,1e-7\n\"3,000.25\",4\nEnd of data",
        "      x (s)       y\n  -------  ------\n      1.5    -0.5\n        2  1.0D-7\n  3000.25       4\n",
        "# x y\n1,5 -0,5\n2 1e-7\n3000,25 4\n",
        "x,y\n-,-\n1.5,-0.5\n2,1e-7\n3000.25,4",
        "1.5, -0.5\n2, 1e-7\n3000.25, 4\n",
        "note,x,y,\n\"a, b\nc\",1.5,-0.5,\nsample 1 of 3,2,1e-7,\n,3000.25,4,\n",
        "sep=;\nx;y\ns;m\n1.5;-0.5\n2;1e-7\n3000.25;4\n",
        "x,y\n\"1,5\",\"-0,5\"\n2,1e-7\n\"3000,25\",\"4\"",
        "| x | y |\n|---|---|\n| 1.5 | -0.5 |\n| 2 | 1e-7 |\n| 3000.25 | 4 |\n",
        "\"x\" \"y\"\n\"1\" 1.5 -0.5\n\"2\" 2 1e-7\n\"3\" 3000.25 4\n",
    ] {
        assert_clean(text, ["x", "y"]);
    }
    assert_clean(
        "Flow rate   Head loss\n1.5 -0.5\n2 1e-7\n3000.25 4",
        ["Flow_rate", "Head_loss"],
    );
}

#[test]
fn encodings_are_recognised() {
    let text = |x, y| format!("{x},{y}\n1.5,-0.5\n2,1e-7\n3000.25,4\n");
    for mark in ["\u{feff}", ""] {
        let units = || {
            format!("{mark}{}", text("时间", "y"))
                .encode_utf16()
                .collect::<Vec<_>>()
                .into_iter()
        };
        assert_clean(
            units().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
            ["时间", "y"],
        );
        assert_clean(
            units().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
            ["时间", "y"],
        );
    }
    assert_clean(
        encoding_rs::GBK.encode(&text("时间（秒）", "温度")).0,
        ["时间", "温度"],
    );
    assert_clean(
        encoding_rs::WINDOWS_1252.encode(&text("Größe", "T (°C)")).0,
        ["Größe", "T"],
    );
}

#[test]
fn a_workbook_gives_its_first_sheet_of_numbers() {
    #[rustfmt::skip]
    let cells = [
        ("A1", "Results"), ("B3", "x"), ("C3", "y"), ("B4", "1.5"), ("C4", "-0.5"),
        ("B5", "2"), ("C5", "1e-7"), ("B900000", "3000.25"), ("C900000", "4"),
    ];
    assert_clean(workbook(&cells), ["x", "y"]);
    let table = table(workbook(&cells));
    assert_eq!(
        (table.choices.sheet.as_str(), table.lines),
        ("Data", vec![4, 5, 900_000])
    );
}

#[test]
fn an_unclear_mark_is_put_to_the_user() {
    let text = b"x\ty\n1\t1,234\n2\t2,500\n";
    assert!(
        table(text).columns[1]
            .doubt
            .as_ref()
            .unwrap()
            .starts_with("row 2, column y: \"1,234\"")
    );
    for (decimal, expected) in [("point", [1234.0, 2500.0]), ("comma", [1.234, 2.5])] {
        let choices = Choices {
            decimal: decimal.into(),
            ..Choices::default()
        };
        let column = &read(text, &choices).unwrap().columns[1];
        assert!(column.values == expected && column.doubt.is_none());
    }
}

#[test]
fn no_row_is_dropped_or_shifted_silently() {
    for (text, row, why) in [
        (
            "x,y\n1,n/a\n2,3\n3,4",
            0,
            "row 2, column y: \"n/a\" is not a number",
        ),
        (
            "x,y\nNA,NA\n2,3\n3,4",
            0,
            "row 2, column y: \"NA\" is not a number",
        ),
        ("1,\n2,3\n3,4", 0, "row 1, column y: the cell is empty"),
        (
            "x,y\n1,2\n\n#DIV/0!,#N/A\n3,4",
            1,
            "row 4, column y: \"#N/A\" is not a number",
        ),
        (
            "x,y\n1,2\n2,3,5\n3,4",
            1,
            "row 3 has 3 cells, but the table has 2 columns",
        ),
        (
            "x,y\n1,5,2,5\n2,5,3,5",
            0,
            "row 2 has 4 cells, but the table has 2 columns",
        ),
        (
            "x y z\n1 2 3\n2 4\n3 4 5",
            1,
            "row 3 has 2 cells, but the table has 3 columns",
        ),
        (
            "x;y\n1;2,5\n2;3.75\n3;4,5",
            1,
            "row 3, column y: \"3.75\" is not a number",
        ),
    ] {
        let table = table(text);
        assert!(table.columns[1].values[row].is_nan(), "{text}");
        assert_eq!(table.explain_cell(row, 1), why);
    }
    assert!(refused("x,y,z\n1,2,\"a\n3,4,b\n5,6,c\"\n").starts_with("row 2 opens a quote"));
    assert!(table("x,y\n1,2\n#2,3\n3,4").notes[0].ends_with("row 3 (\"#2\")."));
}

#[test]
fn what_is_too_large_or_no_table_is_refused() {
    assert!(refused("1,2\n".repeat(MAX_ROWS + 1)).contains("1000000 rows"));
    assert!(refused("1,".repeat(MAX_COLUMNS + 1)).contains("1000 columns"));
    assert!(refused(workbook(&[("XFD1", "1")])).contains("1000 columns"));
    assert!(
        refused(zipped(&[(
            "a.xml",
            &" ".repeat(MAX_UNPACKED_BYTES as usize + 1)
        )]))
        .contains("unpacked")
    );
    assert!(
        refused("").contains("no numbers") && refused(b"\x89PNG\0\0\x01").contains("not a table")
    );
}

#[test]
fn random_tables_survive_random_ways_of_saving() {
    let mut random = Random::new(3, Stream::Search);
    for _ in 0..500 {
        let mut pick = |options: &[&'static str]| options[random.below(options.len())];
        let (separator, end) = (
            pick(&[",", ";", "\t", "   ", " , "]),
            pick(&["\n", "\r\n", "\r", "\n\n"]),
        );
        let mark = if separator.contains(',') {
            "."
        } else {
            pick(&[".", ","])
        };
        let mut text = pick(&["", "\u{feff}", "A title\n", "# 1, 2; 3\n"]).to_owned()
            + &["a", "b", "c"].join(separator);
        let rows: Vec<[f64; 3]> = (0..2 + random.below(9))
            .map(|_| [0; 3].map(|_| random.cauchy()))
            .collect();
        for row in &rows {
            text += &(end.to_owned()
                + &row
                    .map(|value| value.to_string().replace('.', mark))
                    .join(separator));
        }
        let table = table(&text);
        for (k, column) in table.columns.iter().enumerate() {
            assert!(
                column.values.iter().eq(rows.iter().map(|row| &row[k])),
                "{text}"
            );
        }
        assert_eq!(table.find("c"), Some(2), "{text}");
    }
}

#[test]
fn random_text_gives_a_rectangle_or_a_refusal() {
    let pieces = [
        "1", "2,5", "3.0", "x", ",", ";", "\t", " ", "  ", "\n", "\n", "\"", "#", "(", "é", "-",
        "|", "e",
    ];
    let (mut random, mut accepted) = (Random::new(4, Stream::Search), 0);
    for _ in 0..5000 {
        let text: String = (0..random.below(30))
            .map(|_| pieces[random.below(pieces.len())])
            .collect();
        if let Ok(table) = read(text.as_bytes(), &Choices::default()) {
            accepted += 1;
            assert!(
                table
                    .columns
                    .iter()
                    .all(|column| column.values.len() == table.lines.len())
            );
        }
    }
    assert!(accepted > 500);
}

#[test]
fn labels_gaps_and_brackets_in_other_places_do_no_harm() {
    assert_clean("id,x,y\n#1,1.5,-0.5\n#2,2,1e-7\n#3,3000.25,4\n", ["x", "y"]);
    assert_clean("x,y\n1.5,-0.5\n#7,8,9\n2,1e-7\n3000.25,4\n", ["x", "y"]);
    assert_clean(
        "id,x,y\na,1.5,-0.5\nb,2,1e-7\nc,3000.25,4\nTotal,3003.75,3.5\n",
        ["x", "y"],
    );
    assert_clean("[S] (mM),v\n1.5,-0.5\n2,1e-7\n3000.25,4\n", ["S", "v"]);
    assert_clean(
        "x        temp  y\n1.5      20    -0.5\n2              1e-7\n3000.25  21    4\n",
        ["x", "y"],
    );
    assert_clean(
        "x        note      y\n1.5      first run -0.5\n2        ok        1e-7\n3000.25  ok        4\n",
        ["x", "y"],
    );
}

#[test]
fn a_first_row_without_numbers_is_not_taken_for_the_names() {
    for first in ["blank,-,-", "s0,<LOD,<LOD", "s0,0.5s,1.1V"] {
        let table = table(format!("id,x,y\n{first}\ns1,1,2\ns2,2,4\ns3,3,5\n"));
        assert!(
            table
                .explain_cell(0, table.find("y").unwrap())
                .starts_with("row 2, column y")
        );
    }
}

#[test]
fn points_that_may_group_thousands_are_put_to_the_user() {
    assert!(
        table("x;y\n1;950\n2;1.900\n3;2.850\n").columns[1]
            .doubt
            .is_some()
    );
    assert!(
        table("x;y\n1;1.950\n2;1.900\n3;2.850\n").columns[1]
            .doubt
            .is_none()
    );
}
