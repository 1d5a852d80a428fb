//! A script's text and that of all its imports, read once so that every worker runs the same code.

use crate::{Problem, sandbox};
use rhai::{ASTNode, Expr, Position, Stmt};
use std::collections::HashSet;
use std::sync::Arc;

const MOST_FILES: usize = 64;

/// The text of a script or a module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Stands for the file in messages. Two sources of one name are the same module.
    pub name: String,
    pub text: String,
}

pub(crate) struct File {
    pub source: Arc<Source>,
    /// Each import as written, with the index of its file.
    pub imports: Vec<(String, usize)>,
}

#[derive(Default)]
pub(crate) struct Sources {
    /// Every file comes after those it imports, so the script itself is last.
    pub files: Vec<File>,
    /// The names of the functions that any of them calls.
    pub calls: HashSet<String>,
}

type Import<'a> = dyn FnMut(&Source, &str) -> Result<Source, String> + 'a;

impl Sources {
    pub fn gather(script: Source, import: &mut Import) -> Result<Self, Problem> {
        let mut sources = Self::default();
        sources.add(script, &sandbox::engine(), import, &mut Vec::new())?;
        Ok(sources)
    }

    /// Whether a function is called, or handed to another by its name.
    pub fn uses(&self, name: &str) -> bool {
        let handed = [format!("Fn(\"{name}\")"), format!("({name})"), format!(", {name})")];
        let is_handed = |file: &File| handed.iter().any(|text| file.source.text.contains(text));
        self.calls.contains(name) || self.files.iter().any(is_handed)
    }

    fn add(
        &mut self,
        source: Source,
        rhai: &rhai::Engine,
        import: &mut Import,
        importers: &mut Vec<String>,
    ) -> Result<usize, Problem> {
        if let Some(known) = self.files.iter().position(|file| file.source.name == source.name) {
            return Ok(known);
        }
        let source = Arc::new(source);
        let mut imports = Vec::new();
        importers.push(source.name.clone());
        for (name, position) in self.scan(&sandbox::compile(rhai, &source)?) {
            let refuse = |message: String| Problem::new(message, &source, position);
            let name = name.ok_or_else(|| refuse("`import` takes a name in quotes, not an expression".into()))?;
            let module = import(&source, &name).map_err(refuse)?;
            if importers.contains(&module.name) {
                return Err(refuse(format!(
                    "the imports run in a circle: {} → {}",
                    importers.join(" → "),
                    module.name
                )));
            }
            if self.files.len() + importers.len() >= MOST_FILES {
                return Err(refuse(format!("a script and its imports may be {MOST_FILES} files at most")));
            }
            imports.push((name, self.add(module, rhai, import, importers)?));
        }
        importers.pop();
        self.files.push(File { source, imports });
        Ok(self.files.len() - 1)
    }

    /// Notes the calls, and returns the imports.
    fn scan(&mut self, tree: &rhai::AST) -> Vec<(Option<String>, Position)> {
        let mut imports = Vec::new();
        tree.walk(&mut |path| {
            match path.last() {
                Some(ASTNode::Stmt(Stmt::Import(import, _))) => {
                    let name = import.0.get_literal_value(None).and_then(|name| name.into_string().ok());
                    imports.push((name, import.0.start_position()));
                }
                Some(ASTNode::Stmt(Stmt::FnCall(call, _)))
                | Some(ASTNode::Expr(Expr::FnCall(call, _) | Expr::MethodCall(call, _))) => {
                    self.calls.insert(call.name.to_string());
                }
                _ => {}
            }
            true
        });
        imports
    }
}
