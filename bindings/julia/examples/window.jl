# Keeps three centers for the last 200 points of a drifting stream, and prints each change.
using DynCluster

const WINDOW = 200

Engine(:k_median; dimension = 2, k = 3, beta = 1.2) do engine
    for id in 0:3WINDOW-1
        leaving = id >= WINDOW ? [id - WINDOW] : Int[]
        point = (insert = [id], positions = [id, 37id % 400])
        step, opened, closed = report!(update!, engine; delete = leaving, point...)
        if id >= WINDOW && !(isempty(opened.labels) && isempty(closed))
            println("step $step: opened $(opened.labels), closed $closed")
        end
    end
    cost, bound = round.((stats(engine).cost, stats(engine).lower_bound); digits = 2)
    println("cost $cost, lower bound $bound, recourse $(recourse(engine))")
end
