//! A link's setup as a shell command, JavaScript and Rust. Each gives the numbers that the
//! page gives.

use serde::Serialize;

use super::commands::{fit_command, with_options};
use super::query::{Query, Route};
use super::shell::{flags, word};
use super::solve::SolveRequest;
use super::{lab, map, solve, watch};
use crate::error::Result;
use crate::lab::map::Map;
use crate::run::Setup;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Snippets {
    shell: String,
    javascript: String,
    rust: String,
    /// The file that they read, if any.
    table: Option<String>,
}

impl Snippets {
    pub fn of(link: &str) -> Result<Self> {
        Ok(match Query::read(link).route() {
            Some(Route::Lab) => {
                let plan = lab::read(link)?;
                let shell = format!(
                    "evoscope experiment{} --out results\nevoscope report results{}",
                    flags(&lab::flags(&plan)),
                    flags(&super::report::flags(&super::report::read(link).kept))
                );
                Self::experiment(shell, &lab::write(&plan))
            }
            Some(Route::Map) => {
                let map = map::read(link).strict()?;
                Self::experiment(map_loop(&map), &map::write(&map))
            }
            Some(Route::Solve) => match solve::read(link).strict()? {
                given if given.fitting => Self::fit(given),
                given => Self::solve(&given),
            },
            _ => Self::run(&watch::read(link).strict()?),
        })
    }

    fn new(shell: String, imports: &str, javascript: &str, rust: &str) -> Self {
        let body: String = rust.lines().map(|line| format!("    {line}\n")).collect();
        Self {
            shell: shell + "\n",
            javascript: format!("import {{ {imports} }} from \"evoscope\";\n{javascript}\n"),
            rust: format!(
                "fn main() -> Result<(), Box<dyn std::error::Error>> {{\n{body}    Ok(())\n}}\n"
            ),
            table: None,
        }
    }

    fn run(setup: &Setup) -> Self {
        let Setup {
            dim,
            evals,
            seed,
            target,
            ..
        } = setup;
        let problem = setup.problem.to_string();
        let algorithms: Vec<String> = setup.algorithms.iter().map(ToString::to_string).collect();
        let rest = [watch::problem_pairs(setup), watch::run_pairs(setup)].concat();
        let command = |algorithm: &String| {
            format!(
                "evoscope run --algorithm {}{}",
                word(algorithm),
                flags(&rest)
            )
        };
        let shell: Vec<String> = algorithms.iter().map(command).collect();

        // Rust's way to write a string is also JavaScript's, and a seed may not fit in a number.
        let js_seed = if *seed >> 53 == 0 {
            seed.to_string()
        } else {
            format!("\"{seed}\"")
        };
        let js_target = target.map_or(String::new(), |target| format!(" target: {target:?},"));
        let javascript = format!(
            "\nconst setup = {{ problem: {problem:?}, dim: {dim}, evals: {evals},{js_target} seed: {js_seed} }};
for (const algorithm of {algorithms:?}) {{
  const {{ best }} = await run({{ algorithm, ...setup }});
  console.log(algorithm, best);
}}"
        );
        let target = target.map_or(String::new(), |target| format!(".with_target({target:?})?"));
        let rust = format!(
            "let problem = evoscope::Problem::new({problem:?}, {dim})?;
for algorithm in {algorithms:?} {{
    let mut run = evoscope::Run::new(algorithm, &problem, {evals}, {seed})?{target};
    println!(\"{{algorithm}} {{:?}}\", run.finish().best);
}}"
        );
        Self::new(shell.join("\n"), "run", &javascript, &rust)
    }

    fn experiment(shell: String, link: &str) -> Self {
        let javascript = format!(
            "\nconst link = {link:?};
for (const row of await experiment({{ link }})) {{
  console.log(row.algorithm, row.problem, row.dim, row.run, row.best);
}}"
        );
        let rust = format!(
            "let link = {link:?};
for row in evoscope::experiment(link)? {{
    let evoscope::Row {{ algorithm, problem, dim, run, outcome, .. }} = row?;
    println!(\"{{algorithm}} {{problem}} {{dim}} {{run}} {{:?}}\", outcome.best);
}}"
        );
        Self::new(shell, "experiment", &javascript, &rust)
    }

    fn solve(given: &SolveRequest) -> Self {
        let (statement, link) = (&given.statement, solve::write(given));
        let variables = statement.variables.iter();
        let mut pairs: Vec<_> = variables
            .clone()
            .map(|one| (one.kind.key(), one.range.to_string()))
            .collect();
        pairs.extend(
            statement
                .constraints
                .iter()
                .map(|text| ("subject-to", text.clone())),
        );
        let goal = if statement.maximize {
            " --maximize"
        } else {
            ""
        };
        // Flags group the variables by kind, and another order would be another search.
        let fits_flags =
            variables.is_sorted_by_key(|one| one.kind) && !statement.formula.starts_with('-');
        let command = format!(
            "evoscope solve {}{goal}{}",
            word(&statement.formula),
            flags(&pairs)
        );
        let javascript = format!(
            "\nconst link = {link:?};
const {{ variables, feasible, best }} = await solve({{ link }});
console.log(variables, feasible, best);"
        );
        let rust = format!(
            "let link = {link:?};
let evoscope::Solution {{ variables, feasible, best, .. }} = evoscope::solve(link)?;
println!(\"{{variables:?}} {{feasible}} {{best:?}}\");"
        );
        Self::new(
            with_options(fits_flags.then_some(command), "solve", given),
            "solve",
            &javascript,
            &rust,
        )
    }

    fn fit(mut given: SolveRequest) -> Self {
        let (shell, file) = fit_command(&mut given);
        let link = solve::write(&given);
        let javascript = format!(
            "import {{ readFile }} from \"node:fs/promises\";
\nconst link = {link:?};
const {{ parameters, rss }} = await fit({{ link, data: await readFile({file:?}) }});
console.log(JSON.stringify(parameters), rss);"
        );
        let rust = format!(
            "let link = {link:?};
let fit = evoscope::fit(link, &std::fs::read({file:?})?)?;
println!(\"{{:?}} {{:?}}\", fit.parameters, fit.rss);"
        );
        Self {
            table: Some(file),
            ..Self::new(shell, "fit", &javascript, &rust)
        }
    }
}

fn map_loop(map: &Map) -> String {
    let [x, y] = &map.axes;
    let base = map.setup.algorithms[0].without(&[&x.name, &y.name]);
    let mut pairs = lab::flags(&map.plan());
    pairs.retain(|(key, _)| *key != "algorithm");
    format!(
        "for x in {}; do
  for y in {}; do
    evoscope experiment --algorithm \"{base},{}=$x,{}=$y\"{} --out \"map/$x $y\" &&
      evoscope report \"map/$x $y\" --format runs
  done
done | awk 'NR == 1 || !/^algorithm,/'",
        x.values.join(" "),
        y.values.join(" "),
        x.name,
        y.name,
        flags(&pairs)
    )
}
