//! Monitors a formula with one bit for each clause that its unfolding can leave due. That is
//! exact if no clause leads back to itself through another.

use super::unfolding::{Clause, Edges};
use super::{Attempt, Check, Duties, Monitors, TooLarge};
use crate::game::builder::Formula;
use crate::model::logic::Atom;
use indexmap::IndexSet;
use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};

/// The clauses that a formula can leave due, each with its edges. The first stands for the formula.
struct Tableau {
    clauses: IndexSet<Clause>,
    edges: Vec<Edges>,
    /// Each clause comes before those that it leads to.
    order: Vec<usize>,
}

impl Monitors<'_> {
    /// `None` if the formula has no tableau of that kind, or only a large one.
    pub(super) fn monitor(&mut self, formula: Formula) -> Attempt<Option<Duties>> {
        if let Some(breach) = self.by_last_stretch(!formula) {
            return Ok(Some(Duties { checks: Vec::new(), goals: vec![!breach] }));
        } else if self.unfit.contains(&formula) {
            return Ok(None);
        }
        let always = match self.logic.as_atom(!formula) {
            Some(Atom::Until(Formula::TRUE, breach)) => Some(!breach),
            _ => None,
        };
        // A failure must leave steps for the other ways.
        let kept = self.steps - self.tableau_steps.min(self.steps / 4);
        self.steps -= kept;
        let tableau = self.tableau(always.unwrap_or(formula));
        self.steps += kept;
        let Ok(tableau) = tableau else {
            self.unfit.insert(formula);
            return Ok(None);
        };
        let mut duties = Duties::default();
        let mut inflows = vec![Vec::new(); tableau.clauses.len()];
        for &state in &tableau.order {
            let (clause, edges) = (&tableau.clauses[state], &tableau.edges[state]);
            let due = match state {
                0 => None,
                _ => Some(self.hold(clause, edges, &inflows[state], &mut duties)?),
            };
            let is_active = match due {
                Some(due) => self.logic.previous(due),
                None if always.is_some() => Formula::TRUE,
                None => self.logic.first(),
            };
            for (edge, &guard) in edges {
                match (tableau.clauses.get_index_of(&edge.target), due) {
                    (Some(target @ 1..), _) => {
                        inflows[target].push(self.logic.and(is_active, guard))
                    }
                    (_, None) => {
                        duties.checks.push(Check { breach: guard, is_initial: always.is_none() })
                    }
                    (_, Some(due)) => {
                        let next = self.logic.next(guard);
                        let breach = self.logic.and(due, next);
                        duties.checks.push(Check { breach, is_initial: false });
                    }
                }
            }
        }
        Ok(Some(duties))
    }

    fn tableau(&mut self, formula: Formula) -> Attempt<Tableau> {
        // No edge leads to the formula, so its number also serves for the empty clause.
        let (mut clauses, mut edges) = (IndexSet::from([Clause::new()]), Vec::new());
        let mut graph = DiGraph::<(), ()>::new();
        graph.add_node(());
        while let Some(clause) = clauses.get_index(edges.len()) {
            let (state, disjuncts) = (edges.len(), clause.clone());
            let leaving = match state {
                0 => self.unfold(formula)?,
                _ => self.unfold_any(disjuncts.into_iter())?,
            };
            for edge in leaving.keys() {
                let (target, is_new) = clauses.insert_full(edge.target.clone());
                if is_new {
                    graph.add_node(());
                }
                if target != state && target != 0 {
                    graph.add_edge(NodeIndex::new(state), NodeIndex::new(target), ());
                }
            }
            if clauses.len() > self.tuning.ltl.tableau_clauses {
                return Err(TooLarge(None));
            }
            edges.push(leaving);
        }
        let order = toposort(&graph, None).map_err(|_| TooLarge(None))?;
        Ok(Tableau { clauses, edges, order: order.iter().map(|node| node.index()).collect() })
    }

    /// The formula that says that a clause is due in the next step. Adds the goal that the clause
    /// is not put off forever.
    fn hold(
        &mut self,
        clause: &Clause,
        edges: &Edges,
        inflows: &[Formula],
        duties: &mut Duties,
    ) -> Attempt<Formula> {
        let loops = Vec::from_iter(edges.iter().filter(|(edge, _)| edge.target == *clause));
        let stays = self.logic.any(loops.iter().map(|&(_, &guard)| guard));
        let inflow = self.logic.any(inflows.iter().copied());
        let due = self.logic.since(stays, inflow);
        let mut ways = Vec::new();
        for &weak in loops.iter().flat_map(|(edge, _)| &edge.lasting) {
            let others = loops.iter().filter(|(edge, _)| !edge.lasting.contains(&weak));
            let fails = self.logic.any(others.map(|&(_, &guard)| guard));
            ways.push(!self.recurs(fails));
        }
        if stays == Formula::FALSE || ways.contains(&Formula::TRUE) {
            return Ok(due);
        }
        for &disjunct in clause {
            if self.logic.facts(disjunct).is_limit {
                ways.push(self.recurring(disjunct)?);
            }
        }
        let needed = self.logic.conjuncts(stays);
        let is_staying = |&inflow: &Formula| {
            let given = self.logic.conjuncts(inflow);
            needed.iter().all(|conjunct| given.binary_search(conjunct).is_ok())
        };
        let put_off = if inflows.iter().all(is_staying) { due } else { self.logic.and(due, stays) };
        ways.push(match self.logic.rises(put_off) {
            true => !self.logic.known(put_off, false),
            false => self.recurs(!put_off),
        });
        duties.goals.push(self.logic.any(ways));
        Ok(due)
    }
}
