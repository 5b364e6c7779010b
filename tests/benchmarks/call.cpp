// A 5x5 separation as a C++ user makes it: doubles in, a certified cut out as doubles.
// python_call.py sets the same calls from Python beside these.
#include <fmt/core.h>

#include <algorithm>
#include <copocert/copocert.hpp>
#include <copocert/io.hpp>

#include "support/stopwatch.hpp"

int main() {
    using namespace copocert;
    const std::pair<const char*, Guess> cases[] = {
        {"Example 4.4.1", to_guess(read_matrix("examples/data/X.txt").lower())},
        {"circulant (5,3,0,0,3)",
         {{5, 3, 0, 0, 3}, {3, 5, 3, 0, 0}, {0, 3, 5, 3, 0}, {0, 0, 3, 5, 3}, {3, 0, 0, 3, 5}}}};
    fmt::print("| Matrix | C++ call, µs |\n|---|---|\n");
    for (const auto& [name, doubles] : cases) {
        const Guess& X = doubles;
        const auto call = [&] { to_guess(separate(to_exact(X)).cuts.at(0).matrix); };
        double least = support::seconds(call);
        for (int repeat = 0; repeat < 300; ++repeat)
            least = std::min(least, support::seconds(call));
        fmt::print("| {} | {:.1f} |\n", name, least * 1e6);
    }
}
