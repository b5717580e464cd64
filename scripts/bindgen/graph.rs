//! What each function and each constant of the wasm leads to. Functions go by their index.

use crate::Result;
use crate::relocations::{Constant, References, Target};
use std::collections::HashMap;
use walrus::{ExportItem, Function, FunctionId, FunctionKind, Module};

pub struct Node {
    pub name: String,
    /// In instructions; none for an import.
    pub size: u64,
    pub calls: Vec<usize>,
    /// The constants and the functions whose address it takes.
    pub targets: Vec<Target>,
}

pub struct Graph {
    pub functions: Vec<Node>,
    pub constants: Vec<Constant>,
    pub exported: Vec<usize>,
}

struct Calls(Vec<usize>);

impl walrus::ir::Visitor<'_> for Calls {
    fn visit_function_id(&mut self, id: &FunctionId) {
        self.0.push(id.index());
    }
}

impl Graph {
    pub fn new(module: &Module, References { of_functions, mut constants }: References) -> Result<Self> {
        let linked = |function: &Function| function.name.as_deref()?.rsplit_once('#')?.1.parse::<usize>().ok();
        let now: HashMap<_, _> =
            module.funcs.iter().map(|function| (linked(function), function.id().index())).collect();
        let renumbered = |targets: &[Target]| -> Vec<Target> {
            let one = |&target: &Target| match target {
                Target::Function(number) => now.get(&Some(number)).copied().map(Target::Function),
                constant => Some(constant),
            };
            targets.iter().filter_map(one).collect()
        };
        constants.iter_mut().for_each(|constant| constant.targets = renumbered(&constant.targets));
        let node = |function: &Function| -> Result<Node> {
            let (name, mut calls) = (function.name.clone().unwrap_or_default(), Calls(Vec::new()));
            let FunctionKind::Local(body) = &function.kind else {
                return Ok(Node { name, size: 0, calls: calls.0, targets: Vec::new() });
            };
            walrus::ir::dfs_in_order(&mut calls, body, body.entry_block());
            let targets = of_functions.get(&linked(function).ok_or("a function has lost its number")?);
            Ok(Node {
                name,
                size: body.size(),
                calls: calls.0,
                targets: renumbered(targets.map_or(&[], Vec::as_slice)),
            })
        };
        let exported = module
            .exports
            .iter()
            .filter_map(|export| if let ExportItem::Function(id) = export.item { Some(id.index()) } else { None });
        Ok(Self {
            functions: module.funcs.iter().map(node).collect::<Result<_>>()?,
            constants,
            exported: exported.collect(),
        })
    }

    /// Whether a constant is the place of a panic in the source, which is read only once that panic has come.
    pub fn is_panic_site(&self, number: usize) -> bool {
        let Constant { addresses, targets, .. } = &self.constants[number];
        addresses.len() == 16 && matches!(targets[..], [Target::Constant(file)] if self.constants[file].is_source_path)
    }
}
