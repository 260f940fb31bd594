"""
    DynClusterError(code, message)

A call failed, and changed nothing. `message` is the library's, whose indexes count from 0. `code`
is `:invalid_argument`, `:duplicate_id`, `:unknown_id`, `:out_of_memory`, `:infeasible`, `:limit`,
`:callback`, `:bad_snapshot`, `:internal`, `:cancelled`, `:busy`, `:unsupported`, `:stale` or
`:closed`.
"""
struct DynClusterError <: Exception
    code::Symbol
    message::String
end

Base.showerror(io::IO, error::DynClusterError) = print(io, "DynClusterError: ", error.message)

const STATUSES = (
    invalid_argument = DC_ERR_INVALID_ARGUMENT,
    duplicate_id = DC_ERR_DUPLICATE_ID,
    unknown_id = DC_ERR_UNKNOWN_ID,
    buffer_too_small = DC_ERR_BUFFER_TOO_SMALL,
    out_of_memory = DC_ERR_OUT_OF_MEMORY,
    infeasible = DC_ERR_INFEASIBLE,
    limit = DC_ERR_LIMIT,
    callback = DC_ERR_CALLBACK,
    bad_snapshot = DC_ERR_BAD_SNAPSHOT,
    internal = DC_ERR_INTERNAL,
    cancelled = DC_ERR_CANCELLED,
    busy = DC_ERR_BUSY,
    unsupported = DC_ERR_UNSUPPORTED,
    stale = DC_ERR_STALE,
)

# The name of a constant in a table such as STATUSES. A newer library may have more.
function name_of(table::NamedTuple, code)
    index = findfirst(==(code), values(table))
    return index === nothing ? :unknown : keys(table)[index]
end

function fail(status, message = "")
    isempty(message) && (message = unsafe_string(dc_status_string(status)))
    throw(DynClusterError(name_of(STATUSES, status), message))
end

# For a call that has no message beyond its status.
check(status) = status == DC_OK ? nothing : fail(status)

# For a call that writes its own message, given a buffer and its capacity.
function check_explained(call)
    status = Ref(DC_OK)
    message = sentence((text...) -> status[] = call(text...))
    status[] == DC_OK || fail(status[], message)
end

# What one of the dc_check_ functions writes, given a buffer and its capacity.
function sentence(write)
    buffer = zeros(Cchar, 512)
    write(buffer, length(buffer))
    return GC.@preserve buffer unsafe_string(pointer(buffer))
end
