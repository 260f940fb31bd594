//! Plays a scenario, as `bindings/conformance/README.md` describes.

#[rustfmt::skip]
mod fields;

use std::collections::HashMap;
use std::fmt::Debug;
use std::path::Path;
use std::str::FromStr;
use std::{env, fs};

use dyncluster::{
    Assignment, Builder, Engine, History, Metric, Objective, Plan, Result, Sites, Strategy, View,
};

/// The lists that follow a command.
struct Lists<'a>(Vec<&'a str>);

impl Lists<'_> {
    fn get<T: FromStr<Err: Debug>>(&self, index: usize) -> Vec<T> {
        let words = self.0.get(index).unwrap_or(&"").split_whitespace();
        words.map(|word| word.parse().expect("a number")).collect()
    }

    fn optional(&self, index: usize) -> Option<Vec<f64>> {
        Some(self.get(index)).filter(|values| !values.is_empty())
    }
}

fn uphill(point: &[f64], site: &[f64]) -> f64 {
    point.iter().zip(site).map(|(p, s)| if p > s { 2.0 * (p - s) } else { s - p }).sum()
}

fn print_line(title: &str, integers: &[u64], reals: &[f64]) {
    let words = integers.iter().copied().chain(reals.iter().map(|real| real.to_bits()));
    println!("{}", words.fold(title.to_owned(), |line, word| format!("{line} {word}")));
}

fn print_state(engine: &Engine) -> Result<()> {
    print_line("stats", &fields::figures(&engine.stats()?), &[]);
    print_line("recourse", &[engine.recourse()], &[]);
    print_line("opened", &engine.opened()?, &[]);
    print_line("closed", &engine.closed()?, &[]);
    for center in engine.centers()? {
        print_line(
            "center",
            &[center.label, engine.center_origin(center.label)?],
            &center.position,
        );
    }
    Ok(())
}

fn print_assigned(nearest: Vec<Assignment>) {
    let (labels, distances): (Vec<_>, Vec<_>) =
        nearest.iter().map(|to| (to.label, to.distance)).unzip();
    print_line("assigned", &labels, &distances);
}

/// The choice whose variant is this name in camel case.
fn choose<T: Copy + Debug>(name: &str, choices: &[T]) -> T {
    let matches = |choice: &&T| format!("{choice:?}").to_lowercase() == name.replace('-', "");
    *choices.iter().find(matches).expect("a known name")
}

fn builder<'a>(lists: &Lists, matrix: &'a [f64]) -> Builder<'a> {
    use {Metric::*, Objective::*, Sites::*, Strategy::*};
    let pairs = lists.0[0].split_whitespace().map(|word| word.split_once('=').expect("name=value"));
    let mut given: HashMap<_, _> = pairs.collect();
    let mut take = |name| given.remove(name).expect("an option that has no default");
    let objective = choose(take("objective"), &[KCenter, KMedian, FacilityLocation]);
    let start = Builder::new(objective, take("dimension").parse().expect("a number"));
    let built_in = [Euclidean, Manhattan, Chebyshev, Haversine, Angular, SquaredEuclidean, Cosine];
    given.into_iter().fold(start, |builder, option| match option {
        ("strategy", word) => builder.strategy(choose(word, &[Certified, Competitive, Hybrid])),
        ("sites", word) => builder.sites(choose(word, &[Seen, Live, Declared])),
        ("metric", "callback") => builder.distance(uphill),
        ("metric", "matrix") => {
            let columns: usize = lists.get(1)[0];
            builder.matrix(matrix.len() / columns, columns, matrix)
        }
        ("metric", word) => builder.metric(choose(word, &built_in)),
        (name, word) => fields::set(builder, name, word),
    })
}

/// What outlives an engine.
#[derive(Default)]
struct Kept {
    view: Option<View>,
    plan: Option<Plan>,
}

impl Kept {
    fn view(&self) -> &View {
        self.view.as_ref().expect("a view")
    }

    fn plan(&mut self) -> &mut Plan {
        self.plan.as_mut().expect("a plan")
    }
}

fn print_view(view: &View) -> Result<()> {
    for (center, origin) in view.centers()?.iter().zip(view.origins()?) {
        print_line("viewed", &[center.label, origin], &center.position);
    }
    Ok(())
}

fn run_plan(plan: &mut Plan) -> Result<()> {
    plan.run()?;
    let costs = plan.costs()?;
    print_line("costs", &[], &[costs.before, costs.after, costs.lower_bound]);
    for center in plan.opening()? {
        print_line("opening", &[center.origin], &center.position);
    }
    for center in plan.closing()? {
        print_line("closing", &[center.label], &center.position);
    }
    Ok(())
}

fn play_engine(
    engine: &mut Engine,
    kept: &mut Kept,
    command: &str,
    lists: &Lists,
    [save_dir, load_dir]: [&Path; 2],
) -> Result<()> {
    match command {
        "insert" => engine.insert(lists.get(0)[0], &lists.get(1))?,
        "delete" => engine.delete(lists.get(0)[0])?,
        "update" => engine.update(
            &lists.get(0),
            &lists.get(1),
            &lists.get(2),
            lists.optional(3).as_deref(),
        )?,
        "add_sites" => {
            engine.add_sites(&lists.get(0), &lists.get(1), lists.optional(2).as_deref())?
        }
        "remove_sites" => engine.remove_sites(&lists.get(0))?,
        "pin" if lists.get::<u64>(0)[1] == 0 => engine.unpin_site(lists.get(0)[0])?,
        "pin" => engine.pin_site(lists.get(0)[0])?,
        "snapshot" => {
            let name = lists.0[0].trim();
            fs::write(save_dir.join(name), engine.save()?).expect("a folder to save in");
            let snapshot = fs::read(load_dir.join(name)).expect("a snapshot to load");
            *engine = Engine::load_with_distance(&snapshot, uphill)?;
        }
        "start" => engine.start(
            &lists.get(0),
            lists.optional(1).as_deref(),
            &lists.get(2),
            &lists.get(3),
            lists.optional(4).as_deref(),
        )?,
        "reconfigure" => engine.reconfigure(lists.get(0)[0], lists.get(1)[0], lists.get(1)[1])?,
        "duration" => engine.set_duration(lists.get(0)[0])?,
        "reserve" => engine.reserve(lists.get(0)[0])?,
        "improve" => print_line("done", &[engine.improve(lists.get(0)[0])?.into()], &[]),
        "apply" => engine.apply(kept.plan())?,
        "track" => engine.track_reassignments(lists.get::<u64>(0)[0] != 0)?,
        "extend" => {
            let counts = lists.get(0);
            engine.extend_matrix(
                counts[0],
                &lists.get(1),
                counts[1],
                lists.optional(2).as_deref(),
            )?
        }
        _ => return read_engine(engine, kept, command, lists),
    }
    print_state(engine)
}

fn read_engine(engine: &Engine, kept: &mut Kept, command: &str, lists: &Lists) -> Result<()> {
    match command {
        "assign" => print_assigned(engine.assign(&lists.get(0))?),
        "assign_rows" => print_assigned(engine.assign_rows(&lists.get(1))?),
        "center_of" => print_assigned(engine.center_of(&lists.get(0))?),
        "view" => kept.view = Some(engine.view()),
        "view_centers" => print_view(kept.view())?,
        "view_assign" => print_assigned(kept.view().assign(&lists.get(0))?),
        "plan" => {
            let k = Some(lists.get(0)[0]).filter(|&k| k != 0);
            let beta = Some(lists.get(1)[0]).filter(|&beta| beta != 0.0);
            kept.plan = Some(engine.plan(k, beta)?);
        }
        "run" => run_plan(kept.plan())?,
        "clusters" => {
            for c in engine.clusters()? {
                let integers = [vec![c.label, c.count], engine.members(c.label)?].concat();
                print_line("cluster", &integers, &[c.weight, c.cost]);
            }
        }
        "reassigned" => {
            let moved = engine.reassigned()?.into_iter();
            let words = moved.flat_map(|m| [m.id, m.from.unwrap_or(0), m.to.unwrap_or(0)]);
            print_line("reassigned", &words.collect::<Vec<_>>(), &[]);
        }
        "options" => {
            let options = engine.options()?;
            let mut words = vec![options.matrix_rows as u64, options.matrix_columns as u64];
            words.extend(lists.0[0].split_whitespace().map(|name| fields::get(&options, name)));
            print_line("options", &words, &[]);
        }
        _ => panic!("unknown command {command}"),
    }
    Ok(())
}

fn play_history(history: &mut History, command: &str, lists: &Lists) -> Result<()> {
    match command {
        "update" => history.update(
            &lists.get(0),
            &lists.get(1),
            &lists.get(2),
            lists.optional(3).as_deref(),
        ),
        "add_sites" => {
            history.add_sites(&lists.get(0), &lists.get(1), lists.optional(2).as_deref())
        }
        "remove_sites" => history.remove_sites(&lists.get(0)),
        "solve" => {
            let work_limit = Some(lists.get(1)[0]).filter(|&limit| limit > 0);
            let found = history.solve(lists.get(0)[0], work_limit)?;
            let trace = history.trace()?;
            let mut reals = vec![found.recourse];
            reals.extend(trace.iter().map(|step| step.optimum));
            reals.extend(trace.iter().map(|step| step.recourse));
            print_line("offline", &[found.exact.into(), found.steps, found.work], &reals);
            Ok(())
        }
        _ => panic!("unknown command {command}"),
    }
}

enum Player {
    Idle,
    Engine(Engine),
    History(History),
}

impl Player {
    fn play(
        &mut self,
        kept: &mut Kept,
        command: &str,
        lists: &Lists,
        folders: [&Path; 2],
    ) -> Result<()> {
        match (command, &mut *self) {
            ("engine", _) => *self = Self::Engine(builder(lists, &lists.get(2)).build()?),
            ("history", _) => *self = Self::History(builder(lists, &lists.get(2)).build_history()?),
            (_, Self::Engine(engine)) => play_engine(engine, kept, command, lists, folders)?,
            (_, Self::History(history)) => play_history(history, command, lists)?,
            (_, Self::Idle) => panic!("{command} comes before any engine"),
        }
        Ok(())
    }
}

fn main() {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [scenario, save_dir, load_dir] = &arguments[..] else {
        panic!("usage: play SCENARIO SAVE_DIR LOAD_DIR");
    };
    let scenario = fs::read_to_string(scenario).expect("a scenario");
    let (mut player, mut kept) = (Player::Idle, Kept::default());
    let folders = [save_dir.as_ref(), load_dir.as_ref()];
    for line in scenario.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (command, lists) = line.split_once(' ').unwrap_or((line, ""));
        let lists = Lists(lists.split('|').collect());
        if let Err(error) = player.play(&mut kept, command, &lists, folders) {
            println!("error {} {error}", error.kind() as i32);
        }
    }
}
