// Entry points that need no handle: the version, statuses and options.
#include "engine/options.hpp"

#include "api/boundary.hpp"

#define DC_TEXT(number) #number
#define DC_DOTTED(major, minor, patch) DC_TEXT(major) "." DC_TEXT(minor) "." DC_TEXT(patch)

namespace dc {
namespace {

// Fields before beta and from departed_limit take four bytes each, those from matrix to user a
// pointer's size, and the rest eight. Some 32-bit platforms pad before move_cost, and others do
// not.
std::size_t whole_fields(std::size_t size) {
  const auto cut = [size](std::size_t start, std::size_t field) {
    return std::min(size - (size - start) % field, sizeof(dc_options));
  };
  if (size >= offsetof(dc_options, departed_limit)) {
    return cut(offsetof(dc_options, departed_limit), 4);
  }
  if (size >= offsetof(dc_options, move_cost)) return cut(offsetof(dc_options, move_cost), 8);
  if (size >= offsetof(dc_options, matrix))
    return cut(offsetof(dc_options, matrix), sizeof(void *));
  return size >= offsetof(dc_options, beta) ? cut(offsetof(dc_options, beta), 8) : cut(0, 4);
}

OptionsProblem problem_of(const dc_options *options) {
  if (options == nullptr) return {DC_ERR_INVALID_ARGUMENT, "options is NULL", {}};
  std::uint32_t size = 0;
  std::memcpy(&size, options, sizeof size);
  if (size < offsetof(dc_options, k)) {
    return {DC_ERR_INVALID_ARGUMENT, "size is too small: call dc_options_init first", {}};
  }
  return find_problem(read_options(options));
}

}  // namespace

dc_options read_options(const dc_options *theirs) {
  std::uint32_t size = 0;
  std::memcpy(&size, theirs, sizeof size);
  dc_options options = default_options();
  std::memcpy(&options, theirs, whole_fields(size));
  options.size = sizeof options;
  return options;
}

void write_options(dc_options ours, dc_options *theirs, std::size_t size) {
  ours.size = static_cast<std::uint32_t>(size);
  write_sized(ours, theirs, size);
}

void require_valid(const dc_options &options) { require_none(find_problem(options)); }

}  // namespace dc

const char *dc_version() { return DC_DOTTED(DC_VERSION_MAJOR, DC_VERSION_MINOR, DC_VERSION_PATCH); }

const char *dc_status_string(dc_status status) {
  switch (status) {
    case DC_OK:
      return "ok";
    case DC_ERR_INVALID_ARGUMENT:
      return "invalid argument";
    case DC_ERR_DUPLICATE_ID:
      return "duplicate id";
    case DC_ERR_UNKNOWN_ID:
      return "unknown id or label";
    case DC_ERR_BUFFER_TOO_SMALL:
      return "buffer too small";
    case DC_ERR_OUT_OF_MEMORY:
      return "out of memory";
    case DC_ERR_INFEASIBLE:
      return "infeasible: no site or center to serve the points, or more pinned sites than k";
    case DC_ERR_LIMIT:
      return "past a size limit";
    case DC_ERR_CALLBACK:
      return "the distance callback returned NaN, a negative value, or infinity with no penalty";
    case DC_ERR_BAD_SNAPSHOT:
      return "bad snapshot";
    case DC_ERR_INTERNAL:
      return "internal error";
    case DC_ERR_CANCELLED:
      return "cancelled by the progress callback";
    case DC_ERR_BUSY:
      return "busy: re-entered from a callback, or being changed by another thread";
    case DC_ERR_UNSUPPORTED:
      return "not supported by this build of the library";
    case DC_ERR_STALE:
      return "the plan no longer fits the engine";
    default:
      return "unknown status";
  }
}

void dc_options_init(dc_options *options, size_t size) {
  if (options != nullptr) dc::write_options(dc::default_options(), options, size);
}

const char *dc_options_problem(const dc_options *options) {
  const dc::OwnFloatMode own_mode;
  return dc::problem_of(options).sentence;
}

dc_status dc_check_options(const dc_options *options, char *message, size_t capacity) {
  return dc::explain(message, capacity, [&] { dc::require_none(dc::problem_of(options)); });
}
