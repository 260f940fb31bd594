# Deferred repair, views and plans.

deferred_line(; options...) = Engine(:k_median; dimension = 1, k = 2, deferred = true, options...)

# Runs `call` on another task, and `meanwhile` here while that is held in its progress function.
function while_paused(meanwhile, call, worker)
    paused, resume = Channel{Nothing}(Inf), Base.Event()
    set_progress!(_ -> (put!(paused, nothing); wait(resume)), worker)
    task = Threads.@spawn call()
    bind(paused, task)
    take!(paused)
    try
        return meanwhile()
    finally
        notify(resume)
        wait(task)
    end
end

@testset "improve! finishes what updates leave" begin
    engine = deferred_line()
    empty = usage(engine)
    @test usage(reserve!(engine, 10_000)).bytes > empty.bytes
    @test_throws ArgumentError improve!(engine, -1)
    before = stats(fill_line!(engine, 200))
    @test before.pending && before.last_move == :first
    idle, report = report!(improve!, engine, 1), report!(improve!, engine)
    @test (idle.step, idle.done, idle.opened.labels) == (1, false, [])
    @test (report.step, report.done) == (2, true)
    @test length(report.opened.labels) == length(report.closed) + 1
    @test stats(engine).cost < before.cost && usage(engine).work > empty.work
end

@testset "a view does not wait for an update, and outlives its engine" begin
    engine = push!(on_a_line(metric = line_distance), 9999 => -5)
    before = centers(engine)
    taken = while_paused(() -> fill_line!(engine, LONG_BATCH), engine) do
        @test centers(engine) == before
        View(engine)
    end
    @test centers(engine) != before
    close(engine)
    GC.gc(false)
    @test refused(() -> View(engine), :closed, "closed")
    @test centers(taken) == (; before..., origins = [9999])
    @test_throws DimensionMismatch assign(taken, [0, 0])
    twin = deepcopy(taken)
    close(taken)
    @test refused(() -> assign(taken, 0), :closed, "closed")
    @test assign(twin, 0) == (label = 1, distance = 5)
end

@testset "each reader gets its own exception" begin
    inside, go_on = Channel{Nothing}(3), Base.Event()
    function touchy(point, site)
        if point[1] < 0
            put!(inside, nothing)
            wait(go_on)
            point[1] == -3 || throw(DomainError(point[1]))
        end
        return line_distance(point, site)
    end
    shared = View(push!(on_a_line(metric = touchy), 1 => 0))
    readers = map(-1:-1:-3) do position
        Threads.@spawn try
            assign(shared, position).distance
        catch exception
            exception.val
        end
    end
    foreach(_ -> take!(inside), readers)
    close(shared)
    notify(go_on)
    @test fetch.(readers) == [-1, -2, 3]
end

@testset "a plan runs beside its engine" begin
    engine = fill_line!(deferred_line(), LONG_BATCH)
    @test refused(() -> Plan(engine; k = 0), :invalid_argument, "at least 1")
    plan = set_progress!(_ -> :cancel, Plan(engine; k = 3))
    @test refused(() -> run!(plan), :cancelled, "cancelled")
    @test refused(() -> moves(plan), :invalid_argument, "has not run")
    applying = while_paused(() -> run!(plan), plan) do
        task = @async report!(apply!, engine, plan)
        yield()
        delete!(engine, 7)
        task
    end
    report, (opening, closing) = fetch(applying), moves(plan)
    @test (report.opened.origins, report.closed) == (opening.origins, closing.labels)
    @test report.opened.positions == opening.positions
    @test costs(plan).lower_bound <= costs(plan).after < costs(plan).before
    @test (stats(engine).last_move, options(engine).k) == (:plan, 3)
    @test refused(() -> apply!(engine, plan), :stale, "applied")
end

@testset "a plan outlives its engine" begin
    broken = false
    engine = deferred_line(metric = (a, b) -> broken ? throw(EOFError()) : line_distance(a, b))
    Plan(fill_line!(engine, 6); beta = 1.01) do plan
        close(engine)
        GC.gc(false)
        broken = true
        @test_throws EOFError run!(plan)
        broken = false
        @test costs(run!(plan)).after == 4
    end
end
