//! The flooding schedule's nodes in floating point.

use super::kernel::{FloodingKernel, Variable};
use crate::decoder::flooding::graph::Graph;
use crate::decoder::shared::ldpc::fast::{FloatNodes, Group};
use crate::engine::FloatDomain;

impl FloodingKernel for FloatNodes {
    type Messages = Group;

    #[inline(always)]
    fn begin(&mut self, edges: usize, messages: &mut Vec<Group>) {
        messages.clear();
        messages.resize(edges, Group([0.0; _]));
    }

    #[inline(always)]
    fn checks(&mut self, graph: &Graph, _: usize, messages: &mut [Group]) {
        for edges in &graph.checks {
            self.update_check(&mut messages[edges.clone()]);
        }
    }

    #[inline(always)]
    fn variable(&mut self, node: Variable<Group>, messages: &mut [Group]) -> u64 {
        let channel = node.channel.expect("`channel` fills in the punctured columns");
        let edges = &node.graph.variables[node.position];
        match self.domain {
            FloatDomain::Odds => variable(FloatDomain::Odds, *channel, edges, messages),
            FloatDomain::Llrs(rule) => variable(FloatDomain::Llrs(rule), *channel, edges, messages),
        }
    }
}

#[inline(always)]
fn variable(domain: FloatDomain, mut total: Group, edges: &[u32], messages: &mut [Group]) -> u64 {
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = own.zip(*own, |c2v, _| domain.to_check_domain(c2v));
        total = total.zip(*own, |total, c2v| domain.add(total, c2v));
    }
    for &edge in edges {
        let own = &mut messages[edge as usize];
        *own = total.zip(*own, |total, c2v| domain.variable_to_check(total, c2v));
    }
    total.frames_where(|total| domain.is_one(total))
}
