# Options, on their way in and on their way out.

const OBJECTIVES =
    (k_center = DC_K_CENTER, k_median = DC_K_MEDIAN, facility_location = DC_FACILITY_LOCATION)
const STRATEGIES = (certified = DC_CERTIFIED, competitive = DC_COMPETITIVE, hybrid = DC_HYBRID)
const SITES = (seen = DC_SITES_SEEN, live = DC_SITES_LIVE, declared = DC_SITES_DECLARED)
const METRICS = (
    euclidean = DC_EUCLIDEAN,
    manhattan = DC_MANHATTAN,
    chebyshev = DC_CHEBYSHEV,
    haversine = DC_HAVERSINE,
    angular = DC_ANGULAR,
    squared_euclidean = DC_SQUARED_EUCLIDEAN,
    cosine = DC_COSINE,
)

function code_of(table::NamedTuple, what, name)
    name isa Symbol && haskey(table, name) && return table[name]
    throw(ArgumentError("$what must be one of $(keys(table)), not $(repr(name))"))
end

# The metric's code, its matrix with a column for each of C's rows, and its distance function.
metric_parts(name::Union{Symbol,AbstractString}) =
    (code_of(METRICS, "metric", name), zeros(0, 0), nothing)
metric_parts(matrix::AbstractMatrix) = (DC_MATRIX, Matrix{Float64}(permutedims(matrix)), nothing)
metric_parts(distance) = (DC_CALLBACK, zeros(0, 0), distance)

function default_options()
    defaults = Ref{dc_options}()
    dc_options_init(defaults, sizeof(dc_options))
    return defaults[]
end

# A count that does not fit becomes the nearest that does, for the library to judge.
narrow(count::Integer) = UInt32(clamp(count, 0, typemax(UInt32)))

function create(
    c_create,
    ::Type{Raw},
    objective;
    dimension,
    k = 0,
    strategy = :certified,
    metric = :euclidean,
    sites = :seen,
    beta = default_options().beta,
    epsilon = default_options().epsilon,
    opening_cost = 0,
    proof_limit = default_options().proof_limit,
    seed = 0,
    move_cost = 0,
    penalty = 0,
    radius = 0,
    outliers = 0,
) where {Raw}
    proof_limit < 0 && throw(ArgumentError("proof_limit must not be negative"))
    outliers < 0 && throw(ArgumentError("outliers must not be negative"))
    metric_code, matrix, distance = metric_parts(metric)
    callbacks = Callbacks(distance)
    raw = Ref(Ptr{Raw}(C_NULL))
    GC.@preserve matrix callbacks begin
        options = dc_options(
            sizeof(dc_options),
            code_of(OBJECTIVES, "objective", objective),
            code_of(STRATEGIES, "strategy", strategy),
            metric_code,
            code_of(SITES, "sites", sites),
            narrow(dimension), narrow(k), narrow(proof_limit),
            beta, epsilon, opening_cost, seed,
            pointer(matrix), size(matrix, 2), size(matrix, 1),
            distance_for_c(distance), pointer_from_objref(callbacks),
            move_cost, penalty, radius, narrow(outliers),
        )
        status = c_create(Ref(options), raw)
        status == DC_OK && return Handle(raw[], options, callbacks)
        fail(status, sentence((text...) -> dc_check_options(Ref(options), text...)))
    end
end

"""
    Engine(objective; dimension, k, options...)
    Engine(objective; dimension, k, options...) do engine ... end

Keep centers for a changing set of points, under `:k_center`, `:k_median` or `:facility_location`
(which takes no `k`). The second form closes the engine afterwards. Tasks may share an engine.

- `strategy`: `:certified` (at most `k` centers, near a lower bound), `:competitive` (recourse
  provably near the offline optimum) or `:hybrid` (the same, with good centers in the free slots).
- `metric`: `:euclidean`, `:manhattan`, `:chebyshev`, `:haversine` (km, from latitude and
  longitude), `:angular`, `:squared_euclidean` or `:cosine`. Or a function
  `(point, site) -> distance`, whose vectors are reused after it returns. Or a matrix, with
  `dimension = 1`: a point's position is its row and a site's is its column, from 1.
- `sites`: centers open where points were (`:seen`), where they are (`:live`), or at those given to
  [`add_sites!`](@ref) (`:declared`).
- `beta`: how far above the optimum the cost may go before centers move.
- `epsilon`: the slack of the competitive and hybrid strategies.
- `opening_cost`: what facility location pays for a center whose site has no cost of its own.
- `proof_limit`: past this many points the bound may be an estimate; `typemax(Int)` means never.
- `seed`: the same seed and calls give the same results.
- `move_cost`: the price of one opening or closing. The certified strategy then aims at the least
  sum of the steps' costs plus this times the recourse. `beta` stays the ceiling, so raise it too.
- `penalty`: the most that a point pays for each unit of weight. With it, a matrix or a function may
  give `Inf` for no route.
- `radius`: a point this near a center pays nothing, and any other pays `penalty`. So k-median
  becomes maximal coverage, and facility location set cover.
- `outliers`: how many of the farthest points k-center leaves out of its cost.

The first choice of each is the default, and [`options`](@ref) shows the default numbers. The
last four are 0, which turns them off.
"""
Engine(objective::Symbol; options...) = Engine(create(dc_create, dc_engine, objective; options...))
Engine(body, objective::Symbol; options...) = closing(body, Engine(objective; options...))

function raw_options(raw::Ptr{dc_engine})
    options = Ref{dc_options}()
    check(dc_get_options(raw, options, sizeof(dc_options)))
    return options[]
end

function metric_of(options::dc_options, callbacks::Callbacks)
    options.metric == DC_CALLBACK && return callbacks.distance
    options.metric == DC_MATRIX || return name_of(METRICS, options.metric)
    shape = (Int(options.matrix_columns), Int(options.matrix_rows))
    return permutedims(unsafe_wrap(Array, options.matrix, shape))
end

"""
    options(engine)

The objective and the keyword arguments in force, as a named tuple. It has `move_cost`, `penalty`,
`radius` and `outliers` only where they are turned on.
"""
function options(engine::Engine)
    return use(engine) do raw
        c = raw_options(raw)
        costs = (:move_cost => c.move_cost, :penalty => c.penalty, :radius => c.radius,
            :outliers => Int(c.outliers))
        (;
            objective = name_of(OBJECTIVES, c.objective),
            dimension = Int(c.dimension),
            k = Int(c.k),
            strategy = name_of(STRATEGIES, c.strategy),
            metric = metric_of(c, engine.handle.callbacks),
            sites = name_of(SITES, c.sites),
            beta = c.beta,
            epsilon = c.epsilon,
            opening_cost = c.opening_cost,
            proof_limit = Int64(c.proof_limit),
            seed = c.seed,
            filter(!iszero ∘ last, costs)...,
        )
    end
end
