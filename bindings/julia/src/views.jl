# Copies of the centers, which any task may get and use without waiting.

# One share in a view, or in an engine's latest view.
retained(raw::Ptr{dc_view}) = (dc_view_retain(raw); raw)

function retained(raw::Ptr{dc_engine})
    latest = Ref(Ptr{dc_view}(C_NULL))
    check(dc_get_view(raw, latest))
    return latest[]
end

take_share(handle::Handle) = lock(() -> retained(open_pointer(handle)), handle.freeing)

# Each call takes its own share, so it needs no lock, and closing cannot free the view under it.
function viewing(body, source::Union{Engine,View})
    raw = take_share(source.handle)
    try
        return body(raw)
    finally
        dc_view_release(raw)
    end
end

viewed_centers(raw, source) =
    read_centers((labels, rest...) -> dc_view_centers(raw, labels, C_NULL, rest...), source)

"""
    View(engine)
    View(engine) do view ... end

The centers as of the last step that has finished, for [`centers`](@ref) and [`assign`](@ref).
Taking one never waits for an update, and works inside a callback too. A view never changes, any
number of tasks may use it at once, and it outlives its engine. The second form closes it
afterwards.
"""
View(engine::Engine) = View(Handle(take_share(engine.handle), engine.handle))
View(body, engine::Engine) = closing(body, View(engine))

Base.deepcopy_internal(view::View, seen::IdDict) =
    get!(() -> View(Handle(take_share(view.handle), view.handle)), seen, view)

"""
    centers(view) -> (labels, positions, origins)

A view's centers, with what [`center_origin`](@ref) gave for each.
"""
function centers(view::View)
    return viewing(view) do raw
        labels, positions = viewed_centers(raw, view)
        origins = similar(labels)
        check(dc_view_centers(raw, C_NULL, origins, C_NULL, length(origins), Ref{Csize_t}(0)))
        (labels = signed.(labels), positions = positions, origins = origins)
    end
end

"""
    assign(view, positions)

As for an engine. A distance function runs on the calling task, under no lock.
"""
function assign(view::View, positions::AbstractMatrix)
    count = size(positions, 2)
    columns = position_array(view, positions, count)
    labels, distances = Vector{UInt64}(undef, count), Vector{Float64}(undef, count)
    viewing(view) do raw
        check_explained() do text...
            calling_back(Callbacks(view.handle.callbacks.distance)) do
                dc_view_assign(raw, columns, count, labels, distances, text...)
            end
        end
    end
    return (labels = signed.(labels), distances = distances)
end
