# Costs, running systems, and who is served by whom.

@testset "costs" begin
    given = (move_cost = 2.5, penalty = 1, radius = 5)
    engine = Engine(:k_median; dimension = 1, k = 1, given...)
    append!(engine, 1:4, [0 4 8 50])
    @test (centers(engine).positions[1], stats(engine).unserved) == (4, 1)
    o = options(reconfigure!(engine; beta = 2))
    @test (o.k, o.beta, o.move_cost, o.penalty, o.radius) == (1, 2, given...)
    @test options(on_a_line(outliers = 3)).outliers == 3
    @test refused(() -> on_a_line(metric = [0 Inf; 1 0]), :invalid_argument, "row 0, column 1")
    @test refused(() -> reconfigure!(engine; k = 2^32 + 1), :limit, "k must be at most")
    @test_throws ArgumentError on_a_line(outliers = -1)
    strays() = History(:k_center; dimension = 1, k = 1, outliers = 1)
    @test refused(strays, :invalid_argument, "no outliers")
end

@testset "servers and their clients" begin
    engine = Engine(:k_median; dimension = 1, k = 2)
    @test_throws DimensionMismatch start!(engine, 1:2; center_positions = [1])
    @test_throws DimensionMismatch start!(engine, 1:2; insert = 1:2)
    start!(engine, [901, 902]; center_positions = [1 50], insert = 1:4, positions = [0 1 2 50])
    @test (recourse(engine), center_origin(engine, 2)) == (0, 902)
    @test center_of(engine, 3) == (label = 1, distance = 1)
    @test members(engine, 1) == 1:3
    @test refused(() -> reassigned(engine), :invalid_argument, "track_reassignments!")
    reconfigure!(track_reassignments!(engine); k = 1)
    @test reassigned(engine) == (ids = [4], from = [2], to = [1])
    @test clusters(engine) == (labels = [1], counts = [4], weights = [4], costs = [51])
    @test refused(() -> members(engine, 2), :unknown_id, "label")
end

@testset "rows must fit the matrix" begin
    @test refused(() -> assign_rows(on_a_line(), [0]), :invalid_argument, "matrix")
    engine = on_a_line(metric = [1 2; 4 5], sites = :declared)
    @test_throws DimensionMismatch assign_rows(engine, [0, 0, 0])
    @test_throws DimensionMismatch extend_matrix!(engine; rows = [0])
    @test_throws DimensionMismatch extend_matrix!(engine; columns = [0 0])
    @test_throws DimensionMismatch extend_matrix!(engine; rows = [0 0], columns = [0, 0])
    extend_matrix!(extend_matrix!(engine; columns = [3, 6]); rows = [7, 8, 9])
    @test options(engine).metric == [1 2 3; 4 5 6; 7 8 9]
    push!(add_sites!(engine, [7], [3]), 1 => 3)
    @test assign_rows(engine, [10, 20, 30]) == (label = 1, distance = 30)
end

@testset "a read that rebuilds the assignment may call back" begin
    no_map = KeyError(:map)
    saved = snapshot(fill_line!(on_a_line(metric = line_distance), 5))
    broken = restore(saved; distance = (point, site) -> throw(no_map))
    @test_throws no_map center_of(broken, 1)
    @test_throws no_map members(broken, 1)
    @test_throws no_map clusters(broken)
    @test_throws no_map track_reassignments!(broken)
end
