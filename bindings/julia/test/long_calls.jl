# What the rest of the process may do during a call into C.

# Runs `call` here, and `interfere` on another thread a little after `has_begun()`.
function beside(call, interfere; has_begun = () -> true)
    other = Task() do
        while !has_begun()
            GC.safepoint()
        end
        Libc.systemsleep(0.05)
        interfere()
    end
    ccall(:jl_set_task_tid, Cint, (Any, Cint), other, Threads.threadid() == 1 ? 1 : 0)
    schedule(other)
    try
        return call()
    finally
        wait(other)
    end
end

@testset "Ctrl-C cancels a batch that has no progress function" begin
    SIGINT = 2
    engine = Engine(:k_median; dimension = 8, k = 500, beta = 1.01, proof_limit = typemax(Int))
    insert(ids) = append!(engine, ids, [sin(row * Float64(id)^2) for row in 1:8, id in ids])
    insert(1:2)
    before = snapshot(engine)
    Base.exit_on_sigint(false)
    @test_throws InterruptException beside(
        () -> insert(3:30_000),
        () -> ccall(:kill, Cint, (Cint, Cint), getpid(), SIGINT);
        has_begun = () -> engine.handle.in_use,
    )
    Base.exit_on_sigint(true)
    @test snapshot(engine) == before
    @test stats(insert(3:4)).steps == 2
end

# No call of the library's waits for another thread, so one of the system's is bound in its way.
const ADDRESSES = Dict()
DynCluster.@bind poll(watched::Ptr{Cint}, count::Culong, milliseconds::Cint)::Cint

@testset "another thread collects garbage" begin
    POLLIN = 1
    ADDRESSES[:poll][] = cglobal(:poll)
    ends = zeros(Cint, 2)
    ccall(:pipe, Cint, (Ptr{Cint},), ends)
    function collect_and_tell()
        GC.gc(false)
        ccall(:write, Cssize_t, (Cint, Cstring, Csize_t), ends[2], "!", 1)
    end
    wait_to_be_told(milliseconds) = poll(Cint[ends[1], POLLIN], 1, milliseconds)
    @test wait_to_be_told(0) == 0
    @test beside(() -> wait_to_be_told(30_000), collect_and_tell) == 1
end
