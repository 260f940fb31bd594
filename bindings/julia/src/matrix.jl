# What only an engine with a distance matrix can do. Its rows stay rows here.

function matrix_shape(raw::Ptr{dc_engine})
    c = raw_options(raw)
    c.metric == DC_MATRIX || fail(DC_ERR_INVALID_ARGUMENT, "rows need a matrix as the metric")
    return Int(c.matrix_rows), Int(c.matrix_columns)
end

as_rows(rows::Union{Nothing,AbstractMatrix}) = rows
as_rows(row::AbstractVector) = reshape(row, 1, :)

# A block of this shape, as C takes it.
row_major(_, ::Nothing, _) = Ptr{Float64}(C_NULL)

function row_major(what, block, shape)
    (size(block, 1), size(block, 2)) == shape ||
        throw(DimensionMismatch("$what have size $(size(block)) instead of $shape"))
    return Matrix{Float64}(permutedims(block))
end

"""
    extend_matrix!(engine; rows, columns)

Make the distance matrix `[matrix columns; rows]`, so that new points and sites can name the new
rows and columns. Either may be left out, and a vector is one row or one column. Where the matrix
must be square, leaving out `columns` mirrors `rows`. It is no step. New columns move every entry,
so add many at a time.
"""
function extend_matrix!(engine::Engine; rows = nothing, columns = nothing)
    return change!(engine) do raw
        height, width = matrix_shape(raw)
        below = as_rows(rows)
        row_count = below === nothing ? 0 : size(below, 1)
        added = columns !== nothing ? size(columns, 2) :
            below !== nothing ? max(size(below, 2) - width, 0) : 0
        dc_extend_matrix(
            raw,
            row_major("rows", below, (row_count, width + added)), row_count,
            row_major("columns", columns, (height, added)), added,
        )
    end
end

"""
    assign_rows(engine, rows::AbstractMatrix) -> (labels, distances)
    assign_rows(engine, row::AbstractVector) -> (label, distance)

As [`assign`](@ref), for rows that are not in the distance matrix.
"""
function assign_rows(engine::Engine, rows::AbstractMatrix)
    count = size(rows, 1)
    return use(engine) do raw
        entries = row_major("rows", rows, (count, last(matrix_shape(raw))))
        nearest(dc_assign_rows, dc_check_rows, engine, raw, entries, count)
    end
end

assign_rows(engine::Engine, row::AbstractVector) = only_one(assign_rows(engine, as_rows(row)))
