# Who is served by whom.

# A C function that reads, as one that throws what a callback threw: it may measure distances.
measuring(c_function, engine::Engine) =
    (arguments...) -> calling_back(() -> c_function(arguments...), engine.handle.callbacks)

# Calls dc_assign or one of its kin, and asks `explain` why if it is refused.
function nearest(find, explain, engine::Engine, raw, asked, count)
    labels, distances = Vector{UInt64}(undef, count), Vector{Float64}(undef, count)
    status = measuring(find, engine)(raw, asked, count, labels, distances)
    status == DC_OK || fail(status, sentence((text...) -> explain(raw, asked, count, text...)))
    return (labels = signed.(labels), distances = distances)
end

only_one(found) = (label = found.labels[1], distance = found.distances[1])

"""
    assign(engine, positions::AbstractMatrix) -> (labels, distances)
    assign(engine, position) -> (label, distance)

The nearest center of each column, or of one position, with ties to the lowest label. Distances are
the true ones, whatever a point pays, and `Inf` where there is no route.
"""
function assign(engine::Engine, positions::AbstractMatrix)
    count = size(positions, 2)
    columns = position_array(engine, positions, count)
    return use(raw -> nearest(dc_assign, dc_check_positions, engine, raw, columns, count), engine)
end

assign(source::Union{Engine,View}, position) =
    only_one(assign(source, reshape(column(position), :, 1)))

"""
    center_of(engine, ids) -> (labels, distances)
    center_of(engine, id) -> (label, distance)

As [`assign`](@ref), for live points by id.
"""
function center_of(engine::Engine, ids)
    live = id_vector(ids)
    return use(raw -> nearest(dc_center_of, dc_check_ids, engine, raw, live, length(live)), engine)
end

center_of(engine::Engine, id::Integer) = only_one(center_of(engine, [id]))

"""
    members(engine, label)

The ids of an open center's points, in ascending order.
"""
function members(engine::Engine, label::Integer)
    of_label(raw, list...) = dc_members(raw, label, list...)
    return use(raw -> read_list(measuring(of_label, engine), raw, UInt64), engine)
end

"""
    clusters(engine) -> (labels, counts, weights, costs)

For each open center in label order: the number of its points, their weight, and what they pay plus
its opening cost. For k-center, the cost is the most that one pays which is no outlier.
"""
function clusters(engine::Engine)
    only_labels(raw, labels, rest...) = dc_centers(raw, labels, C_NULL, rest...)
    return use(engine) do raw
        labels = read_list(only_labels, raw, UInt64)
        count = length(labels)
        counts, weights, costs = zeros(UInt64, count), zeros(count), zeros(count)
        check(measuring(dc_clusters, engine)(raw, counts, weights, costs, count, Ref{Csize_t}()))
        (labels = signed.(labels), counts = Int.(counts), weights = weights, costs = costs)
    end
end

"""
    track_reassignments!(engine, on = true)

Turn [`reassigned`](@ref) on or off. It is no step. Turning it on lists every live point as new.
"""
track_reassignments!(engine::Engine, on::Bool = true) =
    change!(raw -> dc_track_reassignments(raw, on), engine)

"""
    reassigned(engine) -> (ids, from, to)

The points whose center changed in the last step, by ascending id, with its label before and after.
`from` is 0 for a point that was inserted, and `to` is 0 for one that was deleted. The last step may
be another task's: with several writers, use [`report!`](@ref).
"""
function reassigned(engine::Engine)
    moved = use(read_reassigned, engine)
    moved === nothing && fail(DC_ERR_INVALID_ARGUMENT, "call track_reassignments! first")
    return moved
end

# `nothing` while the list is turned off.
function read_reassigned(raw)
    count = Ref{Csize_t}(0)
    dc_reassigned(raw, C_NULL, C_NULL, C_NULL, 0, count) == DC_ERR_INVALID_ARGUMENT && return
    ids, from, to = (Vector{UInt64}(undef, count[]) for _ in 1:3)
    check(dc_reassigned(raw, ids, from, to, length(ids), count))
    return (ids = ids, from = signed.(from), to = signed.(to))
end
