// Named figures, printed on one line.
#pragma once

#include <cmath>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

namespace bench {

class Report {
 public:
  // A figure that is not finite is left out.
  void add(std::string name, double value) {
    if (std::isfinite(value)) figures_.emplace_back(std::move(name), value);
  }

  void print(bool as_json) const {
    const char *separator = as_json ? "{" : "";
    for (const auto &[name, value] : figures_) {
      std::printf(as_json ? "%s\"%s\": %.12g" : "%s%s=%.6g", separator, name.c_str(), value);
      separator = as_json ? ", " : " ";
    }
    std::puts(as_json ? "}" : "");
  }

 private:
  std::vector<std::pair<std::string, double>> figures_;
};

}  // namespace bench
