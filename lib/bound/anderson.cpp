#include "bound/anderson.hpp"

#include <numeric>

#include "numeric/lapack.hpp"

namespace copocert {
namespace {

constexpr int anderson_memory = 10;

}  // namespace

Anderson::Anderson(int dimension)
    : residual_differences_(anderson_memory, dimension),
      image_differences_(anderson_memory, dimension),
      products_(anderson_memory, anderson_memory),
      last_residual_(dimension),
      last_image_(dimension) {}

void Anderson::forget() {
    remembered_ = -1;
    next_slot_ = 0;
}

void Anderson::advance(numeric::Reals& x, const numeric::Reals& g) {
    const int n = static_cast<int>(x.size());
    const double norm = std::transform_reduce(g.begin(), g.end(), g.begin(), 0.0);
    if (remembered_ > 0 && !(norm <= 1 * last_norm_)) {
        x = last_image_;
        return forget();
    }
    last_norm_ = norm;
    const int slot = next_slot_;
    for (int i = 0; i < n; ++i) {
        x[i] += g[i];
        residual_differences_(slot, i) = g[i] - std::exchange(last_residual_[i], g[i]);
        image_differences_(slot, i) = x[i] - std::exchange(last_image_[i], x[i]);
    }
    remembered_ = std::min(remembered_ + 1, anderson_memory);
    if (remembered_ == 0) return;
    next_slot_ = (slot + 1) % anderson_memory;

    const int m = remembered_;
    numeric::Reals weights(m);
    const double* differences = residual_differences_.data();
    numeric::lapack::gemv(false, m, n, differences, &residual_differences_(slot, 0),
                          weights.data());
    for (int k = 0; k < m; ++k) products_(slot, k) = products_(k, slot) = weights[k];
    numeric::lapack::gemv(false, m, n, differences, g.data(), weights.data());
    numeric::Dense system(m, m);
    for (int k = 0; k < m; ++k) {
        for (int l = 0; l < m; ++l) system(k, l) = products_(k, l);
        system(k, k) += 1e-8 * products_(k, k) + 1e-6 * norm;
    }
    const std::optional<numeric::Dense> L = numeric::cholesky(system);
    if (!L) return;
    weights = numeric::cholesky_solve(*L, std::move(weights));
    numeric::lapack::gemv(true, m, n, image_differences_.data(), weights.data(), x.data());
    for (int i = 0; i < n; ++i) x[i] = last_image_[i] - x[i];
}

}  // namespace copocert
