// Entry points that make, change and destroy an engine.
#include "api/handle.hpp"

namespace {

dc_status apply(dc_engine *engine, const dc::Changes &changes) {
  return dc::writing(engine, [&] { engine->core->update(changes); });
}

}  // namespace

dc_status dc_create(const dc_options *options, dc_engine **engine) {
  return dc::attempt([&] {
    dc::require(engine, "engine");
    *engine = nullptr;
    dc::require(options, "options");
    const dc_options whole = dc::read_options(options);
    dc::require_valid(whole);
    *engine = std::make_unique<dc_engine>(std::make_unique<dc::Engine>(whole)).release();
  });
}

void dc_destroy(dc_engine *engine) {
  if (engine != nullptr && !engine->gate.busy()) delete engine;
}

const char *dc_last_error(const dc_engine *engine) {
  return engine == nullptr ? "engine is NULL" : engine->gate.last_error();
}

dc_status dc_set_progress(dc_engine *engine, dc_progress_fn progress, void *user) {
  return dc::writing(engine, [&] { engine->core->space().meter.set_progress(progress, user); });
}

dc_status dc_set_duration(dc_engine *engine, double duration) {
  return dc::writing(engine, [&] { engine->core->set_duration(duration); });
}

dc_status dc_reserve(dc_engine *engine, size_t points) {
  return dc::writing(engine, [&] { engine->core->reserve(points); });
}

dc_status dc_extend_matrix(dc_engine *engine, const double *rows, size_t row_count,
                           const double *columns, size_t column_count) {
  return dc::writing(engine,
                     [&] { engine->core->extend_matrix(rows, row_count, columns, column_count); });
}

dc_status dc_insert(dc_engine *engine, uint64_t id, const double *position) {
  return dc_update(engine, nullptr, 0, &id, position, nullptr, 1);
}

dc_status dc_delete(dc_engine *engine, uint64_t id) {
  return dc_update(engine, &id, 1, nullptr, nullptr, nullptr, 0);
}

dc_status dc_update(dc_engine *engine, const uint64_t *delete_ids, size_t delete_count,
                    const uint64_t *insert_ids, const double *positions, const double *weights,
                    size_t insert_count) {
  return apply(engine, {dc::Role::kPoint, delete_ids, delete_count, insert_ids, positions, weights,
                        insert_count});
}

dc_status dc_add_sites(dc_engine *engine, const uint64_t *ids, const double *positions,
                       const double *opening_costs, size_t count) {
  return apply(engine, {dc::Role::kSite, nullptr, 0, ids, positions, opening_costs, count});
}

dc_status dc_remove_sites(dc_engine *engine, const uint64_t *ids, size_t count) {
  return apply(engine, {dc::Role::kSite, ids, count, nullptr, nullptr, nullptr, 0});
}

dc_status dc_pin_site(dc_engine *engine, uint64_t id, int32_t pinned) {
  return dc::writing(engine, [&] { engine->core->pin(id, pinned != 0); });
}

dc_status dc_start(dc_engine *engine, const uint64_t *center_ids, const double *center_positions,
                   size_t center_count, const uint64_t *insert_ids, const double *positions,
                   const double *weights, size_t insert_count) {
  return dc::writing(engine, [&] {
    engine->core->start(
        {center_ids, center_positions, center_count},
        {dc::Role::kPoint, nullptr, 0, insert_ids, positions, weights, insert_count});
  });
}

dc_status dc_reconfigure(dc_engine *engine, uint32_t k, double beta, double move_cost) {
  return dc::writing(engine, [&] { engine->core->reconfigure(k, beta, move_cost); });
}
