//! Sorting. The library's sort is compiled anew for each comparison, some 6 KB of WebAssembly a time, so every sort
//! goes through the one here.

/// A whole number that orders as `f64::total_cmp` does.
fn rank(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Where each place takes its item from.
#[inline(never)]
fn sources(count: usize, key: &dyn Fn(usize) -> f64) -> Vec<usize> {
    let ranks: Vec<i64> = (0..count).map(|i| rank(key(i).to_bits() as i64)).collect();
    let mut sorted = ranks.clone();
    sorted.sort_unstable();
    let (mut from, mut ties) = (vec![0; count], vec![0; count]);
    for (i, own) in ranks.iter().enumerate() {
        let first = sorted.partition_point(|other| other < own);
        from[first + ties[first]] = i;
        ties[first] += 1;
    }
    from
}

/// For thousands of bare numbers, which need no places carried along.
pub fn sort(values: &mut [f64]) {
    let mut ranks: Vec<i64> = values.iter().map(|v| rank(v.to_bits() as i64)).collect();
    ranks.sort_unstable();
    values.iter_mut().zip(ranks).for_each(|(v, bits)| *v = f64::from_bits(rank(bits) as u64));
}

pub trait Order<T> {
    /// Puts the items in rising order of `key`. Those that tie keep their order.
    fn order_by(&mut self, key: impl Fn(&T) -> f64);
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, key: impl Fn(&T) -> f64) {
        let mut from = sources(self.len(), &|i| key(&self[i]));
        for start in 0..from.len() {
            let mut at = start;
            loop {
                let next = std::mem::replace(&mut from[at], at);
                if next == start {
                    break;
                }
                self.swap(at, next);
                at = next;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let keys = [f64::NAN, f64::NEG_INFINITY, -2.5, -1.0, -0.0, 0.0, 1e-300, 3.0, f64::INFINITY];
        for count in 0..60 {
            let key: Vec<f64> = (0..count).map(|_| keys[random.usize(..keys.len())]).collect();
            let [mut own, mut plain] = [(); 2].map(|()| Vec::from_iter(0..count));
            own.order_by(|&i| key[i]);
            plain.sort_by(|&a, &b| key[a].total_cmp(&key[b]));
            assert_eq!(own, plain);
            let mut bare = key.clone();
            sort(&mut bare);
            assert!(bare.iter().zip(&plain).all(|(v, &i)| v.to_bits() == key[i].to_bits()));
        }
    }
}
