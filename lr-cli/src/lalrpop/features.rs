//! Makes each `#[cfg]` mean to the compiler what it meant to LALRPOP.
//!
//! LALRPOP learns of features from the environment of a build script, and reads `CARGO_FEATURE_MY_FEAT` as `my-feat`,
//! whether the manifest has `my-feat`, `my_feat` or `My_Feat`.

use super::ast::{Attribute, File, Text};
use super::package::Package;
use super::version::CFG_REMOVES;
use lr_core::__private::Diagnostic;
use std::collections::BTreeSet;

/// Rewrites the predicates of `file`, and returns the features that they then name.
pub fn rewrite(file: &mut File, package: &Package, found: &mut Vec<Diagnostic>) -> BTreeSet<String> {
    let conversions = file.externs.iter_mut().flat_map(|block| &mut block.tokens).flat_map(|(_, all)| all);
    let mut attributes: Vec<&mut Attribute> = conversions.flat_map(|it| &mut it.attributes).collect();
    for rule in &mut file.rules {
        attributes.extend(rule.alternatives.iter_mut().flat_map(|it| &mut it.attributes).chain(&mut rule.attributes));
    }
    let mut features: BTreeSet<String> = BTreeSet::new();
    for attribute in attributes.into_iter().filter(|attribute| attribute.is_cfg()) {
        rename(attribute, package, &mut features, found);
    }
    for rule in file.rules.iter_mut().filter(|rule| rule.is_public()) {
        rule.parser_cfg = rule.attributes.iter().filter(|attribute| attribute.is_cfg()).cloned().collect();
        let before: &str = "the rule and its terminals stayed in the grammar, and only its parser was left out";
        found
            .extend(rule.parser_cfg.first().and_then(|it| package.versions.doubt(&CFG_REMOVES, it.name.place, before)));
        if !package.versions.has(&CFG_REMOVES) {
            rule.attributes.retain(|attribute| !attribute.is_cfg());
        }
    }
    features
}

fn rename(predicate: &mut Attribute, package: &Package, features: &mut BTreeSet<String>, found: &mut Vec<Diagnostic>) {
    let Some(written) = &predicate.value else {
        return predicate.arguments.iter_mut().flatten().for_each(|inner| rename(inner, package, features, found));
    };
    let seen = |feature: &str| -> String { feature.replace('_', "-").to_ascii_lowercase() };
    let declared = package.features.iter().filter(|feature| seen(feature) == *written);
    let mut names: BTreeSet<String> = declared.cloned().collect();
    if package.sets_features {
        let message: &str = "this will follow Cargo's features, and not the build script's `set_features`";
        let help: String = format!("declare `{written}` in Cargo.toml, and turn it on where the script did");
        found.push(Diagnostic::warning(predicate.name.place, message).help(help));
        names = BTreeSet::from([written.clone()]);
    } else if seen(written) != *written {
        let warning = Diagnostic::warning(predicate.name.place, "LALRPOP never sees this feature, so it stays off");
        found.push(warning.help(format!("to follow Cargo's feature, write `{}`", seen(written))));
    } else if names.is_empty() {
        names.extend([written.clone(), written.replace('-', "_")]);
    }
    features.extend(names.iter().cloned());
    let tests: Vec<Attribute> =
        names.into_iter().map(|it| Attribute { value: Some(it), ..predicate.clone() }).collect();
    *predicate = if let [only] = &tests[..] {
        only.clone()
    } else {
        Attribute { name: Text { text: "any".into(), ..predicate.name }, value: None, arguments: Some(tests) }
    };
}
