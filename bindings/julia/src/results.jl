# Reading an engine. Labels and counts come back signed, since unsigned ones print in hexadecimal.

const PROOFS = (none = DC_PROOF_NONE, exact = DC_PROOF_EXACT, estimated = DC_PROOF_ESTIMATED)
const LAST_MOVES = (
    none = DC_MOVE_NONE,
    first = DC_MOVE_FIRST,
    guarantee = DC_MOVE_GUARANTEE,
    price = DC_MOVE_PRICE,
    removal = DC_MOVE_REMOVAL,
    caller = DC_MOVE_CALLER,
    plan = DC_MOVE_PLAN,
)

# Reads two parallel lists, the second of `width` values an entry, as dc_centers gives them: `call`
# gets NULL to count, and then buffers to fill.
function read_lists(call, ::Type{T}, width) where {T}
    count = Ref{Csize_t}(0)
    check(call(C_NULL, C_NULL, 0, count))
    first, second = Vector{T}(undef, count[]), Matrix{Float64}(undef, width, count[])
    check(call(first, second, length(first), count))
    return first, second
end

read_list(c_function, raw, ::Type{T}) where {T} =
    first(read_lists((list, _, capacity, count) -> c_function(raw, list, capacity, count), T, 0))

"""
    centers(engine) -> (labels, positions)

The open centers in label order, with their positions as columns. A center gets a label (1, 2, 3,
...) when it opens and keeps it while it is open. Labels are never reused. It does not wait for
another task's update, and tells of the last step that has finished.
"""
function centers(engine::Engine)
    inside_callback(engine.handle) && fail(DC_ERR_BUSY)
    labels, positions = viewing(raw -> viewed_centers(raw, engine), engine)
    return (labels = signed.(labels), positions = positions)
end

# Reads labels or ids, and positions as Julia numbers them, from dc_centers or one of its kin.
function read_centers(call, owner::Owner)
    names, positions = read_lists(call, UInt64, owner.handle.dimension)
    owner.handle.indexed && (positions .+= 1)
    return names, positions
end

"""
    center_origin(engine, label)

The id of the declared site, or of the point, at which this open center opened.
"""
function center_origin(engine::Engine, label::Integer)
    id = Ref{UInt64}(0)
    check(use(raw -> dc_center_origin(raw, label, id), engine))
    return id[]
end

"""
    changes(engine) -> (opened, closed)

The labels that the last step opened, and those that it closed. That may be another task's step:
with several writers, use [`report!`](@ref).
"""
function changes(engine::Engine)
    opened, closed = use(engine) do raw
        read_list(dc_opened, raw, UInt64), read_list(dc_closed, raw, UInt64)
    end
    return (opened = signed.(opened), closed = signed.(closed))
end

"""
    recourse(engine)

Openings plus closings so far.
"""
recourse(engine::Engine) = Int64(use(dc_recourse, engine))

"""
    stats(engine)

A named tuple of these:

$STATS_HELP
The `proof` is `:exact` if `cost <= guarantee * lower_bound`, `:estimated` if that holds for a
bound that comes from a sample, or `:none` if the bound is too low just now. The `last_move` is
`:none`, `:first` (there were points and no center), `:guarantee`, `:price` (the gain was worth
`move_cost`), `:removal` (of a site), `:caller` (a pin, a start or new options) or `:plan`.
"""
function stats(engine::Engine)
    filled = Ref{dc_stats}()
    check(use(raw -> dc_get_stats(raw, filled, sizeof(dc_stats)), engine))
    named = named_stats(filled[])
    # Programs may unpack the tuple by position, and these four come first.
    return merge(NamedTuple{(:cost, :lower_bound, :guarantee, :proof)}(named), named)
end

"""
    usage(engine) -> (bytes, work)

The bytes kept between calls, counted from the large arrays, and the work that updates have done
since the engine was made or restored. Unlike the stats, these differ between an engine and a copy.
"""
function usage(engine::Engine)
    bytes, work = Ref{UInt64}(0), Ref{UInt64}(0)
    check(use(raw -> dc_get_usage(raw, bytes, work), engine))
    return (bytes = Int64(bytes[]), work = Int64(work[]))
end
