// Entry points that read an engine.
#include "api/handle.hpp"

namespace {

void write_labels(const std::vector<dc::Label> &ours, uint64_t *labels, size_t capacity,
                  size_t *count) {
  if (dc::start_list(ours.size(), labels != nullptr, capacity, count)) {
    std::copy(ours.begin(), ours.end(), labels);
  }
}

// "*count is always set", also when the engine cannot be read.
template <class Body>
dc_status reading_list(const dc_engine *engine, size_t *count, Body body) {
  if (count != nullptr) *count = 0;
  return dc::reading(engine, [&] { body(engine->core->ledger()); });
}

}  // namespace

dc_status dc_centers(const dc_engine *engine, uint64_t *labels, double *positions, size_t capacity,
                     size_t *count) {
  return reading_list(engine, count, [&](const dc::Ledger &ledger) {
    const bool wanted = labels != nullptr || positions != nullptr;
    if (!dc::start_list(ledger.entries().size(), wanted, capacity, count)) return;
    for (const dc::Ledger::Entry &entry : ledger.entries()) {
      const std::vector<double> &position = entry.center.position;
      if (labels != nullptr) *labels++ = entry.center.label;
      if (positions != nullptr) positions = std::copy(position.begin(), position.end(), positions);
    }
  });
}

dc_status dc_center_origin(const dc_engine *engine, uint64_t label, uint64_t *id) {
  return dc::reading(engine, [&] {
    dc::require(id, "id");
    const dc::Ledger::Entry *entry = engine->core->ledger().find(label);
    if (entry == nullptr) dc::fail(DC_ERR_UNKNOWN_ID, "no open center has this label");
    *id = entry->origin;
  });
}

dc_status dc_opened(const dc_engine *engine, uint64_t *labels, size_t capacity, size_t *count) {
  return reading_list(engine, count, [&](const dc::Ledger &ledger) {
    write_labels(ledger.opened(), labels, capacity, count);
  });
}

dc_status dc_closed(const dc_engine *engine, uint64_t *labels, size_t capacity, size_t *count) {
  return reading_list(engine, count, [&](const dc::Ledger &ledger) {
    write_labels(ledger.closed(), labels, capacity, count);
  });
}

uint64_t dc_recourse(const dc_engine *engine) {
  return engine == nullptr ? 0 : engine->core->ledger().recourse();
}

dc_status dc_get_stats(const dc_engine *engine, dc_stats *stats, size_t size) {
  return dc::reading(engine, [&] {
    dc::require(stats, "stats");
    dc::write_sized(engine->core->stats(), stats, size);
  });
}

dc_status dc_get_usage(const dc_engine *engine, uint64_t *bytes, uint64_t *work) {
  return dc::reading(engine, [&] {
    if (bytes != nullptr) *bytes = engine->core->bytes();
    if (work != nullptr) *work = engine->core->space().meter.total();
  });
}

dc_status dc_get_options(const dc_engine *engine, dc_options *options, size_t size) {
  return dc::reading(engine, [&] {
    dc::require(options, "options");
    dc::write_options(engine->core->space().options, options, size);
  });
}
