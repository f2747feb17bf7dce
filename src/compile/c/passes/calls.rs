//! Who calls whom.

use crate::compile::c::ir::{FunctionId, Module, Routine};

/// The node after the last function stands for a call through a pointer, and leads to every
/// function whose address is taken.
pub(in crate::compile::c) struct CallGraph {
    /// The nodes that can be reached, callees first, grouped where they call each other.
    pub groups: Vec<Vec<usize>>,
    /// For each node, the number of its group.
    pub group_of: Vec<Option<usize>>,
    /// For each node, its calls, with repeats.
    pub callees: Vec<Vec<usize>>,
}

impl CallGraph {
    /// `roots` come first in [`Self::groups`], as far as their own callees allow.
    pub(in crate::compile::c) fn new(module: &Module, roots: &[Routine]) -> Self {
        let pointer = module.functions.len();
        let calls = module
            .functions
            .iter()
            .map(|function| function.calls().map(|callee| callee.unwrap_or(pointer)).collect());
        let callees: Vec<Vec<usize>> = calls.chain([module.pointed_to.clone()]).collect();
        let mut graph = Self { groups: Vec::new(), group_of: vec![None; callees.len()], callees };
        let mut order = vec![None; graph.callees.len()];
        roots.iter().for_each(|&root| graph.explore(root as FunctionId, &mut order));
        graph
    }

    /// Gabow's search for strongly connected components, without recursion.
    fn explore(&mut self, root: usize, order: &mut [Option<usize>]) {
        let (mut open, mut group_starts, mut path): (Vec<usize>, Vec<usize>, Vec<(usize, usize)>) =
            Default::default();
        let mut arrival = Some(root);
        loop {
            match arrival
                .filter(|&node| self.group_of[node].is_none())
                .map(|node| (node, order[node]))
            {
                Some((node, None)) => {
                    order[node] = Some(open.len());
                    group_starts.push(open.len());
                    open.push(node);
                    path.push((node, 0));
                }
                Some((_, Some(place))) => {
                    group_starts.truncate(group_starts.partition_point(|&start| start <= place))
                }
                None => {}
            }
            let Some((node, next)) = path.last_mut() else { return };
            arrival = self.callees[*node].get(*next).copied();
            *next += 1;
            if arrival.is_none() {
                if let Some(start) = group_starts.pop_if(|start| Some(*start) == order[*node]) {
                    open[start..]
                        .iter()
                        .for_each(|&member| self.group_of[member] = Some(self.groups.len()));
                    self.groups.push(open.split_off(start));
                }
                path.pop();
            }
        }
    }
}
