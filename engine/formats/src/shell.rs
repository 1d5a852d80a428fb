//! Words of a command that a user is to paste into a shell.

/// Quoted as this system's shells need it.
pub fn shell_word(word: &str) -> String {
    if cfg!(windows) { for_windows(word) } else { for_posix(word) }
}

fn is_plain(word: &str, signs: &str) -> bool {
    !word.is_empty() && word.chars().all(|letter| letter.is_alphanumeric() || signs.contains(letter))
}

fn for_posix(word: &str) -> String {
    if is_plain(word, "-_./=,:+@") { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Double quotes are all that `cmd` and PowerShell share. Within them, one still expands `%name%` and the other `$name`.
fn for_windows(word: &str) -> String {
    if is_plain(word, r"-_./=:+\") {
        return word.into();
    }
    // Backslashes before a quote would escape it, unless they are doubled.
    let ready_for_quote = |piece: &str| format!("{piece}{}", &piece[piece.trim_end_matches('\\').len()..]);
    format!("\"{}\"", Vec::from_iter(word.split('"').map(ready_for_quote)).join("\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_quoted_only_where_a_shell_needs_it() {
        assert_eq!(["a/b.c", "Bob's job", ""].map(for_posix), ["a/b.c", r"'Bob'\''s job'", "''"]);
        assert_eq!(
            [r"C:\a\b.c", "Bob's job", r"a b\", "3/4\" ply"].map(for_windows),
            [r"C:\a\b.c", r#""Bob's job""#, r#""a b\\""#, r#""3/4"" ply""#]
        );
    }
}
