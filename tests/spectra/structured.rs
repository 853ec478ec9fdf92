//! Structured slugs, against the same specification in Spectra.

use super::read;
use gr1mine::format::{Document, Source, Split};
use gr1mine::{Budget, Spec, equivalent};

/// The formula is on line 8.
fn structured(formula: &str) -> Result<Spec, String> {
    let text = format!("[INPUT]\na\nb\n[OUTPUT]\nn: 2...5\nc\n[SYS_TRANS]\n{formula}\n");
    let document = Document::read(&Source::new("f.structuredslugs", text), &Split::default());
    let spec = document.and_then(|document| document.spec().cloned());
    spec.map_err(|error| error.to_string())
}

#[test]
fn operators_bind_as_in_slugs() {
    for (formula, in_spectra) in [
        ("a -> b -> c", "(a -> b) -> c"),
        ("a <-> b --> c", "a <-> (b -> c)"),
        ("a | b ^ c /\\ a", "(a | b) xor (c & a)"),
        ("! n = 3 && ~a", "n != 3 & !a"),
        ("a -> [n' + 1 = 2 * n]", "a -> next(n) + 1 = 2 * n"),
        ("X(a & b) || () c || FALSE", "next(a & b) | next(c)"),
        ("| ! a & c' 1", "!a | next(c)"),
    ] {
        let variables = "env boolean a; env boolean b; sys Int(2..5) n; sys boolean c;";
        let expected = read(&format!("{variables} gar G {in_spectra};"));
        let spec = structured(formula).unwrap();
        assert_eq!(
            equivalent(&spec, &expected, &Budget::default()),
            Ok(true),
            "{formula}"
        );
    }
}

#[test]
fn mistakes_have_their_lines() {
    for (formula, message) in [
        ("a U b", "`U` is a temporal operator"),
        ("$ 1 a", "a buffer"),
        ("| a n@0.2.5", "a bit of an integer"),
        ("a &", "found the end"),
        ("d", "\"d\" is not declared"),
        ("n & a", "expected true or false"),
        (&"(".repeat(5000), "nests deeper"),
    ] {
        let error = structured(formula).unwrap_err();
        assert!(
            error.starts_with("f.structuredslugs:8: ") && error.contains(message),
            "{error}"
        );
    }
}
