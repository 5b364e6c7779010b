#include <fmt/core.h>

#include <algorithm>
#include <copocert/tensor.hpp>
#include <set>

#include "runtime/limits.hpp"

namespace copocert {
namespace {

constexpr int highest_tensor_order = 1000;
constexpr int most_tensor_entries = 1000000;

/// The number of different sequences with these sorted entries.
Rational arrangements(const std::vector<int>& indices) {
    Rational count = 1;
    for (std::size_t k = 0, run = 0; k < indices.size(); ++k) {
        run = k > 0 && indices[k] == indices[k - 1] ? run + 1 : 1;
        count = count * (k + 1) / run;
    }
    return count;
}

/// Calls visit(fixed, i, j, value) for each entry of each slice that is not 0.
void for_slice_entries(const SymmetricTensor& tensor, const auto& visit) {
    for (const auto& [indices, value] : tensor.entries()) {
        const std::set<int> distinct(indices.begin(), indices.end());
        for (const int i : distinct)
            for (const int j : distinct) {
                std::vector<int> fixed = indices;
                fixed.erase(std::ranges::find(fixed, i));
                const auto second = std::ranges::find(fixed, j);
                if (second == fixed.end()) continue;
                fixed.erase(second);
                visit(fixed, i, j, value);
            }
    }
}

}  // namespace

SymmetricTensor::SymmetricTensor(int dimension, int order) : dimension_(dimension), order_(order) {
    if (dimension < 1 || dimension > limits::dimension || order < 2 || order > highest_tensor_order)
        throw InputError(fmt::format(
            "a tensor needs a dimension from 1 to {} and an order from 2 to {}, not {} and {}",
            limits::dimension, highest_tensor_order, dimension, order));
}

std::vector<int> SymmetricTensor::sorted(std::vector<int> indices) const {
    if (std::ssize(indices) != order_)
        throw InputError(
            fmt::format("a tensor of order {} was given {} indices", order_, indices.size()));
    std::ranges::sort(indices);
    if (indices.front() < 0 || indices.back() >= dimension_)
        throw InputError(fmt::format("a tensor's indices must lie from 0 to {}", dimension_ - 1));
    return indices;
}

Rational SymmetricTensor::at(std::vector<int> indices) const {
    const auto entry = entries_.find(sorted(std::move(indices)));
    return entry == entries_.end() ? Rational() : entry->second;
}

void SymmetricTensor::set(std::vector<int> indices, Rational value) {
    if (value.is_zero()) {
        entries_.erase(sorted(std::move(indices)));
    } else {
        entries_[sorted(std::move(indices))] = std::move(value);
    }
}

std::map<std::vector<int>, RationalMatrix> slices(const SymmetricTensor& tensor) {
    const int n = tensor.dimension();
    std::map<std::vector<int>, RationalMatrix> found;
    for_slice_entries(tensor,
                      [&](const std::vector<int>& fixed, int i, int j, const Rational& value) {
                          found.try_emplace(fixed, n, n).first->second(i, j) = value;
                      });
    return found;
}

RationalMatrix collapse(const SymmetricTensor& tensor) {
    RationalMatrix sum(tensor.dimension(), tensor.dimension());
    for_slice_entries(tensor,
                      [&](const std::vector<int>& fixed, int i, int j, const Rational& value) {
                          sum(i, j) += arrangements(fixed) * value;
                      });
    return sum;
}

std::optional<Rational> tensor_bound(int stability_number, int level) {
    if (stability_number < 1 || level < 0)
        throw InputError(fmt::format(
            "the stability number must be at least 1 and the level at least 0, not {} and {}",
            stability_number, level));
    const std::int64_t order = std::int64_t{level} + 2;
    if (order <= stability_number) return std::nullopt;
    const std::int64_t u = order / stability_number;
    const std::int64_t v = order % stability_number;
    return Rational(order * (order - 1) / 2, u * (u - 1) / 2 * stability_number + v * u);
}

SymmetricTensor optimal_tensor(int dimension, const std::vector<int>& stable_set, int level) {
    const int size = static_cast<int>(stable_set.size());
    if (std::ssize(std::set<int>(stable_set.begin(), stable_set.end())) != size)
        throw InputError("the stable set lists a vertex twice");
    const std::optional<Rational> bound = tensor_bound(size, level);
    if (!bound)
        throw InputError(
            fmt::format("level {} has no optimum: a stable set of size {} needs level {}", level,
                        size, size - 1));
    SymmetricTensor tensor(dimension, std::min(level, highest_tensor_order) + 2);

    // Each vertex occurs equally often, except that the marked ones occur once more.
    std::vector<int> marked(size);
    std::fill_n(marked.rbegin(), tensor.order() % size, 1);
    const Rational choices = arrangements(marked);
    if (choices > most_tensor_entries)
        throw InputError(fmt::format("the tensor has {} different entries, and the limit is {}",
                                     choices.to_string(), most_tensor_entries));
    do {
        std::vector<int> indices;
        for (int k = 0; k < size; ++k)
            indices.insert(indices.end(), tensor.order() / size + marked[k], stable_set[k]);
        tensor.set(indices, *bound / (choices * arrangements(indices)));
    } while (std::next_permutation(marked.begin(), marked.end()));
    return tensor;
}

}  // namespace copocert
