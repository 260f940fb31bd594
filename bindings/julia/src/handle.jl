# What engines, histories, views and plans share: ownership, a lock, and closing.

# Owns a C object of type Raw.
mutable struct Handle{Raw}
    raw::Ptr{Raw}  # NULL once closed
    dimension::Int
    indexed::Bool  # positions number a matrix's rows and columns: from 1 here, from 0 in C
    callbacks::Callbacks
    lock::ReentrantLock
    in_use::Bool  # whoever gets the lock and finds this set is inside a callback
    freeing::Threads.SpinLock  # keeps `raw` from being freed under a call that does without `lock`

    function Handle(raw::Ptr{Raw}, dimension, indexed, callbacks) where {Raw}
        handle =
            new{Raw}(raw, dimension, indexed, callbacks, ReentrantLock(), false, Threads.SpinLock())
        finalizer(collect_handle, handle)
        Raw === dc_view && return handle
        check(functions(raw).set_progress(raw, progress_pointer(), pointer_from_objref(callbacks)))
        return handle
    end
end

Handle(raw::Ptr, options::dc_options, callbacks) =
    Handle(raw, options.dimension, options.metric == DC_MATRIX, callbacks)

# For a view or a plan, which keeps the distance function alive after its engine has gone.
Handle(raw::Ptr, source::Handle) =
    Handle(raw, source.dimension, source.indexed, Callbacks(source.callbacks.distance))

struct Engine
    handle::Handle{dc_engine}
end

struct History
    handle::Handle{dc_history}
end

struct View
    handle::Handle{dc_view}
end

struct Plan
    handle::Handle{dc_plan}
end

const Recorder = Union{Engine,History}
const Worker = Union{Recorder,Plan}
const Owner = Union{Worker,View}

# The C functions that exist for several of them.
functions(::Ptr{dc_engine}) = (
    destroy = dc_destroy,
    last_error = dc_last_error,
    set_progress = dc_set_progress,
    update = dc_update,
    add_sites = dc_add_sites,
    remove_sites = dc_remove_sites,
)

functions(::Ptr{dc_history}) = (
    destroy = dc_history_destroy,
    last_error = dc_history_last_error,
    set_progress = dc_history_set_progress,
    update = dc_history_update,
    add_sites = dc_history_add_sites,
    remove_sites = dc_history_remove_sites,
)

functions(::Ptr{dc_plan}) = (
    destroy = dc_plan_destroy,
    last_error = dc_plan_last_error,
    set_progress = dc_plan_set_progress,
)

functions(::Ptr{dc_view}) = (destroy = dc_view_release,)

function exclusive(body, handle::Handle)
    lock(handle.lock)
    if handle.in_use
        unlock(handle.lock)
        fail(DC_ERR_BUSY)
    end
    try
        handle.in_use = true
        return body()
    finally
        handle.in_use = false
        unlock(handle.lock)
    end
end

# Whether this task is inside a call on the handle. It never waits.
function inside_callback(handle::Handle)
    trylock(handle.lock) || return false
    try
        return handle.in_use
    finally
        unlock(handle.lock)
    end
end

function open_pointer(handle::Handle)
    handle.raw == C_NULL && throw(DynClusterError(:closed, "already closed"))
    return handle.raw
end

# Gives `body` the open C object to itself.
use(body, worker::Worker) = exclusive(() -> body(open_pointer(worker.handle)), worker.handle)

# Makes a C call that may call back, and that sets the last error.
function checked(call, worker::Worker, raw)
    status = calling_back(call, worker.handle.callbacks)
    status == DC_OK || fail(status, unsafe_string(functions(raw).last_error(raw)))
end

function change!(call, worker::Worker)
    use(raw -> checked(() -> call(raw), worker, raw), worker)
    return worker
end

function destroy(handle::Handle)
    raw = handle.raw
    lock(() -> handle.raw = C_NULL, handle.freeing)
    functions(raw).destroy(raw)
end

# A finalizer may run on any thread and must not wait. It can meet a call only at exit.
function collect_handle(handle::Handle)
    trylock(handle.lock) || return
    handle.in_use || destroy(handle)
    unlock(handle.lock)
end

"""
    close(engine)
    close(history)
    close(plan)
    close(view)

Wait for a call under way, and free the C object now instead of at garbage collection. Closing again
does nothing. A view does not wait: it is freed when the calls under way have returned.
"""
Base.close(owner::Owner) = exclusive(() -> destroy(owner.handle), owner.handle)

Base.isopen(owner::Owner) = owner.handle.raw != C_NULL

function closing(body, owner::Owner)
    try
        return body(owner)
    finally
        close(owner)
    end
end

# A second handle to the same C object would outlive it.
Base.deepcopy_internal(::Handle, ::IdDict) =
    throw(ArgumentError("a History or a Plan cannot be copied"))

Base.broadcastable(owner::Owner) = Ref(owner)

function Base.show(io::IO, owner::Owner)
    state = isopen(owner) ? "dimension $(owner.handle.dimension)" : "closed"
    print(io, nameof(typeof(owner)), "(", state, ")")
end
