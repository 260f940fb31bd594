# Steps that return their own changes.

const STEPS = (
    update!, push!, append!, delete!, add_sites!, remove_sites!, pin!, unpin!, start!, reconfigure!,
    improve!, apply!,
)

"""
    report!(step!, engine, arguments...; keywords...) -> (step, opened, closed, reassigned)

Take one step, such as `report!(push!, engine, 7 => [0, 1])`, and return what it changed. The step
and the reading share one lock, so no other task's step comes between them.

- `step`: the number of steps so far, which puts the reports of several tasks in order;
- `opened`: the `labels`, `positions` and `origins` of the centers that it opened;
- `closed`: the labels of those that it closed;
- `reassigned`: as from [`reassigned`](@ref), or `nothing` while that is turned off;
- `done`, for [`improve!`](@ref) alone: what that returns.
"""
function report!(step!, engine::Engine, arguments...; keywords...)
    if !(step! in STEPS) || (step! === push! && length(arguments) != 1)
        throw(ArgumentError("report! takes one step, by one of $(join(STEPS, ", "))"))
    end
    return reported(step!, engine, arguments...; keywords...)
end

# Locks in the order that `apply!` does.
report!(::typeof(apply!), engine::Engine, plan::Plan) =
    lock(() -> reported(apply!, engine, plan), plan.handle.lock)

function reported(step!, engine::Engine, arguments...; keywords...)
    return lock(engine.handle.lock) do
        result = step!(engine, arguments...; keywords...)
        opened, closed = changes(engine)
        report = (
            step = stats(engine).steps,
            opened = openings(engine, opened),
            closed = closed,
            reassigned = use(read_reassigned, engine),
        )
        step! === improve! ? merge(report, (done = result,)) : report
    end
end

function openings(engine::Engine, labels)
    positions = zeros(engine.handle.dimension, 0)
    if !isempty(labels)
        # Labels only grow, so the centers that just opened are the last.
        positions = centers(engine).positions[:, end-length(labels)+1:end]
    end
    origins = UInt64[center_origin(engine, label) for label in labels]
    return (labels = labels, positions = positions, origins = origins)
end
