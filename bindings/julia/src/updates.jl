# Updates, whose shapes are checked before a pointer crosses. Each returns its first argument.

const NO_IDS = UInt64[]

id_vector(ids::Vector{UInt64}) = ids
id_vector(ids) = vec(UInt64[id for id in ids])

column(position::AbstractVector) = position
column(position::Union{Tuple,Real}) = Float64[position...]

# `count` positions as the columns of a matrix, or one as a vector, in the form that C takes.
function position_array(owner::Owner, positions::AbstractVecOrMat, count)
    dimension = owner.handle.dimension
    shape = (size(positions, 1), size(positions, 2))
    if shape != (dimension, count) && !(count == 0 && isempty(positions))
        throw(DimensionMismatch(
            "positions have size $(size(positions)) instead of $((dimension, count)): " *
            "each is a column",
        ))
    end
    dense = convert(Array{Float64}, positions)
    return owner.handle.indexed ? dense .- 1 : dense
end

amount_vector(_, ::Nothing, _) = Ptr{Float64}(C_NULL)

function amount_vector(what, amounts, count)
    dense = convert(Vector{Float64}, amounts)
    length(dense) == count && return dense
    throw(DimensionMismatch("got $(length(dense)) $what for $count ids"))
end

"""
    update!(engine; delete, insert, positions, weights)

Delete and then insert points, in one step that takes effect whole or not at all, so an id in both
lists moves. `positions` has a column for each id in `insert`, and `weights` default to 1. Ids are
any integers from 0 to `typemax(UInt64)`, free for reuse after deletion.
"""
function update!(
    recorder::Recorder;
    delete = NO_IDS,
    insert = NO_IDS,
    positions = Float64[],
    weights = nothing,
)
    leaving, joining = id_vector(delete), id_vector(insert)
    leaving_count, count = length(leaving), length(joining)
    columns = position_array(recorder, positions, count)
    amounts = amount_vector("weights", weights, count)
    return change!(recorder) do raw
        functions(raw).update(raw, leaving, leaving_count, joining, columns, amounts, count)
    end
end

"""
    push!(engine, id => position; weight = 1)

Insert a point. `position` is a vector, a tuple, or in one dimension a number.
"""
function Base.push!(recorder::Recorder, (id, position)::Pair{<:Integer}; weight::Real = 1)
    if recorder isa History || weight != 1
        return update!(recorder; insert = id, positions = column(position), weights = [weight])
    end
    coordinates = position_array(recorder, column(position), 1)
    return change!(raw -> dc_insert(raw, id, coordinates), recorder)
end

"""
    append!(engine, ids, positions; weights)

Insert the columns of `positions` in one step.
"""
Base.append!(recorder::Recorder, ids, positions::AbstractMatrix; weights = nothing) =
    update!(recorder; insert = ids, positions = positions, weights = weights)

"""
    delete!(engine, id)
    delete!(engine, ids)

Delete a point, or several in one step. Unlike with a `Dict`, an unknown id is an error.
"""
Base.delete!(recorder::Recorder, ids) = update!(recorder; delete = ids)
Base.delete!(engine::Engine, id::Integer) = change!(raw -> dc_delete(raw, id), engine)

"""
    add_sites!(engine, ids, positions; opening_costs)

Declare the columns of `positions` as sites, under `sites = :declared`. Their ids are separate from
those of points. `opening_costs` default to the engine's `opening_cost`.
"""
function add_sites!(recorder::Recorder, ids, positions; opening_costs = nothing)
    sites = id_vector(ids)
    count = length(sites)
    columns = position_array(recorder, positions, count)
    costs = amount_vector("opening costs", opening_costs, count)
    return change!(raw -> functions(raw).add_sites(raw, sites, columns, costs, count), recorder)
end

"""
    remove_sites!(engine, ids)

Remove declared sites, and close any center at them, pinned or not.
"""
function remove_sites!(recorder::Recorder, ids)
    sites = id_vector(ids)
    return change!(raw -> functions(raw).remove_sites(raw, sites, length(sites)), recorder)
end

"""
    pin!(engine, id)

Open a declared site and keep it open. It counts toward `k`. Certified only.
"""
pin!(engine::Engine, id::Integer) = change!(raw -> dc_pin_site(raw, id, true), engine)

"""
    unpin!(engine, id)

Let a pinned site close again.
"""
unpin!(engine::Engine, id::Integer) = change!(raw -> dc_pin_site(raw, id, false), engine)

"""
    start!(engine, centers; center_positions, insert, positions, weights)

Insert the first points as [`update!`](@ref) does, with the centers that exist already. These get
the next labels in the order given, at no recourse, and from this step on they move like any others.

`centers` holds the ids of declared sites, or else of points in `insert`. Under `sites = :seen` they
may have `center_positions` of their own, and the ids are then only their origins. Not for
`strategy = :competitive`.
"""
function start!(
    engine::Engine,
    centers;
    center_positions = nothing,
    insert = NO_IDS,
    positions = Float64[],
    weights = nothing,
)
    given, joining = id_vector(centers), id_vector(insert)
    given_count, count = length(given), length(joining)
    places = center_positions === nothing ? Ptr{Float64}(C_NULL) :
        position_array(engine, center_positions, given_count)
    columns = position_array(engine, positions, count)
    amounts = amount_vector("weights", weights, count)
    return change!(engine) do raw
        dc_start(raw, given, places, given_count, joining, columns, amounts, count)
    end
end

"""
    reconfigure!(engine; k, beta, move_cost)

Change any of these three in one step, and move only the centers that the new values call for.
"""
function reconfigure!(engine::Engine; k = nothing, beta = nothing, move_cost = nothing)
    return change!(engine) do raw
        c = raw_options(raw)
        wanted = something.((k, beta, move_cost), (c.k, c.beta, c.move_cost))
        dc_reconfigure(raw, narrow(wanted[1]), wanted[2], wanted[3])
    end
end

"""
    set_duration!(engine, duration)

Set the time that each step from now on stands for, in any unit. It is 1 at first. A step's cost
counts that many times against `move_cost`. It is no step itself.
"""
set_duration!(engine::Engine, duration::Real) =
    change!(raw -> dc_set_duration(raw, duration), engine)

"""
    reserve!(engine, points)

Make room for so many live points, so that no update has to grow a large array until there are
more. It is no step.
"""
function reserve!(engine::Engine, points::Integer)
    count = not_negative(Csize_t, "points", points)
    return change!(raw -> dc_reserve(raw, count), engine)
end

"""
    set_progress!(progress, engine)
    set_progress!(progress, plan)

Have long calls run `progress(work)` now and then, where `work` is about the number of distances
measured so far. It cancels the call by returning `:cancel`, or by throwing. `nothing` removes it.
"""
function set_progress!(progress, worker::Worker)
    use(_ -> worker.handle.callbacks.progress = progress, worker)
    return worker
end
