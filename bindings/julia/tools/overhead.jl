# Times the calls that bindings/conformance/overhead.c times.
using DynCluster

const ROUNDS = 5
const CALLS = 100_000

function report(two_calls, name)
    best = minimum(@elapsed(foreach(_ -> two_calls(), 1:CALLS÷2)) for _ in 1:ROUNDS)
    println(name, " ", round(best * 1e9 / CALLS; digits = 1))
end

Engine(:k_center; dimension = 2, k = 1) do engine
    append!(engine, 0:1, [0 10; 0 0])
    position = [1.0, 0.0]
    report(() -> recourse(engine) + recourse(engine), "read")
    report(() -> delete!(push!(engine, 2 => position), 2), "update")
end
