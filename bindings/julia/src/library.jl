# Finds the C library when the package is loaded, so that no path is compiled in.

const ADDRESSES = Dict{Symbol,Base.RefValue{Ptr{Cvoid}}}()

# Turns `name(argument::Type, ...)::Result` into a function that calls the library.
macro bind(declaration)
    call, result = declaration.args
    name = call.args[1]
    arguments = [argument.args[1] for argument in call.args[2:end]]
    types = [argument.args[2] for argument in call.args[2:end]]
    address = Symbol(name, :_address)
    return esc(quote
        const $address = ADDRESSES[$(QuoteNode(name))] = Ref(C_NULL)
        $name($(arguments...)) = ccall($address[], $result, ($(types...),), $(arguments...))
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
