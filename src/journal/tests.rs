use super::*;

const SAMPLE: &str = include_str!("../../tests/samples/v1.journal.txt");

fn account(text: &str) -> (usize, usize, usize) {
    let journal = Journal::read(text).unwrap();
    (journal.evaluations.len(), journal.failed(), journal.damaged)
}

#[test]
fn a_journal_of_version_1_opens_whole() {
    let journal = Journal::read(SAMPLE).unwrap();
    let (objective, best) = (journal.objective.as_ref().unwrap(), journal.best().unwrap());
    assert_eq!(account(SAMPLE), (30, 1, 0));
    assert_eq!(
        objective.describe(&best.values),
        "width=6.376497181727923 ribs=4 material=oak"
    );
    let failure = journal.evaluations.iter().find(|one| one.has_failed());
    assert!(failure.unwrap().stderr.ends_with("the mesh is too coarse"));
}

#[test]
fn a_journal_reads_the_same_as_windows_saves_it_and_loses_only_a_torn_or_damaged_line() {
    let (count, failed, _) = account(SAMPLE);
    assert_eq!(
        account(&format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"))),
        (count, failed, 0)
    );
    assert_eq!(account(&SAMPLE[..SAMPLE.len() - 5]), (count - 1, failed, 0));
    assert_eq!(
        account(&SAMPLE.replacen("evaluation\t", "evaluation\t1", 1)),
        (count - 1, failed - 1, 1)
    );
    let outside = line("evaluation\t1 1 7\t0 0\t0");
    assert_eq!(account(&format!("{SAMPLE}{outside}")), (count, failed, 1));
    assert!(Journal::read(&SAMPLE.replacen("width", "Width", 1)).is_err());
}

#[test]
fn the_best_is_feasible_before_it_is_high() {
    let mut journal = Journal::default();
    let objective = Objective {
        variables: vec![JournalVariable::choice("m".into(), vec!["a".into()])],
        maximize: true,
        equalities: 1,
        arguments: String::new(),
        ..Objective::default()
    };
    let mut text = FORMAT.header() + &journal.claim(&objective).unwrap();
    for outputs in [
        [9.0, 0.1, 0.0],
        [1.0, 0.0, 0.0],
        [2.0, -1.0, 1e-9],
        [3.0, -1.0, -0.5],
    ] {
        text += &journal.add(Evaluation {
            values: vec![0.0],
            outputs: outputs.into(),
            ..Evaluation::default()
        });
    }
    assert_eq!(journal.best().unwrap().outputs[0], 2.0);
    assert_eq!(
        Journal::read(&text).unwrap().evaluations,
        journal.evaluations
    );
}

#[test]
fn a_corrected_command_takes_over_a_journal_only_while_nothing_has_succeeded() {
    let command = |word: &str| Objective {
        command: vec!["sh".into(), word.into()],
        variables: vec![JournalVariable::choice("m".into(), vec!["a".into()])],
        ..Objective::default()
    };
    let evaluation = |outputs: &[f64], failure: &str| Evaluation {
        values: vec![0.0],
        outputs: outputs.into(),
        failure: failure.into(),
        ..Evaluation::default()
    };
    let mut journal = Journal::default();
    let mut text = FORMAT.header() + &journal.claim(&command("smi.sh")).unwrap();
    text += &journal.add(evaluation(&[], "it ended with status 127"));
    text += &journal.claim(&command("my sim.sh")).unwrap();
    text += &journal.add(evaluation(&[1.0], ""));
    assert_eq!(account(&text), (1, 0, 0));
    let refusal = Journal::read(&text).unwrap().claim(&command("smi.sh"));
    assert!(refusal.unwrap_err().to_string().contains("sh 'my sim.sh'"));
}

#[cfg(feature = "exports")]
#[test]
fn each_plot_has_a_dot_for_each_evaluation() {
    let journal = Journal::read(SAMPLE).unwrap();
    let figure = |variable| figures::figure(&journal, variable, 400.0, false);
    for variable in [None, Some(0), Some(1), Some(2)] {
        let svg = figure(variable).unwrap();
        assert_eq!(
            svg.matches("<title>Evaluation").count(),
            journal.evaluations.len()
        );
        assert!(!svg.contains("NaN"));
    }
    assert!(figure(Some(2)).unwrap().contains(">oak<") && figure(Some(3)).is_none());
}
