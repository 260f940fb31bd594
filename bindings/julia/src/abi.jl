# dyncluster.h, declaration for declaration. bindings/check compares the two.

const DC_OK = Int32(0)
const DC_ERR_INVALID_ARGUMENT = Int32(1)
const DC_ERR_DUPLICATE_ID = Int32(2)
const DC_ERR_UNKNOWN_ID = Int32(3)
const DC_ERR_BUFFER_TOO_SMALL = Int32(4)
const DC_ERR_OUT_OF_MEMORY = Int32(5)
const DC_ERR_INFEASIBLE = Int32(6)
const DC_ERR_LIMIT = Int32(7)
const DC_ERR_CALLBACK = Int32(8)
const DC_ERR_BAD_SNAPSHOT = Int32(9)
const DC_ERR_INTERNAL = Int32(10)
const DC_ERR_CANCELLED = Int32(11)
const DC_ERR_BUSY = Int32(12)
const DC_ERR_UNSUPPORTED = Int32(13)

const DC_MAX_DIMENSION = Int32(65536)
const DC_MAX_K = Int32(16777216)
const DC_MAX_COUNT = Int32(1073741824)
const DC_MAX_MATRIX_ENTRIES = Int32(1073741824)

const DC_K_CENTER = Int32(1)
const DC_K_MEDIAN = Int32(2)
const DC_FACILITY_LOCATION = Int32(3)

const DC_CERTIFIED = Int32(0)
const DC_COMPETITIVE = Int32(1)
const DC_HYBRID = Int32(2)

const DC_EUCLIDEAN = Int32(0)
const DC_MANHATTAN = Int32(1)
const DC_CHEBYSHEV = Int32(2)
const DC_HAVERSINE = Int32(3)
const DC_ANGULAR = Int32(4)
const DC_MATRIX = Int32(5)
const DC_CALLBACK = Int32(6)
const DC_SQUARED_EUCLIDEAN = Int32(7)
const DC_COSINE = Int32(8)

const DC_SITES_SEEN = Int32(0)
const DC_SITES_LIVE = Int32(1)
const DC_SITES_DECLARED = Int32(2)

const DC_PROOF_NONE = Int32(0)
const DC_PROOF_EXACT = Int32(1)
const DC_PROOF_ESTIMATED = Int32(2)

abstract type dc_engine end
abstract type dc_history end

struct dc_options
    size::UInt32
    objective::Int32
    strategy::Int32
    metric::Int32
    sites::Int32
    dimension::UInt32
    k::UInt32
    proof_limit::UInt32
    beta::Float64
    epsilon::Float64
    opening_cost::Float64
    seed::UInt64
    matrix::Ptr{Float64}
    matrix_rows::Csize_t
    matrix_columns::Csize_t
    distance::Ptr{Cvoid}
    user::Ptr{Cvoid}
    move_cost::Float64
    penalty::Float64
    radius::Float64
    outliers::UInt64
end

struct dc_stats
    proof::Int32
    reserved::UInt32
    points::UInt64
    sites::UInt64
    centers::UInt64
    steps::UInt64
    recourse::UInt64
    cost::Float64
    lower_bound::Float64
    guarantee::Float64
    fractional_recourse::Float64
    unserved::UInt64
end

struct dc_offline
    exact::Int32
    reserved::UInt32
    steps::UInt64
    work::UInt64
    recourse::Float64
end

@bind dc_version()::Ptr{Cchar}
@bind dc_status_string(status::Int32)::Ptr{Cchar}
@bind dc_options_init(options::Ptr{dc_options}, size::Csize_t)::Cvoid
@bind dc_check_options(options::Ptr{dc_options}, message::Ptr{Cchar}, capacity::Csize_t)::Int32

@bind dc_create(options::Ptr{dc_options}, engine::Ptr{Ptr{dc_engine}})::Int32
@bind dc_destroy(engine::Ptr{dc_engine})::Cvoid
@bind dc_get_options(engine::Ptr{dc_engine}, options::Ptr{dc_options}, size::Csize_t)::Int32
@bind dc_last_error(engine::Ptr{dc_engine})::Ptr{Cchar}
@bind dc_set_progress(engine::Ptr{dc_engine}, progress::Ptr{Cvoid}, user::Ptr{Cvoid})::Int32
@bind dc_set_duration(engine::Ptr{dc_engine}, duration::Float64)::Int32
@bind dc_extend_matrix(
    engine::Ptr{dc_engine}, rows::Ptr{Float64}, row_count::Csize_t, columns::Ptr{Float64},
    column_count::Csize_t,
)::Int32

@bind dc_insert(engine::Ptr{dc_engine}, id::UInt64, position::Ptr{Float64})::Int32
@bind dc_delete(engine::Ptr{dc_engine}, id::UInt64)::Int32
@bind dc_update(
    engine::Ptr{dc_engine}, delete_ids::Ptr{UInt64}, delete_count::Csize_t, insert_ids::Ptr{UInt64},
    positions::Ptr{Float64}, weights::Ptr{Float64}, insert_count::Csize_t,
)::Int32
@bind dc_add_sites(
    engine::Ptr{dc_engine}, ids::Ptr{UInt64}, positions::Ptr{Float64}, opening_costs::Ptr{Float64},
    count::Csize_t,
)::Int32
@bind dc_remove_sites(engine::Ptr{dc_engine}, ids::Ptr{UInt64}, count::Csize_t)::Int32
@bind dc_pin_site(engine::Ptr{dc_engine}, id::UInt64, pinned::Int32)::Int32
@bind dc_start(
    engine::Ptr{dc_engine}, center_ids::Ptr{UInt64}, center_positions::Ptr{Float64},
    center_count::Csize_t, insert_ids::Ptr{UInt64}, positions::Ptr{Float64}, weights::Ptr{Float64},
    insert_count::Csize_t,
)::Int32
@bind dc_reconfigure(engine::Ptr{dc_engine}, k::UInt32, beta::Float64, move_cost::Float64)::Int32

@bind dc_centers(
    engine::Ptr{dc_engine}, labels::Ptr{UInt64}, positions::Ptr{Float64}, capacity::Csize_t,
    count::Ptr{Csize_t},
)::Int32
@bind dc_center_origin(engine::Ptr{dc_engine}, label::UInt64, id::Ptr{UInt64})::Int32
@bind dc_opened(
    engine::Ptr{dc_engine}, labels::Ptr{UInt64}, capacity::Csize_t, count::Ptr{Csize_t},
)::Int32
@bind dc_closed(
    engine::Ptr{dc_engine}, labels::Ptr{UInt64}, capacity::Csize_t, count::Ptr{Csize_t},
)::Int32
@bind dc_assign(
    engine::Ptr{dc_engine}, positions::Ptr{Float64}, count::Csize_t, labels::Ptr{UInt64},
    distances::Ptr{Float64},
)::Int32
@bind dc_check_positions(
    engine::Ptr{dc_engine}, positions::Ptr{Float64}, count::Csize_t, message::Ptr{Cchar},
    capacity::Csize_t,
)::Int32
@bind dc_assign_rows(
    engine::Ptr{dc_engine}, rows::Ptr{Float64}, count::Csize_t, labels::Ptr{UInt64},
    distances::Ptr{Float64},
)::Int32
@bind dc_check_rows(
    engine::Ptr{dc_engine}, rows::Ptr{Float64}, count::Csize_t, message::Ptr{Cchar},
    capacity::Csize_t,
)::Int32
@bind dc_recourse(engine::Ptr{dc_engine})::UInt64
@bind dc_get_stats(engine::Ptr{dc_engine}, stats::Ptr{dc_stats}, size::Csize_t)::Int32

@bind dc_center_of(
    engine::Ptr{dc_engine}, ids::Ptr{UInt64}, count::Csize_t, labels::Ptr{UInt64},
    distances::Ptr{Float64},
)::Int32
@bind dc_check_ids(
    engine::Ptr{dc_engine}, ids::Ptr{UInt64}, count::Csize_t, message::Ptr{Cchar},
    capacity::Csize_t,
)::Int32
@bind dc_members(
    engine::Ptr{dc_engine}, label::UInt64, ids::Ptr{UInt64}, capacity::Csize_t, count::Ptr{Csize_t},
)::Int32
@bind dc_clusters(
    engine::Ptr{dc_engine}, counts::Ptr{UInt64}, weights::Ptr{Float64}, costs::Ptr{Float64},
    capacity::Csize_t, count::Ptr{Csize_t},
)::Int32
@bind dc_track_reassignments(engine::Ptr{dc_engine}, on::Int32)::Int32
@bind dc_reassigned(
    engine::Ptr{dc_engine}, ids::Ptr{UInt64}, from::Ptr{UInt64}, to::Ptr{UInt64}, capacity::Csize_t,
    count::Ptr{Csize_t},
)::Int32

@bind dc_save(
    engine::Ptr{dc_engine}, buffer::Ptr{Cvoid}, capacity::Csize_t, size::Ptr{Csize_t},
)::Int32
@bind dc_load(
    buffer::Ptr{Cvoid}, size::Csize_t, distance::Ptr{Cvoid}, user::Ptr{Cvoid},
    engine::Ptr{Ptr{dc_engine}},
)::Int32
@bind dc_check_snapshot(
    buffer::Ptr{Cvoid}, size::Csize_t, distance::Ptr{Cvoid}, message::Ptr{Cchar}, capacity::Csize_t,
)::Int32

@bind dc_history_create(options::Ptr{dc_options}, history::Ptr{Ptr{dc_history}})::Int32
@bind dc_history_destroy(history::Ptr{dc_history})::Cvoid
@bind dc_history_last_error(history::Ptr{dc_history})::Ptr{Cchar}
@bind dc_history_set_progress(
    history::Ptr{dc_history}, progress::Ptr{Cvoid}, user::Ptr{Cvoid},
)::Int32
@bind dc_history_update(
    history::Ptr{dc_history}, delete_ids::Ptr{UInt64}, delete_count::Csize_t,
    insert_ids::Ptr{UInt64}, positions::Ptr{Float64}, weights::Ptr{Float64}, insert_count::Csize_t,
)::Int32
@bind dc_history_add_sites(
    history::Ptr{dc_history}, ids::Ptr{UInt64}, positions::Ptr{Float64},
    opening_costs::Ptr{Float64}, count::Csize_t,
)::Int32
@bind dc_history_remove_sites(history::Ptr{dc_history}, ids::Ptr{UInt64}, count::Csize_t)::Int32
@bind dc_history_solve(
    history::Ptr{dc_history}, beta::Float64, work_limit::UInt64, result::Ptr{dc_offline},
    size::Csize_t,
)::Int32
@bind dc_history_trace(
    history::Ptr{dc_history}, optima::Ptr{Float64}, recourse::Ptr{Float64}, capacity::Csize_t,
    count::Ptr{Csize_t},
)::Int32
