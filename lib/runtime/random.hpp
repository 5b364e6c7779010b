#pragma once
#include <cstdint>
#include <vector>

namespace copocert {

/// Seeded pseudo-random numbers that are the same with every standard library.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits();
    /// Uniform on low, ..., high.
    int integer(int low, int high);
    double uniform(double low = 0, double high = 1);
    double normal();
    bool chance(double probability) { return uniform() < probability; }
    std::vector<int> permutation(int size);

private:
    std::uint64_t state_;
};

}  // namespace copocert
