//! Which functions and constants go into the core, and which into each piece.

use crate::Result;
use crate::relocations::{References, Target};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use walrus::{ExportItem, Function, FunctionId, FunctionKind, Module};

/// The linker merges equal functions under one of their names, so a small one says nothing of whose it is.
const SMALL: u64 = 12;

/// The menu asks every method whether it fits the problem, so the answer stays in the core. The linker merges
/// the code that drops one type with another's, however large.
const SHARED: [&str; 2] = ["::objection", "drop_in_place"];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Item {
    Function(usize),
    Constant(usize),
}

/// Functions go by their index.
#[derive(Default)]
pub struct Share {
    pub functions: BTreeSet<usize>,
    pub addresses: Vec<Range<usize>>,
}

pub struct Plan {
    pub core: Share,
    /// What two pieces need and the core does not is in both.
    pub pieces: Vec<Share>,
    /// The functions by which a piece is entered, each with that piece. The core has a stand-in for each.
    pub doors: BTreeMap<usize, usize>,
    /// The functions of the core that pieces call.
    pub lent: BTreeSet<usize>,
}

struct Calls(Vec<Item>);

impl walrus::ir::Visitor<'_> for Calls {
    fn visit_function_id(&mut self, id: &FunctionId) {
        self.0.push(Item::Function(id.index()));
    }
}

struct Graph {
    edges: HashMap<Item, Vec<Item>>,
    /// The piece whose patterns match each function's name.
    owners: HashMap<usize, usize>,
}

impl Graph {
    fn new(module: &Module, references: &References, pieces: &[(&str, &str)]) -> Result<Self> {
        let linked = |function: &Function| function.name.as_deref()?.rsplit_once('#')?.1.parse::<usize>().ok();
        let now: HashMap<_, _> =
            module.funcs.iter().map(|function| (linked(function), function.id().index())).collect();
        let item = |target: &Target| match *target {
            Target::Function(number) => now.get(&Some(number)).copied().map(Item::Function),
            Target::Constant(number) => Some(Item::Constant(number)),
        };
        let items = |targets: &[Target]| -> Vec<Item> { targets.iter().filter_map(item).collect() };
        let constants = references.constants.iter().enumerate();
        let mut edges: HashMap<_, _> =
            constants.map(|(number, constant)| (Item::Constant(number), items(&constant.targets))).collect();
        let (mut owners, mut unused): (HashMap<_, _>, BTreeSet<&str>) =
            (HashMap::new(), pieces.iter().flat_map(|piece| piece.1.split('|')).collect());
        for function in module.funcs.iter() {
            let FunctionKind::Local(body) = &function.kind else { continue };
            let name = function.name.as_deref().unwrap_or_default();
            let mut calls = Calls(
                references
                    .of_functions
                    .get(&linked(function).ok_or("a function has lost its number")?)
                    .map(|targets| items(targets))
                    .unwrap_or_default(),
            );
            walrus::ir::dfs_in_order(&mut calls, body, body.entry_block());
            edges.insert(Item::Function(function.id().index()), calls.0);

            unused.retain(|pattern| !matches(pattern, name));
            let owner =
                pieces.iter().position(|(_, patterns)| patterns.split('|').any(|pattern| matches(pattern, name)));
            owners.extend(
                owner
                    .filter(|_| body.size() > SMALL && !SHARED.iter().any(|shared| name.contains(shared)))
                    .map(|owner| (function.id().index(), owner)),
            );
        }
        for pattern in unused {
            eprintln!("No function matches “{pattern}”: it has been renamed or inlined.");
        }
        Ok(Self { edges, owners })
    }

    /// All that `roots` lead to, short of the core and of the doors of other pieces, which are noted.
    fn reach(
        &self,
        mut roots: Vec<Item>,
        piece: Option<usize>,
        core: &BTreeSet<Item>,
        doors: &mut BTreeMap<usize, usize>,
    ) -> BTreeSet<Item> {
        let mut found = BTreeSet::new();
        while let Some(item) = roots.pop() {
            let owner = if let Item::Function(index) = item {
                self.owners.get(&index).map(|&owner| (index, owner))
            } else {
                None
            };
            match owner {
                Some((index, owner)) if Some(owner) != piece => _ = doors.insert(index, owner),
                _ if !core.contains(&item) && found.insert(item) => {
                    roots.extend(self.edges.get(&item).into_iter().flatten())
                }
                _ => {}
            }
        }
        found
    }
}

/// Whether the name holds the pattern, in which `*` stands for anything.
fn matches(pattern: &str, name: &str) -> bool {
    pattern.split('*').try_fold(name, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

impl Plan {
    pub fn new(module: &Module, references: &References, pieces: &[(&str, &str)]) -> Result<Self> {
        let graph = Graph::new(module, references, pieces)?;
        let exported = module
            .exports
            .iter()
            .filter_map(|export| if let ExportItem::Function(id) = export.item { Some(id) } else { None });
        let imported = module
            .funcs
            .iter()
            .filter(|function| matches!(function.kind, FunctionKind::Import(_)))
            .map(|function| function.id());
        let changing = (0..references.constants.len())
            .filter(|&number| !references.constants[number].is_read_only)
            .map(Item::Constant);
        let roots = exported.chain(imported).chain(module.start).map(|id| Item::Function(id.index())).chain(changing);

        let mut doors = BTreeMap::new();
        let core = graph.reach(roots.collect(), None, &BTreeSet::new(), &mut doors);
        let reached = loop {
            let known = doors.clone();
            let entries = |piece: usize| {
                known.iter().filter(|(_, owner)| **owner == piece).map(|(&door, _)| Item::Function(door)).collect()
            };
            let reached: Vec<_> =
                (0..pieces.len()).map(|piece| graph.reach(entries(piece), Some(piece), &core, &mut doors)).collect();
            if doors == known {
                break reached;
            }
        };
        let share = |items: &BTreeSet<Item>| {
            let mut share = Share::default();
            for &item in items {
                match item {
                    Item::Function(index) => _ = share.functions.insert(index),
                    Item::Constant(number) => share.addresses.push(references.constants[number].addresses.clone()),
                }
            }
            share
        };
        let outside = reached.iter().flat_map(|own| {
            own.iter().flat_map(|item| graph.edges.get(item).into_iter().flatten()).filter(|item| !own.contains(item))
        });
        let lent = share(&outside.copied().collect()).functions;
        Ok(Self { core: share(&core), pieces: reached.iter().map(share).collect(), doors, lent })
    }
}
