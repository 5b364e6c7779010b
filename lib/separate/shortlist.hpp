#pragma once
#include <algorithm>
#include <atomic>
#include <mutex>
#include <vector>

namespace copocert::separation {

template <class Item>
struct Candidate {
    double score;  ///< Lower is better.
    Item item;
    auto operator<=>(const Candidate&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The best candidates that a scan has seen, each once. Thread-safe.
template <class Item>
class Shortlist {
public:
    Shortlist(std::size_t capacity, double bar) : capacity_(capacity), bar_(bar) {}

    /// The score that a candidate must beat. It only falls.
    double bar() const { return bar_.load(std::memory_order_relaxed); }

    void offer(double score, const Item& item) {
        if (!(score < bar())) return;
        const std::lock_guard lock(mutex_);
        kept_.push_back({score, item});
        // Trimming in batches keeps the cost of an offer low, however long the list.
        if (kept_.size() > capacity_ + capacity_ / 8) trim();
    }

    /// Best first.
    std::vector<Candidate<Item>> sorted() && {
        trim();
        return std::move(kept_);
    }

private:
    void trim() {
        const auto fresh = kept_.begin() + static_cast<std::ptrdiff_t>(trimmed_);
        std::sort(fresh, kept_.end());
        std::inplace_merge(kept_.begin(), fresh, kept_.end());
        kept_.erase(std::unique(kept_.begin(), kept_.end()), kept_.end());
        trimmed_ = std::min(kept_.size(), capacity_);
        kept_.resize(trimmed_);
        if (trimmed_ == capacity_ && trimmed_ > 0) bar_ = kept_.back().score;
    }

    std::size_t capacity_;
    std::atomic<double> bar_;
    std::mutex mutex_;
    std::vector<Candidate<Item>> kept_;
    std::size_t trimmed_ = 0;  // This many at the front are sorted.
};

}  // namespace copocert::separation
