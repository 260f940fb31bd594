//! The header's groups of constants, as enums.

use crate::sys;

/// Defines an enum whose discriminants are C constants, and the way back from them.
macro_rules! c_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $code:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        #[repr(i32)]
        pub enum $name {
            $($(#[$variant_doc])* $variant = sys::$code,)*
        }

        impl $name {
            /// Fails on a code that a newer C library has added.
            pub(crate) fn from_code(code: i32) -> crate::Result<Self> {
                match code {
                    $(sys::$code => Ok(Self::$variant),)*
                    _ => Err(crate::Error::new(
                        crate::ErrorKind::Internal,
                        format!("this crate knows no {} {code}", stringify!($name)),
                    )),
                }
            }
        }
    };
}
pub(crate) use c_enum;

c_enum! {
    /// The cost to keep low.
    Objective {
        /// The largest distance from a point to its center.
        KCenter = DC_K_CENTER,
        /// The weighted sum of those distances.
        KMedian = DC_K_MEDIAN,
        /// That sum plus opening costs, with any number of centers.
        FacilityLocation = DC_FACILITY_LOCATION,
    }
}

c_enum! {
    /// How the engine decides when to move centers.
    Strategy {
        /// At most k centers, at a cost within beta of a lower bound that it maintains.
        Certified = DC_CERTIFIED,
        /// Buchbinder, Levin and Yang: recourse provably near the offline optimum.
        Competitive = DC_COMPETITIVE,
        /// The competitive strategy's centers and limits, and good centers in the free slots.
        Hybrid = DC_HYBRID,
    }
}

c_enum! {
    /// How far a point is from a site.
    Metric {
        /// The straight line.
        Euclidean = DC_EUCLIDEAN,
        /// The sum of the coordinates' differences.
        Manhattan = DC_MANHATTAN,
        /// The largest of those differences.
        Chebyshev = DC_CHEBYSHEV,
        /// Kilometres between positions of (latitude, longitude) in degrees.
        Haversine = DC_HAVERSINE,
        /// The angle between two nonzero vectors, in radians.
        Angular = DC_ANGULAR,
        /// A table: see [`Builder::matrix`](crate::Builder::matrix).
        Matrix = DC_MATRIX,
        /// A closure: see [`Builder::distance`](crate::Builder::distance).
        Callback = DC_CALLBACK,
        /// With k-median, k-means on sites. Certified only.
        SquaredEuclidean = DC_SQUARED_EUCLIDEAN,
        /// 1 minus the cosine of the angle between two nonzero vectors. Certified only.
        Cosine = DC_COSINE,
    }
}

c_enum! {
    /// Where a center may open.
    Sites {
        /// Where points are. A center may stay after its point has left.
        Seen = DC_SITES_SEEN,
        /// Where points are. A center closes when its point leaves. Certified only.
        Live = DC_SITES_LIVE,
        /// Only at those given to [`Engine::add_sites`](crate::Engine::add_sites).
        Declared = DC_SITES_DECLARED,
    }
}

c_enum! {
    /// What the lower bound in [`Stats`](crate::Stats) proves.
    Proof {
        /// The bound is valid, but too low to prove the guarantee just now.
        None = DC_PROOF_NONE,
        /// The cost is at most the guarantee times the bound, which is at most the optimum.
        Exact = DC_PROOF_EXACT,
        /// The cost is at most the guarantee times the bound, which comes from a sample.
        Estimated = DC_PROOF_ESTIMATED,
    }
}

c_enum! {
    /// Why centers last moved.
    LastMove {
        /// None has yet.
        None = DC_MOVE_NONE,
        /// There were points, and no center.
        First = DC_MOVE_FIRST,
        /// The strategy's guarantee called for it.
        Guarantee = DC_MOVE_GUARANTEE,
        /// The gain was worth the move cost.
        Price = DC_MOVE_PRICE,
        /// A center's site was removed.
        Removal = DC_MOVE_REMOVAL,
        /// A pin, a start or a change of options.
        Caller = DC_MOVE_CALLER,
        /// [`Engine::apply`](crate::Engine::apply).
        Plan = DC_MOVE_PLAN,
    }
}
