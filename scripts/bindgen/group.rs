//! Puts functions that run in the same trials together, so that a trial downloads little and in few files.

use std::collections::{BTreeMap, BTreeSet};

/// What one more file costs a trial, as a number of instructions: its headers, its tables and the wait.
const REQUEST: u64 = 1200;
/// A file that few trials ask for is not worth having below this saving, in instructions to a trial.
const FILE: u64 = 150;
const HEAVIEST_COUNTS: f64 = 30.0;
const SPLITS: usize = 14;

#[derive(Clone)]
struct Group {
    /// A bit for each trial that runs some of it.
    trials: Vec<u64>,
    size: u64,
    functions: Vec<usize>,
}

impl Group {
    /// What the trials would download of this and `other`, were they one file.
    fn cost_with(&self, other: &Self, size: u64) -> u64 {
        let count: u32 = self.trials.iter().zip(&other.trials).map(|(a, b)| (a | b).count_ones()).sum();
        u64::from(count) * (size + REQUEST)
    }
}

/// `trials` lists the functions of each.
pub fn grouped(trials: &[Vec<usize>], size_of: impl Fn(usize) -> u64) -> Vec<Vec<usize>> {
    // The limit on size bears on the heaviest trials, so each of those counts many times over.
    let weight = |functions: &Vec<usize>| functions.iter().map(|&function| size_of(function)).sum::<u64>() as f64;
    let heaviest = trials.iter().map(weight).fold(1.0, f64::max);
    let copies = |functions| 1 + (HEAVIEST_COUNTS * (weight(functions) / heaviest).powi(6)) as usize;
    let counted = trials.iter().flat_map(|functions| std::iter::repeat_n(functions, copies(functions)));
    let mut files = merged(&counted.collect::<Vec<_>>(), &size_of);
    let trials: Vec<BTreeSet<usize>> = trials.iter().map(|ran| ran.iter().copied().collect()).collect();
    (0..SPLITS).for_each(|_| relieve(&mut files, &trials, &size_of));
    files
}

/// Merging for the common good leaves a few trials with a large file for the sake of a small function. This splits such
/// a file, for the trial that downloads most among those that have one.
fn relieve(files: &mut Vec<Vec<usize>>, trials: &[BTreeSet<usize>], size_of: &impl Fn(usize) -> u64) {
    let plight = |ran| {
        let ran: &BTreeSet<usize> = ran;
        let size = |number: usize, is_run: bool| -> u64 {
            files[number].iter().filter(|function| ran.contains(function) == is_run).map(|&one| size_of(one)).sum()
        };
        let needed: Vec<usize> = (0..files.len()).filter(|&number| size(number, true) > 0).collect();
        // What it runs counts twice, for the texts and tables that come with it.
        let download: u64 = needed.iter().map(|&number| 2 * size(number, true) + size(number, false) + REQUEST).sum();
        let (waste, number) = needed.iter().map(|&number| (size(number, false), number)).max()?;
        (waste > 4 * REQUEST).then_some((download, number, ran))
    };
    if let Some((_, number, ran)) = trials.iter().filter_map(plight).max_by_key(|(download, ..)| *download) {
        let (used, rest) = files.swap_remove(number).into_iter().partition(|function| ran.contains(function));
        files.extend([used, rest]);
    }
}

/// Groups are merged, the cheapest pair first, for as long as that pays.
fn merged(trials: &[&Vec<usize>], size_of: &impl Fn(usize) -> u64) -> Vec<Vec<usize>> {
    let mut users: BTreeMap<usize, Vec<u64>> = BTreeMap::new();
    for (i, functions) in trials.iter().enumerate() {
        for &function in *functions {
            users.entry(function).or_insert_with(|| vec![0; trials.len().div_ceil(64)])[i / 64] |= 1 << (i % 64);
        }
    }
    let mut alike: BTreeMap<Vec<u64>, Vec<usize>> = BTreeMap::new();
    users.into_iter().for_each(|(function, trials)| alike.entry(trials).or_default().push(function));
    let group = |(trials, functions): (_, Vec<usize>)| Group {
        trials,
        size: functions.iter().map(|&function| size_of(function)).sum(),
        functions,
    };
    let mut groups: Vec<Group> = alike.into_iter().map(group).collect();
    loop {
        let alone: Vec<u64> = groups.iter().map(|group| group.cost_with(group, group.size)).collect();
        let loss = |&(a, b): &(usize, usize)| {
            groups[a].cost_with(&groups[b], groups[a].size + groups[b].size) as i64 - (alone[a] + alone[b]) as i64
        };
        let best = (0..groups.len()).flat_map(|b| (0..b).map(move |a| (a, b))).min_by_key(loss);
        let Some((a, b)) = best.filter(|pair| loss(pair) < (FILE * trials.len() as u64) as i64) else {
            return groups.into_iter().map(|group| group.functions).collect();
        };
        let Group { trials, size, functions } = groups.swap_remove(b);
        groups[a].trials.iter_mut().zip(trials).for_each(|(own, other)| *own |= other);
        groups[a].size += size;
        groups[a].functions.extend(functions);
    }
}
