# What engines and histories share: ownership, a lock, and closing.

# Owns a C object of type Raw.
mutable struct Handle{Raw}
    raw::Ptr{Raw}  # NULL once closed
    dimension::Int
    indexed::Bool  # positions number a matrix's rows and columns: from 1 here, from 0 in C
    callbacks::Callbacks
    lock::ReentrantLock
    in_use::Bool  # whoever gets the lock and finds this set is inside a callback

    function Handle(raw::Ptr{Raw}, options::dc_options, callbacks) where {Raw}
        indexed = options.metric == DC_MATRIX
        handle = new{Raw}(raw, options.dimension, indexed, callbacks, ReentrantLock(), false)
        finalizer(collect_handle, handle)
        check(functions(raw).set_progress(raw, progress_pointer(), pointer_from_objref(callbacks)))
        return handle
    end
end

struct Engine
    handle::Handle{dc_engine}
end

struct History
    handle::Handle{dc_history}
end

const Recorder = Union{Engine,History}

# The C functions that exist for both.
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

# Gives `body` the open C object to itself.
function use(body, recorder::Recorder)
    handle = recorder.handle
    return exclusive(handle) do
        handle.raw == C_NULL && throw(DynClusterError(:closed, "already closed"))
        body(handle.raw)
    end
end

# Makes a C call that may call back, and that sets the last error.
function checked(call, recorder::Recorder, raw)
    status = calling_back(call, recorder.handle.callbacks)
    status == DC_OK || fail(status, unsafe_string(functions(raw).last_error(raw)))
end

function change!(call, recorder::Recorder)
    use(raw -> checked(() -> call(raw), recorder, raw), recorder)
    return recorder
end

function destroy(handle::Handle)
    raw, handle.raw = handle.raw, C_NULL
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

Wait for a call under way, and free the C object now instead of at garbage collection. Closing again
does nothing.
"""
Base.close(recorder::Recorder) = exclusive(() -> destroy(recorder.handle), recorder.handle)

Base.isopen(recorder::Recorder) = recorder.handle.raw != C_NULL

function closing(body, recorder::Recorder)
    try
        return body(recorder)
    finally
        close(recorder)
    end
end

# A second handle to the same C object would outlive it.
Base.deepcopy_internal(::Handle, ::IdDict) = throw(ArgumentError("a History cannot be copied"))

Base.broadcastable(recorder::Recorder) = Ref(recorder)

function Base.show(io::IO, recorder::Recorder)
    state = isopen(recorder) ? "dimension $(recorder.handle.dimension)" : "closed"
    print(io, nameof(typeof(recorder)), "(", state, ")")
end
