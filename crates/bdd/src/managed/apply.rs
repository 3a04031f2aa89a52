//! The recursions behind the operations.
//!
//! They are those of Brace, Rudell and Bryant, *Efficient Implementation of a BDD Package* (1990),
//! and `simplify` is Coudert and Madre's restrict. Each result is reduced and ordered, so equal
//! functions have equal edges.

use super::cache::{Key, Operation};
use super::kernel::{Attempt, Kernel};
use super::store::{Edge, FALSE, TRUE};

/// For the levels down to the last that changes, what takes the place of each one's variable.
pub(super) struct Replacements {
    pub number: u32,
    pub edges: Vec<Edge>,
}

impl Kernel {
    /// The cached result, or else that of `work`.
    #[inline(always)]
    fn cached(&mut self, key: Key, work: impl FnOnce(&mut Self) -> Attempt) -> Attempt {
        if let Some(result) = self.cache.get(key) {
            return Ok(result);
        }
        self.step()?;
        let result = work(self)?;
        Ok(self.cache.put(key, result))
    }

    #[inline(always)]
    fn join(&mut self, level: u32, low: Edge, high: Attempt) -> Attempt {
        let high = high.inspect_err(|_| self.partial.push(low))?;
        Ok(self.store.node(level, low, high))
    }

    #[inline(always)]
    pub fn split(&self, a: Edge, b: Edge) -> (u32, [Edge; 2], [Edge; 2]) {
        let level = self.store.level(a).min(self.store.level(b));
        (level, self.store.branches(a, level), self.store.branches(b, level))
    }

    #[inline(always)]
    pub fn and(&mut self, a: Edge, b: Edge) -> Attempt {
        match (a.min(b), a.max(b)) {
            (FALSE, _) => Ok(FALSE),
            (TRUE, b) => Ok(b),
            (a, b) if a ^ b <= 1 => Ok(if a == b { a } else { FALSE }),
            (a, b) => self.and_of_nodes(a, b),
        }
    }

    fn and_of_nodes(&mut self, a: Edge, b: Edge) -> Attempt {
        self.cached(Operation::And.on(a, b, 0), |kernel| {
            let (level, a, b) = kernel.split(a, b);
            let low = kernel.and(a[0], b[0])?;
            let high = kernel.and(a[1], b[1]);
            kernel.join(level, low, high)
        })
    }

    #[inline(always)]
    pub fn or(&mut self, a: Edge, b: Edge) -> Attempt {
        Ok(self.and(a ^ 1, b ^ 1)? ^ 1)
    }

    pub fn minus(&mut self, a: Edge, b: Edge) -> Attempt {
        self.and(a, b ^ 1)
    }

    pub fn xor(&mut self, a: Edge, b: Edge) -> Attempt {
        let sign = (a ^ b) & 1;
        let (a, b) = (a.min(b) & !1, a.max(b) & !1);
        if a == FALSE || a == b {
            return Ok(a ^ b ^ sign);
        }
        let result = self.cached(Operation::Xor.on(a, b, 0), |kernel| {
            let (level, a, b) = kernel.split(a, b);
            let low = kernel.xor(a[0], b[0])?;
            let high = kernel.xor(a[1], b[1]);
            kernel.join(level, low, high)
        });
        Ok(result? ^ sign)
    }

    pub fn ite(&mut self, test: Edge, then: Edge, otherwise: Edge) -> Attempt {
        match (test, then, otherwise) {
            _ if test & 1 == 1 => self.ite(test ^ 1, otherwise, then),
            _ if test == FALSE || then == otherwise => Ok(otherwise),
            (_, FALSE | TRUE, _) => Ok(self.and(test ^ 1, otherwise ^ then)? ^ then),
            (_, _, FALSE | TRUE) => Ok(self.and(test, then ^ otherwise)? ^ otherwise),
            _ if then & 1 == 1 => Ok(self.ite(test, then ^ 1, otherwise ^ 1)? ^ 1),
            _ => self.cached(Operation::Choose.on(test, then, otherwise), |kernel| {
                let store = &kernel.store;
                let level = store.level(test).min(store.level(then)).min(store.level(otherwise));
                let [a, b, c] = [test, then, otherwise].map(|edge| store.branches(edge, level));
                let low = kernel.ite(a[0], b[0], c[0])?;
                let high = kernel.ite(a[1], b[1], c[1]);
                kernel.join(level, low, high)
            }),
        }
    }

    /// `bound` is the conjunction of the variables to quantify.
    #[inline(always)]
    pub fn and_exists(&mut self, a: Edge, b: Edge, bound: Edge) -> Attempt {
        match (a.min(b), a.max(b)) {
            (FALSE, _) => Ok(FALSE),
            (_, TRUE) => Ok(TRUE),
            (a, b) if a ^ b == 1 => Ok(FALSE),
            (a, b) => self.and_exists_of_nodes(if a == b { TRUE } else { a }, b, bound),
        }
    }

    fn and_exists_of_nodes(&mut self, a: Edge, b: Edge, mut bound: Edge) -> Attempt {
        let (level, left, right) = self.split(a, b);
        while self.store.level(bound) < level {
            bound = self.store.branches(bound, self.store.level(bound))[1];
        }
        if bound == TRUE {
            return self.and(a, b);
        }
        self.cached(Operation::AndExists.on(a, b, bound), |kernel| {
            let below = kernel.store.branches(bound, level)[1];
            let low = kernel.and_exists(left[0], right[0], below)?;
            if below != bound && (low == TRUE || low == left[1] || low == right[1]) {
                return Ok(low);
            }
            match kernel.and_exists(left[1], right[1], below) {
                Ok(high) if below != bound => kernel.or(low, high),
                high => kernel.join(level, low, high),
            }
        })
    }

    /// Whether the conjunction has a solution, as a constant. It makes no nodes.
    pub fn meet(&mut self, a: Edge, b: Edge) -> Attempt {
        match (a.min(b), a.max(b)) {
            (a, b) if a == FALSE || a ^ b == 1 => Ok(FALSE),
            (a, b) if a == TRUE || a == b => Ok(TRUE),
            (a, b) => self.cached(Operation::Meet.on(a, b, 0), |kernel| {
                let (_, a, b) = kernel.split(a, b);
                if kernel.meet(a[0], b[0])? == TRUE { Ok(TRUE) } else { kernel.meet(a[1], b[1]) }
            }),
        }
    }

    /// Coudert and Madre's `restrict`.
    pub fn simplify(&mut self, set: Edge, care: Edge) -> Attempt {
        if set <= TRUE || care <= TRUE {
            return Ok(set);
        }
        if set ^ care <= 1 {
            return Ok(set ^ care ^ 1);
        }
        let result = self.cached(Operation::Simplify.on(set & !1, care, 0), |kernel| match kernel
            .split(set & !1, care)
        {
            (_, [low, high], care) if low == high => {
                let care = kernel.or(care[0], care[1])?;
                kernel.simplify(low, care)
            }
            (_, [_, set], [FALSE, care]) | (_, [set, _], [care, FALSE]) => {
                kernel.simplify(set, care)
            }
            (level, set, care) => {
                let low = kernel.simplify(set[0], care[0])?;
                let high = kernel.simplify(set[1], care[1]);
                kernel.join(level, low, high)
            }
        });
        Ok(result? ^ set & 1)
    }

    pub fn substitute(&mut self, set: Edge, with: &Replacements) -> Attempt {
        let level = self.store.level(set);
        let Some(&test) = with.edges.get(level as usize) else { return Ok(set) };
        let result = self.cached(Operation::Substitute.on(set & !1, with.number, 0), |kernel| {
            let branches = kernel.store.branches(set & !1, level);
            if test <= TRUE {
                return kernel.substitute(branches[test as usize], with);
            }
            let low = kernel.substitute(branches[0], with)?;
            let high = kernel.substitute(branches[1], with)?;
            let top = kernel.store.level(test);
            match kernel.store.branches(test, top) {
                [FALSE, TRUE] => kernel.branch(top, low, high),
                _ => kernel.ite(test, high, low),
            }
        });
        Ok(result? ^ set & 1)
    }

    /// Tests the variable at `level`, wherever that lies in the order.
    #[inline(always)]
    pub fn branch(&mut self, level: u32, low: Edge, high: Edge) -> Attempt {
        if level < self.store.level(low) && level < self.store.level(high) {
            return Ok(self.store.node(level, low, high));
        }
        let test = self.store.node(level, FALSE, TRUE);
        self.ite(test, high, low)
    }
}
