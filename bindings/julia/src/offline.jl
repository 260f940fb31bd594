# The offline optimum.

"""
    History(objective; dimension, k, metric, sites, opening_cost, penalty, radius)
    History(objective; options...) do history ... end

Record updates, for [`solve!`](@ref) to find the least recourse that they allowed in hindsight. A
history takes an [`Engine`](@ref)'s options and updates, but no pins, `outliers` or `forget`. The
options that tune an engine play no part.
"""
function History(objective::Symbol; options...)
    for (name, refusal) in pairs(HISTORY_REFUSALS)
        iszero(get(options, name, 0)) || fail(DC_ERR_INVALID_ARGUMENT, refusal)
    end
    used = (option for option in options if !(first(option) in NOT_IN_HISTORY))
    return History(create(dc_history_create, dc_history, objective; used...))
end

History(body, objective::Symbol; options...) = closing(body, History(objective; options...))

"""
    solve!(history, beta; work_limit)

The least movement of a fractional solution that has at most `k` centers and costs at most `beta`
times the fractional optimum after every step. `work_limit` counts operations, so runs repeat; 0
asks for the library's default, and `typemax(UInt64)` for no limit. Returns a named tuple of
- `recourse`: that movement, from no centers;
- `exact`: false if the work ran out, and `recourse` is only a lower bound;
- `steps` recorded, and `work` spent;
- `optima` and `movement`: for each step reached, the fractional optimum's cost and the recourse so
  far.
"""
function solve!(history::History, beta::Real; work_limit::Integer = 0)
    filled = Ref{dc_offline}()
    optima, movement = use(history) do raw
        checked(history, raw) do
            dc_history_solve(raw, beta, work_limit, filled, sizeof(dc_offline))
        end
        read_lists((lists...) -> dc_history_trace(raw, lists...), Float64, 1)
    end
    c = filled[]
    return (
        recourse = c.recourse,
        exact = c.exact != 0,
        steps = Int64(c.steps),
        work = Int64(c.work),
        optima = optima,
        movement = vec(movement),
    )
end
