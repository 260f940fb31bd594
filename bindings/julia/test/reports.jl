# Steps that return their own changes.

@testset "two writers miss no change" begin
    engine = on_a_line(metric = (point, site) -> (yield(); line_distance(point, site)))
    track_reassignments!(engine)
    writers = map(1:2) do first
        Threads.@spawn [report!(push!, engine, id => id^2) for id in first:2:200]
    end
    reports = sort(vcat(fetch.(writers)...); by = report -> report.step)
    @test [report.step for report in reports] == 1:200
    @test all(report -> vec(report.opened.positions) == report.opened.origins .^ 2, reports)

    labels, served_by, gaps = Int[], zeros(Int, 200), 0
    for report in reports
        append!(setdiff!(labels, report.closed), report.opened.labels)
        ids, from, to = report.reassigned
        gaps += served_by[ids] != from
        served_by[ids] = to
    end
    @test gaps == 0
    @test labels == centers(engine).labels
    @test served_by == center_of(engine, 1:200).labels
end

@testset "every kind of step reports" begin
    engine = Engine(:k_median; dimension = 1, k = 1, sites = :declared)
    function changed(step!, arguments...; keywords...)
        report = report!(step!, engine, arguments...; keywords...)
        return (report.step, report.opened.origins, report.closed)
    end
    @test changed(add_sites!, [10, 20, 30], [0 50 90]) == (1, [], [])
    @test changed(start!, [10]; insert = [0], positions = [0]) == (2, [], [])
    @test changed(pin!, 20) == (3, [20], [1])
    @test changed(unpin!, 20) == (4, [10], [2])
    @test changed(update!; delete = [0], insert = [1], positions = [90]) == (5, [30], [3])
    @test changed(remove_sites!, [30]) == (6, [20], [4])
    @test changed(reconfigure!; k = 2) == (7, [], [])
    @test changed(append!, 2:3, [0 0]) == (8, [10], [])
    @test report!(delete!, engine, 3).reassigned === nothing
    @test refused(() -> changed(delete!, 7), :unknown_id, "id 7")
    @test_throws ArgumentError changed(push!, 4 => 0, 5 => 0)
    @test_throws ArgumentError changed(set_duration!, 2)
    @test stats(engine).steps == 9
end
