//! Which functions and constants go into the core, and which into each piece.

use crate::graph::Graph;
use crate::group::grouped;
use crate::relocations::Target;
use std::collections::BTreeSet;
use std::ops::Range;

/// A function of so few instructions is cheaper to copy than to call in another file.
const TINY: u64 = 16;
/// The instructions of a piece that no trial has run.
const UNTRIED: u64 = 16_000;

/// What one file holds.
#[derive(Default)]
pub struct Share {
    /// Its own, and its copies of tiny ones.
    pub functions: BTreeSet<usize>,
    pub addresses: Vec<Range<usize>>,
    /// The functions of other files that it calls or exports.
    pub borrowed: BTreeSet<usize>,
}

pub struct Plan {
    /// The core comes first.
    pub shares: Vec<Share>,
    /// For each function, the file that puts it in the table.
    pub owners: Vec<usize>,
}

impl Plan {
    /// The core holds what the first trial ran.
    pub fn new(graph: &Graph, trials: &[Vec<usize>]) -> Self {
        let (count, size) = (graph.functions.len(), |function: usize| graph.functions[function].size);
        let ran = trials.first().into_iter().flatten().copied();
        let core: BTreeSet<usize> = ran.chain((0..count).filter(|&function| size(function) == 0)).collect();
        let beyond = |ran: &Vec<usize>| ran.iter().copied().filter(|function| !core.contains(function)).collect();
        let mut files = grouped(&trials.iter().map(beyond).collect::<Vec<_>>(), size);
        files.insert(0, core.into_iter().collect());
        files.extend(untried(graph, files.iter().flatten().copied().collect()));

        let mut owners = vec![0; count];
        for (number, functions) in files.iter().enumerate() {
            functions.iter().for_each(|&function| owners[function] = number);
        }
        let mut plan = Self { shares: Vec::new(), owners };
        let constants = 0..graph.constants.len();
        let changing = constants.clone().filter(|&number| !graph.constants[number].is_read_only);
        let handler = graph.functions.iter().position(|function| function.name.contains("panic_with_hook"));
        let mut in_core = BTreeSet::new();
        for (number, functions) in files.into_iter().enumerate() {
            let mut roots: Vec<Target> = functions.into_iter().map(Target::Function).collect();
            if number == 0 {
                roots.extend(changing.clone().map(Target::Constant));
            }
            // Every panic comes to the hook before its place is read.
            if number == handler.map_or(0, |function| plan.owners[function]) {
                roots.extend(constants.clone().filter(|&number| graph.is_panic_site(number)).map(Target::Constant));
            }
            let (mut share, held) = share_of(graph, roots, &in_core);
            if number == 0 {
                share.functions.iter().for_each(|&function| plan.owners[function] = 0);
                share.borrowed.extend(graph.exported.iter().filter(|function| !share.functions.contains(function)));
                in_core = held;
            }
            plan.shares.push(share);
        }
        plan
    }
}

/// `roots`, with the tiny functions and the constants that they lead to. Also returns the constants.
fn share_of(graph: &Graph, mut roots: Vec<Target>, in_core: &BTreeSet<usize>) -> (Share, BTreeSet<usize>) {
    let (mut share, mut held) = (Share::default(), BTreeSet::new());
    let is_tiny = |function: &usize| (1..=TINY).contains(&graph.functions[*function].size);
    let follows = |target: &Target| match *target {
        Target::Function(function) => is_tiny(&function) && graph.functions[function].targets.is_empty(),
        Target::Constant(number) => !graph.is_panic_site(number),
    };
    while let Some(target) = roots.pop() {
        match target {
            Target::Function(function) if share.functions.insert(function) => {
                let node = &graph.functions[function];
                share.borrowed.extend(&node.calls);
                roots.extend(node.calls.iter().copied().filter(is_tiny).map(Target::Function));
                roots.extend(node.targets.iter().copied().filter(follows));
            }
            Target::Constant(number) if !in_core.contains(&number) && held.insert(number) => {
                share.addresses.push(graph.constants[number].addresses.clone());
                roots.extend(graph.constants[number].targets.iter().copied().filter(follows));
            }
            _ => {}
        }
    }
    share.borrowed.retain(|function| !share.functions.contains(function));
    (share, held)
}

/// The functions that are not `placed`, in order of their Rust paths, and each with what it calls.
fn untried(graph: &Graph, mut placed: BTreeSet<usize>) -> Vec<Vec<usize>> {
    let mut pending: Vec<usize> = (0..graph.functions.len()).collect();
    pending.sort_by_key(|&function| {
        let name = &graph.functions[function].name;
        name.find("proxlab::").map(|at| &name[at..])
    });
    let (mut files, mut size) = (vec![Vec::new()], 0);
    while let Some(root) = pending.pop() {
        if size > UNTRIED {
            files.push(Vec::new());
            size = 0;
        }
        let mut stack = vec![root];
        while let Some(function) = stack.pop() {
            if placed.insert(function) {
                files.last_mut().into_iter().for_each(|file| file.push(function));
                size += graph.functions[function].size;
                stack.extend(&graph.functions[function].calls);
            }
        }
    }
    files.retain(|file| !file.is_empty());
    files
}
