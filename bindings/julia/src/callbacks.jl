# Functions that C can call, and that no exception escapes from.

# One C call at a time may use one of these. The progress callback's `user` points at its handle's.
# The distance callback finds it in the task's storage instead: an engine shares that `user` with
# its views and plans, whose calls run together and each fail on their own.
mutable struct Callbacks
    distance::Any
    progress::Any
    # Callbacks get copies, so that they cannot write to C's memory or outlive it.
    point::Vector{Float64}
    site::Vector{Float64}
    thrown::Union{Nothing,Some{Any}}  # what failed the C call that is under way
end

Callbacks(distance) = Callbacks(distance, nothing, Float64[], Float64[], nothing)

const CALLBACKS_KEY = :dyncluster_callbacks

function contain(body, callbacks::Callbacks, failed::T)::T where {T}
    try
        return reenable_sigint(() -> convert(T, body(callbacks))::T)
    catch exception
        callbacks.thrown = Some{Any}(exception)
        return failed
    end
end

function fill_from!(vector, source, count)
    resize!(vector, count)
    GC.@preserve vector unsafe_copyto!(pointer(vector), source, count)
    return vector
end

function call_distance(point, site, dimension, _)
    return contain(task_local_storage(CALLBACKS_KEY)::Callbacks, NaN) do callbacks
        callbacks.distance(
            fill_from!(callbacks.point, point, dimension),
            fill_from!(callbacks.site, site, dimension),
        )
    end
end

# Every handle but a view's has this callback, since it is also how Ctrl-C reaches a long call.
function call_progress(work, user)
    return contain(unsafe_pointer_to_objref(user)::Callbacks, Int32(1)) do callbacks
        callbacks.progress !== nothing && callbacks.progress(work) === :cancel
    end
end

distance_for_c(::Nothing) = C_NULL
distance_for_c(_) = distance_pointer()

# Runs a C call that may call back, and throws again whatever a callback threw.
function calling_back(call, callbacks::Callbacks)
    callbacks.thrown = nothing
    # Ctrl-C must not unwind through C, so it is let in only where `contain` catches it.
    status = disable_sigint() do
        callbacks.distance === nothing ? call() : task_local_storage(call, CALLBACKS_KEY, callbacks)
    end
    thrown = callbacks.thrown
    thrown === nothing || throw(something(thrown))
    return status
end
