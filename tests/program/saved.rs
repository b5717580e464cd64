//! Scenes and links of format 1. The samples in `tests/format-1/` must open, whole, in every later release.

use crate::{close, printed, refusal};
use proxlab::Scene;
use serde_json::Value;

fn sample(name: &str, ending: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/format-1/{name}.{ending}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn samples_open_whole_and_run_as_they_did() {
    for (name, value) in
        [("penalty", 1.0), ("multipliers", 5.5), ("table", 0.211503), ("signal", 0.205833), ("generated", 3.080804)]
    {
        for text in [sample(name, "json"), sample(name, "link")] {
            let saved = json(&Scene::read(&text).unwrap().to_json());
            assert_eq!(saved, json(&sample(name, "json")), "{name}");
            let trace = json(&printed(&["run", "-", "--json"], text.as_bytes()));
            assert!(trace["status"] == "converged" && close(&trace["value"], &value.into(), 1e-5), "{name}");
            assert!(printed(&["plot", "-", "--set", "max_steps=20"], text.as_bytes()).ends_with("</svg>\n"));
        }
    }
}

#[test]
fn a_link_survives_what_mail_does_to_it() {
    let link = sample("penalty", "link").trim().to_owned();
    let (head, tail) = link.split_at(100);
    for mailed in [
        format!("<{link}>."),
        format!("{head}\r\n> {tail}"),
        format!("{head}=\r\n{tail}"),
        link.replace('#', "%23").replace('-', "%2D").replace('_', "\\_"),
    ] {
        assert_eq!(Scene::from_link(&mailed).unwrap(), Scene::from_link(&link).unwrap(), "{mailed}");
    }
}

#[test]
fn a_link_that_is_cut_changed_or_newer_says_so() {
    let link = sample("penalty", "link").trim().to_owned();
    let refused = |link: &str| refusal(&["run", "-"], link.as_bytes());
    for end in (40..link.len() - 3).step_by(23) {
        assert!(refused(&link[..end]).contains("cut short"), "{end}");
        assert!(refused(&format!("{}{}", &link[..end], &link[end + 1..])).contains("changed on its way"), "{end}");
    }
    assert!(refused(&link.replace("#v1.", "#v2.")).contains("version 2"));
}
