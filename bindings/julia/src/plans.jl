# Deferred work, and moves that are found aside and made later or never.

"""
    improve!(engine, work = typemax(UInt64)) -> Bool

Do up to about `work` units of what an engine with `deferred = true` has pending, or by default all
of it, and return whether none is left. If centers move, it is a step.
"""
function improve!(engine::Engine, work::Integer = typemax(UInt64))
    units, done = not_negative(UInt64, "work", work), Ref{Int32}(0)
    change!(raw -> dc_improve(raw, units, done), engine)
    return done[] != 0
end

"""
    Plan(engine; k, beta)
    Plan(engine; k, beta) do plan ... end

Copy what [`run!`](@ref) needs to find the moves that the engine would make now. A `k` or a `beta`
stands in for the engine's own. Certified only. The second form closes the plan afterwards.
"""
function Plan(engine::Engine; k::Union{Nothing,Integer} = nothing, beta = nothing)
    # C would take a 0 for the engine's own value.
    if something(k, 1) < 1 || beta == 0
        fail(DC_ERR_INVALID_ARGUMENT, "a plan's k and beta must be at least 1")
    end
    what_if = (narrow(something(k, 0)), Float64(something(beta, 0)))
    plan = Ref(Ptr{dc_plan}(C_NULL))
    use(engine) do raw
        create = measuring(dc_plan_create, engine)
        check_explained((text...) -> create(raw, what_if..., plan, text...))
    end
    return Plan(Handle(plan[], engine.handle))
end

Plan(body, engine::Engine; what_if...) = closing(body, Plan(engine; what_if...))

"""
    run!(plan) -> plan

Find the moves. It holds no lock of the engine's, so `Threads.@spawn run!(plan)` lets the engine go
on. [`set_progress!`](@ref) and Ctrl-C can cancel it. Once it has succeeded it does nothing more.
"""
run!(plan::Plan) = change!(dc_plan_run, plan)

# C has no message for a plan that is read too early.
function read_result(body, plan::Plan)
    return use(plan) do raw
        status = dc_plan_costs(raw, C_NULL, C_NULL, C_NULL)
        status == DC_ERR_INVALID_ARGUMENT && fail(status, "the plan has not run")
        body(raw)
    end
end

"""
    costs(plan) -> (before, after, lower_bound)

On the points that the plan was taken with: the cost before and after its moves, and a lower bound
for its `k`, which is 0 if there is only an estimate.
"""
function costs(plan::Plan)
    before, after, bound = Ref(0.0), Ref(0.0), Ref(0.0)
    check(read_result(raw -> dc_plan_costs(raw, before, after, bound), plan))
    return (before = before[], after = after[], lower_bound = bound[])
end

"""
    moves(plan) -> (opening, closing)

The `origins` and `positions` of the centers that the plan would open, and the `labels` and
`positions` of those that it would close.
"""
function moves(plan::Plan)
    return read_result(plan) do raw
        origins, opened_at = read_centers((lists...) -> dc_plan_opening(raw, lists...), plan)
        labels, closed_at = read_centers((lists...) -> dc_plan_closing(raw, lists...), plan)
        (
            opening = (origins = origins, positions = opened_at),
            closing = (labels = signed.(labels), positions = closed_at),
        )
    end
end

"""
    apply!(engine, plan) -> engine

Make the moves of a plan that has run, as one step, and set its `k` and `beta` if it has its own. It
fails with the code `:stale` if the plan no longer fits. It waits for a [`run!`](@ref) under way.
"""
function apply!(engine::Engine, plan::Plan)
    # The plan is locked first, so that nobody holds the engine while waiting for a run.
    return use(raw_plan -> change!(raw -> dc_apply(raw, raw_plan), engine), plan)
end
