//! The built-in algorithms. To add one, write its file and add its line to the `built_in!` below.

mod common;
mod on_demand;
pub mod restarts;

use std::sync::LazyLock;

pub use auto::{Auto, PLENTY_IN_ALL, Settings as AutoSettings};

use crate::engine::Registry;

/// The most members that a population may have.
pub const MAX_SIZE: usize = 10_000;

/// Declares each file as a module, and registers its algorithms in the order in which they are
/// shown. One that is `on_demand` has a `SYNOPSIS`, which is all that Watch's small module holds of it.
macro_rules! built_in {
    ($($file:ident: $($algorithm:ident $($when:ident)?),+;)+) => {
        $(mod $file;)+

        pub static BUILT_IN: LazyLock<Registry> = LazyLock::new(|| {
            let mut registry = Registry::empty();
            $($(built_in!(@add registry, $file::$algorithm $($when)?).expect("its name is its own");)+)+
            registry
        });

        /// Whether the page must fetch the full module to run the algorithm of this name.
        #[cfg(any(feature = "web", test))]
        pub fn is_on_demand(name: &str) -> bool {
            $($($(built_in!(@name $file::$algorithm $when) == name ||)?)+)+ false
        }
    };
    (@add $registry:ident, $file:ident::$algorithm:ident) => {
        $registry.add($file::$algorithm)
    };
    (@add $registry:ident, $file:ident::$algorithm:ident on_demand) => {
        if crate::IS_SMALL_MODULE {
            $registry.add($file::$algorithm::SYNOPSIS)
        } else {
            $registry.add($file::$algorithm)
        }
    };
    (@name $file:ident::$algorithm:ident on_demand) => {
        $file::$algorithm::SYNOPSIS.name
    };
}

built_in! {
    eode: Eode;
    de_eo: DeEo;
    rtde: Rtde, RtJde, RtOde;
    eda_md: EdaMd;
    de: De;
    ode: Ode;
    jde: Jde;
    eo: Eo;
    pbilc: Pbilc;
    umdac: Umdac;
    ga_eda: GaEda on_demand;
    eda_pso: EdaPso on_demand;
    de_eda: DeEda on_demand;
    eda_bfo: EdaBfo on_demand;
    hill_climber: HillClimber on_demand;
    annealing: Annealing on_demand;
    nelder_mead: NelderMead on_demand;
    ga: Ga on_demand;
    pso: Pso on_demand;
    jade: Jade on_demand;
    shade: Shade on_demand;
    lshade: LShade;
    jso: Jso on_demand;
    lsrtde: LSrtde on_demand;
    rdex: Rdex on_demand, Rde26 on_demand;
    cmaes: CmaEs;
    random: RandomSearch;
    auto: Auto on_demand;
}

impl Default for Registry {
    fn default() -> Self {
        BUILT_IN.clone()
    }
}

/// The names of all but `auto`: each has a population of N, and spends its whole budget.
#[cfg(test)]
pub fn population_based() -> Vec<&'static str> {
    let names = BUILT_IN.descriptions().map(|known| known.name.as_str());
    names.filter(|&name| name != Auto::NAME).collect()
}
