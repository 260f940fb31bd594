# Reading an engine. Labels and counts come back signed, since unsigned ones print in hexadecimal.

const PROOFS = (none = DC_PROOF_NONE, exact = DC_PROOF_EXACT, estimated = DC_PROOF_ESTIMATED)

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
...) when it opens and keeps it while it is open. Labels are never reused.
"""
function centers(engine::Engine)
    labels, positions = use(engine) do raw
        read_lists((lists...) -> dc_centers(raw, lists...), UInt64, engine.handle.dimension)
    end
    engine.handle.indexed && (positions .+= 1)
    return (labels = signed.(labels), positions = positions)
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
bound that comes from a sample, or `:none` if the bound is too low just now.
"""
function stats(engine::Engine)
    filled = Ref{dc_stats}()
    check(use(raw -> dc_get_stats(raw, filled, sizeof(dc_stats)), engine))
    named = named_stats(filled[])
    # Programs may unpack the tuple by position, and these four come first.
    return merge(NamedTuple{(:cost, :lower_bound, :guarantee, :proof)}(named), named)
end
