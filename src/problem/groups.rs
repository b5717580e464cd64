/// The groups of the numbers below `count` that `links` join, each in rising order, by their first members.
pub(crate) fn connected_groups(count: usize, links: impl IntoIterator<Item = [usize; 2]>) -> Vec<Vec<usize>> {
    let mut least: Vec<usize> = (0..count).collect();
    for [a, b] in links {
        let (kept, merged) = (least[a].min(least[b]), least[a].max(least[b]));
        if kept != merged {
            least.iter_mut().filter(|own| **own == merged).for_each(|own| *own = kept);
        }
    }
    let members = |first: usize| (first..count).filter(|&i| least[i] == first).collect();
    (0..count).filter(|&i| least[i] == i).map(members).collect()
}
