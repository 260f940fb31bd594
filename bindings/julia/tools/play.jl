# Plays a scenario, as bindings/conformance/README.md describes.
using DynCluster

const SCENARIO, SAVE_DIR, LOAD_DIR = ARGS

words(lists, index) = split(get(lists, index, ""))
integers(lists, index) = parse.(UInt64, words(lists, index))
reals(lists, index) = parse.(Float64, words(lists, index))
rows(lists, index, width) = permutedims(reshape(reals(lists, index), Int(width), :))
optional(values) = isempty(values) ? nothing : values

uphill(point, site) = sum(max.(2 .* (point .- site), site .- point))

bits(value::Integer) = UInt64(value)
bits(value::Real) = reinterpret(UInt64, value)

print_line(title, integers, reals = Float64[]) =
    println(join([title; integers; reinterpret(UInt64, reals)], " "))

# `offset` turns the scenario's matrix positions, which count from 0, into Julia's.
mutable struct Player
    current::Union{Nothing,Engine,History}
    dimension::Int
    offset::Int
    view::Union{Nothing,View}
    plan::Union{Nothing,Plan}
end

columns(player, lists, index) = reshape(reals(lists, index), player.dimension, :) .+ player.offset

function print_state(player)
    engine = player.current
    named = stats(engine)
    proof, last_move = DynCluster.PROOFS[named.proof], DynCluster.LAST_MOVES[named.last_move]
    figures = (; named..., proof, last_move)
    in_order = filter(!=(:reserved), fieldnames(DynCluster.dc_stats))
    print_line("stats", [bits(figures[name]) for name in in_order])
    print_line("recourse", [recourse(engine)])
    print_line("opened", changes(engine).opened)
    print_line("closed", changes(engine).closed)
    labels, positions = centers(engine)
    for (label, position) in zip(labels, eachcol(positions))
        print_line("center", [label, center_origin(engine, label)], position .- player.offset)
    end
end

function print_centers(player, title, positions, names...)
    for (index, position) in enumerate(eachcol(positions))
        print_line(title, UInt64[list[index] for list in names], position .- player.offset)
    end
end

function run_plan(player)
    opening, closing = moves(run!(player.plan))
    print_line("costs", [], collect(costs(player.plan)))
    print_centers(player, "opening", opening.positions, opening.origins)
    print_centers(player, "closing", closing.positions, closing.labels)
end

function print_options(engine, names)
    given = merge(DynCluster.named_options(DynCluster.default_options()), options(engine))
    shape = given.metric isa Matrix ? size(given.metric) : (0, 0)
    print_line("options", [shape..., (bits(given[Symbol(name)]) for name in names)...])
end

value(word) =
    something(tryparse(UInt64, word), tryparse(Float64, word), Symbol(replace(word, "-" => "_")))

function start(player, kind, lists)
    given = Dict{Symbol,Any}(Symbol(name) => value(v) for (name, v) in split.(words(lists, 1), "="))
    metric = get(given, :metric, nothing)
    metric == :callback && (given[:metric] = uphill)
    metric == :matrix && (given[:metric] = rows(lists, 3, integers(lists, 2)[1]))
    objective = pop!(given, :objective)
    current = kind(objective; given...)
    return Player(current, given[:dimension], metric == :matrix, player.view, player.plan)
end

function change!(player, command, lists)
    current = player.current
    if command == "snapshot"
        name = words(lists, 1)[1]
        write(joinpath(SAVE_DIR, name), snapshot(current))
        return player.current = restore(read(joinpath(LOAD_DIR, name)); distance = uphill)
    elseif command == "duration"
        return set_duration!(current, reals(lists, 1)[1])
    end
    ids = integers(lists, 1)
    if command == "insert"
        push!(current, ids[1] => vec(columns(player, lists, 2)))
    elseif command == "delete"
        delete!(current, ids[1])
    elseif command == "update"
        positions, weights = columns(player, lists, 3), optional(reals(lists, 4))
        update!(current; delete = ids, insert = integers(lists, 2), positions, weights)
    elseif command == "add_sites"
        opening_costs = optional(reals(lists, 3))
        add_sites!(current, ids, columns(player, lists, 2); opening_costs)
    elseif command == "remove_sites"
        remove_sites!(current, ids)
    elseif command == "pin"
        (ids[2] == 0 ? unpin! : pin!)(current, ids[1])
    elseif command == "start"
        center_positions = optional(columns(player, lists, 2))
        positions, weights = columns(player, lists, 4), optional(reals(lists, 5))
        start!(current, ids; center_positions, insert = integers(lists, 3), positions, weights)
    elseif command == "reconfigure"
        beta, move_cost = reals(lists, 2)
        reconfigure!(current; k = ids[1], beta, move_cost)
    elseif command == "reserve"
        reserve!(current, ids[1])
    elseif command == "improve"
        print_line("done", [Int(improve!(current, ids[1]))])
    elseif command == "apply"
        apply!(current, player.plan)
    elseif command == "track"
        track_reassignments!(current, ids[1] != 0)
    elseif command == "extend"
        block(index, width) = isempty(words(lists, index)) ? nothing : rows(lists, index, width)
        width = length(words(lists, 2)) ÷ max(ids[1], 1)
        extend_matrix!(current; rows = block(2, width), columns = block(3, ids[2]))
    else
        error("unknown command $command")
    end
end

function play!(player, command, lists)
    if command == "engine" || command == "history"
        return start(player, command == "engine" ? Engine : History, lists)
    elseif command == "assign"
        print_line("assigned", assign(player.current, columns(player, lists, 1))...)
    elseif command == "assign_rows"
        asked = rows(lists, 2, integers(lists, 1)[1])
        print_line("assigned", assign_rows(player.current, asked)...)
    elseif command == "center_of"
        print_line("assigned", center_of(player.current, integers(lists, 1))...)
    elseif command == "view"
        player.view = View(player.current)
    elseif command == "view_centers"
        labels, positions, origins = centers(player.view)
        print_centers(player, "viewed", positions, labels, origins)
    elseif command == "view_assign"
        print_line("assigned", assign(player.view, columns(player, lists, 1))...)
    elseif command == "plan"
        k, beta = (iszero(x) ? nothing : x for x in (integers(lists, 1)[1], reals(lists, 2)[1]))
        player.plan = Plan(player.current; k, beta)
    elseif command == "run"
        run_plan(player)
    elseif command == "clusters"
        for (label, count, weight, cost) in zip(clusters(player.current)...)
            print_line("cluster", [label; count; members(player.current, label)], [weight, cost])
        end
    elseif command == "reassigned"
        print_line("reassigned", vec(permutedims(hcat(reassigned(player.current)...))))
    elseif command == "options"
        print_options(player.current, words(lists, 1))
    elseif command == "solve"
        found = solve!(player.current, reals(lists, 1)[1]; work_limit = integers(lists, 2)[1])
        counts = [found.exact, found.steps, found.work]
        print_line("offline", counts, [found.recourse; found.optima; found.movement])
    else
        change!(player, command, lists)
        player.current isa Engine && print_state(player)
    end
    return player
end

function main()
    player = Player(nothing, 1, 0, nothing, nothing)
    for line in eachline(SCENARIO)
        (isempty(line) || startswith(line, "#")) && continue
        command, lists = split(line * " ", " "; limit = 2)
        try
            player = play!(player, command, split(lists, "|"))
        catch refusal
            refusal isa DynClusterError || rethrow()
            println("error ", DynCluster.STATUSES[refusal.code], " ", refusal.message)
        end
    end
end

main()
