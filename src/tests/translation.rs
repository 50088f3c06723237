//! With every listed key translated, what the page is given holds no English and the same numbers.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use serde_json::{Value, json};

use crate::algorithms::BUILT_IN;
use crate::fit::{FitRequest, Fitter};
use crate::lab::{Runner, Study, log, report};
use crate::message::{in_english, install};
use crate::papers::{Findings, PARTS};
use crate::run::Run;
use crate::solve::{EXAMPLES, Solver};
use crate::table::{self, Choices};
use crate::watch::Race;
use crate::{link, suites};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// From an ASCII letter to its full-width form.
const WIDENING: u32 = 0xfee0;

/// Fields that the page compares or looks up, and the papers' own titles.
const UNTRANSLATED: &str = "algorithm cause citation constraint default group kind link loss mark part \
                            role scale source stop suite symbol value verdict";

const ALGORITHMS: &str = "BBOB BFGS CMA DE EDA EO EODE ES JADE Mead Nelder ODE PBILc PSO RDE RDEx RT RTDE SHADE \
                          SQP SRTDE UMDAc jDE jSO";

fn widened(key: &str) -> String {
    let mut is_placeholder = false;
    let widen = |c: char| {
        is_placeholder = c == '{' || is_placeholder && c != '}';
        match c.is_ascii_alphabetic() && !is_placeholder {
            true => char::from_u32(c as u32 + WIDENING).unwrap(),
            false => c,
        }
    };
    key.chars().map(widen).collect()
}

fn narrowed(text: &str) -> String {
    let narrow = |c: char| match c {
        'Ａ'..='ｚ' => char::from_u32(c as u32 - WIDENING).unwrap(),
        _ => c,
    };
    text.chars().map(narrow).collect()
}

fn collect_words(value: &Value, words: &mut BTreeSet<String>) {
    match value {
        Value::String(text) => {
            let all = text.split(|c: char| !c.is_ascii_alphabetic());
            words.extend(all.filter(|word| word.len() > 1).map(String::from));
        }
        Value::Array(items) => items.iter().for_each(|item| collect_words(item, words)),
        Value::Object(fields) => {
            for (name, field) in fields {
                if !UNTRANSLATED.split(' ').any(|other| other == name) {
                    collect_words(field, words);
                }
            }
        }
        _ => {}
    }
}

/// `names` are the only words that may be left in ASCII.
#[track_caller]
fn assert_translated(names: &str, make: impl Fn() -> Value) {
    let mut tool = Command::new("python3");
    let listed = tool.arg("tools/messages.py").current_dir(ROOT).output();
    let listed = listed.unwrap();
    assert!(listed.status.success(), "{listed:?}");
    let keys: BTreeMap<String, Value> = serde_json::from_slice(&listed.stdout).unwrap();

    let english = make();
    install(keys.keys().map(|key| (key.clone(), widened(key))));
    let translated = make();
    install([]);

    assert_ne!(translated, english);
    assert_eq!(narrowed(&translated.to_string()), english.to_string());
    let mut words = BTreeSet::new();
    collect_words(&translated, &mut words);
    words.retain(|word| !names.split_whitespace().any(|name| name == word));
    assert!(words.is_empty(), "left in English: {words:?}");
}

#[test]
fn a_translation_may_reorder_arguments_and_never_fills_in_a_users_braces() {
    let say = || message!("{count} of {name}", count = 1 + 2, name = "{count}");
    assert_eq!(say(), "3 of {count}");
    install([(
        "{count} of {name}".into(),
        "{name}的{count} {typo} {".into(),
    )]);
    assert_eq!(say(), "{count}的3 {typo} {");
    install([]);
}

#[test]
fn what_is_stored_stays_in_english_but_a_refusal_to_make_it_does_not() {
    install([("run".into(), "运行".into())]);
    let say = || translate!("run");
    assert_eq!(in_english(|| Ok::<_, ()>(say())), Ok("run"));
    assert_eq!(in_english(|| Err::<(), _>(say())), Err("运行"));
    install([]);
}

#[test]
fn the_catalogue_is_translated() {
    let algorithms = BUILT_IN.listings(2);
    let parameters = algorithms.iter().flat_map(|one| &one.parameters);
    let options = parameters
        .clone()
        .flat_map(|one| one.options.iter().flatten());
    let mut names = String::from(ALGORITHMS);
    let own = (algorithms.iter().map(|one| one.description.name.clone()))
        .chain(parameters.map(|one| one.name.clone()))
        .chain(options.map(|one| one.name.clone()))
        .chain(suites::listings().into_iter().map(|one| one.name));
    names.extend(own.map(|name| format!(" {}", name.replace(|c: char| !c.is_alphabetic(), " "))));
    assert_translated(&names, || {
        let lines = BUILT_IN.descriptions().flat_map(|one| &one.pseudocode);
        let lines = lines.flat_map(|(_, line)| [line.text, line.operator.unwrap_or_default()]);
        let lines = Vec::from_iter(lines.map(|text| translate!(text)));
        let kinds = Vec::from_iter(suites::listings().iter().map(|one| one.kind));
        json!([BUILT_IN.listings(2), suites::listings(), kinds, lines])
    });
}

#[test]
fn pictures_and_stalls_are_translated() {
    let picture = |algorithm: &str, evals: u64| {
        let link =
            format!("#/watch?algorithm={algorithm}&problem=rastrigin&dim=2&evals={evals}&seed=1");
        json!(Race::of(&link).last_picture())
    };
    assert_translated("CMA ES Gl SHADE staymax", || {
        let stalled = picture("de,N=5", 3000);
        assert!(stalled["stall"].is_object());
        let others = crate::algorithms::population_based().into_iter();
        Value::from_iter(others.map(|name| picture(name, 700)).chain([stalled]))
    });
}

#[test]
fn labs_tables_are_translated() {
    let link = "#/lab?algorithm=de,F=0.4..0.6:0.1&algorithm=jde&algorithm=random&algorithm=jde,N=9&problem=sphere,ackley&problem=formula:x*y&dim=2&runs=3&evals=300&seed=1&test=welch&ablation=jde,N=9&proposed=jde&run-times=on";
    let runner = Runner::new(link::lab::read(link).unwrap());
    let plan = &runner.plan;
    let line = |task| log::run_line(plan, task, &runner.record(task).unwrap());
    let lines: String = (0..plan.len()).map(|k| line(plan.task(k))).collect();
    assert_translated("DE jDE ackley sphere formula lower upper", || {
        let mut study = Study::with_lines(plan.clone(), &lines).unwrap();
        study.set_options(link::report::read(link).strict().unwrap());
        json!(report::tables(&study))
    });
}

#[test]
fn the_papers_findings_are_translated() {
    let findings = |part: &crate::papers::Part| {
        let (protocol, name) = (part.protocol, part.name);
        let path = format!("{ROOT}/data/papers/recorded/{protocol}/{name}.runs.txt");
        let study = link::stored::read(&std::fs::read_to_string(path).unwrap());
        json!(Findings::of(&[&study.unwrap().unwrap()]).unwrap())
    };
    assert_translated(
        &format!(
            "{ALGORITHMS} AIL BFO CEC GA PSO ackley cec griewank sphere rand best current to reading printed strategy"
        ),
        || PARTS.iter().map(findings).collect(),
    );
}

#[test]
fn solves_and_fits_reports_are_translated() {
    let method = super::method("", "2000", 1);
    let request = FitRequest {
        formula: "y = a*x^b".into(),
        ..FitRequest::default()
    };
    assert_translated("squares", || {
        let mut solver = Solver::new(&EXAMPLES[2].statement(), &method).unwrap();
        while solver.advance() {}
        let text = b"Z\n\nx,y\n1,3\n2,12.1\n3,27\n4,48\n5,75.2\n";
        let file = table::read(text, &Choices::default()).unwrap();
        let table = file.table(&request.wanted()).unwrap();
        let mut fitter = Fitter::new(&request, &table, &method).unwrap();
        while fitter.advance() {}
        json!([
            solver.report().unwrap(),
            fitter.report().unwrap(),
            table.notes
        ])
    });
}

#[test]
fn errors_and_questions_are_translated() {
    let watch = |settings: &str| Run::from_link(&format!("#/watch?{settings}")).unwrap_err();
    let solve = |settings: &str| crate::solve(&format!("#/solve?{settings}")).unwrap_err();
    let fit = |table: &str| crate::fit("#/solve?model=y=a*x", table.as_bytes()).unwrap_err();
    assert_translated(
        "algorithm cec comma crossover de decimal dim point problem rand rastrigin repair sin strategy Cr",
        || {
            let errors = [
                watch("algorithm=de,F=9&problem=sphere"),
                watch("algorithm=de,N=1&problem=sphere"),
                watch("algorithm=de,Q=1&problem=sphere"),
                watch("algorithm=de&problem=cec2014:1&dim=3"),
                watch("algorithm=de"),
                solve("minimize=(x&var=x=0..1"),
                solve("minimize=x*q&var=x=0..1"),
                solve("minimize=sin(x,x)&var=x=0..1"),
                solve("minimize=x&var=x=1..0"),
                fit(""),
                fit("x,y\n1,2\n2,q\n3,4\n4,5\n"),
                fit("x\ty\n1\t1,234\n2\t2,345\n3\t3,456\n"),
            ];
            errors.iter().map(ToString::to_string).collect()
        },
    );
}
