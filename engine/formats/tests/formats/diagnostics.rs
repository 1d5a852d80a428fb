use marquetry_formats::{Diagnostic, Location};
use proptest::prelude::*;
use std::path::Path;

fn error_at(text: &str, line: usize, column: usize) -> Diagnostic {
    Diagnostic::new("wrong").at(&Location::in_text(Path::new("a.yaml"), text, line, column))
}

#[test]
fn carets_stand_under_the_place_even_after_wide_letters() {
    let error = error_at("parts:\n- {id: 扉板, rect: wide}\n", 2, 18).note("a note").help("some help");
    let expected = "wrong
 --> a.yaml:2:18
  |
2 | - {id: 扉板, rect: wide}
  |                    ^^^^
  |
  = a note
  = help: some help";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn an_error_shows_only_what_it_has() {
    assert_eq!(Diagnostic::new("wrong").to_string(), "wrong");
    assert_eq!(Diagnostic::new("wrong").help("mend it").to_string(), "wrong\n = help: mend it");
    assert_eq!(Diagnostic::new("wrong").at(&Location::file(Path::new("a.dxf"))).to_string(), "wrong\n --> a.dxf");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_place_in_any_line_is_shown_briefly(
        runs in prop::collection::vec(("[a ,\t\r\n\u{1b}\u{9b}\u{301}\u{200d}\u{202e}ü扉😀]{1,3}", 1..200_usize), 0..6),
        line in 1..3_usize,
        column in 1..900_usize,
    ) {
        let text: String = runs.iter().map(|(letters, count)| letters.repeat(*count)).collect();
        let shown = error_at(&text, line, column).to_string();
        prop_assert!(shown.contains("--> a.yaml:") && shown.contains('^'), "{}", shown);
        prop_assert!(!shown.contains(|letter: char| letter.is_control() && letter != '\n'), "{:?}", shown);
        prop_assert!(shown.lines().all(|line| line.chars().filter(char::is_ascii).count() < 300), "{}", shown);
    }
}
