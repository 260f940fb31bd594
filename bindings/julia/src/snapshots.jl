# Saving and restoring an engine.

"""
    snapshot(engine) -> Vector{UInt8}

The engine's state, which C and every binding can load. Callbacks are not part of it. `copy`,
`deepcopy` and `Serialization` go through a snapshot, and keep a distance function.
"""
snapshot(engine::Engine) = use(raw -> read_list(dc_save, raw, UInt8), engine)

"""
    restore(snapshot; distance)

An engine that goes on exactly as the saved one would on the same machine. If its metric was a
function, pass that as `distance`.
"""
function restore(snapshot::AbstractVector{UInt8}; distance = nothing)
    bytes = convert(Vector{UInt8}, snapshot)
    callbacks, c_distance = Callbacks(distance), distance_for_c(distance)
    raw = Ref(Ptr{dc_engine}(C_NULL))
    status = dc_load(bytes, length(bytes), c_distance, C_NULL, raw)
    status == DC_OK && return Engine(Handle(raw[], raw_options(raw[]), callbacks))
    message = sentence((text...) -> dc_check_snapshot(bytes, length(bytes), c_distance, text...))
    fail(status, message)
end

Base.copy(engine::Engine) = restore(snapshot(engine); distance = engine.handle.callbacks.distance)

Base.deepcopy_internal(engine::Engine, seen::IdDict) = get!(() -> copy(engine), seen, engine)

function Serialization.serialize(stream::Serialization.AbstractSerializer, engine::Engine)
    Serialization.serialize_type(stream, Engine)
    Serialization.serialize(stream, (snapshot(engine), engine.handle.callbacks.distance))
end

function Serialization.deserialize(stream::Serialization.AbstractSerializer, ::Type{Engine})
    bytes, distance = Serialization.deserialize(stream)
    return restore(bytes; distance = distance)
end
