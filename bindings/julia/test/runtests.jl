# What the package adds to the C library. bindings/check compares results with C's.
using DynCluster
using Serialization
using Test

line_distance(point, site) = abs(point[1] - site[1])
on_a_line(; options...) = Engine(:k_center; dimension = 1, k = 2, options...)
fill_line!(recorder, count) = append!(recorder, 1:count, (1:count)')

# Enough points for one update to report progress.
const LONG_BATCH = 2000

function refused(call, code, words)
    try
        call()
    catch error
        error isa DynClusterError && error.code == code || rethrow()
        return occursin(words, sprint(showerror, error))
    end
    return false
end

# Leaves out `close`, which works on a closed engine.
const EVERY_CALL = [
    centers, changes, recourse, stats, options, snapshot, update!,
    engine -> push!(engine, 1 => 0), engine -> delete!(engine, 1), engine -> assign(engine, 0),
    engine -> center_origin(engine, 1), engine -> pin!(engine, 1),
    engine -> set_progress!(nothing, engine),
    clusters, reassigned, reconfigure!, extend_matrix!, track_reassignments!,
    engine -> start!(engine, []), engine -> set_duration!(engine, 1), engine -> members(engine, 1),
    engine -> center_of(engine, 1), engine -> assign_rows(engine, [0]),
    engine -> report!(update!, engine),
    improve!, usage, Plan, engine -> reserve!(engine, 1),
]

@testset "DynCluster" begin
    @testset "the module" begin
        @test isempty(detect_ambiguities(DynCluster))
        @test isempty(detect_unbound_args(DynCluster))
        project = read(joinpath(@__DIR__, "..", "Project.toml"), String)
        @test occursin("version = \"$(DynCluster.version())\"", project)
    end

    @testset "options" begin
        given = (
            dimension = 1, k = 2, strategy = :certified, metric = [1 2 3; 4 5 6], sites = :declared,
            beta = 1.5, epsilon = 0.5, opening_cost = 3, proof_limit = 77, seed = 9,
        )
        @test options(Engine(:k_median; given...)) == (objective = :k_median, given...)
        @test options(on_a_line()).beta == 1.1
        @test refused(() -> on_a_line(k = -1), :invalid_argument, "k must be")
        @test refused(() -> on_a_line(k = 2^32 + 1), :limit, "k must be at most")
        @test_throws ArgumentError on_a_line(metric = :taxicab)
        @test_throws ArgumentError on_a_line(proof_limit = -1)
        @test_throws MethodError on_a_line(no_such_option = 1)
        @test options(on_a_line(forget = true, departed_limit = typemax(Int))) ==
            (; options(on_a_line())..., departed_limit = typemax(UInt32), forget = true)
        forgetful() = History(:k_center; dimension = 1, k = 1, forget = true)
        @test refused(forgetful, :invalid_argument, "cannot forget")
        @test keys(stats(on_a_line()))[1:11] == (
            :cost, :lower_bound, :guarantee, :proof, :points, :sites, :centers, :steps, :recourse,
            :fractional_recourse, :unserved,
        )
    end

    @testset "shapes" begin
        engine = Engine(:k_median; dimension = 2, k = 3)
        @test size(centers(engine).positions) == (2, 0)
        @test refused(() -> assign(engine, (0, 0)), :infeasible, "center")
        @test_throws DimensionMismatch push!(engine, 1 => [0.0])
        @test_throws DimensionMismatch append!(engine, 1:3, zeros(3, 2))
        @test_throws DimensionMismatch append!(engine, 1:3, zeros(2, 3); weights = [1.0])
        @test_throws DimensionMismatch add_sites!(engine, 1:2, zeros(2, 1))
        @test_throws DimensionMismatch assign(engine, zeros(3, 1))
        @test_throws InexactError push!(engine, -1 => [0.0, 0.0])
        @test stats(engine).steps == 0

        push!(engine, 1 => view([1.0 2.0; 3.0 4.0], 1, :), 2 => (5, 6))
        push!(engine, 3 => Float32[7, 8]; weight = 2)
        @test centers(engine) == (labels = [1, 2, 3], positions = [1 5 7; 2 6 8])
        @test assign(engine, [4, -2]) == (label = 1, distance = 5)
        @test stats(delete!(engine, Set(1:2))).points == 1
    end

    @testset "a matrix counts from 1" begin
        engine = on_a_line(metric = [1 2 3; 4 5 6], sites = :declared)
        push!(add_sites!(engine, [7], [3]), 1 => 2)
        @test (centers(engine).positions[1], stats(engine).cost) == (3, 6)
        @test assign(copy(engine), 1).distance == 3
        @test refused(() -> push!(engine, 2 => 0), :invalid_argument, "id 2")
    end

    include("service.jl")
    include("reports.jl")
    include("live.jl")

    @testset "copies" begin
        engine = fill_line!(on_a_line(metric = line_distance), 9)
        bytes, stream = snapshot(engine), IOBuffer()
        serialize(stream, [engine])
        copies = [copy(engine); deepcopy([engine]); deserialize(seekstart(stream))]
        close(engine)
        @test all(==(bytes), snapshot.(copies))
        @test refused(() -> restore(bytes), :invalid_argument, "callback")
        @test refused(() -> restore(bytes[1:40]), :bad_snapshot, "truncated")
    end

    @testset "an exception in the distance comes back" begin
        unlucky = DomainError(13)
        touchy(point, site) = point[1] == 13 ? throw(unlucky) : line_distance(point, site)
        engine = fill_line!(on_a_line(metric = touchy), 5)
        before = snapshot(engine)
        @test_throws unlucky push!(engine, 9 => 13)
        @test_throws unlucky assign(engine, 13)
        @test snapshot(engine) == before
        @test stats(push!(engine, 9 => 14)).points == 6
        @test_throws MethodError fill_line!(on_a_line(metric = (point, site) -> "far"), 5)
    end

    @testset "progress" begin
        engine = set_progress!(_ -> :cancel, on_a_line())
        @test refused(() -> fill_line!(engine, LONG_BATCH), :cancelled, "cancelled")
        set_progress!(_ -> throw(InterruptException()), engine)
        @test_throws InterruptException fill_line!(engine, LONG_BATCH)
        @test stats(fill_line!(set_progress!(nothing, engine), LONG_BATCH)).steps == 1
        reports = []
        delete!(set_progress!(work -> push!(reports, work), engine), 1:LONG_BATCH)
        @test !isempty(reports)
    end

    include("long_calls.jl")

    @testset "history" begin
        History(:k_median; dimension = 1, k = 1) do history
            delete!(push!(history, 1 => 0, 2 => 100), 1)
            @test solve!(history, 1.5).recourse ≈ 3
            append!(history, 3:60, (3:60)')
            @test !solve!(history, 1.5; work_limit = 1).exact
            set_progress!(_ -> :cancel, history)
            @test refused(() -> solve!(history, 1.5), :cancelled, "cancelled")
            @test_throws ArgumentError deepcopy(history)
        end
    end

    @testset "closing" begin
        engine = Engine(identity, :k_center; dimension = 1, k = 1)
        close(engine)
        @test !isopen(engine) && repr(engine) == "Engine(closed)"
        @test all(call -> refused(() -> call(engine), :closed, "closed"), EVERY_CALL)
    end

    @testset "a callback cannot re-enter" begin
        refusals = Bool[]
        engine = nothing
        function reenter(point, site)
            finalize(engine.handle)
            for call in [EVERY_CALL; close]
                push!(refusals, refused(() -> call(engine), :busy, "busy"))
            end
            return line_distance(point, site)
        end
        engine = on_a_line(metric = reenter)
        @test assign(push!(engine, 1 => 0), 4).distance == 4
        @test !isempty(refusals) && all(refusals)
        close(engine)
    end

    @testset "tasks take turns" begin
        engine = on_a_line(metric = (point, site) -> (yield(); line_distance(point, site)))
        @sync for id in 1:20
            Threads.@spawn assign(push!(engine, id => id), 0)
        end
        @test stats(engine).points == 20
        user = Threads.@spawn refused(:closed, "closed") do
            while true
                assign(engine, 0)
                yield()
            end
        end
        close(engine)
        @test fetch(user)
    end

    @testset "finalizers run on any thread" begin
        destroyed = Threads.Atomic{Int}(0)
        Threads.@threads for id in 1:200
            handle = push!(on_a_line(), id => id).handle
            # Added to the package's own, which may run before or after it.
            finalizer(_ -> Threads.atomic_add!(destroyed, 1), handle)
            id % 50 == 0 && GC.gc(false)
        end
        GC.gc()
        @test destroyed[] > 100
        engine = on_a_line()
        fetch(Threads.@spawn finalize(engine.handle))
        @test !isopen(engine)
    end
end
