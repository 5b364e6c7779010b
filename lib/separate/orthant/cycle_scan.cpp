#include "separate/orthant/cycle_scan.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <numeric>

#include "separate/orthant/cycle_screen.hpp"

namespace copocert::separation {
namespace {

constexpr int subsets_without_screen = 21;
// Single precision needs this much room on the diagonal. It also keeps ties from being reported.
constexpr double screen_resolution = 1e-4;
// The relative accuracy of the values by which cycles are ranked.
constexpr double ranking_accuracy = 1e-5;
constexpr int most_reports_per_edge = 200'000;
// With a full list of cuts this deep in hand, looking for better ones gets this share of the work.
constexpr double good_value = -0.01;
constexpr double share_for_better_cuts = 0.25;
constexpr Work sorted_edge_work = Work::microseconds(0.3);

void weigh(const ScaledMatrix& Y, std::span<const Cycle> cycles, Shortlist<Cycle>& best) {
    while (!cycles.empty()) {
        const auto batch = cycles.first(std::min<std::size_t>(cycles.size(), cycles_in_batch));
        const CycleValues values = horn_values(Y, batch, ranking_accuracy);
        for (std::size_t k = 0; k < batch.size(); ++k)
            if (const auto& value = values[k]) best.offer(*value, batch[k]);
        cycles = cycles.subspan(batch.size());
    }
}

// For each row, the correlation with its nearest neighbour of this rank.
std::vector<float> neighbour_cutoffs(const ScreenMatrix& C, int rank) {
    std::vector<float> cutoffs(C.order);
    for (int i = 0; i < C.order && rank < C.order; ++i) {
        std::vector<float> row(C.row(i), C.row(i) + C.order);
        std::nth_element(row.begin(), row.begin() + rank, row.end(), std::greater<>());
        cutoffs[i] = row[rank];
    }
    return cutoffs;
}

// Takes every 16th item, then those halfway between, and so on.
template <class Item>
std::vector<Item> in_sweeps(const std::vector<Item>& items) {
    constexpr std::array<std::size_t, 16> starts{0, 8, 4, 12, 2, 10, 6, 14,
                                                 1, 9, 5, 13, 3, 11, 7, 15};
    std::vector<Item> swept;
    swept.reserve(items.size());
    for (const std::size_t start : starts)
        for (std::size_t k = start; k < items.size(); k += starts.size()) swept.push_back(items[k]);
    return swept;
}

class CycleScanner {
public:
    CycleScanner(const ScaledMatrix& Y, const ScanSettings& settings, Shortlist<Cycle>& best)
        : Y_(Y), C_(Y.correlation()), budget_(settings.work), best_(best) {}

    // Returns false if work or time ran out first.
    bool pass(int neighbours, const Run& run) {
        const std::vector<float> cutoffs = neighbour_cutoffs(C_, neighbours);
        std::vector<std::pair<int, int>> edges;
        for (int b = 0; b < C_.order; ++b)
            for (int c = 0; c < b; ++c)
                if (can_lead(b, c) && C_.row(b)[c] >= std::min(cutoffs[b], cutoffs[c]))
                    edges.emplace_back(b, c);
        if (run.stopped() ||
            !run.has_time_for(static_cast<double>(edges.size()) * sorted_edge_work))
            return false;
        // Heavy edges lead the most cycles, so threads finish together if those go first.
        std::ranges::stable_sort(edges, std::greater<>(),
                                 [&](auto edge) { return C_.row(edge.first)[edge.second]; });
        // But the best cycles may all have light edges, and each would then displace the last.
        edges = in_sweeps(edges);
        std::atomic<bool> complete = true;
        const Run workers = C_.order < 30 ? run.on_one_thread() : run;
        parallel_for(workers, static_cast<int>(edges.size()), [&](int k) {
            const auto [b, c] = edges[k];
            if (!complete || !can_lead(b, c)) return;
            if (is_spent() || run.stopped() || !screen(b, c, cutoffs, run)) complete = false;
        });
        return complete;
    }

private:
    // The value of a cycle is at least 1 minus twice its heaviest edge, up to noise.
    bool can_lead(int b, int c) const { return 1 - 2 * C_.row(b)[c] - Y_.noise() < best_.bar(); }

    bool is_spent() const {
        return static_cast<double>(work_) * screened_cycle_work >
               (best_.bar() < good_value ? share_for_better_cuts : 1) * budget_;
    }

    bool screen(int b, int c, const std::vector<float>& cutoffs, const Run& run) {
        const double bar = best_.bar() - screen_resolution / 10;
        const double shift = std::max(-bar, screen_resolution + std::min(Y_.noise(), 0.1));
        const ScreenTask task{
            b, c, static_cast<float>(shift), static_cast<float>(bar + shift), cutoffs.data(), &run};
        std::int64_t reports = 0;
        std::vector<Cycle> reported;
        const std::int64_t work = screen_cycles(C_, task, [&](const Cycle& cycle) {
            if (++reports <= most_reports_per_edge) reported.push_back(canonical(cycle));
        });
        weigh(Y_, reported, best_);
        const auto cycles = work + std::min<std::int64_t>(reports, most_reports_per_edge) *
                                       std::llround(weighed_cycle_work / screened_cycle_work);
        work_ += cycles;
        run.spend(static_cast<double>(cycles) * screened_cycle_work);
        return reports <= most_reports_per_edge && (work < cycles_between_polls || !run.stopped());
    }

    const ScaledMatrix& Y_;
    ScreenMatrix C_;
    Work budget_;
    Shortlist<Cycle>& best_;
    std::atomic<std::int64_t> work_ = 0;  // In screened cycles.
};

}  // namespace

CycleScan scan_cycles(const ScaledMatrix& Y, const ScanSettings& settings, const Run& run) {
    const int n = Y.order();
    if (n < 5) return {};
    Shortlist<Cycle> best(settings.keep, settings.bar);
    const auto subsets = few_subsets(n, 5, subsets_without_screen);
    for (const std::vector<int>& subset : subsets) weigh(Y, cycles_through(subset), best);
    if (!subsets.empty()) return {std::move(best).sorted()};

    CycleScanner scanner(Y, settings, best);
    bool complete = true;
    for (int neighbours = 3; complete && 8 * neighbours <= n; neighbours *= 2)
        complete = scanner.pass(neighbours, run);
    complete = complete && scanner.pass(n, run);
    return {std::move(best).sorted(), complete};
}

std::vector<std::vector<int>> few_subsets(int count, int size, int most) {
    double total = 1;
    for (int k = 0; k < size; ++k) total = total * (count - k) / (k + 1);
    if (count < size || total > most) return {};
    std::vector<std::vector<int>> subsets;
    std::vector<int> subset(size);
    std::iota(subset.begin(), subset.end(), 0);
    while (true) {
        subsets.push_back(subset);
        int k = size - 1;
        while (k >= 0 && subset[k] == count - size + k) --k;
        if (k < 0) return subsets;
        std::iota(subset.begin() + k, subset.end(), subset[k] + 1);
    }
}

std::vector<Cycle> cycles_through(const std::vector<int>& rows) {
    Cycle cycle{};
    std::ranges::partial_sort_copy(rows, cycle);
    std::vector<Cycle> cycles;
    cycles.reserve(12);
    do {
        if (cycle[1] < cycle[4]) cycles.push_back(cycle);
    } while (std::next_permutation(cycle.begin() + 1, cycle.end()));
    return cycles;
}

}  // namespace copocert::separation
