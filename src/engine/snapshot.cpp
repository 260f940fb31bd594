#include "engine/snapshot.hpp"

#include <cinttypes>

#include "engine/crc32.hpp"
#include "engine/options.hpp"

namespace dc {
namespace {

constexpr std::uint64_t kMagic = 0x5453554c434e5944;  // "DYNCLUST"
constexpr std::uint32_t kVersion = 4;
constexpr std::size_t kHeaderBytes = 20;
constexpr std::size_t kChecksumBytes = 4;

void save_options(const dc_options &options, Writer &out) {
  for (const std::int32_t choice :
       {options.objective, options.strategy, options.metric, options.sites}) {
    out.u32(static_cast<std::uint32_t>(choice));
  }
  out.u32(options.dimension);
  out.u32(options.k);
  out.u32(options.proof_limit);
  out.f64(options.beta);
  out.f64(options.epsilon);
  out.f64(options.opening_cost);
  out.u64(options.seed);
  out.f64(options.move_cost);
  out.f64(options.penalty);
  out.f64(options.radius);
  out.u64(options.outliers);
  out.u32(options.departed_limit);
  out.u32(static_cast<std::uint32_t>(options.forget));
  out.u32(static_cast<std::uint32_t>(options.deferred));
  if (options.metric != DC_MATRIX) return;
  out.u32(static_cast<std::uint32_t>(options.matrix_rows));
  out.u32(static_cast<std::uint32_t>(options.matrix_columns));
  const std::size_t entries = options.matrix_rows * options.matrix_columns;
  for (std::size_t n = 0; n < entries; ++n) out.f64(options.matrix[n]);
}

// The options point into `matrix`.
dc_options load_options(Reader &in, std::uint32_t format, std::vector<double> &matrix) {
  dc_options options = default_options();
  for (std::int32_t *choice :
       {&options.objective, &options.strategy, &options.metric, &options.sites}) {
    *choice = static_cast<std::int32_t>(in.u32());
  }
  options.dimension = in.u32();
  options.k = in.u32();
  options.proof_limit = in.u32();
  options.beta = in.f64();
  options.epsilon = in.f64();
  options.opening_cost = in.f64();
  options.seed = in.u64();
  if (format >= 2) {
    options.move_cost = in.f64();
    options.penalty = in.f64();
    options.radius = in.f64();
    options.outliers = in.u64();
  }
  if (format >= 3) {
    options.departed_limit = in.u32();
    options.forget = static_cast<std::int32_t>(in.u32());
  }
  if (format >= 4) options.deferred = static_cast<std::int32_t>(in.u32());
  if (options.metric != DC_MATRIX) return options;
  options.matrix_rows = in.u32();
  options.matrix_columns = in.u32();
  const std::uint64_t entries = std::uint64_t{options.matrix_rows} * options.matrix_columns;
  Reader::require(entries <= in.left() / sizeof(double), "the matrix runs past the end");
  matrix.resize(entries);
  for (double &entry : matrix) entry = in.f64();
  options.matrix = matrix.data();
  return options;
}

void save_contents(const Engine &engine, std::size_t size, Writer &out) {
  out.u64(kMagic);
  out.u32(kVersion);
  out.u64(size);
  save_options(engine.space().options, out);
  engine.save(out);
}

struct Contents {
  std::uint32_t format;
  Reader in;  // what lies between the header and the checksum
};

Contents open_envelope(const std::uint8_t *bytes, std::size_t size) {
  if (size < kHeaderBytes + kChecksumBytes) {
    fail(DC_ERR_BAD_SNAPSHOT, "%zu bytes are too few for a snapshot", size);
  }
  const std::size_t checked = size - kChecksumBytes;
  Reader in(bytes, checked);
  if (in.u64() != kMagic) fail(DC_ERR_BAD_SNAPSHOT, "this is not a dyncluster snapshot");
  const std::uint32_t version = in.u32();
  if (version == 0 || version > kVersion) {
    fail(DC_ERR_BAD_SNAPSHOT,
         "the snapshot has format version %u, and this library reads up to version %u", version,
         kVersion);
  }
  const std::uint64_t length = in.u64();
  if (length != size) {
    fail(DC_ERR_BAD_SNAPSHOT, "the snapshot is truncated or padded: %zu bytes instead of %" PRIu64,
         size, length);
  }
  if (Reader(bytes + checked, kChecksumBytes).u32() != crc32(bytes, checked)) {
    fail(DC_ERR_BAD_SNAPSHOT, "the snapshot is damaged: its checksum does not match");
  }
  return {version, in};
}

}  // namespace

std::size_t snapshot_size(const Engine &engine) {
  Writer counter;
  save_contents(engine, 0, counter);
  return counter.size() + kChecksumBytes;
}

void write_snapshot(const Engine &engine, std::uint8_t *buffer, std::size_t size) {
  Writer out(buffer);
  save_contents(engine, size, out);
  out.u32(crc32(buffer, out.size()));
}

std::unique_ptr<Engine> read_snapshot(const std::uint8_t *bytes, std::size_t size,
                                      dc_distance_fn distance, void *user) {
  auto [format, in] = open_envelope(bytes, size);
  std::vector<double> matrix;
  dc_options options = load_options(in, format, matrix);
  if (options.metric == DC_CALLBACK) {
    if (distance == nullptr) {
      fail(DC_ERR_INVALID_ARGUMENT, "the snapshot's metric is a callback: pass its distance again");
    }
    options.distance = distance;
    options.user = user;
  }
  const OptionsProblem problem = find_problem(options);
  Reader::require(problem.status == DC_OK, problem.sentence);

  auto engine = std::make_unique<Engine>(options);
  engine->load(in, format);
  Reader::require(in.left() == 0, "bytes are left over");
  return engine;
}

}  // namespace dc
