//! Which band between levels each sample lies in, and runs of samples that share one.

use crate::formula::lanes::Lanes;

pub const UNDEFINED: u8 = u8::MAX;

/// The band of each value. Neighbours mostly share one, so the search goes on from the last band, and whole blocks
/// are tested against it at once.
pub fn classify(values: &[f64], levels: &[f64], bands: &mut Vec<u8>) {
    const BLOCK: usize = 4;
    bands.resize(values.len(), 0);
    let ends: Vec<f64> = [f64::NEG_INFINITY].iter().chain(levels).chain(&[f64::INFINITY]).copied().collect();
    let (mut at, mut band) = (0, 0);
    while at < values.len() {
        let v = values[at];
        if v.is_nan() {
            let end = at + values[at..].iter().take_while(|v| v.is_nan()).count();
            fill(&mut bands[at..end], UNDEFINED);
            at = end;
            continue;
        }
        while v > ends[band + 1] {
            band += 1;
        }
        while band > 0 && v <= ends[band] {
            band -= 1;
        }
        let (low, high) = (ends[band], ends[band + 1]);
        let mut end = at + 1;
        for block in values[end..].as_chunks::<BLOCK>().0 {
            // A block that leaves the band gives up the count of its leading values that do not, without a branch each.
            let block = Lanes::from(*block);
            let inside = (block.simd_gt(low) & block.simd_le(high)).to_bitmask();
            if inside != (1 << BLOCK) - 1 {
                end += inside.trailing_ones() as usize;
                break;
            }
            end += BLOCK;
        }
        fill(&mut bands[at..end], band as u8);
        at = end;
    }
}

/// How many entries at the front of both rows equal `band`.
pub fn same(top: &[u8], bottom: &[u8], band: u8) -> usize {
    let (words, wanted) = (top.as_chunks::<8>().0.iter().zip(bottom.as_chunks::<8>().0), u64::from_le_bytes([band; 8]));
    let mut count = 0;
    for (a, b) in words {
        let differs = (u64::from_le_bytes(*a) ^ wanted) | (u64::from_le_bytes(*b) ^ wanted);
        if differs != 0 {
            return count + differs.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count + top[count..].iter().zip(&bottom[count..]).take_while(|(a, b)| **a == band && **b == band).count()
}

/// Several entries to a store. The last store overlaps the one before, rather than leave a tail to do singly.
#[inline]
fn fill(row: &mut [u8], value: u8) {
    let Some(last) = row.last_chunk_mut::<4>() else { return row.iter_mut().for_each(|entry| *entry = value) };
    *last = [value; 4];
    row.as_chunks_mut::<4>().0.iter_mut().for_each(|chunk| *chunk = [value; 4]);
}
