//! Sorting for code that is not hot. Each use of the standard sort brings five kilobytes of its own,
//! which the playground would have to load, and these share one.

use std::cmp::Ordering;

pub(crate) trait OrderBy<T> {
    /// It is stable, and asks for each key once.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> OrderBy<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let compare = |one: usize, other: usize| keys[one].cmp(&keys[other]);
        sort(keys.len(), &compare, &mut |one, other| self.swap(one, other));
    }
}

#[inline(never)]
fn sort(
    count: usize,
    compare: &dyn Fn(usize, usize) -> Ordering,
    swap: &mut dyn FnMut(usize, usize),
) {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    for first in 0..count {
        let mut place = first;
        while sources[place] != first {
            swap(place, sources[place]);
            place = std::mem::replace(&mut sources[place], place);
        }
        sources[place] = place;
    }
}

#[test]
fn it_orders_as_the_standard_sort_does() {
    let mut rng = fastrand::Rng::with_seed(1);
    for count in 0..100 {
        let mut ours: Vec<(u8, usize)> = (0..count).map(|index| (rng.u8(..20), index)).collect();
        let mut expected = ours.clone();
        ours.order_by(|item| item.0);
        expected.sort_by_key(|item| item.0);
        assert_eq!(ours, expected);
    }
}
