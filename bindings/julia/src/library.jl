# Finds the C library when the package is loaded, so that no path is compiled in.

const ADDRESSES = Dict{Symbol,Base.RefValue{Ptr{Cvoid}}}()

# A call during which other threads may collect garbage. Nothing between the two changes of state
# may touch Julia's heap, so each argument must have its C type already.
function gc_safe_call(address, result, types, arguments)
    typed = [:($argument::$type) for (argument, type) in zip(arguments, types)]
    call = :($(Expr(:$, address))($(typed...))::$result)
    VERSION >= v"1.12" && return :(@ccall gc_safe = true $call)
    VERSION < v"1.9" && return :(@ccall $call)  # a callback could not leave the safe state
    return quote
        gc_state = @ccall jl_gc_safe_enter()::Int8
        returned = @ccall $call
        @ccall jl_gc_safe_leave(gc_state::Int8)::Cvoid
        returned
    end
end

# Turns `name(argument::Type, ...)::Result` into a function that calls the library.
macro bind(declaration)
    call, result = declaration.args
    name = call.args[1]
    arguments = [argument.args[1] for argument in call.args[2:end]]
    types = [argument.args[2] for argument in call.args[2:end]]
    address = Symbol(name, :_address)
    owners = [:($a = Base.cconvert($type, $a)) for (a, type) in zip(arguments, types)]
    values = [:(Base.unsafe_convert($type, $a)) for (a, type) in zip(arguments, types)]
    raw = Symbol(name, :_raw)
    return esc(quote
        const $address = ADDRESSES[$(QuoteNode(name))] = Ref(C_NULL)
        $raw(c_function::Ptr{Cvoid}, $(call.args[2:end]...)) =
            $(gc_safe_call(:c_function, result, types, arguments))
        function $name($(arguments...))
            $(owners...)
            return GC.@preserve $(arguments...) $raw($address[], $(values...))
        end
    end)
end

function library_path()
    haskey(ENV, "DYNCLUSTER_LIBRARY") && return ENV["DYNCLUSTER_LIBRARY"]
    name = "libdyncluster." * Libdl.dlext
    if Sys.which("pkg-config") === nothing || !success(`pkg-config --exists dyncluster`)
        return name
    end
    return joinpath(readchomp(`pkg-config --variable=libdir dyncluster`), name)
end

function load_library()
    library = try
        # Not the default RTLD_DEEPBIND: where Julia brings libunwind, that gives the library one
        # unwinder and libstdc++ another, and the first C++ exception aborts the process.
        Libdl.dlopen(library_path(), Libdl.RTLD_LAZY | Libdl.RTLD_LOCAL)
    catch cause
        error(
            "install libdyncluster, and put the folder of dyncluster.pc on PKG_CONFIG_PATH or ",
            "the library's path in DYNCLUSTER_LIBRARY: ",
            sprint(showerror, cause),
        )
    end
    for (name, address) in ADDRESSES
        address[] = Libdl.dlsym(library, name)
    end
end
