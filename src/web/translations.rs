//! Every text that the page can show has a translation, with the same values and the same mathematics.

use crate::methods::{Domain, VIEW_NAMES};
use crate::scene::{KEYWORDS, Preset};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The string literal that follows each `opening` in the files under `folder`.
fn literals(folder: &Path, opening: &str, found: &mut BTreeSet<String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        // The command line and the library speak English, and the example is in no build.
        if ["cli", "admm", "example.rs", "tests.rs", "translations.rs"].iter().any(|name| path.ends_with(name)) {
            continue;
        } else if path.is_dir() {
            literals(&path, opening, found);
            continue;
        } else if !path.extension().is_some_and(|extension| extension == "rs" || extension == "ts") {
            continue;
        }
        let file = std::fs::read_to_string(&path).unwrap();
        let source = file.split("mod tests {").next().unwrap();
        for (at, _) in source.match_indices(opening).filter(|(at, _)| !source[..*at].ends_with(char::is_alphanumeric)) {
            let rest = source[at + opening.len()..].trim_start();
            found.extend(serde_json::Deserializer::from_str(rest).into_iter::<String>().next().and_then(Result::ok));
        }
    }
}

/// Whether there is a word outside its mathematics.
fn has_words(text: &str) -> bool {
    text.split('$').step_by(2).any(|prose| prose.contains(char::is_alphabetic))
}

fn labels(ids: &[&'static str]) -> Vec<&'static str> {
    ids.iter().map(|id| crate::text::labels::english_label(id)).collect()
}

fn english() -> BTreeSet<String> {
    let (root, mut all) = (Path::new(env!("CARGO_MANIFEST_DIR")), BTreeSet::new());
    literals(&root.join("src"), "text!(", &mut all);
    literals(&root.join("www"), "t(", &mut all);
    let mut add = |texts: &[&str]| all.extend(texts.iter().map(|&text| text.to_owned()));
    add(&KEYWORDS);
    add(&labels(crate::kernels::Theta::NAMES));
    VIEW_NAMES.iter().for_each(|[_, title]| add(&[title]));
    for method in crate::methods().filter(|method| method.id != "extragradient") {
        add(&[method.name, method.family, method.authors, method.summary, method.subproblem]);
        add(crate::methods::other_names(method.id));
        for option in method.options() {
            add(&[option.label, option.about]);
            if let Domain::Choice(choices) = option.domain {
                add(&labels(choices));
            }
        }
    }
    for preset in Preset::all() {
        add(&[preset.title, preset.caption]);
        let steps: Vec<_> = preset.scene().unwrap().run().unwrap().take(3).collect();
        for crate::run::Column::Symbol(name) | crate::run::Column::Name(name) in
            crate::run::Columns::new(&[], false, &steps).headings()
        {
            let (stem, _, greek) = crate::run::name_parts(&name);
            (greek.is_none() && stem.len() > 1).then(|| add(&[&stem.replace('_', " ")]));
        }
    }
    all.retain(|text| has_words(text));
    all
}

#[test]
fn portuguese_has_every_text_and_no_other() {
    let file = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/lang/pt-BR.json")).unwrap();
    let own: BTreeMap<String, String> = serde_json::from_str(&file).unwrap();
    let english = english();
    let missing: Vec<&String> = english.iter().filter(|text| !own.contains_key(*text)).collect();
    let stale: Vec<&String> = own.keys().filter(|text| !english.contains(*text)).collect();
    assert!(missing.is_empty() && stale.is_empty(), "missing: {}\nstale: {stale:?}", serde_json::json!(missing));
    for (english, own) in &own {
        let shape = |text: &str| (text.matches("{}").count(), text.matches('$').count(), text.contains('\n'));
        assert_eq!(shape(english), shape(own), "{english}");
    }
}
