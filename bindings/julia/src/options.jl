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

function not_negative(::Type{T}, name, count::Integer) where {T}
    count < 0 && throw(ArgumentError("$name must not be negative"))
    return T(min(count, typemax(T)))
end

function create(c_create, ::Type{Raw}, objective; metric = :euclidean, keywords...) where {Raw}
    metric_code, matrix, distance = metric_parts(metric)
    callbacks = Callbacks(distance)
    raw = Ref(Ptr{Raw}(C_NULL))
    GC.@preserve matrix begin
        parts = (
            size = sizeof(dc_options),
            metric = metric_code,
            matrix = pointer(matrix),
            matrix_rows = size(matrix, 2),
            matrix_columns = size(matrix, 1),
            distance = distance_for_c(distance),
            user = C_NULL,
        )
        options = c_options(parts, default_options(); objective = objective, keywords...)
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

The first choice of each is the default. The other options are:

$OPTIONS_HELP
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

# Programs may compare the whole tuple, so these keep their order, and no option joins them.
const ALWAYS_LISTED = (
    :objective, :dimension, :k, :strategy, :metric, :sites, :beta, :epsilon, :opening_cost,
    :proof_limit, :seed,
)

"""
    options(engine)

The objective and the keyword arguments in force, as a named tuple. It has `move_cost` and the
options after it only where they differ from their defaults.
"""
function options(engine::Engine)
    return use(engine) do raw
        c = raw_options(raw)
        named = merge(named_options(c), (metric = metric_of(c, engine.handle.callbacks),))
        defaults = named_options(default_options())
        later = (name for name in LATER_OPTIONS if named[name] != defaults[name])
        (; (name => named[name] for name in (ALWAYS_LISTED..., later...))...)
    end
end
