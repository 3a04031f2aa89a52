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
pub use circuits::{SmallTuning, SynthTuning};
pub use commands::DiagnosisTuning;
pub use engines::{AutoTuning, BddTuning, EngineTuning, OrderTuning};
pub use faults::Fault;
pub use general::{GeneralTuning, ManagedTuning};
pub use languages::LanguageTuning;
pub use verify::VerifyTuning;

#[derive(Clone, Debug, Default)]
pub struct Tuning {
    pub language: LanguageTuning,
    pub order: OrderTuning,
    pub bdd: BddTuning,
    pub enumeration: EnumerationTuning,
    pub engine: EngineTuning,
    pub auto: AutoTuning,
    pub managed: ManagedTuning,
    pub general: GeneralTuning,
    pub synth: SynthTuning,
    pub small: SmallTuning,
    pub verify: VerifyTuning,
    pub diagnosis: DiagnosisTuning,
    pub adapter: AdapterTuning,
    pub crosscheck: CrosscheckTuning,
    #[cfg(feature = "planted-faults")]
    pub fault: Option<Fault>,
}

impl Tuning {
    /// Most thresholds at one of their extremes.
    pub fn random(random: &mut fastrand::Rng) -> Self {
        Tuning {
            language: LanguageTuning::random(random),
            order: OrderTuning::random(random),
            bdd: BddTuning::random(random),
            enumeration: EnumerationTuning::random(random),
            engine: EngineTuning::random(random),
            auto: AutoTuning::random(random),
            managed: ManagedTuning::random(random),
            general: GeneralTuning::random(random),
            synth: SynthTuning::random(random),
            small: SmallTuning::random(random),
            verify: VerifyTuning::random(random),
            diagnosis: DiagnosisTuning::random(random),
            adapter: AdapterTuning::random(random),
            crosscheck: CrosscheckTuning::random(random),
            #[cfg(feature = "planted-faults")]
            fault: None,
        }
    }

    /// The random tuning of a seed, with the same planted fault.
    pub fn shuffled(&self, seed: u64) -> Self {
        Tuning {
            #[cfg(feature = "planted-faults")]
            fault: self.fault,
            ..Tuning::random(&mut fastrand::Rng::with_seed(seed))
        }
    }

    /// Whether a test has planted this fault.
    #[cfg(feature = "planted-faults")]
    pub fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    #[cfg(not(feature = "planted-faults"))]
    pub fn has(&self, _: Fault) -> bool {
        false
    }
}
