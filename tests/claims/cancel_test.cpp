// The progress callback is heard during large linear programs. Silence is counted in work.
#include <algorithm>

#include "inputs.hpp"

namespace harness {
namespace {

// A slice of the simplex method, with the loading of its model.
constexpr std::uint64_t kLongestSilence = 150'000'000;

struct Listener {
  static std::int32_t hear(std::uint64_t work, void *user) {
    Listener &listener = *static_cast<Listener *>(user);
    listener.silence = std::max(listener.silence, work - listener.heard);
    listener.heard = work;
    return work > listener.patience ? 1 : 0;
  }

  void expect_heard() const {
    expect(heard > 0 && silence <= kLongestSilence, "it was silent for ", silence);
  }

  std::uint64_t patience;
  std::uint64_t heard = 0;
  std::uint64_t silence = 0;
};

void a_first_batch_of_hybrid_k_center() {
  for_each_seed(2, [](std::uint64_t seed) {
    Dice dice(seed);
    dc_options options = make_options(DC_K_CENTER, 2, 50);
    options.strategy = DC_HYBRID;
    const Engine engine = create(options);
    Listener listener{4'000'000'000};
    expect_status(dc_set_progress(engine.get(), Listener::hear, &listener), DC_OK);
    const dc_status status =
        try_step(engine.get(),
                 {Step::Kind::kUpdate, {}, ids_from(0, 10000), draw(uniform, 20000, dice), {}});
    expect_status(status, listener.heard > listener.patience ? DC_ERR_CANCELLED : DC_OK);
    listener.expect_heard();
  });
}

void the_offline_optimum_of_k_center() {
  Dice dice(1);
  const dc_options options = make_options(DC_K_CENTER, 2, 40);
  dc_history *made = nullptr;
  expect_status(dc_history_create(&options, &made), DC_OK);
  const std::unique_ptr<dc_history, Destroy> history(made);
  const Ids ids = ids_from(0, 3000);
  const Values positions = draw(uniform, 2 * ids.size(), dice);
  expect_status(
      dc_history_update(made, nullptr, 0, ids.data(), positions.data(), nullptr, ids.size()),
      DC_OK);
  Listener listener{1'500'000'000};
  expect_status(dc_history_set_progress(made, Listener::hear, &listener), DC_OK);
  dc_offline result;
  expect_status(dc_history_solve(made, 1.1, UINT64_MAX, &result, sizeof result), DC_ERR_CANCELLED);
  listener.expect_heard();
}

}  // namespace
}  // namespace harness

int main(int argc, char **argv) {
  using namespace harness;
  const CMUnitTest tests[] = {
      THROWING_TEST(a_first_batch_of_hybrid_k_center),
      THROWING_TEST(the_offline_optimum_of_k_center),
  };
  return run_chosen(tests, argc, argv);
}
