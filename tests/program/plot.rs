//! `proxlab plot`.

use crate::{CORNER, printed, refusal};

#[test]
fn every_view_that_a_method_offers_is_drawn_in_vectors() {
    let problems = [
        CORNER,
        "minimize max(|x - 1|, |x + y|, |y - 3|)",
        "minimize |x - 1| + |x + y|",
        "minimize (x - 1)^2 + 5y^2",
        "min x^2 + y^2 st x + y >= 1",
        "find x^2 + y^2 <= 1, x + y >= 1",
    ];
    for method in proxlab::methods().map(|method| method.id()) {
        let fits = |text: &&str| proxlab::Scene::new(*text).with_method(method).run().is_ok();
        let problem = problems.into_iter().find(fits).unwrap().as_bytes();
        let flags = ["plot", "-", "--method", method, "--set", "max_steps=3", "--views"];
        let listed = refusal(&[&flags[..], &["nothing"]].concat(), problem);
        let views = listed.split_once("The views are ").unwrap().1.trim().trim_end_matches('.').split(", ");
        // The maps solve thousands of problems, and the samples of format 1 draw one.
        for view in views.filter(|view| !["map", "starts"].contains(view)) {
            let svg = printed(&[&flags[..], &[view]].concat(), problem);
            assert!(
                svg.contains("<text") && !["<image", "NaN", "inf\""].iter().any(|bad| svg.contains(bad)),
                "{method} {view}"
            );
        }
    }
}

#[test]
fn markup_in_a_problem_or_a_column_name_stays_text() {
    let problem = "minimize x^2 + y^2 # </title><script>alert(1)</script> & \u{1}";
    let table = "<script>,a&b,y\n1,2,3\n2,1,5\n4,4,1\n0,3,2\n";
    for input in [problem, table] {
        let svg = printed(&["plot", "-"], input.as_bytes());
        assert!(
            svg.contains("&lt;script") && !["<script", "& ", "&b", "\u{1}"].iter().any(|bad| svg.contains(bad)),
            "{input}"
        );
    }
}

#[test]
fn the_step_and_the_theme_are_chosen_by_flags() {
    let plot = |flags: &[&str]| printed(&[&["plot", "-"], flags].concat(), CORNER.as_bytes());
    assert!(plot(&["--step", "2"]).contains("at step 2") && plot(&["--theme", "dark"]) != plot(&[]));
    assert!(refusal(&["plot", "-", "-o", "figure.png"], CORNER.as_bytes()).contains("should end in .svg"));
}
