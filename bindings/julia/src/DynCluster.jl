"""
k-center, k-median and facility location under insertions and deletions, with few changes of
centers. Start from [`Engine`](@ref); [`History`](@ref) finds the offline optimum.
"""
module DynCluster

import Libdl
import Serialization

export Engine, History, DynClusterError
export update!, add_sites!, remove_sites!, pin!, unpin!, set_progress!, solve!
export start!, reconfigure!, set_duration!, extend_matrix!, report!
export assign_rows, center_of, members, clusters, track_reassignments!, reassigned
export centers, center_origin, changes, assign, recourse, stats, options, snapshot, restore
export View, Plan, improve!, reserve!, usage, run!, apply!, moves, costs

include("library.jl")
include("abi.jl")
include("fields.jl")
include("errors.jl")
include("callbacks.jl")
include("handle.jl")
include("options.jl")
include("updates.jl")
include("results.jl")
include("service.jl")
include("views.jl")
include("plans.jl")
include("reports.jl")
include("matrix.jl")
include("snapshots.jl")
include("offline.jl")

"The largest dimension, k, number of points or sites, and number of entries in a matrix."
const LIMITS = (
    dimension = Int(DC_MAX_DIMENSION),
    k = Int(DC_MAX_K),
    count = Int(DC_MAX_COUNT),
    matrix_entries = Int(DC_MAX_MATRIX_ENTRIES),
)

"The version of the C library that is loaded."
version() = VersionNumber(unsafe_string(dc_version()))

__init__() = load_library()

end
