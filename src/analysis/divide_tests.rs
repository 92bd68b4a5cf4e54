//! The objective function and the study, against closed forms and known solutions.

use crate::analysis::divide_study::{self, Plan};
use crate::analysis::objective;
use crate::curve::AnyCurve;
use crate::divide::DivideMethod;
use crate::document::{Definition, DivideSettings, Entry, examples};
use crate::job::started;
use crate::{Control, Point};

fn example(name: &str) -> AnyCurve {
    started(&examples::get(name).unwrap().curves[0]).unwrap()
}

fn graph(curve: &AnyCurve, count: usize) -> objective::Graph {
    objective::graph(
        curve,
        &DivideSettings {
            count,
            ..DivideSettings::default()
        },
        &[],
        &Control::default(),
    )
    .unwrap()
}

#[test]
fn on_a_line_the_objective_is_the_length_less_n_radii() {
    let points = vec![Point([0.0; 3]), Point([6.0, 8.0, 0.0])];
    let graph = graph(
        &started(&Entry::new("", Definition::Bezier { points })).unwrap(),
        5,
    );
    assert_eq!(graph.runs.len(), 1);
    assert!(
        graph.runs[0]
            .iter()
            .all(|[radius, value]| (value - (10.0 - 5.0 * radius)).abs() < 1e-9)
    );
}

#[test]
fn jumps_are_gaps_so_the_graph_crosses_zero_only_at_the_five_solutions() {
    let graph = graph(&example("wavy"), 3);
    let steps = graph.runs.iter().flat_map(|run| run.windows(2));
    assert_eq!(
        steps.filter(|step| step[0][1] * step[1][1] < 0.0).count(),
        5
    );
    assert!(graph.runs.len() > 1 && !graph.cut_short);
}

#[test]
fn a_study_keeps_its_order_and_reports_failures() {
    let plan = Plan {
        counts: 3..=28,
        every_n1: false,
        tolerances: vec![1e-4],
        method: DivideMethod::Redistribute,
    };
    let runs = divide_study::run(&example("wavy"), &plan, &Control::default(), |_| {}).unwrap();
    assert!(runs.iter().map(|run| run.count).eq(3..=28));
    assert_eq!([runs[0].solutions, runs[1].solutions], [Some(5), Some(3)]);
    assert!(
        runs.iter()
            .any(|run| run.chord.is_err() && run.iterations.is_some())
    );
}

#[test]
fn the_trees_of_tangled_reach_the_nineteen_branches_of_frolovs_figure_17() {
    let plan = Plan {
        counts: 3..=28,
        every_n1: false,
        tolerances: vec![1e-4],
        method: DivideMethod::Brent,
    };
    let runs = divide_study::run(&example("tangled"), &plan, &Control::default(), |_| {}).unwrap();
    assert_eq!(
        runs.iter().filter_map(|run| run.final_branches).max(),
        Some(19)
    );
}

#[test]
fn a_cancelled_study_stops_and_an_endless_one_is_refused() {
    let (curve, control) = (example("arch"), Control::default());
    let plan = Plan {
        counts: 3..=5000,
        every_n1: false,
        tolerances: vec![1e-4],
        method: DivideMethod::Brent,
    };
    let runs = divide_study::run(&curve, &plan, &control, |_| control.cancel()).unwrap();
    assert!((1..4000).contains(&runs.len()) && runs.iter().all(|run| run.chord.is_ok()));
    let refusal = divide_study::run(
        &curve,
        &Plan {
            every_n1: true,
            ..plan
        },
        &Control::default(),
        |_| {},
    );
    assert!(refusal.unwrap_err().contains("limit of 10000 runs"));
}
