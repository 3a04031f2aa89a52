//! The compiler of structured slugs turns `x: 2...9` into the bits `x@0.2.9`, `x@1` and `x@2`.

use crate::Reading;
use crate::game::{Role, Signal, Values};
use crate::state::bits_for;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// Notes the integers of a compiled file. Their bits stay the ports, as slugs has them.
pub(crate) fn with_integers(mut reading: Reading) -> Reading {
    for side in &mut reading.game.sides {
        let bits =
            FxHashMap::from_iter(side.signals.iter().map(|it| (it.name.as_str(), it.bits[0])));
        let integer = |lowest: &Signal| {
            let (name, range) = lowest.name.split_once("@0.")?;
            let (min, max) = range.split_once('.')?;
            let (min, max) = (min.parse::<u32>().ok()?.into(), max.parse::<u32>().ok()?.into());
            let values =
                (min <= max && !bits.contains_key(name)).then_some(Values::Range { min, max })?;
            let higher = (1..bits_for(values.count()))
                .map(|place| bits.get(&*format!("{name}@{place}")).copied());
            let bits = [Some(lowest.bits[0])].into_iter().chain(higher).collect::<Option<_>>()?;
            Some(Signal { name: name.to_owned(), values, role: Role::Port, bits })
        };
        side.compiled =
            side.signals.iter().filter_map(integer).unique_by(|it| it.name.clone()).collect();
    }
    reading
}
