//! The C header is current, and a C compiler lays its structs out as Rust does.

mod generator;

use marquetry_sdk::abi::tables::*;
use marquetry_sdk::abi::{Descriptor, Host, Library, OptionDescriptor, Text};
use marquetry_sdk::*;
use std::io::Write;
use std::mem::offset_of;
use std::process::{Command, Stdio};

#[test]
fn the_generated_header_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/include/marquetry.h");
    if std::env::var_os("UPDATE_GENERATED").is_some() {
        std::fs::write(path, generator::header()).unwrap();
    }
    let current = std::fs::read_to_string(path).unwrap() == generator::header();
    assert!(current, "{path} is out of date: run this test with UPDATE_GENERATED=1");
}

#[test]
fn c_and_rust_agree_on_every_size_offset_and_trait() {
    let mut program = generator::header();
    let mut same = |c: String, rust: usize| program += &format!("_Static_assert({c} == {rust}, \"{c}\");\n");
    macro_rules! structure {
        ($name:ident: $($field:ident)*) => {
            let name = concat!("Marquetry", stringify!($name));
            same(format!("sizeof({name})"), size_of::<$name>());
            $(same(format!("offsetof({name}, {})", generator::identifier(stringify!($field))), offset_of!($name, $field));)*
        };
    }
    macro_rules! records {
        ($($(#[$help:meta])* struct $name:ident { $($(#[$field_help:meta])* $field:ident: $type:ty,)* })*) => {
            $(structure!($name: $($field)*);)*
        };
    }
    macro_rules! table {
        ($(#[$service_help:meta])* service $service:ident: $table:ident = $slot:literal {
            $($(#[$help:meta])* fn $name:ident $parameters:tt $(-> $output:ty)?;)*
        }) => {
            structure!($table: size $($name)*);
        };
    }
    for_each_record!(records);
    for_each_service!(table);
    structure!(Text: items count);
    structure!(Host: size service last_error fail release);
    structure!(Library: abi_version plugins);
    structure!(OptionDescriptor: name help form default_number default_text least most choices);
    structure!(Descriptor: size kind traits objectives name help options claims builds_in default_pipeline context);
    structure!(Descriptor: create destroy run score declare veto check annotate option_size penalty rank);

    // `Trait` cannot be enumerated, so its variants are read from its source.
    let (_, variants) = include_str!("../../src/description.rs").split_once("pub enum Trait {").unwrap();
    let traits = variants.lines().take_while(|line| *line != "}").filter(|line| line.contains(" = ")).count();
    assert_eq!(program.matches("#define MARQUETRY_TRAIT_").count(), traits, "the generator's list of traits");

    let flags = ["-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", "-x", "c", "-"];
    let mut compiler = Command::new("cc").args(flags).stdin(Stdio::piped()).spawn().expect("a C compiler, `cc`");
    compiler.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    assert!(compiler.wait().unwrap().success());
}

/// A compiled plugin reads these by their bytes, so a change to one would break it without a word.
#[test]
fn released_records_keep_their_sizes() {
    macro_rules! sizes {
        ($($name:ident $words:literal),*) => {
            $(assert_eq!(size_of::<$name>(), 8 * $words, "{} may only get a successor", stringify!($name));)*
        };
    }
    if size_of::<usize>() == 8 {
        sizes!(Point 2, Bounds 4, Pose 4, Turn 2, TurnRange 3, Part 10, Stock 10, Placement 11, Pick 4);
        sizes!(Sheet 4, Cut 6, Contact 6, Figures 10);
    }
}
