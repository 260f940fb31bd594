// Entry points for views. None passes the engine's gate.
#include "api/assigning.hpp"
#include "api/handle.hpp"

namespace {

const dc::View &core_of(const dc_view *view) { return *reinterpret_cast<const dc::View *>(view); }

}  // namespace

dc_status dc_get_view(const dc_engine *engine, const dc_view **view) {
  if (view != nullptr) *view = nullptr;
  if (engine == nullptr || view == nullptr) return DC_ERR_INVALID_ARGUMENT;
  *view = reinterpret_cast<const dc_view *>(engine->core->view().release());
  return DC_OK;
}

void dc_view_retain(const dc_view *view) {
  if (view != nullptr) core_of(view).retain();
}

void dc_view_release(const dc_view *view) {
  if (view != nullptr) core_of(view).release();
}

dc_status dc_view_centers(const dc_view *view, uint64_t *labels, uint64_t *origins,
                          double *positions, size_t capacity, size_t *count) {
  if (count != nullptr) *count = 0;
  return dc::attempt([&] {
    dc::require(view, "view");
    const dc::View &core = core_of(view);
    const bool wanted = labels != nullptr || origins != nullptr || positions != nullptr;
    if (!dc::start_list(core.labels().size(), wanted, capacity, count)) return;
    if (labels != nullptr) std::copy(core.labels().begin(), core.labels().end(), labels);
    if (origins != nullptr) std::copy(core.origins().begin(), core.origins().end(), origins);
    if (positions != nullptr)
      std::copy(core.positions().begin(), core.positions().end(), positions);
  });
}

dc_status dc_view_assign(const dc_view *view, const double *positions, size_t count,
                         uint64_t *labels, double *distances, char *message, size_t capacity) {
  return dc::explain(message, capacity, [&] {
    dc::require(view, "view");
    dc::check_positions(core_of(view).metric(), positions, count);
    dc::assign_positions(core_of(view).centers(), positions, count, labels, distances);
  });
}
