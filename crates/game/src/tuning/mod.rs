//! Every threshold and budget, in one struct.
//!
//! A threshold picks between ways to the same answer, and names the extreme values that the fuzzer
//! tries, so that small games reach the code meant for large ones. A limit ends a job, and has none.

/// Declares a group of fields, each as `name: type = default`, perhaps with `, or [extremes]`.
macro_rules! group {
    (
        $(#[$about:meta])*
        $group:ident {
            $($(#[$doc:meta])* $field:ident: $type:ty = $default:expr $(, or $extremes:expr)?;)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug)]
        pub struct $group {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl Default for $group {
            fn default() -> Self {
                $group { $($field: $default,)* }
            }
        }

        impl $group {
            pub fn random(_random: &mut fastrand::Rng) -> Self {
                $group {
                    $($field: None$(.or(_random.choice($extremes).filter(|_| _random.u8(..4) > 0)))?
                        .unwrap_or($default),)*
                }
            }
        }
    };
}

mod adapters;
mod checks;
mod circuits;
mod commands;
mod engines;
mod faults;
mod general;
mod languages;
mod verify;

pub use adapters::AdapterTuning;
pub use checks::{CrosscheckTuning, EnumerationTuning};
pub use circuits::{SmallTuning, SynthTuning, WiringTuning};
pub use commands::DiagnosisTuning;
pub use engines::{AutoTuning, BddTuning, EngineTuning, OrderTuning};
pub use faults::Fault;
pub use general::{GeneralTuning, ManagedTuning, RestrictionTuning};
pub use languages::{LanguageTuning, LtlTuning};
pub use verify::VerifyTuning;

macro_rules! tuning {
    ($($field:ident: $group:ty,)*) => {
        #[derive(Clone, Debug, Default)]
        pub struct Tuning {
            $(pub $field: $group,)*
            /// It has an effect only with the feature `planted-faults`.
            pub fault: Option<Fault>,
        }

        impl Tuning {
            /// Most thresholds at one of their extremes.
            pub fn random(random: &mut fastrand::Rng) -> Self {
                Tuning { $($field: <$group>::random(random),)* fault: None }
            }
        }
    };
}

tuning! {
    language: LanguageTuning,
    order: OrderTuning,
    bdd: BddTuning,
    enumeration: EnumerationTuning,
    engine: EngineTuning,
    auto: AutoTuning,
    managed: ManagedTuning,
    general: GeneralTuning,
    synth: SynthTuning,
    small: SmallTuning,
    verify: VerifyTuning,
    diagnosis: DiagnosisTuning,
    adapter: AdapterTuning,
    crosscheck: CrosscheckTuning,
    ltl: LtlTuning,
    wiring: WiringTuning,
    restriction: RestrictionTuning,
}

impl Tuning {
    /// The random tuning of a seed, with the same planted fault.
    pub fn shuffled(&self, seed: u64) -> Self {
        Tuning { fault: self.fault, ..Tuning::random(&mut fastrand::Rng::with_seed(seed)) }
    }

    /// Whether a test has planted this fault. In any other build the compiler drops what it guards.
    #[inline]
    pub fn has(&self, fault: Fault) -> bool {
        cfg!(feature = "planted-faults") && self.fault == Some(fault)
    }
}
